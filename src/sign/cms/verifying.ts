import { canVerify } from '../../platform/pki.js';
import { algorithmName, DIGESTS, OID, SIGNATURE_ALGORITHMS, WEAK_DIGESTS } from './algorithms.js';
import type { Certificate } from './certificates.js';
import { context, TAG } from './der.js';
import { readSignedData, type SignedData } from './signed-data.js';
import { contentPieces, digestOf, type SignedContent } from './signing.js';
import { isSignedBy, weaknessOfKey } from './strength.js';
import { checkTrust, type Trust, type VerifyContext } from './trust.js';

export type SignatureStatus = 'valid' | 'invalid' | 'expired' | 'unverifiable';

export interface Verdict extends Trust {
  readonly status: SignatureStatus;
  readonly reason: string;
  /**
   * The kind of failure, for a caller that may have rebuilt the wrong content and so must not call the signature
   * invalid.
   */
  readonly fault?: 'unreadable' | 'content';
  /** Names from the certificate; empty without one. */
  readonly signer: string;
  readonly issuer: string;
  /** The time that the signer states. */
  readonly time?: Date;
}

const UNPROVEN: Trust = { trusted: false, trustReason: "the signature is not proven to be the certificate holder's" };

/** Checks a CMS signature over `content`, or with none given over the content that it holds. It never throws. */
export function verifyCms(cms: Uint8Array, content: SignedContent | undefined, against: VerifyContext): Verdict {
  try {
    const data = readSignedData(cms);
    const { signer, attributes } = data;
    const time = attributes.get(OID.signingTime)?.date;
    const known = { signer: signer?.name ?? '', issuer: signer?.issuerName ?? '', time };
    return { ...UNPROVEN, ...known, ...judgeSignature(data, content ?? data.content ?? [], time, against) };
  } catch {
    const reason = 'the signature data is damaged, or is not CMS';
    return { ...UNPROVEN, status: 'unverifiable', fault: 'unreadable', reason, signer: '', issuer: '' };
  }
}

type PartialVerdict = Pick<Verdict, 'status' | 'reason'> & Partial<Verdict>;

function judgeSignature(
  data: SignedData,
  content: SignedContent,
  time: Date | undefined,
  against: VerifyContext,
): PartialVerdict {
  const unverifiable = (reason: string): PartialVerdict => ({ status: 'unverifiable', reason });
  const { signer, signedBytes, attributes } = data;
  const algorithm = data.signatureAlgorithm.at(0).oid;
  const digest = DIGESTS.get(data.digestAlgorithm);
  if (!digest || !SIGNATURE_ALGORITHMS.has(algorithm)) {
    return unverifiable(`formpress lacks the algorithm ${algorithmName(digest ? algorithm : data.digestAlgorithm)}`);
  }
  if (data.signerCount > 1) return unverifiable(`it has ${data.signerCount} signers in one structure`);
  if (!signer) return unverifiable("it does not hold the signer's certificate");
  if (algorithm === OID.rsaPss && !usesOneDigest(data)) return unverifiable('it uses RSA-PSS with mixed digests');
  if (!canVerify(algorithm, signer.publicKeyInfo.bytes)) {
    return unverifiable('the viewer lacks its algorithm, which formpress verify has');
  }

  const weak = WEAK_DIGESTS.get(digest) ?? weaknessOfKey(signer)?.words;
  const changed: PartialVerdict = {
    status: 'invalid',
    fault: 'content',
    reason: 'the signed content has changed',
    weak,
  };
  if (!isSignedBy(signer, signedBytes ?? Buffer.concat(contentPieces(content)), data.signature, algorithm, digest)) {
    return signedBytes
      ? { status: 'invalid', reason: "the signature was not made with its certificate's key" }
      : changed;
  }
  if (!namesCertificate(data, signer)) return { status: 'invalid', reason: 'its certificate has been replaced' };
  if ((signedBytes ? attributes.get(OID.contentType)?.oid : OID.data) !== data.contentType) {
    return { status: 'invalid', reason: 'its content type is not the one that was signed' };
  }

  const trust = checkTrust(signer, data.certificates, against);
  const proven = { ...trust, weak: weak ?? trust.weak };
  if (signedBytes && !attributes.get(OID.messageDigest)?.content.equals(digestOf(digest, content))) {
    return { ...changed, ...proven };
  }
  const intact = 'the signed content is unchanged';
  const [lapseThen, lapseNow] = [
    time && signer.validityFaultAt(time),
    signer.validityFaultAt(against.stampedAt ?? against.now),
  ];
  if (lapseThen || lapseNow) {
    const when = lapseThen ? ' and was not valid at the stated time of signing' : '';
    return { ...proven, status: 'expired', reason: `${intact}, but the certificate ${lapseThen ?? lapseNow}${when}` };
  }
  return { ...proven, status: 'valid', reason: proven.weak ? `${intact}, but ${proven.weak} is weak` : intact };
}

/** OpenSSL masks with the message's digest; other PSS parameters would fail without being wrong. */
function usesOneDigest({ signatureAlgorithm, digestAlgorithm }: SignedData): boolean {
  const parameters = signatureAlgorithm.at(1);
  const ids = [parameters.find(context(0))?.at(0, 0).oid, parameters.find(context(1))?.at(0, 1, 0).oid];
  return ids.every((id) => (id === undefined ? 'sha1' : DIGESTS.get(id)) === DIGESTS.get(digestAlgorithm));
}

/**
 * Whether the signed attributes name this certificate. Otherwise another one for the same key could change the signer's
 * name.
 */
function namesCertificate({ attributes }: SignedData, signer: Certificate): boolean {
  const second = attributes.get(OID.signingCertificateV2);
  const id = (second ?? attributes.get(OID.signingCertificate))?.at(0, 0);
  if (!id) return true;
  const stated = id.at(0).tag === TAG.sequence ? id.at(0, 0).oid : undefined;
  const digest = stated ? DIGESTS.get(stated) : second ? 'sha256' : 'sha1';
  if (!digest) throw new Error('the certificate is named by an unknown digest');
  return id.find(TAG.octets)?.content.equals(digestOf(digest, signer.bytes)) ?? false;
}
