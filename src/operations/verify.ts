import { fatal, type Message, Report } from '../base/messages.js';
import { clockOf } from '../evaluate/index.js';
import type { LayoutOptions } from '../options.js';
import { Pipeline } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import { bytesOfInput, type FormInput, nameOfInput } from '../read/index.js';
import { evidenceOf, reportSeals, type SignatureResult, type TrustOptions, verifyWith } from '../sign/index.js';
import { call } from './call.js';
import { sourceFilesOf, withBytes } from './inputs.js';
import type { AreListed } from './option-names.js';

export interface VerifyOptions extends Omit<LayoutOptions, 'data' | 'set'>, TrustOptions {
  /** Also return what an outside tool needs to repeat the check of a form's signatures. */
  evidence?: boolean;
}
true satisfies AreListed<VerifyOptions>;

export interface VerifyResult {
  signatures: SignatureResult[];
  /** When asked for: each signature's CMS structure in DER, and the text that it should sign. */
  evidence?: { item: string; cms: Uint8Array; text: Uint8Array }[];
  inputs: string[];
  messages: Message[];
}

/** Checks the signatures of a form, or the seals of a PDF. One that is not valid is a result, not an exception. */
export function verify(input: FormInput, options: VerifyOptions = {}): Promise<VerifyResult> {
  return call(options, async (report) => {
    const bytes = bytesOfInput(input, options.host ?? nodeHost);
    const { isPdf } = await import('../read/pdf/index.js');
    const result = await (isPdf(bytes) ? verifyPdf : verifyForm)(input, bytes, options, report);
    if (result.signatures.length === 0) report.warning('no-signature', `${nameOfInput(input)} holds no signature`);
    return result;
  });
}

type Verified = Omit<VerifyResult, 'messages'>;

async function verifyForm(
  input: FormInput,
  bytes: Uint8Array,
  options: VerifyOptions,
  report: Report,
): Promise<Verified> {
  // All pages are checked, printed or not. Messages from reading are reported; those about fonts and computes are not.
  const ofPrinting = new Report();
  const pipeline = new Pipeline(...withBytes(input, bytes, { ...options, pages: 'all' as const }), ofPrinting);
  for (const message of ofPrinting.messages) report.messages.push(message);
  const settled = pipeline.settle(ofPrinting);
  const { results, checked } = await pipeline.review(settled, report);
  const found = { signatures: results, inputs: sourceFilesOf(input, pipeline.form) };
  if (!options.evidence) return found;
  const secret = settled.instances?.storedSecret;
  if (secret) throw fatal('write-only', `the signed text may hold the secret value of ${secret.page}.${secret.tag}`);
  return { ...found, evidence: await evidenceOf(pipeline.form, checked) };
}

async function verifyPdf(
  input: FormInput,
  bytes: Uint8Array,
  options: VerifyOptions,
  report: Report,
): Promise<Verified> {
  const { host = nodeHost } = options;
  const { verifySeals } = await import('../sign/seal/index.js');
  const now = new Date(clockOf(options.now, host).time);
  const seals = await verifyWith(options, host, now, (against) => verifySeals(bytes, against));
  const signatures = reportSeals(seals, options, report);
  if (options.evidence) report.warning('no-evidence', "only a form's signatures can be extracted, not a PDF's seal");
  return { signatures, inputs: typeof input === 'string' ? [input] : [] };
}
