import { fatal } from '../base/messages.js';
import type { Form } from '../form/model.js';
import { optionText } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { parameterOf } from './sign-format.js';
import { signaturesOf } from './signatures.js';
import { signedText, viewerText } from './signed-text.js';

/** Throws unless each signature of `before` signs the same text in `after`. */
export function checkEarlierSignatures(before: Form, after: Form, doing: string, hint: string): void {
  const [name] = brokenSignatures(before, after);
  if (name) throw fatal('signed-value', `${doing} would break the signature ${name}`, { hint });
}

/** The signatures of `before` that `after` lacks, or that sign another text there. */
export function brokenSignatures(before: Form, after: Form | undefined): string[] {
  const textsOf = (form: Form) =>
    signaturesOf(form).flatMap(({ item, coverage }) => {
      if (!item) return [];
      // Another program's signature may cover white space too.
      const isForeign = parameterOf(optionText(item, 'signformat'), 'signedtext') === undefined;
      const text = (isForeign && viewerText(form, item, coverage)) || signedText(form, item, coverage);
      return [{ name: referenceTo(item), text }];
    });
  const now = after ? textsOf(after) : [];
  return textsOf(before)
    .filter(({ name, text }) => !now.some((each) => each.name === name && each.text.equals(text)))
    .map(({ name }) => name);
}
