import type { LayoutOptions } from '../../options.js';
import type { TrustOptions } from '../../sign/index.js';

export interface Finding {
  /** Every kind but `unchecked` is damage. */
  kind:
    | 'missing'
    | 'changed'
    | 'unknown'
    | 'unreadable'
    | 'malformed'
    | 'bad-seal'
    | 'source-missing'
    | 'source-changed'
    | 'not-converted'
    | 'unchecked';
  /** From the folder. For a source, as it was found, or else as the manifest has it. */
  path: string;
  detail?: string;
}

export type AddFinding = (kind: Finding['kind'], path: string, detail?: string) => void;

export interface VerifyFolderOptions extends Pick<LayoutOptions, 'now' | 'limits' | 'includeDirs'>, TrustOptions {
  /** Where the originals lie now: folders, ZIP files, e-mails or forms. */
  sources?: string | readonly string[] | undefined;
  /** Called with each finding as it is made. */
  onFinding?: ((finding: Finding) => void) | undefined;
  /** Called after each file and each source. */
  onProgress?: ((done: number, total: number) => void) | undefined;
  /** Stops the check, which then throws the signal's reason. */
  signal?: AbortSignal | undefined;
}

export interface VerifyFolderResult {
  /** No finding is damage. */
  ok: boolean;
  isBag: boolean;
  /** How many files have the hash that was recorded. */
  intact: number;
  /** The seals of the intact PDFs that are valid, how many of those are trusted, and those whose certificate has expired. */
  seals: { valid: number; trusted: number; expired: number };
  /** With `sources`: how many have the bytes that were converted. */
  intactSources?: number;
  findings: Finding[];
}
