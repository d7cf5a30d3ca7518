import { FormError, fatal, quote } from '../../base/messages.js';
import { createPrivateKey, type KeyObject } from '../../platform/pki.js';
import { type Certificate, day, readCertificates } from './certificates.js';
import { Asn1 } from './der.js';
import { decryptKey, passwordVariants, UnsupportedAlgorithm } from './password-encryption.js';
import { type PemBlock, pemBlocks } from './pem.js';
import { type KeyFileContents, readPkcs12 } from './pkcs12.js';
import type { SignFunction, SigningKey } from './signing.js';

export interface KeyFileOptions {
  /** The file's name, for messages. */
  readonly name: string;
  readonly password: string;
  readonly keyName: string | undefined;
  /** Certificates that were given in other files. */
  readonly certificates: readonly Certificate[];
}

const KEY_TYPES: ReadonlySet<string | undefined> = new Set(['rsa', 'ec', 'ed25519']);

/** The signing key in a PKCS#12 or PEM file. */
export function readKeyFile(file: Uint8Array, reading: KeyFileOptions): SigningKey<KeyObject> {
  const { name, password } = reading;
  try {
    const isPem = pemBlocks(file, /./).length > 0;
    const contents = isPem ? readPem(file, reading) : readPkcs12(file, password);
    if (contents) return chooseKey(contents, reading);
    throw fatal('wrong-password', password === '' ? `${name} needs a password` : `wrong password for ${name}`);
  } catch (error) {
    if (error instanceof FormError) throw error;
    if (error instanceof UnsupportedAlgorithm) {
      throw fatal('bad-key', `${name} is protected in a way that formpress cannot read (${error.message})`, {
        hint: 'export it again with AES-256 or 3DES',
      });
    }
    throw fatal('bad-key', `${name} is not a key file in PKCS#12 (.p12, .pfx) or PEM, or it is damaged`);
  }
}

/**
 * For a key outside this process, as in an HSM. The signer's certificate is the one that has issued none of the others.
 */
export function keyFromFunction(sign: SignFunction, { certificates, name }: KeyFileOptions): SigningKey {
  const [own, another] = distinct(certificates).filter(
    (each, _, all) => !all.some((other) => other !== each && other.isIssuedBy(each)),
  );
  if (!own || another) throw fatal('bad-key', `${name} must hold one signer's certificate, and its authorities`);
  if (!own.maySign) throw fatal('bad-key', `the certificate in ${name} is not meant for signing`);
  return signingKey(sign, own, certificates, name);
}

/** Undefined for a wrong password. */
function readPem(file: Uint8Array, { name, password }: KeyFileOptions): KeyFileContents | undefined {
  const keys = pemBlocks(file, /PRIVATE KEY$/).map((block) => openPemKey(block, password));
  if (!keys.every((key) => key !== undefined)) return undefined;
  const certificates = pemBlocks(file, /CERTIFICATE$/).length > 0 ? readCertificates(file, name) : [];
  return { keys: keys.map((privateKey) => ({ privateKey })), certificates };
}

function openPemKey({ label, text, bytes }: PemBlock, given: string): KeyObject | undefined {
  const encrypted = label === 'ENCRYPTED PRIVATE KEY' ? Asn1.parse(bytes) : undefined;
  if (!encrypted && !text.includes('Proc-Type:')) return createPrivateKey(text);
  for (const password of passwordVariants(given)) {
    try {
      return encrypted ? decryptKey(encrypted, password) : createPrivateKey({ key: text, passphrase: password ?? '' });
    } catch (error) {
      if (error instanceof UnsupportedAlgorithm) throw error;
    }
  }
  return undefined;
}

function chooseKey(contents: KeyFileContents, { name, keyName, ...reading }: KeyFileOptions): SigningKey<KeyObject> {
  const certificates = [...contents.certificates, ...reading.certificates];
  if (contents.keys.length === 0) throw fatal('bad-key', `${name} holds no private key`);
  const pairs = contents.keys.flatMap((key) =>
    certificates.filter(({ x509 }) => x509.checkPrivateKey(key.privateKey)).map((own) => ({ ...key, own })),
  );
  if (pairs.length === 0) {
    const isGiven = reading.certificates.length > 0;
    const hint = isGiven ? 'the given certificates are for other keys' : 'give its file with --certificate';
    throw fatal('bad-key', `${name} holds no certificate for its private key`, { hint });
  }
  // The user need not choose between a signing key and an encryption key, or among renewed certificates for one key.
  const signing = pairs.filter(({ own }) => own.maySign).sort((a, b) => +b.own.notAfter - +a.own.notAfter);
  const choices = signing.filter(
    (pair) =>
      pair === signing.find(({ own, privateKey }) => own.name === pair.own.name && privateKey.equals(pair.privateKey)),
  );
  if (choices.length === 0) throw fatal('bad-key', `the certificate in ${name} is not meant for signing`);

  const idOf = ({ x509 }: Certificate) => x509.fingerprint256.replaceAll(':', '').slice(0, 12).toLowerCase();
  const isNamed = ({ label, own }: (typeof choices)[number]) =>
    [label, own.name, own.name.replace(/, \S+@\S+$/, ''), idOf(own)].some(
      (each) => each?.toLowerCase() === keyName?.toLowerCase(),
    );
  const [chosen, another] = keyName === undefined ? choices : choices.filter(isNamed);
  if (!chosen || another) {
    const listed = choices.map(
      ({ own, label }) =>
        `${idOf(own)} (${[label, own.name, `until ${day(own.notAfter)}`].filter(Boolean).join('; ')})`,
    );
    const message = chosen
      ? `${name} holds several keys: which one is to sign?`
      : `${name} holds no key named ${quote(keyName ?? '')}`;
    throw fatal('which-key', message, { hint: `give --key-name one of: ${listed.join(', ')}` });
  }
  const authorities = certificates.filter((each) => each.x509.ca || !pairs.some(({ own }) => own.equals(each)));
  return signingKey(chosen.privateKey, chosen.own, authorities, name);
}

function signingKey<Key extends KeyObject | SignFunction>(
  privateKey: Key,
  own: Certificate,
  authorities: readonly Certificate[],
  name: string,
): SigningKey<Key> {
  const type = own.x509.publicKey.asymmetricKeyType;
  if (!KEY_TYPES.has(type)) {
    throw fatal('bad-key', `${name} holds a key of type ${type}; formpress signs with RSA, ECDSA and Ed25519`);
  }
  const certificates = distinct([own, ...authorities]).map(({ bytes }) => new Uint8Array(bytes));
  return { privateKey, certificates, signer: own.name };
}

function distinct(certificates: readonly Certificate[]): Certificate[] {
  return certificates.filter((each, index) => certificates.findIndex((other) => other.equals(each)) === index);
}
