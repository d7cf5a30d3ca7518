// The browser's platform gives what Node's does. What needs a browser is in test/external/viewer.test.js.
import { generateKeyPairSync, sign } from 'node:crypto';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { createCallStorage } from '../../src/platform/browser/call-storage.js';
import * as deflate from '../../src/platform/browser/deflate.js';
import * as hashes from '../../src/platform/browser/hashes.js';
import { liesWithin } from '../../src/platform/browser/host.js';
import * as pictures from '../../src/platform/browser/pictures.js';
import * as pki from '../../src/platform/browser/pki.js';
import * as nodeDeflate from '../../src/platform/deflate.js';
import * as nodeHashes from '../../src/platform/hashes.js';
import * as nodePictures from '../../src/platform/pictures.js';
import * as der from '../../src/sign/cms/der.js';

const TEXT = Buffer.from(Array.from({ length: 30_000 }, (_, index) => `${index * index} `).join(''));
const flipped = (bytes, at) =>
  Buffer.from(bytes).fill(
    bytes.at(at) ^ 1,
    (bytes.length + at) % bytes.length,
    ((bytes.length + at) % bytes.length) + 1,
  );

describe.each(Object.entries({ raw: deflateRawSync, zlib: deflateSync, gzip: gzipSync }))('%s', (format, pack) => {
  const packed = pack(TEXT);
  const outcome = (platform, bytes, most) => {
    try {
      return nodeHashes.hash('md5', platform.inflate(format, bytes, most), 'hex');
    } catch (error) {
      return platform.isTooLarge(error) ? 'too large' : 'damaged';
    }
  };

  test.each([
    ['whole', packed],
    ['empty', Buffer.alloc(0)],
    ['of nothing', pack(Buffer.alloc(0))],
    ['of exactly one chunk', pack(TEXT.subarray(0, 65_536))],
    ['cut off', packed.subarray(0, -5)],
    ['with a changed byte', flipped(packed, 5000)],
    ['with a wrong ending', flipped(packed, -1)],
    ['twice', Buffer.concat([packed, packed])],
    ['with zeros after it', Buffer.concat([packed, Buffer.alloc(9)])],
    ['with text after it', Buffer.concat([packed, Buffer.from('\r\nend\r\n')])],
    ['at the limit', packed, TEXT.length],
    ['past the limit', packed, TEXT.length - 1],
  ])('a stream %s is inflated or refused as by Node', (_, bytes, most = undefined) => {
    expect(outcome(deflate, bytes, most)).toBe(outcome(nodeDeflate, bytes, most));
  });

  test('its start is inflated, and Node reads what it deflates', () => {
    const start = packed.subarray(0, 900);
    expect(deflate.inflateStart(format, start)).toEqual(nodeDeflate.inflateStart(format, start));
    expect(nodeDeflate.inflate(format, deflate.deflate(format, TEXT)).equals(TEXT)).toBe(true);
  });
});

test.each(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512'])('%s', (name) => {
  const digests = ({ createHash, hash, hmac }) => [
    ['hex', 'base64', 'base64url', 'binary'].map((encoding) => hash(name, 'żółw', encoding)),
    createHash(name).update('é', 'latin1').copy().update(TEXT).digest(),
    hmac(name, 'ключ', 'text', 'base64'),
  ];
  expect(digests(hashes)).toEqual(digests(nodeHashes));
});

test('CRC-32, folders, and the value of a call', async () => {
  expect(deflate.crc32(TEXT)).toBe(nodeDeflate.crc32(TEXT));
  expect(['a/b', 'a/..b', 'a/../b', '.'].map((path) => liesWithin('a', path))).toEqual([true, true, false, false]);
  const storage = createCallStorage();
  expect(await storage.run(1, () => Promise.resolve().then(storage.getStore))).toBe(1);
  expect(storage.getStore()).toBeUndefined();
});

describe('pictures', () => {
  const raw = { width: 13, height: 7, channels: 4 };
  const image = () => sharp(Buffer.from(Array.from({ length: 13 * 7 * 4 }, (_, at) => (at * 37) % 256)), { raw });

  test.each([
    ['RGBA', image().png()],
    ['RGB', image().removeAlpha().png()],
    ['interlaced', image().png({ progressive: true })],
    ['grey and alpha', image().toColourspace('b-w').png()],
    ['16 bits', image().toColourspace('rgb16').png()],
    ['palette', image().png({ palette: true })],
    ['palette of 2 bits', image().png({ colours: 4 })],
    ['opaque palette of 1 bit', image().removeAlpha().png({ colours: 2 })],
  ])('a PNG, %s, has the pixels that sharp gives', async (_, encoding) => {
    const bytes = await encoding.toBuffer();
    expect(await pictures.decodeRgba(bytes)).toEqual(await nodePictures.decodeRgba(bytes));
  });

  test.each([
    ['plain', image().jpeg()],
    ['progressive', image().jpeg({ progressive: true })],
    ['grey', image().toColourspace('b-w').jpeg()],
    ['CMYK', image().toColourspace('cmyk').jpeg()],
    ['turned, with a profile', image().withMetadata({ orientation: 6 }).jpeg()],
  ])('a JPEG, %s, has the header that sharp gives, and is refused when cut off', async (_, encoding) => {
    const bytes = await encoding.toBuffer();
    expect(await pictures.readPictureHeader(bytes)).toEqual(await nodePictures.readPictureHeader(bytes));
    expect(await pictures.decodesWithoutWarning(bytes)).toBe(true);
    expect(await pictures.decodesWithoutWarning(bytes.subarray(0, -20))).toBe(false);
  });
});

describe('signatures', () => {
  const keyPair = (type, options) => {
    const { publicKey, privateKey } = generateKeyPairSync(type, options);
    return { info: publicKey.export({ type: 'spki', format: 'der' }), privateKey };
  };
  /** A certificate of version 1, with nothing but its key. */
  const keyIn = (info) =>
    new pki.X509Certificate(der.sequence(der.sequence(...Array(5).fill(der.NULL), info))).publicKey;

  test.each([
    ['rsa', { modulusLength: 2048 }, ['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512']],
    ['ec', { namedCurve: 'prime256v1' }, ['sha1', 'sha256', 'sha512']],
    ['ec', { namedCurve: 'secp384r1' }, ['sha256', 'sha384']],
    ['ec', { namedCurve: 'secp521r1' }, ['sha512']],
    ['ed25519', {}, [null]],
  ])("OpenSSL's, by %s %j, holds only as it was made", (type, details, digests) => {
    const { info, privateKey } = keyPair(type, details);
    const key = keyIn(info);
    expect(pki.canVerify('', info)).toBe(true);
    expect(key).toMatchObject({ asymmetricKeyType: type, asymmetricKeyDetails: details });
    for (const digest of digests) {
      const signature = sign(digest, TEXT, privateKey);
      expect(pki.verify(digest, TEXT, { key }, signature)).toBe(true);
      expect(pki.verify(digest, flipped(TEXT, 0), key, signature)).toBe(false);
      expect(pki.verify(digest, TEXT, key, flipped(signature, -9))).toBe(false);
      expect(pki.verify(digest, TEXT, key, signature.subarray(1))).toBe(false);
    }
  });

  test('another kind is not judged', () => {
    expect(pki.canVerify('', keyPair('ec', { namedCurve: 'secp256k1' }).info)).toBe(false);
    expect(pki.canVerify('', keyPair('ed448').info)).toBe(false);
    expect(pki.canVerify('1.2.840.113549.1.1.10', keyPair('rsa', { modulusLength: 1024 }).info)).toBe(false);
  });
});
