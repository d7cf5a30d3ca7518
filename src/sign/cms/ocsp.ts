import { attempt } from '../../base/attempt.js';
import { memoize } from '../../base/memoize.js';
import { DIGESTS, OID } from './algorithms.js';
import { Certificate, EXTENSION, extensionsOf, unknownCritical } from './certificates.js';
import { crlAddresses, earliestOf } from './crl.js';
import { Asn1, context, NULL, octets, oid, sequence, TAG } from './der.js';
import { GENERAL_NAME } from './name-constraints.js';
import type { RevocationStatus } from './revocation.js';
import { digestOf } from './signing.js';
import { type Finding, isMadeBy, weaknessOfPart } from './statements.js';
import { weaknessOfAlgorithm } from './strength.js';

const OCSP = '1.3.6.1.5.5.7.48.1';
const BASIC_RESPONSE = `${OCSP}.1`;
const NONCE = `${OCSP}.2`;
const OCSP_SIGNING = '1.3.6.1.5.5.7.3.9';
const STATUS = { good: 0x80, revoked: 0xa1 } as const;

/** An OCSP response that holds no answer, such as "try later". */
export class OcspStatusError extends Error {}

/** Parses an OCSPResponse (RFC 6960). Throws when the bytes are not one. */
export const readOcsp = memoize((bytes: Uint8Array) => {
  const response = Asn1.parse(bytes);
  if (response.at(0).tag !== TAG.enumerated) throw new Error('it is no OCSP response');
  if (response.at(0).number !== 0)
    throw new OcspStatusError(`it refused the request with status ${response.at(0).number}`);
  if (response.at(1, 0, 0).oid !== BASIC_RESPONSE) throw new Error('it is no basic OCSP response');
  const basic = Asn1.parse(response.at(1, 0, 1).content);
  const data = basic.at(0);
  const first = data.at(0).tag === context(0) ? 1 : 0;
  return {
    body: data.bytes,
    algorithm: basic.at(1),
    signature: basic.at(2),
    certificates: basic.children[3]?.at(0).children.map((each) => new Certificate(each.bytes)) ?? [],
    producedAt: data.at(first + 1).date,
    answers: data.at(first + 2).children,
    extensions: extensionsOf(data.children[first + 3]?.at(0)),
  };
});

/** Who signed a response: the issuer, or a responder that it certified. `others` may hold the responder's certificate. */
function signerOf(bytes: Uint8Array, issuer: Certificate, others: readonly Certificate[]): Certificate | undefined {
  const response = readOcsp(bytes);
  const isDelegate = (responder: Certificate) =>
    responder.purposes?.includes(OCSP_SIGNING) &&
    responder.maySign &&
    responder.isIssuedBy(issuer) &&
    !responder.validityFaultAt(response.producedAt) &&
    !unknownCritical(responder.extensions, Object.values(EXTENSION));
  return [issuer, ...response.certificates, ...others].find(
    (each) => (each === issuer || isDelegate(each)) && isMadeBy(response, each),
  );
}

const isExempt = (signer: Certificate, issuer: Certificate) =>
  signer === issuer || signer.extensions.has(EXTENSION.ocspNoCheck);

/** The responder of a response, if it can itself be revoked (RFC 6960, 4.2.2.2.1). */
export function revocableResponder(bytes: Uint8Array, issuer: Certificate): Certificate | undefined {
  const signer = attempt(() => signerOf(bytes, issuer, []));
  return signer && !isExempt(signer, issuer) ? signer : undefined;
}

/**
 * What a response says of a certificate. A revocable responder is checked with `statusOfResponder`, and must be good if
 * it names a CRL.
 */
export function findingsInOcsp(
  bytes: Uint8Array,
  certificate: Certificate,
  issuer: Certificate,
  others: readonly Certificate[],
  statusOfResponder: (responder: Certificate) => RevocationStatus,
): Finding[] {
  const response = readOcsp(bytes);
  const answers = response.answers.filter((answer) => {
    const [algorithm, ...fields] = answer.at(0).children;
    const digest = DIGESTS.get(algorithm?.at(0).oid ?? '');
    return digest && Buffer.concat(fields.map((field) => field.bytes)).equals(identify(certificate, issuer, digest));
  });
  if (answers.length === 0) return [];
  const signer = signerOf(bytes, issuer, others);
  const standing = signer && !isExempt(signer, issuer) ? statusOfResponder(signer) : undefined;
  if (!signer || standing === 'revoked') {
    return ['is signed neither by its authority nor by a responder in good standing with it'];
  }
  const isUnproven = standing === 'unchecked' && crlAddresses(signer).length > 0;
  const weakLink = signer === issuer ? undefined : weaknessOfAlgorithm(signer.signatureAlgorithm);
  const limitation =
    weaknessOfPart(response, signer) ??
    (weakLink && `comes from a responder certified with ${weakLink.words}`) ??
    (isUnproven
      ? `comes from the responder ${signer.name}, and no current CRL shows that it is not revoked`
      : undefined);

  return answers.map((answer) => {
    const status = answer.at(1);
    const optional = (field: number) =>
      answer.children
        .slice(3)
        .find(({ tag }) => tag === context(field))
        ?.at(0);
    const unknown = unknownCritical(new Map([...response.extensions, ...extensionsOf(optional(1))]), [NONCE]);
    if (unknown) return `has the unknown critical extension ${unknown}`;
    const statement = { thisUpdate: answer.at(2).date, nextUpdate: optional(0)?.date, limitation };
    if (status.tag === STATUS.good) return statement;
    if (status.tag !== STATUS.revoked) return 'says that the certificate is unknown';
    const reason = status.children[1]?.at(0).number ?? 0;
    return { ...statement, revoked: { since: earliestOf(status.at(0).date, optional(1)), reason } };
  });
}

/** The fields of a CertID after its algorithm. */
function identify(certificate: Certificate, issuer: Certificate, digest: string): Buffer {
  const hashed = [certificate.issuer.bytes, issuer.publicKeyInfo.at(1).content.subarray(1)];
  return Buffer.concat([...hashed.map((each) => octets(digestOf(digest, each))), certificate.serialNumber.bytes]);
}

/** SHA-1 only identifies the issuer here, and no nonce is sent: every responder accepts this profile (RFC 5019). */
export function ocspRequest(certificate: Certificate, issuer: Certificate): Buffer {
  const id = sequence(sequence(oid(OID.sha1), NULL), identify(certificate, issuer, 'sha1'));
  return sequence(sequence(sequence(sequence(id))));
}

export function ocspAddresses(certificate: Certificate): string[] {
  return (certificate.extension(EXTENSION.authorityAccess)?.children ?? [])
    .filter((access) => access.at(0).oid === OCSP && access.at(1).tag === GENERAL_NAME.uri)
    .map((access) => access.at(1).content.toString('latin1'));
}
