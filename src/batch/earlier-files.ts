import * as fs from 'node:fs';
import { join } from 'node:path';
import { fatal, quote, type Report, shortList } from '../base/messages.js';
import { statOf, writing } from '../io/files.js';
import { locksFolder } from './lock.js';
import {
  asEarlier,
  filesOf,
  isShared,
  isWorthKeeping,
  linesIn,
  type ManifestLine,
  parseLine,
  Replacement,
} from './manifest-lines.js';
import type { BatchResult } from './options.js';
import type { Origins } from './origins.js';

/** How many files a message names. */
export const LISTED = 3;

/** A file that a record is about to write over, and that is not known to hold the same record. */
export interface Replaced {
  readonly path: string;
  /** The file's name and whose it is, for a message. */
  readonly description: string;
  /** It was written from the same form and data file, when the record had other values. */
  readonly isOfThisBatch: boolean;
}

/**
 * The files that a folder held before this run, and the manifest's line for each. Only the lines' offsets are in memory;
 * a line is read when it is needed. Where two lines list one file, the later counts.
 */
export class EarlierFiles {
  readonly #wasEmpty: boolean;
  #file: number | undefined;
  /** When the run that made the manifest began. */
  #listedSince = Number.POSITIVE_INFINITY;
  /** The origin of the last run's last line. */
  #lastOrigin: string | undefined;
  /** The offset of each line, and at last that of the file's end. */
  readonly #starts: number[] = [];
  /** The line number of each file that this run has not yet written or found up to date. */
  readonly #lineOfPath = new Map<string, number>();
  /** For a disk that ignores case: the paths that have capitals, by their lower case. */
  readonly #spellings = new Map<string, string>();
  /** The newest line of each record that this run has not yet reached. */
  readonly #lineOfRecord = new Map<string, number>();
  readonly #originsOfRun = new Set<string>();

  constructor(
    readonly folder: string,
    readonly origins: Origins,
  ) {
    this.#wasEmpty = fs.readdirSync(folder).every(locksFolder);
  }

  /** Reads the manifest, and keeps it open. Lines may then be appended to it. */
  load(path: string): void {
    const file = this.#open(path);
    for (const [text, start] of linesIn(file)) {
      const line = parseLine(text);
      if (line === 'newer') {
        throw fatal('manifest-version', `${path} was written by a newer formpress`, { hint: 'leave out --resume' });
      }
      if (line) this.#index(line, this.#starts.length);
      this.#starts.push(start);
    }
    this.#starts.push(fs.fstatSync(file).size);
  }

  /**
   * As `load`, for a run that starts anew: it also marks each line in the file as `earlier`. Should the run be stopped,
   * its own lines can then be told from the old ones, and the manifest is as old as the run.
   */
  loadAsEarlier(path: string): void {
    const file = this.#open(path);
    writing(path, () => {
      const marked = new Replacement(path);
      try {
        this.#starts.push(0);
        for (const [text] of linesIn(file)) {
          const line = parseLine(text);
          if (!line && !isWorthKeeping(text)) continue;
          if (typeof line === 'object') this.#index(line, this.#starts.length - 1);
          const written = typeof line === 'object' ? asEarlier(line) : `${text}\n`;
          marked.write(written);
          this.#starts.push((this.#starts.at(-1) ?? 0) + Buffer.byteLength(written));
        }
        this.close();
        marked.commit();
      } finally {
        marked.discard();
      }
    });
    this.#file = fs.openSync(path, 'r');
  }

  close(): void {
    if (this.#file !== undefined) fs.closeSync(this.#file);
    this.#file = undefined;
  }

  lineAt(path: string): ManifestLine | undefined {
    return this.#line(this.#lineOfPath.get(path));
  }

  /** The files that an earlier run of this batch wrote for the row. */
  ofRow(row: number, input: string): string[] {
    const line = this.#line(this.#lineOfRecord.get(this.#placeOf(this.origins.of(input), row)));
    return line ? pathsOf(line).filter((path) => this.#lineOfPath.has(path) && this.#modifiedAt(path)) : [];
  }

  /** What a record from `input`, whose values have the hash `record`, would destroy at this path. */
  replacedAt(path: string, input: string, record: string | undefined): Replaced | undefined {
    const modified = this.#wasEmpty ? undefined : this.#modifiedAt(path);
    if (modified === undefined) return undefined;
    const found = (whose: string, isOfThisBatch = false) => ({
      path,
      description: `${quote(path, 200)}, which ${whose}`,
      isOfThisBatch,
    });
    const origin = this.origins.of(input);
    const line = this.lineAt(this.#listedAs(path));
    if (line && this.origins.ofLine(line) !== origin) return found(`another batch wrote from ${line.input}`);
    if (line) {
      const isSame = line.record === undefined || line.record === record;
      return isSame ? undefined : found(`an earlier run wrote when ${line.input} held other values`, true);
    }
    // A run that is stopped has written a few files more than it has listed.
    const wasLast = this.origins.form === undefined || (this.#lastOrigin ?? origin) === origin;
    return wasLast && modified > this.#listedSince ? undefined : found('the manifest does not list for this batch');
  }

  /** Drops the old entries of a record and its files, for which this run has written a new line. */
  supersede(result: BatchResult): void {
    if (this.#file === undefined) return;
    const origin = this.origins.of(result.input);
    this.#originsOfRun.add(origin);
    this.#lineOfRecord.delete(this.#placeOf(origin, result.row));
    for (const { path } of filesOf(result)) this.#lineOfPath.delete(this.#listedAs(path));
  }

  /**
   * The old lines that stay in the manifest: those of the files that are still there, and the failures of other batches. Nothing
   * proves that a file under another name is the same record's, so all such files stay, and are named in a warning.
   */
  *remainingLines(report: Report): Generator<string> {
    const [own, others]: [string[], string[]] = [[], []];
    for (let number = 0; number < this.#starts.length - 1; number++) {
      const text = this.#text(number);
      const line = parseLine(text);
      if (line === 'newer' || (!line && isWorthKeeping(text))) yield `${text.trimEnd()}\n`;
      if (typeof line !== 'object') continue;
      const origin = this.origins.ofLine(line);
      const left = pathsOf(line).filter((path) => this.#lineOfPath.get(path) === number && this.#modifiedAt(path));
      if (left.length === 0 && line.status === 'ok') continue;
      const isOwn = this.#originsOfRun.has(origin) || this.origins.covers(line);
      for (const path of left) (isOwn ? own : others).push(path);
      if (line.status === 'ok') yield asEarlier(withOnly(left, line));
      else if (this.#lineOfRecord.get(this.#placeOf(origin, line.row)) === number && (!isOwn || left.length > 0))
        yield asEarlier(line);
    }
    reportLeftOver(own, 'an earlier run, and not part of this batch', OWN_HINT, report);
    reportLeftOver(others, 'other batches', 'the manifest keeps their lines, marked "earlier"', report);
  }

  #open(path: string): number {
    this.#file = fs.openSync(path, 'r');
    const { birthtimeMs, mtimeMs } = fs.fstatSync(this.#file);
    this.#listedSince = birthtimeMs || mtimeMs;
    return this.#file;
  }

  #index(line: ManifestLine, number: number): void {
    const origin = this.origins.ofLine(line);
    const place = this.#placeOf(origin, line.row);
    if (!line.earlier) this.#lastOrigin = origin;
    // A finished manifest has the newest lines first.
    if (!line.earlier || !this.#lineOfRecord.has(place)) this.#lineOfRecord.set(place, number);
    for (const path of pathsOf(line)) {
      // A failed record only names a file. The line that has its hash counts.
      if (line.status !== 'ok' && this.#lineOfPath.has(path)) continue;
      this.#lineOfPath.set(path, number);
      if (path !== path.toLowerCase()) this.#spellings.set(path.toLowerCase(), path);
    }
  }

  /** A form that is converted has an origin of its own, and its row changes as other files come and go. */
  #placeOf(origin: string, row: number): string {
    return this.origins.form === undefined ? origin : `${origin} ${row}`;
  }

  /** The path as the manifest spells it, if it differs only in case and names the same file. */
  #listedAs(path: string): string {
    if (this.#lineOfPath.has(path)) return path;
    const twin = this.#spellings.get(path.toLowerCase()) ?? path.toLowerCase();
    return this.#lineOfPath.has(twin) && this.#statOf(twin)?.ino === this.#statOf(path)?.ino ? twin : path;
  }

  #line(number: number | undefined): ManifestLine | undefined {
    const line = number === undefined ? undefined : parseLine(this.#text(number));
    return typeof line === 'object' ? line : undefined;
  }

  #text(number: number): string {
    const [start = 0, end = 0] = this.#starts.slice(number, number + 2);
    const bytes = Buffer.allocUnsafe(end - start);
    return bytes.toString('utf8', 0, fs.readSync(this.#file as number, bytes, 0, bytes.length, start));
  }

  #modifiedAt(path: string): number | undefined {
    const stats = this.#statOf(path);
    return stats?.isFile() ? Number(stats.mtimeNs) / 1e6 || 1 : undefined;
  }

  #statOf(path: string) {
    return statOf(join(this.folder, path));
  }
}

const OWN_HINT = 'the record may be renamed, failed or gone; remove what you do not need';

export function reportLeftOver(paths: readonly string[], from: string, hint: string, report: Report): void {
  if (paths.length === 0) return;
  const message = `${shortList(paths, LISTED)} ${paths.length === 1 ? 'is' : 'are'} left from ${from}`;
  report.warning('output-left-over', message, { hint });
}

/** A record's files, without the fonts and CSS that it shares. */
function pathsOf(line: ManifestLine): string[] {
  const own = filesOf(line).filter(({ path }, index) => index === 0 || !isShared(path));
  return [...own.map(({ path }) => path), ...(line.staleFiles ?? [])];
}

/** The line without the sheets that are gone, or now another record's. What is left of a record cannot be resumed. */
function withOnly(paths: readonly string[], line: ManifestLine): ManifestLine {
  const files = filesOf(line);
  const [first, ...more] = files.filter(({ path }) => paths.includes(path) || isShared(path));
  if (!first || more.length + 1 === files.length) return line;
  const { moreFiles, ...rest } = line;
  return { ...rest, output: first.path, sha256: first.sha256, ...(more.length > 0 && { moreFiles: more }), key: null };
}
