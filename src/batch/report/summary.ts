/** Counts a batch's results, for the report and for the last lines on the terminal. */
import { byPriority } from '../../account/index.js';
import type { PassedOver } from '../../find/index.js';
import type { BatchResult } from '../options.js';

/** Why a record failed, by the code of its last message. */
const FAILURES: Readonly<Record<string, string>> = {
  'unreadable-file': 'the file cannot be read',
  'damaged-container': 'the file is cut off or damaged',
  'not-a-form': 'the file holds no form',
  syntax: 'the form does not parse',
  'no-pages': 'the form has no page',
  'include-missing': 'an include is missing',
  unsupported: 'the version is not supported',
  limit: 'a limit was reached',
  timeout: 'it took too long',
  'compute-cycle': 'its computes do not settle',
  'bad-row': 'the row cannot be read',
  'bad-data': 'the data cannot be read',
  'bad-value': 'a value does not suit its item',
  'signed-value': 'a signed value would be changed',
  'write-failed': 'the output cannot be written',
  strict: '--strict allows no message',
};

export function whyFailed({ messages }: BatchResult): string {
  const code = messages.at(-1)?.code ?? 'internal';
  return Object.hasOwn(FAILURES, code) ? (FAILURES[code] as string) : `the error ${code}`;
}

/** Whether its output has pages whose wording is only a picture. */
export const isUnsearchable = ({ verdict, messages }: BatchResult): boolean =>
  verdict !== undefined && messages.some(({ code }) => code === 'picture-page');

export class Counts extends Map<string, number> {
  add(name: string): void {
    this.set(name, (this.get(name) ?? 0) + 1);
  }

  get total(): number {
    return [...this.values()].reduce((sum, count) => sum + count, 0);
  }

  mostFirst(): [name: string, count: number][] {
    return [...this].sort(([, a], [, b]) => b - a);
  }
}

export class BatchSummary {
  complete = 0;
  review = 0;
  /** Of those to review. */
  accepted = 0;
  withEnclosures = 0;
  unsearchable = 0;
  duplicates = 0;
  /** Records that were written over a file of another batch, or of another record. */
  replacing = 0;
  /** By the cause of the failure. */
  readonly failed = new Counts();
  /** By the type of file. */
  readonly passedOver = new Counts();
  /** By status. */
  readonly signatures = new Counts();
  readonly #kindsByReason = new Map<string, Counts>();

  add(result: BatchResult): void {
    const { verdict, reasons = [], form = UNKNOWN_FORM, signatures = [], enclosures } = result;
    if (verdict) this[verdict]++;
    else this.failed.add(whyFailed(result));
    if (result.accepted) this.accepted++;
    for (const reason of result.accepted ? [] : reasons) {
      if (!this.#kindsByReason.has(reason)) this.#kindsByReason.set(reason, new Counts());
      this.#kindsByReason.get(reason)?.add(form);
    }
    for (const { status } of signatures) this.signatures.add(status);
    if (enclosures) this.withEnclosures++;
    if (isUnsearchable(result)) this.unsearchable++;
    if (result.duplicateOf !== undefined) this.duplicates++;
    if (verdict && result.messages.some(({ code }) => code === 'output-replaced')) this.replacing++;
  }

  addPassedOver({ what }: PassedOver): void {
    this.passedOver.add(what);
  }

  /** Each reason of the records that are still open, with its kinds of form, the most serious first. */
  get reasons(): [reason: string, kinds: Counts][] {
    return [...this.#kindsByReason].sort(([a], [b]) => byPriority(a, b));
  }
}

export const UNKNOWN_FORM = 'Unknown form';
