import forge from 'node-forge';
import {
  createDecipheriv,
  createHmac,
  createPrivateKey,
  getCipherInfo,
  hash,
  type KeyObject,
  pbkdf2Sync,
} from '../../platform/pki.js';
import { DIGESTS } from './algorithms.js';
import { type Asn1, TAG } from './der.js';

/** A key file needs an algorithm that is not available. The message names it. */
export class UnsupportedAlgorithm extends Error {}

/** PKCS#12 distinguishes a missing password (null) from an empty one, and programs differ in which they write. */
export type Password = string | null;

const PBES2 = '1.2.840.113549.1.5.13';
const PBMAC1 = '1.2.840.113549.1.5.14';
const PBKDF2 = '1.2.840.113549.1.5.12';
const MOST_ITERATIONS = 10_000_000;
const PURPOSE = { key: 1, iv: 2, mac: 3 } as const;

const PBES2_CIPHERS = new Map([
  ['2.16.840.1.101.3.4.1.2', 'aes-128-cbc'],
  ['2.16.840.1.101.3.4.1.22', 'aes-192-cbc'],
  ['2.16.840.1.101.3.4.1.42', 'aes-256-cbc'],
  ['1.2.840.113549.3.7', 'des-ede3-cbc'],
]);

const HMACS = new Map([
  ['1.2.840.113549.2.7', 'sha1'],
  ['1.2.840.113549.2.8', 'sha224'],
  ['1.2.840.113549.2.9', 'sha256'],
  ['1.2.840.113549.2.10', 'sha384'],
  ['1.2.840.113549.2.11', 'sha512'],
]);

/** What Windows writes by default, and `openssl pkcs12 -legacy`. */
const LEGACY_CIPHERS = new Map([
  ['1.2.840.113549.1.12.1.3', { cipher: 'des-ede3-cbc', keyLength: 24 }],
  ['1.2.840.113549.1.12.1.4', { cipher: 'des-ede-cbc', keyLength: 16 }],
  ['1.2.840.113549.1.12.1.5', { cipher: 'rc2', keyLength: 16 }],
  ['1.2.840.113549.1.12.1.6', { cipher: 'rc2', keyLength: 5 }],
]);

/** The variants of a password to try: accented letters have a composed and a decomposed form. */
export function passwordVariants(given: string): Iterable<Password> {
  return given === '' ? ['', null] : new Set([given, given.normalize('NFC'), given.normalize('NFD')]);
}

/** Opens an EncryptedPrivateKeyInfo. */
export function decryptKey(info: Asn1, password: Password): KeyObject {
  const pkcs8 = { format: 'der', type: 'pkcs8' } as const;
  if (password && LEGACY_CIPHERS.get(info.at(0, 0).oid)?.cipher === 'des-ede3-cbc') {
    // OpenSSL has this one, and derives its key faster than `pkcs12Key`.
    iterationsOf(info.at(0, 1, 1));
    return createPrivateKey({ ...pkcs8, key: info.bytes, passphrase: password });
  }
  return createPrivateKey({ ...pkcs8, key: decrypt(info.at(0), info.at(1).content, password) });
}

export function decrypt(algorithm: Asn1, data: Buffer, password: Password): Buffer {
  const parameters = algorithm.at(1);
  if (algorithm.at(0).oid === PBES2) {
    const cipher = lookUp(PBES2_CIPHERS, parameters.at(1, 0));
    const key = pbkdf2(parameters.at(0), password, getCipherInfo(cipher)?.keyLength);
    return decipher(cipher, key, parameters.at(1, 1).content, data);
  }
  const { cipher, keyLength } = lookUp(LEGACY_CIPHERS, algorithm.at(0));
  const derive = (purpose: number, length: number) =>
    pkcs12Key('sha1', password, parameters.at(0).content, iterationsOf(parameters.at(1)), purpose, length);
  return decipher(cipher, derive(PURPOSE.key, keyLength), derive(PURPOSE.iv, 8), data);
}

export function macMatches(macData: Asn1, content: Buffer, password: Password): boolean {
  const algorithm = macData.at(0, 0);
  const expected = macData.at(0, 1).content;
  const matches = (digest: string, key: Buffer) => createHmac(digest, key).update(content).digest().equals(expected);
  if (algorithm.at(0).oid === PBMAC1) {
    return matches(lookUp(HMACS, algorithm.at(1, 1, 0)), pbkdf2(algorithm.at(1, 0), password));
  }
  const digest = lookUp(DIGESTS, algorithm.at(0));
  const iterations = iterationsOf(macData.children[2]);
  return matches(digest, pkcs12Key(digest, password, macData.at(1).content, iterations, PURPOSE.mac, expected.length));
}

function lookUp<T>(table: ReadonlyMap<string, T>, id: Asn1): T {
  const found = table.get(id.oid);
  if (found === undefined) throw new UnsupportedAlgorithm(id.oid);
  return found;
}

function iterationsOf(count: Asn1 | undefined): number {
  const iterations = count?.number ?? 1;
  if (iterations > MOST_ITERATIONS) throw new UnsupportedAlgorithm(`${iterations} iterations`);
  return iterations;
}

function pbkdf2(algorithm: Asn1, password: Password, length?: number): Buffer {
  if (algorithm.at(0).oid !== PBKDF2) throw new UnsupportedAlgorithm(algorithm.at(0).oid);
  const parameters = algorithm.at(1);
  const hmac = parameters.find(TAG.sequence);
  const digest = hmac ? lookUp(HMACS, hmac.at(0)) : 'sha1';
  const keyLength = length ?? Math.min(parameters.at(2).number, 1024);
  return pbkdf2Sync(password ?? '', parameters.at(0).content, iterationsOf(parameters.at(1)), keyLength, digest);
}

/** RFC 7292, B.2. node:crypto lacks it, and node-forge's hashes need many seconds for the rounds that are usual. */
function pkcs12Key(digest: string, password: Password, salt: Buffer, rounds: number, purpose: number, length: number) {
  const block = digest === 'sha384' || digest === 'sha512' ? 128 : 64;
  const filled = (bytes: Buffer) => Buffer.alloc(Math.ceil(bytes.length / block) * block, bytes);
  const secret = password === null ? Buffer.of() : Buffer.from(`${password}\0`, 'utf16le').swap16();
  const input = Buffer.concat([filled(salt), filled(secret)]);
  let key = Buffer.of();
  while (key.length < length) {
    const value = hash(digest, Buffer.concat([Buffer.alloc(block, purpose), input]), 'buffer');
    // A digest as a string takes half the time of one as a new Buffer.
    for (let round = 1; round < rounds; round++) value.write(hash(digest, value, 'binary'), 'binary');
    key = Buffer.concat([key, value]);
    // Adds the repeated hash value, plus one, to each block of the input.
    for (let at = input.length - 1, carry = 0; at >= 0; at--) {
      const place = at % block;
      carry = input.readUInt8(at) + value.readUInt8(place % value.length) + (place === block - 1 ? 1 : carry >> 8);
      input[at] = carry & 0xff;
    }
  }
  return key.subarray(0, length);
}

/** node:crypto has no RC2. */
function decipher(cipher: string, key: Buffer, iv: Buffer, data: Buffer): Buffer {
  if (cipher !== 'rc2') {
    const stream = createDecipheriv(cipher, key, iv);
    return Buffer.concat([stream.update(data), stream.final()]);
  }
  const stream = forge.rc2.createDecryptionCipher(toForge(key), key.length * 8);
  stream.start(toForge(iv));
  stream.update(toForge(data));
  if (!stream.finish()) throw new Error('bad padding');
  return Buffer.from(stream.output.getBytes(), 'latin1');
}

function toForge(bytes: Buffer): forge.util.ByteStringBuffer {
  return forge.util.createBuffer(bytes.toString('latin1'));
}
