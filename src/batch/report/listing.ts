/** Gathers the lists of a report while a batch runs. A record takes a few short strings, and only the first get a picture. */
import { dirname, relative, resolve, sep } from 'node:path';
import { judge } from '../../account/index.js';
import { type Message, shortened } from '../../base/messages.js';
import type { PassedOver } from '../../find/index.js';
import type { BatchOptions, BatchResult } from '../options.js';
import type { SheetPicture } from './pictures.js';
import { BatchSummary, UNKNOWN_FORM, whyFailed } from './summary.js';

export interface Row {
  readonly name: string;
  /** From the report to the output. */
  readonly link: string;
  /** A line for each message, signature or enclosure. */
  readonly text: string;
  picture?: SheetPicture | undefined;
}

/** By heading, and then by kind of form. */
export type Groups = Map<string, Map<string, Row[]>>;

/** A picture for each list of messages. */
export type Draw = (subjects: Message[][]) => Promise<readonly (SheetPicture | undefined)[]>;

const PICTURES_IN_A_LIST = 25;
/** Once a report has MANY_PICTURES, only the first record of each list gets one. */
const [MANY_PICTURES, MOST_PICTURES] = [240, 400];
const MOST_KINDS = 60;
const MOST_MESSAGES = 4;
const LONGEST_MESSAGE = 400;
const DRAWINGS_AHEAD = 8;

export class Listing {
  readonly summary = new BatchSummary();
  readonly failed: Groups = new Map();
  readonly review: Groups = new Map();
  readonly signatures: Groups = new Map();
  readonly enclosures: Groups = new Map();
  readonly passedOver: Groups = new Map();
  /** Of each kind of form: how many are complete, to review and failed. */
  readonly kinds = new Map<string, Record<'complete' | 'review' | 'failed', number>>();
  /** Interned texts: many records have the same. */
  readonly #texts = new Map<string, string>();
  readonly #drawing: Promise<void>[] = [];
  readonly #pathToOutputs: string;
  #pictures = 0;

  constructor(
    report: string,
    readonly options: Pick<BatchOptions, 'output' | 'merge' | 'data'>,
  ) {
    const { output = '.', merge } = options;
    this.#pathToOutputs = relative(dirname(resolve(report)), merge ? dirname(output) : output).replaceAll(sep, '/');
  }

  /** Waits only when many pictures are being drawn. */
  async add(result: BatchResult, draw: Draw | undefined): Promise<void> {
    const { verdict, reasons = [], messages, signatures = [], enclosures } = result;
    const kind = this.#kindOf(result);
    this.summary.add(result);
    const counts = this.kinds.get(kind) ?? { complete: 0, review: 0, failed: 0 };
    counts[verdict ?? 'failed']++;
    this.kinds.set(kind, counts);
    if (verdict === 'complete' && signatures.length === 0 && !enclosures) return;

    const [name, link] = [this.#nameOf(result), this.#linkTo(result)];
    const row = (lines: string[]): Row => ({ name, link, text: this.#intern(lines.join('\n')) });
    for (const { item, signer, status, trusted } of signatures) {
      const line = `${signer || 'An unknown signer'} (${item}), ${trusted ? 'trusted' : 'not trusted'}`;
      listIn(this.signatures, status, kind).push(row([line]));
    }
    if (enclosures) listIn(this.enclosures, '', kind).push(row(enclosures));

    const wanted = new Map<Row, Message[]>();
    const list = (rows: Row[], about: Message[]) => {
      const added = row(linesOf(about, result.input));
      const room = rows.length === 0 ? MOST_PICTURES : rows.length < PICTURES_IN_A_LIST ? MANY_PICTURES : 0;
      if (this.#pictures + wanted.size < room) wanted.set(added, about);
      rows.push(added);
    };
    // A failed record has a sheet to show only if `strict` refused it.
    const isRefused = messages.at(-1)?.code === 'strict';
    if (!verdict)
      list(listIn(this.failed, whyFailed(result), kind), isRefused ? messages.slice(0, -1) : messages.slice(-1));
    for (const reason of reasons) {
      const about = messages.filter((message) => judge([message]).reasons[0] === reason);
      list(listIn(this.review, reason, kind), about);
    }
    if (!draw || wanted.size === 0 || (!verdict && !isRefused)) return;

    this.#pictures += wanted.size;
    const drawn = draw([...wanted.values()]).then((pictures) => {
      for (const [at, each] of [...wanted.keys()].entries()) each.picture = pictures[at];
    });
    // Avoids an unhandled rejection: the promise is awaited later, or never if the batch ends first.
    drawn.catch(() => {});
    if (this.#drawing.push(drawn) > DRAWINGS_AHEAD) await this.#drawing.shift();
  }

  addPassedOver(file: PassedOver): void {
    this.summary.addPassedOver(file);
    listIn(this.passedOver, '', file.what).push({ name: file.input, link: '', text: '' });
  }

  async finish(): Promise<void> {
    await Promise.all(this.#drawing);
  }

  /** The kind of form to list a record under. With data there is only one, which gets no heading. */
  #kindOf({ form }: BatchResult): string {
    const kind = this.options.data === undefined ? (form ?? UNKNOWN_FORM) : '';
    return this.kinds.has(kind) || this.kinds.size < MOST_KINDS ? kind : 'Other forms';
  }

  #nameOf({ input, row, line, output }: BatchResult): string {
    if (this.options.data === undefined) return input;
    const place = `Row ${row}${line ? ` (${input}:${line})` : ''}`;
    return output && !this.options.merge ? `${place}: ${output}` : place;
  }

  #linkTo({ output, pages }: BatchResult): string {
    if (!output) return '';
    return addressOf(`${this.#pathToOutputs || '.'}/${output}`) + (pages ? `#page=${pages[0]}` : '');
  }

  #intern(text: string): string {
    if (!this.#texts.has(text)) this.#texts.set(text, text);
    return this.#texts.get(text) ?? text;
  }
}

/** A path as a URL, encoded so that no name reads as a scheme, query or fragment. On Windows, a path to another drive is absolute. */
export function addressOf(path: string): string {
  const drive = process.platform === 'win32' ? /^[a-z]:/i.exec(path)?.[0] : undefined;
  const parts = Buffer.from(path.slice(drive?.length)).toString().split('/').map(encodeURIComponent);
  return (drive ? `file:///${drive}` : '') + parts.join('/').replace(/^\.\//, '');
}

function listIn(groups: Groups, heading: string, kind: string): Row[] {
  const kinds = groups.get(heading) ?? new Map<string, Row[]>();
  const rows = kinds.get(kind) ?? [];
  groups.set(heading, kinds.set(kind, rows));
  return rows;
}

function linesOf(messages: readonly Message[], input: string): string[] {
  const lines = messages.slice(0, MOST_MESSAGES).map(({ message, severity, location, hint }) => {
    // The row has the file's name already.
    const words = message.startsWith(`${input} `) ? `it${message.slice(input.length)}` : message;
    const where = severity === 'fatal' && location ? ` (line ${location.line})` : '';
    return `${shortened(words, LONGEST_MESSAGE)}${where}${hint && messages.length === 1 ? `\nHint: ${hint}` : ''}`;
  });
  const more = messages.length - lines.length;
  return more > 0 ? [...lines, `and ${more} more in the manifest`] : lines;
}
