import { basename } from 'node:path';
import { fatal } from '../base/messages.js';
import { cellPieces, XLSX_LIMITS } from '../base/xlsx-limits.js';
import { EXTRACTED } from '../fill/rows/index.js';
import { AtomicFile } from '../io/atomic-file.js';
import type { Field } from './fields.js';
import type { ValuesFile } from './json-lines.js';
import type { Extracted } from './options.js';
import { headingOf, ValuesTable } from './values-table.js';

const HINT = 'write a .jsonl file instead';

/** By a heading: how many columns its longest text takes. */
type Widths = ReadonlyMap<string, number>;

interface Worksheet {
  readonly table: ValuesTable;
  readonly widths: Map<string, number>;
  rows: number;
}

/** A workbook with a sheet for each kind of form, and a further one whenever that is full. */
export class XlsxFile implements ValuesFile {
  readonly #file: AtomicFile;
  readonly #all: Worksheet[] = [];
  readonly #byKind = new Map<string, Worksheet>();
  readonly #headingRows: number;

  constructor(
    readonly path: string,
    readonly inputs: readonly string[],
    readonly hasCaptions: boolean,
  ) {
    this.#file = new AtomicFile(path, inputs);
    this.#headingRows = hasCaptions ? 2 : 1;
  }

  check(fields: readonly Field[]): void {
    if (fitsColumns(new Map(), widthsOf(fields))) return;
    const message = `the values take more than the ${XLSX_LIMITS.columns} columns that a workbook can have`;
    throw fatal('limit', message, { hint: HINT });
  }

  add({ file, title, kind }: Extracted, fields: readonly Field[]): void {
    const widths = widthsOf(fields);
    let last = this.#byKind.get(kind);
    if (!last || last.rows === XLSX_LIMITS.rows || !fitsColumns(last.widths, widths)) {
      const table = new ValuesTable(title || basename(file), new AtomicFile(this.path, this.inputs));
      last = { table, widths: new Map(), rows: this.#headingRows };
      this.#byKind.set(kind, last);
      this.#all.push(last);
    }
    last.table.add(file, fields);
    last.rows++;
    for (const [heading, width] of widths) if (width > (last.widths.get(heading) ?? 0)) last.widths.set(heading, width);
  }

  async finish(): Promise<string[]> {
    if (this.#all.length === 0) return [];
    const { workbookBytes } = await import('../base/xlsx-writer.js');
    const headingRows = this.#headingRows;
    const sheets = this.#all.map((each) => ({ name: each.table.title, headingRows, rows: this.#rowsOf(each) }));
    try {
      for await (const bytes of workbookBytes(sheets)) this.#file.appendBytes(bytes);
    } catch (error) {
      throw error instanceof RangeError ? fatal('limit', error.message, { hint: HINT }) : error;
    }
    this.#file.finish();
    return [this.path];
  }

  discard(): void {
    this.#file.discard();
    for (const { table } of this.#all) table.buffer.discard();
  }

  /** A text that is too long for its cell goes on in the next ones. */
  async *#rowsOf({ table, widths }: Worksheet): AsyncGenerator<string[]> {
    let spans: number[] | undefined;
    for await (const cells of table.rows(this.hasCaptions)) {
      const isHeader = !spans;
      spans ??= cells.map((heading) => widths.get(heading) ?? 1);
      const row: string[] = [];
      for (const [at, text] of cells.entries()) {
        const pieces = isHeader ? [text] : cellPieces(text);
        while (pieces.length < (spans[at] ?? 1)) pieces.push(isHeader ? text + EXTRACTED.continued : '');
        row.push(...pieces);
      }
      yield row;
    }
  }
}

function widthsOf(fields: readonly Field[]): Widths {
  const widths = new Map<string, number>([[EXTRACTED.file, 1]]);
  for (const field of fields) {
    const heading = headingOf(field);
    if (heading) widths.set(heading, Math.max(cellPieces(field.value).length, cellPieces(field.caption ?? '').length));
  }
  return widths;
}

function fitsColumns(before: Widths, more: Widths): boolean {
  let columns = 0;
  for (const width of before.values()) columns += width;
  for (const [heading, width] of more) columns += Math.max(0, width - (before.get(heading) ?? 0));
  return columns <= XLSX_LIMITS.columns;
}
