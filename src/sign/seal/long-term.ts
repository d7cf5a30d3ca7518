/** PAdES B-LTA: adds the validation data for a PDF's signatures, and a document time stamp that covers it. */
import { fatal, type Report } from '../../base/messages.js';
import { ParsedPdf } from '../../read/pdf/index.js';
import type { Certificate, FetchOptions, VerifyContext } from '../cms/index.js';
import type { Stamper } from '../time-stamp.js';
import { ValidationCollector } from './collector.js';
import { addDocumentTimeStamp } from './document-time-stamp.js';
import { addToStore, joinData, missingFrom, readStore, type ValidationData } from './security-store.js';
import { type SealVerdict, verifySeals } from './verifying.js';

/** Adds the data and a document time stamp. `chain` is that of the stamp's authority. */
export async function archive(
  bytes: Buffer,
  data: ValidationData,
  stamp: Stamper,
  collector: ValidationCollector,
): Promise<{ bytes: Buffer; chain: readonly Certificate[] }> {
  const stampWith = async (held: ValidationData) => {
    const stamped = await addDocumentTimeStamp(addToStore(ParsedPdf.read(bytes), held), stamp);
    const chain = collector.chainOfStamp(stamped.signature);
    return { bytes: stamped.bytes, chain, missing: missingFrom(held, await collector.forChain(chain)) };
  };
  // The time stamp authority's certificate is known only from its first token.
  const first = await stampWith(data);
  const last = first.missing ? await stampWith(joinData(data, first.missing)) : first;
  // An authority with several certificates may now use another. Its validation data is then added after the stamp.
  return last.missing ? { ...last, bytes: addToStore(ParsedPdf.read(last.bytes), last.missing) } : last;
}

export interface Renewed {
  readonly bytes: Buffer;
  /** The verdicts on the renewed file. */
  readonly seals: readonly SealVerdict[];
  /** When the first certificate in the new stamp's chain expires. */
  readonly renewBy: Date;
}

/**
 * Renews a PDF's seals. The URLs in its certificates are untrusted, so data is fetched only for chains to a trust
 * anchor.
 */
export async function renewSeals(
  file: Uint8Array,
  against: VerifyContext,
  { stamp, fetching }: { stamp: Stamper; fetching: FetchOptions },
  report: Report,
): Promise<Renewed> {
  const pdf = ParsedPdf.read(file);
  if (pdf.isEncrypted) throw fatal('cannot-renew', 'an encrypted PDF cannot be renewed');
  const before = await verifySeals(file, against);
  if (before.length === 0) throw fatal('cannot-renew', 'the PDF holds no signature');
  refuseUnsound(before);

  const certificates = before.flatMap(({ chain = [], stamp }) => [...chain, ...(stamp?.chain ?? [])]);
  const collector = new ValidationCollector({ ...against, certificates, fetching, acceptsOwnRoots: false });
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

/**
 * A new time stamp cannot repair a signature. An invalid old time stamp is tolerated, unless the file has nothing else.
 */
function refuseUnsound(seals: readonly SealVerdict[]): void {
  const hasSignature = seals.some(({ isTimeStamp }) => !isTimeStamp);
  for (const { item, status, reason, trusted, trustReason, isTimeStamp, isInDoubt } of seals) {
    if (isTimeStamp && hasSignature && status !== 'invalid') continue;
    if (status !== 'valid' && !isInDoubt) throw fatal('cannot-renew', `the signature ${item} is ${status}: ${reason}`);
    if (!trusted) throw fatal('cannot-renew', `the signature ${item} is not trusted: ${trustReason}`);
  }
}
