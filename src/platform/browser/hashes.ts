import { hmac as keyedHash } from '@noble/hashes/hmac.js';
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { CHash } from '@noble/hashes/utils.js';
import type { Hash } from '../hashes.js';

const ALGORITHMS = new Map<string, CHash>(Object.entries({ md5, sha1, sha224, sha256, sha384, sha512 }));

function algorithmNamed(name: string): CHash {
  const algorithm = ALGORITHMS.get(name);
  if (!algorithm) throw new Error(`there is no hash named ${name}`);
  return algorithm;
}

const utf8 = (text: string) => new TextEncoder().encode(text);

/** The package `buffer` lacks base64url. */
function encoded(digest: Uint8Array, encoding: BufferEncoding): string {
  if (encoding !== 'base64url') return Buffer.from(digest).toString(encoding);
  return encoded(digest, 'base64').replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function hashOf(state: ReturnType<CHash['create']>): Hash {
  const result: Hash = {
    update(data: string | Uint8Array, encoding?: 'latin1') {
      state.update(typeof data !== 'string' ? data : encoding ? Buffer.from(data, encoding) : utf8(data));
      return result;
    },
    digest: ((encoding?: BufferEncoding) =>
      encoding ? encoded(state.digest(), encoding) : Buffer.from(state.digest())) as Hash['digest'],
    copy: () => hashOf(state.clone()),
  };
  return result;
}

export const createHash = (algorithm: string): Hash => hashOf(algorithmNamed(algorithm).create());

export const hash = (algorithm: string, data: string | Uint8Array, encoding: BufferEncoding): string =>
  encoded(createHash(algorithm).update(data).digest(), encoding);

export const hmac = (algorithm: string, key: string, text: string, encoding: BufferEncoding): string =>
  encoded(keyedHash(algorithmNamed(algorithm), utf8(key), utf8(text)), encoding);
