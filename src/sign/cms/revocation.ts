import { attempt } from '../../base/attempt.js';
import { fatal } from '../../base/messages.js';
import { type Certificate, day, sameName } from './certificates.js';
import { findingsInCrl, readCrl } from './crl.js';
import { distinctBytes } from './der.js';
import { findingsInOcsp, readOcsp } from './ocsp.js';
import { pemBlocks } from './pem.js';
import type { Finding, Statement } from './statements.js';

/**
 * CRLs and whole OCSP responses in DER. They are untrusted: each is verified when it is used. It can be posted to a
 * thread.
 */
export interface RevocationData {
  readonly crls: readonly Uint8Array[];
  readonly ocsps: readonly Uint8Array[];
  /** Why nothing could be fetched for a certificate, by its fingerprint. */
  readonly failures?: Readonly<Record<string, string>>;
}

export interface RevocationContext {
  /** The time of checking. */
  readonly now: Date;
  /** When a trusted time stamp shows that the signature existed. Certificates are then judged as of that time. */
  readonly stampedAt?: Date;
  readonly revocation?: RevocationData;
  /** More certificates that may complete a chain. Listing one here does not make it trusted. */
  readonly certificates?: readonly Certificate[];
}

/** `good` only when every certificate below the trust anchor is proved not to be revoked. */
export type RevocationStatus = 'good' | 'revoked' | 'unchecked';

export interface Revocation {
  readonly status: RevocationStatus;
  readonly reason: string;
}

const CLOCK_SKEW = 5 * 60_000;
/** How long a CRL or response without nextUpdate counts as current. */
const DEFAULT_LIFE = 24 * 3_600_000;
const CERTIFICATE_HOLD = 6;
const REASONS = new Map([
  [1, 'its key was compromised'],
  [2, 'its authority was compromised'],
  [3, "its holder's affiliation changed"],
  [4, 'it was superseded'],
  [5, 'it went out of use'],
  [CERTIFICATE_HOLD, 'it is on hold'],
  [9, 'its privilege was withdrawn'],
]);

/** The revocation status of an otherwise valid chain, from the signer to its trust anchor. */
export function checkRevocation(chain: readonly Certificate[], against: RevocationContext): Revocation {
  if (chain.length === 1)
    return { status: 'unchecked', reason: 'the certificate is itself trusted, so no authority is asked' };
  if (!against.revocation) return { status: 'unchecked', reason: 'no revocation data was given' };
  const links = chain.slice(0, -1).map((_, height) => checkLink(chain.slice(height), against));
  const worst = links.find(({ status }) => status === 'revoked') ?? links.find(({ status }) => status === 'unchecked');
  const reason = against.stampedAt ? 'was revoked at the stamped time' : 'is revoked';
  const remarked = links.find((link) => link.reason !== '');
  return worst ?? remarked ?? { status: 'good', reason: `no certificate of the chain ${reason}` };
}

/** The revocation status of a chain's first certificate alone. The reason may be empty. */
export function checkLink([certificate, ...above]: readonly Certificate[], against: RevocationContext): Revocation {
  if (!certificate) throw new Error('a chain is empty');
  const findings = findingsOn(certificate, above, against);
  const statements = findings.flatMap(({ finding }) => (typeof finding === 'string' ? [] : finding));
  const faultOf = (finding: Finding) =>
    typeof finding === 'string' ? finding : (finding.limitation ?? faultOfTimes(finding, certificate, against));
  const isLifted = (hold: Statement) =>
    statements.some((each) => !each.revoked && each.thisUpdate > hold.thisUpdate && !faultOf(each));
  const [revoked] = statements
    .flatMap((each) => (each.revoked?.reason === CERTIFICATE_HOLD && isLifted(each) ? [] : (each.revoked ?? [])))
    .sort((a, b) => +a.since - +b.since);

  const whose = `the certificate of ${certificate.name}`;
  if (revoked) {
    const why = REASONS.has(revoked.reason) ? ` (${REASONS.get(revoked.reason)})` : '';
    const reason = `${whose} was revoked on ${day(revoked.since)}${why}`;
    if (!against.stampedAt || against.stampedAt >= revoked.since) return { status: 'revoked', reason };
    return { status: 'good', reason: `${reason}, but a trusted time stamp shows that it signed before` };
  }
  if (statements.some((each) => !each.revoked && !faultOf(each))) return { status: 'good', reason: '' };
  const last = findings.findLast(({ finding }) => faultOf(finding));
  const reason =
    against.revocation?.failures?.[certificate.x509.fingerprint256] ??
    (last
      ? `the ${last.kind} for ${certificate.name} ${faultOf(last.finding)}`
      : `no CRL or OCSP response covers ${whose}`);
  return { status: 'unchecked', reason };
}

function findingsOn(certificate: Certificate, above: readonly Certificate[], against: RevocationContext) {
  const { revocation, certificates = [], now, stampedAt } = against;
  const { crls = [], ocsps = [] } = revocation ?? {};
  const [issuer] = above;
  if (!issuer) return [];
  const authorities = above.filter(({ subject }) => sameName(subject, issuer.subject));
  const statusOfResponder = (responder: Certificate): RevocationStatus => {
    const statusAt = (stampedAt?: Date) =>
      checkLink([responder, ...above], { now, stampedAt, revocation: { crls, ocsps: [] } }).status;
    // A time stamp on the signature does not date the response, so a responder that was revoked later still counts as
    // revoked.
    return statusAt() === 'revoked' ? 'revoked' : statusAt(stampedAt);
  };
  const ask = (kind: string, all: readonly Uint8Array[], one: (bytes: Uint8Array) => Finding[]) =>
    all.flatMap((bytes) => attempt(() => one(bytes)) ?? []).map((finding) => ({ kind, finding }));
  return [
    ...ask('CRL', crls, (bytes) => findingsInCrl(bytes, certificate, authorities)),
    ...ask('OCSP response', ocsps, (bytes) =>
      findingsInOcsp(bytes, certificate, issuer, certificates, statusOfResponder),
    ),
  ];
}

function faultOfTimes(
  { thisUpdate, nextUpdate }: Statement,
  { notAfter }: Certificate,
  { now, stampedAt }: RevocationContext,
): string | undefined {
  if (+thisUpdate > +now + CLOCK_SKEW) return `is dated ${day(thisUpdate)}, after the time of checking`;
  // An authority may stop listing a revoked certificate once it has expired.
  if (thisUpdate > notAfter) return 'was made after the certificate had expired';
  const end = nextUpdate ?? new Date(+thisUpdate + DEFAULT_LIFE);
  return (stampedAt ?? now) > end ? `is out of date since ${day(end)}` : undefined;
}

export function joinRevocation(...all: readonly (RevocationData | undefined)[]): RevocationData {
  const distinct = (kind: 'crls' | 'ocsps') => distinctBytes(all.flatMap((data) => data?.[kind] ?? []));
  const failures = Object.fromEntries(all.flatMap((data) => Object.entries(data?.failures ?? {})));
  return { crls: distinct('crls'), ocsps: distinct('ocsps'), failures };
}

/** The CRLs and OCSP responses in a PEM file, or the one in a DER file. */
export function readRevocation(file: Uint8Array, name: string): RevocationData {
  const blocks = pemBlocks(file, /^(X509 CRL|OCSP RESPONSE)$/).map(({ bytes }) => bytes);
  const all: Uint8Array[] = blocks.length > 0 ? blocks : [file];
  const crls = all.filter((bytes) => attempt(() => readCrl(bytes)));
  const ocsps = all.filter((bytes) => !crls.includes(bytes) && attempt(() => readOcsp(bytes)));
  if (crls.length + ocsps.length === all.length) return { crls, ocsps };
  throw fatal('bad-certificate', `${name} is neither a CRL nor an OCSP response with an answer, or it is damaged`);
}
