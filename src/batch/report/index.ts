/**
 * What a batch writes besides its outputs and manifest: the list of files that it passed over, the index and the
 * HTML report. The decisions that someone saved from a report come back in here too.
 *
 * facts.ts and pictures.ts run where records are printed. listing.ts gathers their results, and page.ts writes them.
 */
import { readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { attempt } from '../../base/attempt.js';
import { fatal, type Report } from '../../base/messages.js';
import type { PassedOver } from '../../find/index.js';
import { writeFiles } from '../../io/files.js';
import { nodeHost } from '../../platform/host.js';
import { type FormInput, nameOfInput } from '../../read/index.js';
import { manifestOf, passedOverListOf } from '../manifest.js';
import type { BatchOptions, BatchResult } from '../options.js';
import { liesAmong } from '../origins.js';
import { sha256 } from '../snapshot.js';
import { acceptanceOf, Decisions } from './decisions.js';
import { addressOf, type Draw, Listing, type Reviewed } from './listing.js';
import { checkIndexPath, writeIndex } from './record-index.js';

export type { Draw };

export class ReportWriter {
  readonly #passedOver: string[] = [];
  readonly #listing: Listing | undefined;
  #decisions: Decisions | undefined;

  constructor(
    readonly forms: readonly FormInput[],
    readonly options: BatchOptions,
  ) {
    const { report } = options;
    if (report === undefined) return;
    // The path is checked now, so that a long run does not fail at its end.
    try {
      if (statSync(report, { throwIfNoEntry: false })?.isDirectory()) throw new Error();
    } catch {
      throw fatal('write-failed', `cannot write ${report}: it is a folder, or lies in none that can be used`);
    }
    this.#listing = new Listing(report, options);
  }

  /** Call before the first record. `inputs` are the files that must not be replaced. */
  async open(inputs: readonly string[], messages: Report): Promise<void> {
    const { accept, index, host = nodeHost } = this.options;
    if (accept !== undefined) this.#decisions = await Decisions.read(accept, host, messages);
    if (index !== undefined) checkIndexPath(index, inputs);
  }

  /** Sets the result's `accepted` from the decisions, if there are any. `record` is the hash of a row's values. */
  review(result: BatchResult, record: string | undefined): Reviewed | undefined {
    if (!result.source || !(this.#decisions || this.#listing)) return undefined;
    const ofForm = result.source.sha256;
    const digest = this.options.data === undefined ? ofForm : sha256(`${ofForm}\n${record}`);
    const looks = this.#decisions?.looksAt(digest, result);
    const accepted = acceptanceOf(looks, result);
    if (accepted) result.accepted = accepted;
    return { digest, looks };
  }

  add(result: BatchResult, draw: Draw | undefined, reviewed: Reviewed | undefined): Promise<void> | undefined {
    return this.#listing?.add(result, draw, reviewed);
  }

  addPassedOver(file: PassedOver): void {
    this.#passedOver.push(`${JSON.stringify(file)}\n`);
    this.#listing?.addPassedOver(file);
    this.options.onPassedOver?.(file);
  }

  /** `inputs` are the files that must not be replaced. */
  async finish(time: number, inputs: readonly string[], messages: Report): Promise<void> {
    const { output, merge, report, index, data } = this.options;
    this.#decisions?.reportLapsed(messages);
    if (output === undefined) return;
    if (index !== undefined) await writeIndex(index, manifestOf(output, merge), inputs);
    if (data === undefined) this.#listPassedOver(passedOverListOf(output, merge), inputs);
    if (!this.#listing || report === undefined) return;

    const [{ pageOf }] = await Promise.all([import('./page.js'), this.#listing.finish()]);
    const manifest = addressOf(relative(dirname(resolve(report)), manifestOf(output, merge)).replaceAll(sep, '/'));
    const names = [...this.forms.map(nameOfInput), ...(typeof data === 'string' ? [data] : [])];
    writeFiles([{ path: report, bytes: pageOf(this.#listing, { inputs: names, time, manifest }) }], inputs);
  }

  /** In a folder, the lines that batches of other inputs wrote are preserved. */
  #listPassedOver(path: string, inputs: readonly string[]): void {
    const earlier = this.options.merge ? [] : (attempt(() => readFileSync(path, 'utf8').split('\n')) ?? []);
    const others = earlier.filter((line) => {
      const input: unknown = attempt(() => JSON.parse(line).input);
      return typeof input === 'string' && !liesAmong(this.forms, input);
    });
    const lines = [...this.#passedOver, ...others.map((line) => `${line}\n`)];
    if (lines.length > 0) writeFiles([{ path, bytes: lines.join('') }], inputs);
    else rmSync(path, { force: true });
  }
}
