/** What the manifest and the report say of a print, besides its messages. */

import { memoize } from '../../base/memoize.js';
import { Report, shortened } from '../../base/messages.js';
import { collectEnclosures } from '../../form/attachments.js';
import type { Form } from '../../form/model.js';
import { kindNameOf } from '../../layout/index.js';
import type { LaidOut } from '../../pipeline.js';
import type { SignatureResult } from '../../sign/index.js';

export interface RecordFacts {
  /** The kind of form: a name that its instances share. */
  form?: string;
  signatures?: Pick<SignatureResult, 'item' | 'signer' | 'status' | 'trusted'>[];
  /** The names of the files that are enclosed in it. */
  enclosures?: string[];
}

const LONGEST_TITLE = 120;

const kindOf = memoize((form: Form): string => shortened(kindNameOf(form), LONGEST_TITLE));

/** `laidOut` is absent for a record that failed. */
export function factsOf(read: Form, laidOut?: LaidOut): RecordFacts {
  const facts: RecordFacts = { form: kindOf(read) };
  if (!laidOut) return facts;
  const { signatures, form, entries } = laidOut;
  if (signatures.length > 0)
    facts.signatures = signatures.map(({ item, signer, status, trusted }) => ({ item, signer, status, trusted }));
  const enclosures = collectEnclosures(form, {}, new Report(), entries);
  if (enclosures.length > 0) facts.enclosures = enclosures.map(({ name }) => name);
  return facts;
}

/** The facts in a line of a manifest or in a worker's answer, without any that have the wrong type. */
export function storedFacts({ form, signatures, enclosures }: RecordFacts = {}): RecordFacts {
  const isText = (each: unknown) => typeof each === 'string';
  const areSignatures =
    Array.isArray(signatures) && signatures.every((each) => [each?.item, each?.signer, each?.status].every(isText));
  return {
    ...(isText(form) && { form }),
    ...(areSignatures && { signatures }),
    ...(Array.isArray(enclosures) && enclosures.every(isText) && { enclosures }),
  };
}
