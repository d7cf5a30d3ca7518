import { attempt } from '../../base/attempt.js';
import { ParsedPdf } from '../../read/pdf/index.js';
import { Certificate, day, der, digestOf, joinRevocation, readSignedData, type VerifyContext } from '../cms/index.js';
import { type StampedVerdict, verifyStamped, verifyTimeStamp, warningOf } from '../time-stamp.js';
import { readable, readStore } from './security-store.js';
import { findSignatures, type SignatureField } from './signature-fields.js';
import type { Additions } from './update-rules.js';
import { Updates, unread } from './updates.js';

export interface SealVerdict extends StampedVerdict {
  /** The name of the signature field. */
  readonly item: string;
  readonly covers: string;
  readonly warnings?: string[];
  /** Whether it is a document time stamp, which has no signer. */
  readonly isTimeStamp: boolean;
  /** Whether it holds for its own revision, and only what came after is in doubt. */
  readonly isInDoubt?: boolean;
  /** The earliest time that a later document time stamp proves for all of it, its own stamp included. */
  readonly coveredAt?: Date;
}

const OVER_SHA1 = 'adbe.pkcs7.sha1';
const TIME_STAMP = 'ETSI.RFC3161';
const SUB_FILTERS = new Set(['ETSI.CAdES.detached', 'adbe.pkcs7.detached', OVER_SHA1, TIME_STAMP]);

/**
 * Checks every signature and document time stamp in a PDF, with the validation data that the file holds. One is valid
 * only if it covers every byte up to its end but its own, and nothing after that changes what the PDF shows.
 */
export async function verifySeals(file: Uint8Array, given: VerifyContext): Promise<SealVerdict[]> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const pdf = readable(() => ParsedPdf.read(bytes));
  const fields = findSignatures(bytes, pdf);
  // A damaged file must not be reported as unsigned, so this throws the reason why it cannot be read.
  if (fields.length === 0 && !pdf) ParsedPdf.read(bytes);
  const fits = (field: SignatureField) => leavesOutItselfAlone(field) && endOf(field) <= bytes.length;
  const against = pdf ? withStore(given, pdf, fields.filter(fits)) : given;
  const additionsAfter = additionsIn(bytes, pdf);

  // Each document time stamp dates everything before it, so the newest is checked first.
  const proofs: { from: number; time: Date }[] = [];
  const verdicts: SealVerdict[] = [];
  for (const [index, field] of [...fields.entries()].sort(([, a], [, b]) => endOf(b) - endOf(a))) {
    const end = endOf(field);
    const [coveredAt] = proofs.flatMap(({ from, time }) => (from >= end ? time : [])).sort((a, b) => +a - +b);
    const isTimeStamp = field.subFilter === TIME_STAMP;
    const own = verifyField(bytes, field, { ...against, stampedAt: coveredAt }, fits(field));
    if (isTimeStamp && own.status === 'valid' && own.time)
      proofs.push({ from: field.contents?.start ?? 0, time: own.time });

    const part = end === bytes.length ? 'the whole file' : `the first ${end} of ${bytes.length} bytes`;
    const covers = fits(field) ? part : 'an unknown part of the file';
    const verdict = { ...own, item: field.name ?? `Signature ${index + 1}`, covers, isTimeStamp, coveredAt };
    verdicts[index] =
      end === bytes.length || isBroken(own)
        ? verdict
        : { ...verdict, ...withAdditions(verdict, await additionsAfter(end), bytes.length - end) };
  }
  return verdicts;
}

const endOf = ({ byteRange: [, , start = 0, length = 0] }: SignatureField) => start + length;
const isBroken = ({ status }: StampedVerdict) => status === 'invalid' || status === 'unverifiable';

function leavesOutItselfAlone({ byteRange, contents }: SignatureField): boolean {
  const [first, gapStart, gapEnd] = byteRange;
  return byteRange.length === 4 && first === 0 && gapStart === contents?.start && gapEnd === contents?.end;
}

/** Data that an earlier revision held counts too, so that a later one cannot hide a revocation. */
function withStore(against: VerifyContext, pdf: ParsedPdf, fields: readonly SignatureField[]): VerifyContext {
  const store = readStore(pdf, ...fields.flatMap((field) => readable(() => pdf.revision(endOf(field))) ?? []));
  const certificates = store.certificates.flatMap((bytes) => attempt(() => new Certificate(bytes)) ?? []);
  const hasRevocation = store.crls.length + store.ocsps.length > 0;
  return {
    ...against,
    certificates: [...(against.certificates ?? []), ...certificates],
    revocation: hasRevocation ? joinRevocation(store, against.revocation) : against.revocation,
  };
}

function additionsIn(bytes: Buffer, pdf: ParsedPdf | undefined): (length: number) => Promise<Additions> {
  try {
    const updates = new Updates(pdf ?? ParsedPdf.read(bytes));
    return (length) => updates.after(length);
  } catch (error) {
    return async () => unread(error);
  }
}

function withAdditions(
  { status, covers }: SealVerdict,
  { added, warnings, fault }: Additions,
  count: number,
): Partial<SealVerdict> {
  const bytes = `${count === 1 ? '1 byte was' : `${count} bytes were`} added after the seal`;
  const reason = `${bytes}, in a revision that ${fault?.text}`;
  if (fault?.kind === 'change') return { status: 'invalid', reason };
  if (fault?.kind === 'doubt') return { status: 'unverifiable', isInDoubt: status === 'valid', reason };
  // An update that formpress cannot follow may be sound, so it proves no change.
  if (fault) return { status: 'unverifiable', reason: `${bytes}, and may change what the PDF shows: ${fault.text}` };
  const rest = added.length > 0 ? `adds only ${new Intl.ListFormat('en-GB').format(added)}` : 'changes nothing';
  return { covers: `${covers}; the rest ${rest}`, warnings: [...warnings] };
}

function verifyField(pdf: Buffer, field: SignatureField, against: VerifyContext, fits: boolean): StampedVerdict {
  const { byteRange, contents, subFilter } = field;
  const [, gapStart = 0, gapEnd = 0, length = 0] = byteRange;
  const digits = contents ? pdf.toString('latin1', contents.start + 1, contents.end - 1).replace(/\s/g, '') : '';
  const cms = Buffer.from(digits, 'hex');
  const signed = [pdf.subarray(0, gapStart), pdf.subarray(gapEnd, gapEnd + length)];
  const verdict = (subFilter === TIME_STAMP ? verifyDocumentTimeStamp : verifySignature)(cms, signed, against, field);
  const not = (status: StampedVerdict['status'], reason: string) => ({ ...verdict, status, reason });
  if (!SUB_FILTERS.has(subFilter)) {
    return not('unverifiable', `formpress cannot check a signature of the kind /${subFilter}`);
  }
  if (!fits) return not('invalid', 'the sealed range does not fit the file: bytes were added or removed');
  if (!isBroken(verdict) && /[^0]/.test(digits.slice(2 * der.Asn1.parse(cms).bytes.length))) {
    return not('invalid', 'other data has been put into the room after the signature');
  }
  return verdict;
}

function verifySignature(cms: Buffer, signed: Buffer[], against: VerifyContext, field: SignatureField): StampedVerdict {
  const verdict = (field.subFilter === OVER_SHA1 ? verifyOverSha1 : verifyStamped)(cms, signed, against);
  const { stampedAt } = against;
  const isVouchedLater = stampedAt && !verdict.stamp?.time && !isBroken(verdict);
  const later = isVouchedLater ? `; a later time stamp shows that it existed on ${day(stampedAt)}` : '';
  return { ...verdict, time: verdict.time ?? field.time, reason: verdict.reason + later };
}

/** What is signed is the SHA-1 digest of the bytes, which the signature holds as its content (ISO 32000-1, 12.8.3.3.1). */
function verifyOverSha1(cms: Buffer, signed: Buffer[], against: VerifyContext): StampedVerdict {
  const verdict = verifyStamped(cms, digestOf('sha1', signed), against);
  if (verdict.fault === 'content' && !readSignedData(cms).content) {
    // It may be an ordinary detached signature under the wrong name, which proves no change.
    const detached = verifyStamped(cms, signed, against);
    const reason = `it is marked /${OVER_SHA1}, but is a detached signature`;
    if (detached.status !== 'invalid') return { ...detached, status: 'unverifiable', reason };
  }
  if (verdict.weak || isBroken(verdict)) return verdict;
  return { ...verdict, weak: 'SHA-1', reason: `${verdict.reason}; it rests on SHA-1, which is weak` };
}

function verifyDocumentTimeStamp(token: Buffer, stamped: Buffer[], against: VerifyContext): StampedVerdict {
  const stamp = verifyTimeStamp(token, stamped, against);
  const verdict = { ...stamp, stamp, stampedAt: against.stampedAt };
  if (stamp.status !== 'valid') return verdict;
  const reason = 'a document time stamp; the stamped content is unchanged';
  return { ...verdict, reason, stampWarning: stamp.time ? undefined : warningOf(stamp) };
}
