import { constants, verify } from '../../platform/pki.js';
import { DIGESTS, OID, SIGNATURE_ALGORITHMS, WEAK_DIGESTS } from './algorithms.js';
import type { Certificate } from './certificates.js';
import { type Asn1, context } from './der.js';

export interface Weakness {
  readonly words: string;
  /** Whether anyone can forge it with ordinary means, so that it proves nothing. */
  readonly isBroken: boolean;
}

/** Under `sound` a key has less than 112 bits of security, and under `broken` less than 80 (NIST SP 800-57). */
const KEY_BITS = { modulus: { sound: 2048, broken: 1024 }, curve: { sound: 224, broken: 160 } } as const;
const ED448 = '1.3.101.113';

export function weaknessOfKey({ x509, publicKeyInfo }: Certificate): Weakness | undefined {
  const { asymmetricKeyType, asymmetricKeyDetails: { modulusLength, namedCurve = '' } = {} } = x509.publicKey;
  const isCurve = asymmetricKeyType === 'ec';
  const point = publicKeyInfo.at(1).content.subarray(1);
  const pointBits = (point.length - 1) * (point[0] === 2 || point[0] === 3 ? 8 : 4);
  const bits = isCurve ? Number(/\d{3}/.exec(namedCurve)?.[0] ?? pointBits) : modulusLength;
  const { sound, broken } = KEY_BITS[isCurve ? 'curve' : 'modulus'];
  if (bits === undefined || bits >= sound) return undefined;
  return { words: `a ${isCurve ? 'curve' : 'key'} of ${bits} bits`, isBroken: bits < broken };
}

/** For the signature on a certificate, a CRL or an OCSP response. */
export function weaknessOfAlgorithm(algorithm: Asn1): Weakness | undefined {
  const id = algorithm.at(0).oid;
  const digest = digestIn(algorithm);
  if (digest === undefined) {
    const isMd2OrMd4 = id === '1.2.840.113549.1.1.2' || id === '1.2.840.113549.1.1.3';
    return isMd2OrMd4 ? { words: 'MD2 or MD4', isBroken: true } : undefined;
  }
  const words = WEAK_DIGESTS.get(digest);
  return words === undefined ? undefined : { words, isBroken: digest === 'md5' };
}

/** The digest that a signature algorithm names, in its identifier or in its parameters. */
export function digestIn(algorithm: Asn1): string | undefined {
  if (algorithm.at(0).oid !== OID.rsaPss) return SIGNATURE_ALGORITHMS.get(algorithm.at(0).oid);
  const stated = algorithm.children[1]?.find(context(0))?.at(0, 0).oid;
  return stated === undefined ? 'sha1' : DIGESTS.get(stated);
}

export function isSignedBy(
  signer: Certificate,
  signed: Uint8Array,
  signature: Uint8Array,
  algorithm: string,
  digest: string | undefined,
): boolean {
  const key = signer.x509.publicKey;
  // EdDSA has its hash built in, and takes no digest.
  const isEdwards = algorithm === OID.ed25519 || algorithm === ED448;
  if (isEdwards !== key.asymmetricKeyType?.startsWith('ed')) return false;
  if (isEdwards) return verify(null, signed, key, signature);
  const padding = algorithm === OID.rsaPss ? constants.RSA_PKCS1_PSS_PADDING : undefined;
  return digest !== undefined && verify(digest, signed, { key, padding }, signature);
}
