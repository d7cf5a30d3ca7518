import { attempt } from '../base/attempt.js';
import { FormError, fatal, quote } from '../base/messages.js';
import { mimedataOf } from '../form/mimedata.js';
import type { Form, Item } from '../form/model.js';
import { isWriteOnly, optionText } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import { descriptionOf, type Verdict, type VerifyContext } from './cms/index.js';
import type { Coverage } from './filters.js';
import { parameterOf, VERSIONS } from './sign-format.js';
import { type Signature, signaturesOf } from './signatures.js';
import { DESCRIPTION, signedText, viewerText } from './signed-text.js';
import { type StampedVerdict, verifyStamped } from './time-stamp.js';

export interface CheckedSignature {
  readonly signature: Signature;
  readonly verdict: StampedVerdict;
  /** Whether another program made it. */
  readonly isForeign?: boolean;
  /** What an outside tool needs to repeat the check. */
  readonly evidence?: { readonly cms: Uint8Array; readonly text: Uint8Array };
}

/** Engines that keep their own closed format in `mimedata`, or that need a shared secret. */
const CLOSED_ENGINES = /^(silanis|clickwrap|hmac-clickwrap|cic|sigpad|penop|signaturepad)/i;

/** Checks each signature of a form as it was read. */
export function verifyForm(form: Form, against: VerifyContext): CheckedSignature[] {
  return signaturesOf(form).map((signature) => {
    if (!signature.item) return { signature, verdict: unverifiable('the button names a signer, but has no signature') };
    try {
      return { signature, ...checkSignature(form, signature.item, signature.coverage, against) };
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      return { signature, verdict: unverifiable(error.message) };
    }
  });
}

function checkSignature(form: Form, item: Item, coverage: Coverage, against: VerifyContext) {
  const cms = attempt(() => mimedataOf(item)) ?? new Uint8Array();
  const signformat = optionText(item, 'signformat');
  // The CMS states the version too, so that editing signformat cannot pass a broken signature off as foreign.
  const description = descriptionOf(cms);
  const version = description?.startsWith(`${DESCRIPTION} `)
    ? description.slice(DESCRIPTION.length + 1)
    : parameterOf(signformat, 'signedtext');

  if (version === VERSIONS.withResults || version === VERSIONS.withoutResults) {
    const text = signedText(form, item, coverage);
    const verdict = verifyStamped(cms, text, against);
    const isDamaged = verdict.fault === 'unreadable';
    return { verdict: isDamaged ? { ...verdict, status: 'invalid' as const } : verdict, evidence: { cms, text } };
  }

  const text = version === undefined ? viewerText(form, item, coverage) : undefined;
  const verdict = verifyStamped(cms, text ?? [], against);
  const engine = parameterOf(signformat, 'engine') ?? '';
  const because = (reason: string) => ({ verdict: { ...verdict, status: 'unverifiable' as const, reason } });
  if (version !== undefined) return because(`its signed text has version ${quote(version)}: upgrade formpress`);
  if (verdict.fault === 'unreadable' && CLOSED_ENGINES.test(engine)) {
    return because(`it was made by the closed engine ${quote(engine)}`);
  }
  if (verdict.fault === 'content' || (!text && ['valid', 'expired'].includes(verdict.status))) {
    return because(
      'another program made it, and formpress cannot rebuild the text that it signed; the form may or may not have changed',
    );
  }
  return { verdict, isForeign: true, evidence: text && { cms, text } };
}

/** The signed text holds values as they are, so it is withheld where one of them is write-only. */
export function evidenceOf(form: Form, checked: readonly CheckedSignature[]) {
  const secrets = allItems(form).filter((item) => isWriteOnly(item) && optionText(item, 'value') !== '');
  return checked.flatMap(({ signature: { item, coverage }, evidence }) => {
    if (!item || !evidence) return [];
    const secret = secrets.find((each) => coverage.option(each, 'value'));
    if (!secret) return [{ item: referenceTo(item), ...evidence }];
    throw fatal('write-only', `the text of ${referenceTo(item)} holds the write-only value of ${referenceTo(secret)}`);
  });
}

function unverifiable(reason: string): Verdict {
  return {
    status: 'unverifiable',
    reason,
    signer: '',
    issuer: '',
    trusted: false,
    trustReason: 'it has no certificate',
  };
}
