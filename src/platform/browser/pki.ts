/**
 * Verifies signatures by RSA keys (PKCS #1 v1.5), by ECDSA on the NIST curves, and by Ed25519. WebCrypto cannot serve,
 * since it has to be awaited. Nothing here signs or downloads.
 */
import { ed25519 } from '@noble/curves/ed25519.js';
import { p256, p384, p521 } from '@noble/curves/nist.js';
import forge from 'node-forge';
import { createHash } from './hashes.js';
import { unavailable } from './unavailable.js';

const RSA = '1.2.840.113549.1.1.1';
const RSA_PSS = '1.2.840.113549.1.1.10';
const EC = '1.2.840.10045.2.1';
const ED25519 = '1.3.101.112';
const CURVES = new Map([
  ['1.2.840.10045.3.1.7', { namedCurve: 'prime256v1', curve: p256 }],
  ['1.3.132.0.34', { namedCurve: 'secp384r1', curve: p384 }],
  ['1.3.132.0.35', { namedCurve: 'secp521r1', curve: p521 }],
]);

interface PublicKey {
  readonly asymmetricKeyType: string;
  readonly asymmetricKeyDetails: { modulusLength?: number; namedCurve?: string };
  /** May throw for a malformed signature. */
  accepts(digest: string | null, data: Uint8Array, signature: Uint8Array): boolean;
}

type Asn1 = forge.asn1.Asn1;

const binary = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
const partsOf = (node: Asn1 | undefined): Asn1[] => (Array.isArray(node?.value) ? node.value : []);
const oidOf = (node: Asn1 | undefined) =>
  node?.type === forge.asn1.Type.OID ? forge.asn1.derToOid(node.value as string) : '';
/** A bit string's first byte counts its unused bits. */
const bitsOf = (node: Asn1 | undefined) =>
  Buffer.from((node as { bitStringContents?: string }).bitStringContents ?? '', 'latin1').subarray(1);
const digestOf = (name: string | null, data: Uint8Array) =>
  createHash(name ?? '')
    .update(data)
    .digest();

function publicKeyOf(info: Asn1): PublicKey | undefined {
  const [algorithm, bits] = partsOf(info);
  const [id, parameter] = partsOf(algorithm).map(oidOf);
  if (id === RSA) {
    const key = forge.pki.publicKeyFromAsn1(info);
    return {
      asymmetricKeyType: 'rsa',
      asymmetricKeyDetails: { modulusLength: key.n.bitLength() },
      accepts: (digest, data, signature) => key.verify(binary(digestOf(digest, data)), binary(signature)),
    };
  }
  if (id === ED25519) {
    const accepts: PublicKey['accepts'] = (_, data, signature) =>
      ed25519.verify(signature, data, bitsOf(bits), { zip215: false });
    return { asymmetricKeyType: 'ed25519', asymmetricKeyDetails: {}, accepts };
  }
  const { namedCurve, curve } = (id === EC && CURVES.get(parameter ?? '')) || {};
  if (!curve) return undefined;
  const options = { format: 'der', prehash: false, lowS: false } as const;
  return {
    asymmetricKeyType: 'ec',
    asymmetricKeyDetails: { namedCurve },
    accepts: (digest, data, signature) => curve.verify(signature, digestOf(digest, data), bitsOf(bits), options),
  };
}

export function canVerify(algorithm: string, publicKeyInfo: Uint8Array): boolean {
  return algorithm !== RSA_PSS && publicKeyOf(forge.asn1.fromDer(binary(publicKeyInfo))) !== undefined;
}

export function verify(
  digest: string | null,
  data: Uint8Array,
  key: PublicKey | { key: PublicKey },
  signature: Uint8Array,
): boolean {
  try {
    return ('key' in key ? key.key : key).accepts(digest, data, signature);
  } catch {
    return false;
  }
}

/** Only a certificate's key. The viewer trusts no certificate, so it has no chain to follow. */
export class X509Certificate {
  readonly #keyInfo: Asn1 | undefined;

  constructor(bytes: Uint8Array) {
    const fields = partsOf(partsOf(forge.asn1.fromDer(binary(bytes)))[0]);
    this.#keyInfo = fields[fields[0]?.tagClass === forge.asn1.Class.CONTEXT_SPECIFIC ? 6 : 5];
  }

  get publicKey(): PublicKey {
    return (this.#keyInfo && publicKeyOf(this.#keyInfo)) ?? unavailable('using this kind of key')();
  }

  readonly verify = unavailable('following a chain of certificates');
}

/** `canVerify` turns down the only algorithm that needs one. */
export const constants = {};

export const createDecipheriv = unavailable('reading a key file');
export const createHmac = unavailable('reading a key file');
export const createPrivateKey = unavailable('reading a key file');
export const getCipherInfo = unavailable('reading a key file');
export const hash = unavailable('reading a key file');
export const pbkdf2Sync = unavailable('reading a key file');
export const randomBytes = unavailable('signing');
export const sign = unavailable('signing');
export const download = unavailable('downloading');
export const downloadingOnce = unavailable('downloading');
export const downloadingThrough = unavailable('downloading');
