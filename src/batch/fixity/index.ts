/**
 * Checks a bag or an output folder against what was recorded when it was written, wherever it lies now.
 *
 * expected.ts reads the manifests, folder.ts holds the files and their seals against them, and sources.ts the originals.
 */
export type { Finding, VerifyFolderOptions, VerifyFolderResult } from './findings.js';
export { checkFolder } from './folder.js';
