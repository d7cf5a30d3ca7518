/** The lines of a manifest, and how a file of them is read and replaced in little memory. */
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { attempt } from '../base/attempt.js';
import { whereIs } from '../io/files.js';
import type { BatchResult, StoredFile } from './options.js';

const VERSION = 1;
const CHUNK_BYTES = 2 ** 16;

/** What a line holds for later runs. Lines of older manifests have only `key`. */
export interface Provenance {
  /** A hash of where the form and the data lie. */
  readonly origin?: string | undefined;
  /** A hash of the record's own values, or of the form that was converted. */
  readonly record?: string | undefined;
  /** Of a failed record: what an earlier run wrote for its row. */
  readonly staleFiles?: readonly string[] | undefined;
  /** A hash of all that went into the record; null when it has to be printed again. */
  readonly key: string | null;
}

export interface ManifestLine extends BatchResult, Provenance {
  /** Set when the line is not of the last run. */
  readonly earlier?: true;
}

export function lineOf({ kept, files, ...result }: BatchResult, provenance: Provenance): string {
  return `${JSON.stringify({ version: VERSION, ...result, ...provenance })}\n`;
}

export const asEarlier = (line: ManifestLine): string => `${JSON.stringify({ ...line, earlier: true })}\n`;

export function filesOf({ output, sha256, moreFiles = [] }: BatchResult): StoredFile[] {
  return output && sha256 ? [{ path: output, sha256 }, ...moreFiles] : [];
}

/** Many records may use the same fonts and CSS. */
export const isShared = (path: string): boolean => /\.(css|woff2?)$/.test(path);

/** Undefined for a line that a kill cut short. Trimming also removes the byte-order mark that an editor may add. */
export function parseLine(text: string): ManifestLine | 'newer' | undefined {
  const line = attempt<ManifestLine & { version: number }>(() => JSON.parse(text.trim()));
  if (typeof line?.version === 'number' && line.version > VERSION) return 'newer';
  if (typeof line?.input !== 'string') return undefined;
  if (![line.messages, line.moreFiles ?? [], line.staleFiles ?? []].every(Array.isArray)) return undefined;
  const paths = [...filesOf(line).map((file) => file?.path), ...(line.staleFiles ?? [])];
  return paths.every((each) => typeof each === 'string') ? line : undefined;
}

/** Whether a line that does not parse may hold the only hash of a file. One that a kill cut short does not count. */
export function isWorthKeeping(text: string): boolean {
  const isCutShort = text.startsWith('{"version":') && !/("key":(null|"\w*")|"earlier":true)\}\s*$/.test(text);
  return !isCutShort && /"sha256": ?"/.test(text);
}

/** Each line of an open file without its line break, and the offset of its first byte. */
export function* linesIn(file: number): Generator<[text: string, start: number]> {
  let [start, position] = [0, 0];
  let pieces: Buffer[] = [];
  for (;;) {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    const chunk = buffer.subarray(0, fs.readSync(file, buffer, 0, CHUNK_BYTES, position));
    if (chunk.length === 0) break;
    let from = 0;
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, from)) {
      yield [Buffer.concat([...pieces, chunk.subarray(from, end)]).toString(), start];
      [pieces, from, start] = [[], end + 1, position + end + 1];
    }
    pieces.push(chunk.subarray(from));
    position += chunk.length;
  }
  if (start < position) yield [Buffer.concat(pieces).toString(), start];
}

/** Writes a temporary file, which `commit` renames over the file at `path`, with the same permissions. */
export class Replacement {
  readonly #target: string;
  readonly #temporary: string;
  #file: number | undefined;
  #unwritten = '';

  constructor(path: string) {
    this.#target = whereIs(path);
    this.#temporary = join(dirname(this.#target), `.formpress-${randomUUID()}.tmp`);
    this.#file = fs.openSync(this.#temporary, 'wx', fs.statSync(path).mode & 0o777);
  }

  write(text: string): void {
    this.#unwritten += text;
    if (this.#unwritten.length >= CHUNK_BYTES) this.#flush();
  }

  commit(): void {
    this.#flush();
    // The old lines are gone after the rename, so the new ones must be on the disk.
    if (this.#file !== undefined) fs.fsyncSync(this.#file);
    this.#close();
    fs.renameSync(this.#temporary, this.#target);
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.#close();
    fs.rmSync(this.#temporary, { force: true });
  }

  #flush(): void {
    if (this.#file !== undefined) fs.writeFileSync(this.#file, this.#unwritten);
    this.#unwritten = '';
  }

  #close(): void {
    if (this.#file !== undefined) fs.closeSync(this.#file);
    this.#file = undefined;
  }
}
