import { memoize } from '../../base/memoize.js';
import { fatal } from '../../base/messages.js';
import { createHash } from '../../platform/hashes.js';
import { reasonOf } from '../../platform/host.js';
import { type KeyObject, sign, verify } from '../../platform/pki.js';
import { OID } from './algorithms.js';
import { Certificate } from './certificates.js';
import { context, encode, integer, NULL, octets, oid, sequence, setOf, TAG, time } from './der.js';

/**
 * Signs with a key that is kept elsewhere, as `crypto.sign('sha256', data, key)` would: RSA with PKCS#1 v1.5 padding,
 * ECDSA (in DER, or as r and s side by side), or Ed25519, which takes no digest.
 */
export type SignFunction = (data: Uint8Array) => Uint8Array | ArrayBuffer | Promise<Uint8Array | ArrayBuffer>;

/** An opened key. It signs any number of times and, unless it is a function, can be posted to a worker thread. */
export interface SigningKey<Key extends KeyObject | SignFunction = KeyObject | SignFunction> {
  readonly privateKey: Key;
  /** In DER: the signer's own, then the rest of the chain. */
  readonly certificates: readonly Uint8Array[];
  /** The name in the signer's certificate. */
  readonly signer: string;
}

/** The bytes that are signed, whole or in pieces. */
export type SignedContent = Uint8Array | readonly Uint8Array[];

export interface CmsOptions {
  /** PAdES forbids this attribute; a form's signature has it. */
  readonly signingTime?: Date;
  /** Says what kind of content is signed, in a way that cannot be changed without the key. */
  readonly description?: string;
  /** Gets an RFC 3161 token for the signature value, to be kept as an unsigned attribute. */
  readonly timeStamp?: (signature: Uint8Array) => Promise<Uint8Array>;
}

export function digestOf(algorithm: string, content: SignedContent): Buffer {
  const hash = createHash(algorithm);
  for (const piece of contentPieces(content)) hash.update(piece);
  return hash.digest();
}

export function contentPieces(content: SignedContent): readonly Uint8Array[] {
  return content instanceof Uint8Array ? [content] : content;
}

const certificateOf = memoize((key: SigningKey) => new Certificate(key.certificates[0] ?? new Uint8Array()));

/** Refuses a key whose signature would not be valid even on the day that it is made. */
export function checkKeyDates(key: SigningKey, now: Date): void {
  const lapse = certificateOf(key).validityFaultAt(now);
  if (lapse) throw fatal('key-expired', `the certificate of ${key.signer} ${lapse}`);
}

const SCHEMES = {
  rsa: { digest: 'sha256', algorithm: sequence(oid(OID.rsa), NULL) },
  ec: { digest: 'sha256', algorithm: sequence(oid(OID.ecdsaWithSha256)) },
  // RFC 8419.
  ed25519: { digest: 'sha512', algorithm: sequence(oid(OID.ed25519)) },
} as const;

/** A detached CMS signature (RFC 5652) bound to its certificate as CAdES asks. */
export async function signDetached(content: SignedContent, key: SigningKey, options: CmsOptions = {}): Promise<Buffer> {
  const { bytes, issuer, serialNumber, x509 } = certificateOf(key);
  const type = x509.publicKey.asymmetricKeyType;
  const { digest, algorithm } = SCHEMES[type === 'ec' || type === 'ed25519' ? type : 'rsa'];
  const issuerSerial = sequence(sequence(encode(context(4), issuer.bytes)), serialNumber.bytes);
  const certificateId = sequence(octets(digestOf('sha256', bytes)), issuerSerial);
  const attributes = [
    attribute(OID.contentType, oid(OID.data)),
    attribute(OID.messageDigest, octets(digestOf(digest, content))),
    attribute(OID.signingCertificateV2, sequence(sequence(certificateId))),
    ...(options.signingTime ? [attribute(OID.signingTime, time(options.signingTime))] : []),
  ];
  if (options.description) {
    const hints = sequence(encode(TAG.utf8, Buffer.from(options.description)), oid(OID.data));
    attributes.push(attribute(OID.contentHints, hints));
  }
  const signature = await signatureOver(setOf(attributes), key);
  const token = await options.timeStamp?.(signature);

  const digestAlgorithm = sequence(oid(OID[digest]));
  const signerInfo = sequence(
    integer(1),
    sequence(issuer.bytes, serialNumber.bytes),
    digestAlgorithm,
    setOf(attributes, context(0)),
    algorithm,
    octets(signature),
    ...(token ? [encode(context(1), attribute(OID.timeStampToken, token))] : []),
  );
  const certificates = setOf(key.certificates, context(0));
  const signedData = sequence(
    integer(1),
    setOf([digestAlgorithm]),
    sequence(oid(OID.data)),
    certificates,
    setOf([signerInfo]),
  );
  return sequence(oid(OID.signedData), encode(context(0), signedData));
}

async function signatureOver(data: Buffer, key: SigningKey): Promise<Buffer> {
  const { privateKey, signer } = key;
  const { publicKey } = certificateOf(key).x509;
  const digest = publicKey.asymmetricKeyType === 'ed25519' ? null : 'sha256';
  if (typeof privateKey !== 'function') return sign(digest, data, privateKey);
  let given: Buffer;
  try {
    given = Buffer.from(new Uint8Array(await privateKey(Buffer.from(data))));
  } catch (error) {
    throw fatal('bad-key', `the function that signs for ${signer} failed: ${reasonOf(error)}`);
  }
  const signature = [given, ecdsaInDer(given)].find((each) => verify(digest, data, publicKey, each));
  if (signature) return signature;
  throw fatal('bad-key', `the function's signature does not fit the certificate of ${signer}`, {
    hint: 'it must hash the data with SHA-256, and use the key of that certificate',
  });
}

/** From r and s side by side, which is what PKCS#11 and Web Crypto give. */
function ecdsaInDer(pair: Buffer): Buffer {
  const halves = [pair.subarray(0, pair.length >> 1), pair.subarray(pair.length >> 1)];
  const numbers = halves.map((half) => half.subarray(half.findIndex(Boolean)));
  return sequence(...numbers.map((each) => encode(TAG.integer, Buffer.alloc((each[0] ?? 0) >> 7), each)));
}

function attribute(type: string, value: Uint8Array): Buffer {
  return sequence(oid(type), setOf([value]));
}
