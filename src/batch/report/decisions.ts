/** Reads the decisions that the report saves, and finds those that still hold for a record. */
import { fatal, quote, type Report, shortList } from '../../base/messages.js';
import { BrokenCell, openTable, type Row, shownText, valueOfCell } from '../../fill/rows/index.js';
import type { Host } from '../../platform/host.js';
import type { Acceptance, BatchResult } from '../options.js';

/** The headings of a file of decisions. A row is about one reason of one record or, without a `reason`, about all. */
export const DECISION_COLUMNS = ['source', 'kind', 'reason', 'by', 'at', 'note', 'sha256', 'all reasons'] as const;
type Column = (typeof DECISION_COLUMNS)[number];
const REQUIRED: readonly Column[] = ['by', 'sha256', 'all reasons'];

const HINT = 'give the file that "Save decisions" in the report writes';
const LAPSES_NAMED = 5;

/** Who looked at each of a record's reasons, for those that someone has. */
export type Looks = ReadonlyMap<string, Acceptance>;

interface Decision extends Acceptance {
  readonly source: string;
  readonly reason: string;
}

/** Spreadsheets and people change case and spacing. */
const plain = (words: string): string => words.replace(/\s+/g, ' ').trim().toLowerCase();
const columnOf = (heading: string) => DECISION_COLUMNS.find((column) => column === plain(heading).replace('_', ' '));
const keyOf = (digest: string, reasons: readonly string[]): string => [digest, ...reasons.toSorted()].join(';');

export class Decisions {
  /** By the digest and the reasons that the record had. */
  readonly #byRecord = new Map<string, Decision[]>();
  readonly #used = new Set<string>();
  /** The digests of the records that are complete, and so need no decision any more. */
  readonly #complete = new Set<string>();
  readonly #digests = new Set<string>();

  private constructor(readonly path: string) {}

  static async read(path: string, host: Host, report: Report): Promise<Decisions> {
    const table = await openTable(path, {}, (heading) => columnOf(heading) !== undefined, host, report);
    const missing = REQUIRED.find((column) => !table.columns?.some((heading) => columnOf(heading) === column));
    if (missing) throw fatal('bad-data', `${path} has no column ${quote(missing)}`, { hint: HINT });
    const decisions = new Decisions(path);
    for await (const row of table.rows()) decisions.#add(row);
    return decisions;
  }

  #add({ line, columns, cells, fault }: Row): void {
    const unfit = (why: string, hint?: string) => fatal('bad-data', `line ${line} of ${this.path} ${why}`, { hint });
    if (fault) throw unfit(`cannot be read: ${fault.message}`);
    const cell = (column: Column): string => {
      const found = cells[columns.findIndex((heading) => columnOf(heading) === column)];
      if (found instanceof BrokenCell) throw unfit(`has no value under ${quote(column)}: ${found.reason}`);
      return shownText(valueOfCell(found)).replace(/\r\n?/g, '\n').trim();
    };
    const [digest, reason, by] = [plain(cell('sha256')), plain(cell('reason')), cell('by')];
    const reasons = cell('all reasons').split(';').map(plain).filter(Boolean);
    if (!/^[\da-f]{64}$/.test(digest)) throw unfit('has no whole hash under "sha256"', HINT);
    if (by === '') throw unfit('has no name under "by"', 'say who looked, or delete the row');
    if (reasons.length === 0 || (reason !== '' && !reasons.includes(reason)))
      throw unfit('does not have its reason under "all reasons"', HINT);
    const key = keyOf(digest, reasons);
    const decision = { source: cell('source') || `line ${line}`, reason, by, at: cell('at'), note: cell('note') };
    if (!this.#byRecord.get(key)?.push(decision)) this.#byRecord.set(key, [decision]);
    this.#digests.add(digest);
  }

  /** A later row about the same reason replaces an earlier one. */
  looksAt(digest: string, { verdict, reasons = [] }: BatchResult): Looks | undefined {
    if (!this.#digests.has(digest)) return undefined;
    if (verdict === 'complete') this.#complete.add(digest);
    const key = keyOf(digest, reasons.map(plain));
    const decisions = this.#byRecord.get(key);
    if (!decisions) return undefined;
    this.#used.add(key);
    const looks = new Map<string, Acceptance>();
    for (const { reason, by, at, note } of decisions) {
      for (const each of reasons) if (reason === '' || reason === plain(each)) looks.set(each, { by, at, note });
    }
    return looks;
  }

  /** Call after the last record. */
  reportLapsed(report: Report): void {
    const lapsed = [...this.#byRecord]
      .filter(([key]) => !this.#used.has(key) && !this.#complete.has(key.slice(0, key.indexOf(';'))))
      .map(([, [first]]) => first?.source ?? '');
    if (lapsed.length === 0) return;
    const what = lapsed.length === 1 ? 'the decision' : `the ${lapsed.length} decisions`;
    const why = 'no record of this run has the same source and the same reasons';
    report.warning('decision-lapsed', `${what} on ${shortList(lapsed, LAPSES_NAMED)} lapsed: ${why}`, {
      hint: `look at what is still open in the report, and save ${this.path} again`,
    });
  }
}

/** A record is accepted once each of its reasons has been looked at. */
export function acceptanceOf(looks: Looks | undefined, { reasons = [] }: BatchResult): Acceptance | undefined {
  if (!looks || reasons.length === 0 || !reasons.every((reason) => looks.has(reason))) return undefined;
  const all = (key: keyof Acceptance) => [...new Set([...looks.values()].map((look) => look[key]))].filter(Boolean);
  return { by: all('by').join('; '), at: all('at').sort().at(-1) ?? '', note: all('note').join('\n') };
}

/** The `accepted` of a manifest's line, unless it has the wrong type. */
export function storedAcceptance({ accepted }: BatchResult): Pick<BatchResult, 'accepted'> {
  const isWhole = [accepted?.by, accepted?.at, accepted?.note].every((each) => typeof each === 'string');
  return accepted && isWhole ? { accepted } : {};
}
