/** Gathers the lists of a report while a batch runs. A record takes a few short strings, and only the first get a picture. */
import { dirname, relative, resolve, sep } from 'node:path';
import { judge } from '../../account/index.js';
import type { Message } from '../../base/messages.js';
import type { PassedOver } from '../../find/index.js';
import type { Acceptance, BatchOptions, BatchResult } from '../options.js';
import type { Looks } from './decisions.js';
import type { SheetPicture } from './pictures.js';
import { factsLine, messageLines, type RowText } from './row-text.js';
import { BatchSummary, isUnsearchable, UNKNOWN_FORM, whyFailed } from './summary.js';

/** A record, or a file that was passed over. It may have a row in several lists. */
export interface Listed {
  /** Its place among them all. */
  readonly number: number;
  readonly name: string;
  /** From the report to the output. */
  readonly link: string;
  readonly kind: string;
  readonly outcome: 'complete' | 'review' | 'failed' | 'passed over';
  /** Its date and size, and where it came from. */
  readonly facts: string;
  /** What a decision knows it by. */
  readonly digest: string;
  readonly reasons: readonly string[];
}

export interface Row extends RowText {
  readonly record: Listed;
  /** Who has looked at the record for this list's reason. */
  readonly look?: Acceptance | undefined;
  picture?: SheetPicture | undefined;
}

/** The rows that someone has looked at come after the others. */
export interface List {
  readonly open: Row[];
  readonly lookedAt: Row[];
}

/** By heading, and then by kind of form. */
export type Groups = Map<string, Map<string, List>>;

/** A picture for each list of messages. */
export type Draw = (subjects: Message[][]) => Promise<readonly (SheetPicture | undefined)[]>;

/** What the decisions say of a record. */
export interface Reviewed {
  readonly digest?: string | undefined;
  readonly looks?: Looks | undefined;
}

const PICTURES_IN_A_LIST = 25;
/** Once a report has MANY_PICTURES, only the first record of each list gets one. */
const [MANY_PICTURES, MOST_PICTURES] = [120, 300];
const MOST_KINDS = 300;
const OTHER_KINDS = 'Other forms';
const DRAWINGS_AHEAD = 8;
const NO_REASONS: readonly string[] = [];

export class Listing {
  readonly summary = new BatchSummary();
  readonly records: Listed[] = [];
  readonly failed: Groups = new Map();
  readonly review: Groups = new Map();
  readonly signatures: Groups = new Map();
  readonly enclosures: Groups = new Map();
  readonly unsearchable: Groups = new Map();
  readonly duplicates: Groups = new Map();
  readonly passedOver: Groups = new Map();
  readonly complete: Groups = new Map();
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
  async add(result: BatchResult, draw?: Draw, { digest = '', looks }: Reviewed = {}): Promise<void> {
    const { verdict, reasons = [], messages, signatures = [], enclosures, input } = result;
    const [kind, outcome] = [this.#kindOf(result), verdict ?? ('failed' as const)];
    this.summary.add(result);
    const counts = this.kinds.get(kind) ?? { complete: 0, review: 0, failed: 0 };
    counts[outcome]++;
    this.kinds.set(kind, counts);

    const hasRows = this.options.data !== undefined;
    const record: Listed = {
      number: this.records.length,
      name: this.#nameOf(result),
      link: this.#linkTo(result),
      kind: this.#intern(result.form ?? ''),
      outcome,
      facts: hasRows ? '' : factsLine(result),
      // A row's digest is of use only for a decision.
      digest: hasRows && outcome !== 'review' ? '' : digest,
      reasons: reasons.length > 0 ? reasons : NO_REASONS,
    };
    this.records.push(record);
    const list = (groups: Groups, heading: string, { text, more }: RowText, look?: Acceptance) => {
      const { open, lookedAt } = listIn(groups, heading, kind);
      const row: Row = { record, text: this.#intern(text), more: more && this.#intern(more), look };
      return { row, place: (look ? lookedAt : open).push(row) - 1 };
    };
    for (const { item, signer, status, trusted } of signatures) {
      const text = `${signer || 'An unknown signer'} (${item}), ${trusted ? 'trusted' : 'not trusted'}`;
      list(this.signatures, status, { text });
    }
    if (enclosures) list(this.enclosures, '', { text: enclosures.join('\n') });
    if (isUnsearchable(result)) list(this.unsearchable, '', { text: '' });
    if (result.duplicateOf !== undefined) list(this.duplicates, '', { text: '' });
    if (verdict === 'complete') list(this.complete, '', messageLines(messages, input));

    const wanted = new Map<Row, Message[]>();
    const listWithPicture = (groups: Groups, heading: string, about: Message[], look?: Acceptance) => {
      const { row, place } = list(groups, heading, messageLines(about, input), look);
      const room = place === 0 ? MOST_PICTURES : place < PICTURES_IN_A_LIST ? MANY_PICTURES : 0;
      if (!look && this.#pictures + wanted.size < room) wanted.set(row, about);
    };
    // A failed record has a sheet to show only if `strict` refused it.
    const isRefused = messages.at(-1)?.code === 'strict';
    if (!verdict)
      listWithPicture(this.failed, whyFailed(result), isRefused ? messages.slice(0, -1) : messages.slice(-1));
    for (const reason of reasons) {
      const about = messages.filter((message) => judge([message]).reasons[0] === reason);
      listWithPicture(this.review, reason, about, looks?.get(reason) ?? result.accepted);
    }
    if (draw && wanted.size > 0 && (verdict || isRefused)) await this.#draw(wanted, draw);
  }

  async #draw(wanted: ReadonlyMap<Row, Message[]>, draw: Draw): Promise<void> {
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
    const unknown = { link: '', kind: '', facts: '', digest: '', reasons: NO_REASONS };
    const record: Listed = { number: this.records.length, name: file.input, outcome: 'passed over', ...unknown };
    this.records.push(record);
    listIn(this.passedOver, '', file.what).open.push({ record, text: '' });
  }

  async finish(): Promise<void> {
    await Promise.all(this.#drawing);
  }

  /** The kind of form to list a record under. With data there is only one, which gets no heading. */
  #kindOf({ form }: BatchResult): string {
    const kind = this.options.data === undefined ? (form ?? UNKNOWN_FORM) : '';
    return this.kinds.has(kind) || this.kinds.size < MOST_KINDS ? kind : OTHER_KINDS;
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

function listIn(groups: Groups, heading: string, kind: string): List {
  const kinds = groups.get(heading) ?? new Map<string, List>();
  const list = kinds.get(kind) ?? { open: [], lookedAt: [] };
  groups.set(heading, kinds.set(kind, list));
  return list;
}
