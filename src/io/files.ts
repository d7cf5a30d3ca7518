import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, extname, isAbsolute, join, resolve, sep } from 'node:path';
import { attempt } from '../base/attempt.js';
import { type FormError, fatal } from '../base/messages.js';
import type { OutputFile } from '../document.js';
import { nodeHost, reasonOf } from '../platform/host.js';

export interface FileToWrite {
  readonly path: string;
  readonly bytes: Uint8Array | string;
}

/** Names a back end's files: `out.png` for one, else `out-1.png` and so on. A file that has a path is placed there. */
export function placeOutputs(out: string, files: readonly OutputFile[]): FileToWrite[] {
  const numbered = files.filter(({ path }) => path === undefined).length > 1;
  const extension = extname(out);
  let number = 0;
  return files.map(({ bytes, path }) => {
    if (path !== undefined) return { bytes, path: isAbsolute(path) ? path : join(dirname(out), path) };
    return { bytes, path: numbered ? `${out.slice(0, out.length - extension.length)}-${++number}${extension}` : out };
  });
}

/** Writes files atomically and creates their folders. It refuses to overwrite an input, even through a link. */
export class FileWriter {
  readonly #inputs = new Map<string, string>();

  constructor(inputs: Iterable<string> = []) {
    for (const path of inputs) this.protect(path);
  }

  protect(input: string): void {
    const stats = statOf(input);
    if (stats?.isFile()) this.#inputs.set(identityOf(input, stats), input);
  }

  /** Writes all files under temporary names, and renames them only if every write succeeded. */
  write(files: readonly FileToWrite[]): void {
    const plans = files.map(({ path, bytes }) => ({ path, bytes, ...this.#plan(path) }));
    let current = '';
    try {
      for (const { path, bytes, temporary, mode } of plans) {
        current = path;
        if (temporary) create(temporary, bytes, mode);
      }
      for (const { path, bytes, temporary, target } of plans) {
        current = path;
        if (temporary) fs.renameSync(temporary, target);
        else fs.writeFileSync(target, bytes);
      }
    } catch (error) {
      for (const { temporary } of plans) if (temporary && statOf(temporary)) fs.rmSync(temporary);
      throw cannotWrite(current, reasonOf(error));
    }
  }

  #plan(path: string): { target: string; temporary?: string; mode?: number } {
    // `missing/../form.ufdl` does not exist as written, but may name an input once `..` is resolved.
    const found = statOf(path);
    const target = (found && nodeHost.realPath(path)) ?? resolve(path);
    const stats = found ?? (path.includes('..') ? statOf(target) : undefined);
    if (stats?.isDirectory() || path.endsWith('/') || path.endsWith(sep)) throw cannotWrite(path, 'it is a folder');
    // A device or a pipe, such as /dev/null, must not be replaced.
    if (stats && !stats.isFile()) return { target: path };
    const input = stats && this.#inputs.get(identityOf(path, stats));
    if (input !== undefined) {
      throw fatal('output-is-input', `writing ${path} would replace the input ${input}`, {
        hint: 'choose another name for the output',
      });
    }
    const temporary = join(dirname(target), `.formpress-${randomUUID()}.tmp`);
    return { target, temporary, mode: stats && Number(stats.mode) & 0o777 };
  }
}

export function writeFiles(files: readonly FileToWrite[], inputs: Iterable<string> = []): void {
  new FileWriter(inputs).write(files);
}

function create(path: string, bytes: FileToWrite['bytes'], mode: number | undefined): void {
  try {
    fs.writeFileSync(path, bytes, { flag: 'wx', mode });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, bytes, { flag: 'wx', mode });
  }
}

/** The absolute path, with links resolved if the file exists. */
export const whereIs = (path: string): string => nodeHost.realPath(path) ?? resolve(path);

export function statOf(path: string): fs.BigIntStats | undefined {
  return attempt(() => fs.statSync(path, { bigint: true, throwIfNoEntry: false }));
}

/**
 * Equal for two paths to the same file. Some network file systems give every file the inode 0, so there the path is
 * used.
 */
function identityOf(path: string, { dev, ino }: fs.BigIntStats): string {
  return ino === 0n ? whereIs(path) : `${dev}:${ino}`;
}

/** Runs `write`, and turns its failure into the fatal error `write-failed` for `path`. */
export function writing(path: string, write: () => void, hint?: string): void {
  try {
    write();
  } catch (error) {
    throw cannotWrite(path, reasonOf(error), hint);
  }
}

function cannotWrite(path: string, reason: string, hint?: string): FormError {
  return fatal('write-failed', `cannot write ${path}: ${reason}`, { hint });
}
