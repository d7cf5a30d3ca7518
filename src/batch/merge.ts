import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { attempt } from '../base/attempt.js';
import { fatal, type Report } from '../base/messages.js';
import type { BackEnd } from '../document.js';
import { statOf, whereIs, writeFiles, writing } from '../io/files.js';
import { nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import type { MergedPdf, MergeOptions } from '../render-pdf/index.js';
import { reportLeftOver } from './earlier-files.js';
import { manifestOf } from './manifest.js';
import { asEarlier, lineOf, linesIn, type ManifestLine, parseLine } from './manifest-lines.js';
import type { BatchResult, StoredFile } from './options.js';
import { Origins } from './origins.js';
import { sha256 } from './snapshot.js';

/** The printer's side of a merged PDF: it appends each record to the file, and holds none in memory. */
export class Merger {
  /** The pages of the record that was added last. */
  lastPages: [number, number] = [0, 0];
  readonly #hash = createHash('sha256');
  #pdf: Promise<MergedPdf> | undefined;
  #pageCount = 0;
  #isBegun = false;

  constructor(
    readonly path: string,
    readonly options: Omit<MergeOptions, 'now'>,
  ) {}

  /** `check` throws to keep the record out. */
  backEnd(bookmark: string, check: () => unknown): BackEnd {
    return {
      write: async (document, { now, attachments, provenance, host }) => {
        check();
        this.#pdf ??= import('../render-pdf/index.js').then(({ mergedPdf }) =>
          mergedPdf((bytes) => this.#append(bytes), { ...this.options, now, host }),
        );
        await (await this.#pdf).add(document, bookmark, attachments, provenance);
        const { length } = document.sheets;
        this.lastPages = [this.#pageCount + 1, this.#pageCount + length];
        this.#pageCount += length + (this.options.duplex ? length % 2 : 0);
        return [];
      },
    };
  }

  async end(): Promise<StoredFile[]> {
    await (await this.#pdf)?.end();
    return [{ path: this.path, sha256: this.#hash.digest('hex') }];
  }

  #append(bytes: Uint8Array): void {
    this.#hash.update(bytes);
    // The first write truncates, since a thread that replaces a hung one starts the file again.
    writing('the merged PDF', () => fs.writeFileSync(this.path, bytes, { flag: this.#isBegun ? 'a' : 'w' }));
    this.#isBegun = true;
  }
}

/** The batch's side: the PDF is written to a temporary file, and renamed when it is complete. */
export class MergedFile {
  readonly temporary: string;
  readonly #target: string;
  readonly #origins: Origins;
  readonly #results: [result: BatchResult, record: string | undefined][] = [];

  constructor(
    readonly path: string,
    readonly inputs: readonly string[],
    form: FormInput | undefined,
  ) {
    this.#target = whereIs(path);
    const folder = dirname(this.#target);
    const prefix = `.formpress-merge-${sha256(basename(this.#target)).slice(0, 12)}-`;
    this.temporary = join(folder, `${prefix}${randomUUID()}.tmp`);
    const input = inputs.find((each) => nodeHost.realPath(each) === this.#target);
    if (input !== undefined) throw fatal('output-is-input', `writing ${path} would replace the input ${input}`);
    writing(path, () => {
      const stats = fs.statSync(this.#target, { throwIfNoEntry: false });
      if (/[\\/]$/.test(path) || stats?.isFile() === false) throw new Error('a merged PDF needs the name of a file');
      fs.mkdirSync(folder, { recursive: true });
      for (const name of fs.readdirSync(folder)) if (name.startsWith(prefix)) fs.rmSync(join(folder, name));
      fs.writeFileSync(this.temporary, '', { flag: 'wx', mode: stats && stats.mode & 0o777 });
    });
    this.#origins = new Origins(folder, form);
  }

  get isEmpty(): boolean {
    return !this.#results.some(([{ status }]) => status === 'ok');
  }

  add(result: BatchResult, record: string | undefined): void {
    this.#results.push([result, record]);
  }

  /** What is lost with the PDF that this one is about to replace. `isAnother` when the two share no batch or no record. */
  get replaced(): { description: string; isAnother: boolean } | undefined {
    const origins = new Set(this.#results.map(([{ input }]) => this.#origins.of(input)));
    const records = new Set(this.#results.map(([, record]) => record));
    let [input, isOwn, total, lost] = ['', false, 0, 0];
    for (const line of this.#earlierLines()) {
      input ||= line.input;
      isOwn ||= origins.has(this.#origins.ofLine(line));
      total++;
      if (line.record !== undefined && !records.has(line.record)) lost++;
    }
    if (total > 0 && !isOwn) return { description: `which another batch wrote from ${input}`, isAnother: true };
    if (lost === 0) return undefined;
    const description = `which has ${lost === 1 ? 'a record' : `${lost} records`} whose values the new one lacks`;
    return { description, isAnother: lost === total };
  }

  /** Without a digest no record was printed, and the earlier PDF stays. */
  finish(digest: string | undefined, report: Report): void {
    if (digest) writing(this.path, () => fs.renameSync(this.temporary, this.#target));
    const lines = this.#results.map(([result, record]) => {
      const origin = this.#origins.of(result.input);
      return lineOf({ ...result, sha256: (result.output && digest) || null }, { origin, record, key: null });
    });
    const earlier = digest ? [] : Array.from(this.#earlierLines(), asEarlier);
    if (earlier.length > 0) reportLeftOver([this.path], 'an earlier run', 'this run printed no record', report);
    writeFiles([{ path: manifestOf(this.path, true), bytes: lines.join('') + earlier.join('') }], this.inputs);
  }

  /** The records in the existing PDF. A manifest that cannot be opened lists none. */
  *#earlierLines(): Generator<ManifestLine> {
    const manifest = manifestOf(this.path, true);
    const isThere = fs.existsSync(this.#target) && statOf(manifest)?.isFile();
    const file = isThere ? attempt(() => fs.openSync(manifest, 'r')) : undefined;
    if (file === undefined) return;
    try {
      for (const [text] of linesIn(file)) {
        const line = parseLine(text);
        if (typeof line === 'object' && line.status === 'ok') yield line;
      }
    } finally {
      fs.closeSync(file);
    }
  }

  close(): void {
    fs.rmSync(this.temporary, { force: true });
  }
}
