/** Lists and hashes the files of a folder, for a bag and for checking one. */
import { createHash } from 'node:crypto';
import { closeSync, lstatSync, openSync, readSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { attempt } from '../base/attempt.js';
import { diskPath, namesIn } from './file-names.js';

/**
 * The paths of all that is not a folder, from `root` and with `/` between folders. Hidden files count, and links to
 * folders are not followed.
 */
export function pathsBeneath(root: string, onUnreadable?: (folder: string, error: unknown) => void): string[] {
  const paths: string[] = [];
  function list(folder: string): void {
    let names: string[] = [];
    try {
      names = namesIn(join(root, folder));
    } catch (error) {
      if (!onUnreadable) throw error;
      onUnreadable(folder, error);
    }
    for (const path of names.map((name) => posix.join(folder, name))) {
      if (attempt(() => lstatSync(diskPath(join(root, path))))?.isDirectory()) list(path);
      else paths.push(path);
    }
  }
  list('');
  return paths;
}

const CHUNK_BYTES = 2 ** 20;
const TURN_MILLISECONDS = 50;

/** Hashes files in pieces, one file at a time. Now and then it lets timers and signal handlers run. */
export class FileHasher {
  readonly #buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  #lastTurn = performance.now();

  constructor(readonly signal?: AbortSignal | undefined) {}

  /** `digests` are in hex, in the order of `algorithms`. The next piece overwrites the one that `onPiece` was given. */
  async hash(path: string, algorithms: readonly string[], onPiece?: (piece: Buffer) => void) {
    // Opening a pipe would wait for ever.
    if (!statSync(diskPath(path)).isFile()) throw new Error('it is not a plain file');
    const hashes = algorithms.map((algorithm) => createHash(algorithm));
    const file = openSync(diskPath(path), 'r');
    let bytes = 0;
    try {
      for (let length = readSync(file, this.#buffer); length > 0; length = readSync(file, this.#buffer)) {
        const piece = this.#buffer.subarray(0, length);
        for (const hash of hashes) hash.update(piece);
        onPiece?.(piece);
        bytes += length;
        await this.pause();
      }
    } finally {
      closeSync(file);
    }
    return { bytes, digests: hashes.map((hash) => hash.digest('hex')) };
  }

  /** Throws once the signal is aborted. */
  async pause(): Promise<void> {
    if (performance.now() - this.#lastTurn > TURN_MILLISECONDS) {
      await nextTurn();
      this.#lastTurn = performance.now();
    }
    this.signal?.throwIfAborted();
  }
}
