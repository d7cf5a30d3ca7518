/** Hashes. An algorithm is named as in `md5`, `sha1`, `sha256`, `sha384` and `sha512`; an unknown one throws. */
import * as crypto from 'node:crypto';

/** `binary` gives one character for each byte. */
type DigestEncoding = 'hex' | 'base64' | 'base64url' | 'binary';

export interface Hash {
  /** A string is hashed as UTF-8, unless an encoding is given. */
  update(data: string | Uint8Array): Hash;
  update(text: string, encoding: 'latin1'): Hash;
  /** Ends the hash. To go on afterwards, take the digest of a `copy`. */
  digest(): Buffer;
  digest(encoding: DigestEncoding): string;
  copy(): Hash;
}

export const createHash: (algorithm: string) => Hash = crypto.createHash;

/** For data in one piece, this is faster than `createHash`. */
export const hash: (algorithm: string, data: string | Uint8Array, encoding: DigestEncoding) => string = crypto.hash;

export function hmac(algorithm: string, key: string, text: string, encoding: DigestEncoding): string {
  return crypto.createHmac(algorithm, key).update(text).digest(encoding);
}
