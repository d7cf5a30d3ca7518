/**
 * The seal of a PDF: a PAdES signature over the finished file, its long-term validation data (long-term.ts), and the
 * check of both (verifying.ts, with updates.ts for what was appended). The PDF back end reserves the space for it.
 * This folder loads an ASN.1 parser, so import it lazily, or for its types alone.
 */
export { stamperFor } from '../time-stamp.js';
export { renewSeals } from './long-term.js';
export { type Sealer, type SealOptions, sealerFor } from './sealing.js';
export { verifySeals } from './verifying.js';
