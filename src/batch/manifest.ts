import * as fs from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { attempt } from '../base/attempt.js';
import { fatal, type Report } from '../base/messages.js';
import { writeFiles, writing } from '../io/files.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { EarlierFiles } from './earlier-files.js';
import { filesOf, isShared, lineOf, type ManifestLine, type Provenance, Replacement } from './manifest-lines.js';
import type { BatchResult, StoredFile } from './options.js';
import type { Origins } from './origins.js';
import { sha256 } from './snapshot.js';

export const RESUME_HINT = 'when that is put right, run the same command with --resume';

/** The merged `all.pdf` has `all.manifest.jsonl`, since its folder may hold another batch's manifest. */
export function manifestOf(output: string, isMerged = false): string {
  return isMerged ? join(dirname(output), `${parse(output).name}.manifest.jsonl`) : join(output, 'manifest.jsonl');
}

/** The list of the files that are not forms. It lies beside the manifest, each of whose lines is a record. */
export function passedOverListOf(output: string, isMerged = false): string {
  return manifestOf(output, isMerged).replace(/manifest\.jsonl$/, 'passed-over.jsonl');
}

/**
 * A line is appended only after its record's files are written. A run appends to the old
 * lines, which a kill must not lose. At its end it replaces the file with its own lines, and the old ones that are still true.
 */
export class Manifest {
  readonly earlierFiles: EarlierFiles;
  readonly #path: string;
  readonly #sharedDigests = new Map<string, string | undefined>();
  #log: number | undefined;
  #replacement: Replacement | undefined;

  /** The folder must be locked. */
  constructor(
    readonly folder: string,
    readonly origins: Origins,
  ) {
    this.#path = manifestOf(folder);
    this.earlierFiles = new EarlierFiles(folder, origins);
  }

  /** `inputs` are the files that must not be replaced. */
  open(resumes: boolean, inputs: readonly string[]): void {
    const path = this.#path;
    const exists = attempt(() => fs.statSync(path))?.isFile();
    if (exists && inputs.some((input) => nodeHost.realPath(input) === nodeHost.realPath(path))) {
      throw fatal('output-is-input', `writing ${path} would replace an input`);
    }
    if (exists) this.#load(resumes);
    else writeFiles([{ path, bytes: '' }], inputs);
    this.#writing(() => {
      this.#log = fs.openSync(path, 'a');
      // The next line must not be joined to one that was cut short.
      if (exists && endsWithinLine(path)) fs.writeFileSync(this.#log, '\n');
      if (exists) this.#replacement = new Replacement(path);
    });
  }

  /** The line of the file at one of these paths, if `isCurrent` accepts it and all its files are there unchanged. */
  upToDate(paths: readonly string[], isCurrent: (line: ManifestLine) => boolean): ManifestLine | undefined {
    return paths
      .map((path) => this.earlierFiles.lineAt(path))
      .find((line) => line?.status === 'ok' && isCurrent(line) && filesOf(line).every((file) => this.#isIntact(file)));
  }

  add(result: BatchResult, { record, key }: Provenance): void {
    const { input, row, status } = result;
    const stale = status === 'failed' ? this.earlierFiles.ofRow(row, input) : [];
    const staleFiles = stale.length > 0 ? stale : undefined;
    const line = lineOf(result, { origin: this.origins.of(input), record, staleFiles, key });
    this.#writing(() => {
      if (this.#log !== undefined && !result.kept) fs.writeFileSync(this.#log, line);
      this.#replacement?.write(line);
    });
    this.earlierFiles.supersede(result);
  }

  finish(report: Report): void {
    const replacement = this.#replacement;
    if (!replacement) return;
    this.#writing(() => {
      for (const line of this.earlierFiles.remainingLines(report)) replacement.write(line);
      this.#closeFiles();
      replacement.commit();
    });
  }

  close(): void {
    this.#closeFiles();
    this.#replacement?.discard();
  }

  #closeFiles(): void {
    this.earlierFiles.close();
    if (this.#log !== undefined) fs.closeSync(this.#log);
    this.#log = undefined;
  }

  #load(resumes: boolean): void {
    const path = this.#path;
    try {
      if (resumes) this.earlierFiles.load(path);
      else this.earlierFiles.loadAsEarlier(path);
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      throw fatal('unreadable-file', `cannot read ${path}: ${reasonOf(error)}`);
    }
  }

  #isIntact({ path, sha256: expected }: StoredFile): boolean {
    const digest = this.#sharedDigests.get(path) ?? attempt(() => sha256(fs.readFileSync(join(this.folder, path))));
    if (isShared(path)) this.#sharedDigests.set(path, digest);
    return digest === expected;
  }

  #writing(write: () => void): void {
    writing(this.#path, write, RESUME_HINT);
  }
}

function endsWithinLine(path: string): boolean {
  const [file, last] = [fs.openSync(path, 'r'), Buffer.from('\n')];
  try {
    fs.readSync(file, last, 0, 1, Math.max(0, fs.fstatSync(file).size - 1));
    return last.toString() !== '\n';
  } finally {
    fs.closeSync(file);
  }
}
