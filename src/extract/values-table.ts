/** The columns of a table are known only after its last form, so the rows are buffered in a temporary file until then. */
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { EXTRACTED } from '../fill/rows/index.js';
import type { AtomicFile } from '../io/atomic-file.js';
import type { Field } from './fields.js';
import { inTurn } from './replay.js';

interface Column {
  readonly heading: string;
  /** Its index in a buffered row. */
  readonly slot: number;
  readonly caption: string;
  turn: number;
}

const SUFFIXES = { entered: '', computed: EXTRACTED.computed, table: EXTRACTED.rows } as const;

/** Undefined for a field that gets no column. */
export const headingOf = ({ name, role }: Field): string | undefined =>
  role === 'withheld' ? undefined : name + SUFFIXES[role];

/** Forms of one kind, as a table with a row for each. */
export class ValuesTable {
  readonly #columns: Column[] = [];
  readonly #byHeading = new Map<string, Column>();

  constructor(
    readonly title: string,
    readonly buffer: AtomicFile,
  ) {}

  add(file: string, fields: readonly Field[]): void {
    const cells = [file];
    let previous: Column | undefined;
    for (const field of fields) {
      const heading = headingOf(field);
      if (heading === undefined) continue;
      const { value, turn = 0, caption = '' } = field;
      let column = this.#byHeading.get(heading);
      if (!column) {
        column = { heading, slot: this.#columns.length + 1, caption, turn };
        this.#byHeading.set(heading, column);
        this.#columns.splice(previous ? this.#columns.lastIndexOf(previous) + 1 : 0, 0, column);
      }
      column.turn = Math.max(column.turn, turn);
      cells[column.slot] = value;
      previous = column;
    }
    // Newer releases of Node end a line at these two as well.
    const line = JSON.stringify(cells).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
    this.buffer.append(`${line}\n`);
  }

  /** The headings, the captions if they are wanted, and then the forms. */
  async *rows(hasCaptions: boolean): AsyncGenerator<string[]> {
    const columns = inTurn(this.#columns);
    yield [EXTRACTED.file, ...columns.map(({ heading }) => heading)];
    if (hasCaptions) yield [EXTRACTED.captions, ...columns.map(({ caption }) => caption)];
    this.buffer.flush();
    for await (const line of createInterface({ input: createReadStream(this.buffer.temporary) })) {
      const cells: (string | null)[] = JSON.parse(line);
      yield [cells[0] ?? '', ...columns.map(({ slot }) => cells[slot] ?? '')];
    }
  }
}
