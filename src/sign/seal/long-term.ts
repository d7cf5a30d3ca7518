/** PAdES B-LTA: the data that proves a PDF's signatures, and over it a time stamp that proves the data. */
import { fatal, type Report } from '../../base/messages.js';
import { PdfFile } from '../../read/pdf/index.js';
import type { Certificate, FetchOptions, VerifyContext } from '../cms/index.js';
import type { Stamper } from '../time-stamp.js';
import { Collector } from './collector.js';
import { addDocumentTimeStamp } from './document-time-stamp.js';
import { addToStore, joinData, missingFrom, readStore, type ValidationData } from './security-store.js';
import { type SealVerdict, verifySeals } from './verifying.js';

/** Adds the data and a document time stamp. `chain` is that of the stamp's authority. */
export async function archive(
  bytes: Buffer,
  data: ValidationData,
  stamp: Stamper,
  collector: Collector,
): Promise<{ bytes: Buffer; chain: readonly Certificate[] }> {
  const stampWith = async (held: ValidationData) => {
    const stamped = await addDocumentTimeStamp(addToStore(PdfFile.read(bytes), held), stamp);
    const chain = collector.chainOfStamp(stamped.signature);
    return { bytes: stamped.bytes, chain, missing: missingFrom(held, await collector.forChain(chain)) };
  };
  // Only its answer tells which certificate an authority uses.
  const first = await stampWith(data);
  const last = first.missing ? await stampWith(joinData(data, first.missing)) : first;
  // One that has several may use yet another, whose data can then only follow the stamp.
  return last.missing ? { ...last, bytes: addToStore(PdfFile.read(last.bytes), last.missing) } : last;
}

export interface Renewed {
  readonly bytes: Buffer;
  /** Of the renewed file. */
  readonly seals: readonly SealVerdict[];
  /** When the first certificate in the new stamp's chain expires. */
  readonly renewBy: Date;
}

/** The addresses in a file's certificates are a stranger's, so only chains that lead to an anchor are asked about. */
export async function renewSeals(
  file: Uint8Array,
  against: VerifyContext,
  { stamp, fetching }: { stamp: Stamper; fetching: FetchOptions },
  report: Report,
): Promise<Renewed> {
  const pdf = PdfFile.read(file);
  if (pdf.isEncrypted) throw fatal('cannot-renew', 'an encrypted PDF cannot be renewed');
  const before = await verifySeals(file, against);
  if (before.length === 0) throw fatal('cannot-renew', 'the PDF holds no signature');
  refuseUnsound(before);

  const certificates = before.flatMap(({ chain = [], stamp }) => [...chain, ...(stamp?.chain ?? [])]);
  const collector = new Collector({ ...against, certificates, fetching, acceptsOwnRoots: false });
  const stored = readStore(pdf);
  const all = [];
  for (const seal of before) {
    for (const [verdict, stampedAt] of [[seal, seal.stampedAt] as const, [seal.stamp, seal.coveredAt] as const]) {
      if (!verdict?.chain || !verdict.trusted || verdict.status === 'expired') continue;
      all.push(await collector.forChain(verdict.chain, stampedAt && { stampedAt, stored }));
    }
  }
  const { bytes, chain } = await archive(pdf.bytes, joinData(...all), stamp, collector);

  const seals = await verifySeals(bytes, { ...against, now: new Date() });
  refuseUnsound(seals);
  for (const { item, chain = [], revocation } of seals) {
    if (chain.length < 2 || revocation?.status !== 'unchecked') continue;
    report.warning('long-term-gap', `nothing shows any longer whether ${item} was revoked: ${revocation.reason}`);
  }
  return { bytes, seals, renewBy: new Date(Math.min(...chain.map(({ notAfter }) => +notAfter))) };
}

/** A new stamp cannot mend a signature. An old stamp that proves nothing does no harm, unless it is all there is. */
function refuseUnsound(seals: readonly SealVerdict[]): void {
  const hasSignature = seals.some(({ isTimeStamp }) => !isTimeStamp);
  for (const { item, status, reason, trusted, trustReason, isTimeStamp, isInDoubt } of seals) {
    if (isTimeStamp && hasSignature && status !== 'invalid') continue;
    if (status !== 'valid' && !isInDoubt) throw fatal('cannot-renew', `the signature ${item} is ${status}: ${reason}`);
    if (!trusted) throw fatal('cannot-renew', `the signature ${item} is not trusted: ${trustReason}`);
  }
}
