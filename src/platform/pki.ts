/**
 * All that signatures need beyond hashes: certificates, keys, ciphers for key files, random nonces, and downloads of time
 * stamps and revocation data. Only sign/ imports this, in files that load when a form is signed or a PDF is sealed.
 */
export {
  constants,
  createDecipheriv,
  createHmac,
  createPrivateKey,
  getCipherInfo,
  hash,
  type KeyObject,
  pbkdf2Sync,
  randomBytes,
  sign,
  verify,
  X509Certificate,
} from 'node:crypto';
export { type Downloader, download, downloadingOnce } from './download.js';
export { downloadingThrough } from './download-relay.js';

/**
 * Whether `verify` can judge a signature, by its algorithm's OID and the signer's SubjectPublicKeyInfo. Node can for
 * every algorithm that formpress knows, and a browser only for some.
 */
export const canVerify: (algorithm: string, publicKeyInfo: Uint8Array) => boolean = () => true;
