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
 * A platform that lacks the rest of this module sets this to false. A form's signatures are then `unverifiable`, and
 * printing it calls nothing else here.
 */
export const HAS_PKI: boolean = true;
