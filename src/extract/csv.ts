import { basename } from 'node:path';
import { spreadsheetCell } from '../fill/rows/index.js';
import { safeFileName } from '../form/attachments.js';
import { UniqueNames } from '../io/unique-names.js';
import type { Field } from './fields.js';
import { GrowingFile } from './growing-file.js';
import type { ValuesFile } from './json-lines.js';
import type { Extracted } from './options.js';
import { Sheet } from './sheet.js';

const LONGEST_TITLE = 60;

/** Without it, Excel reads the file in the computer's own code page. */
const BYTE_ORDER_MARK = '\ufeff';

const quoted = (cell: string): string => (/[",;|\t\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const lineOf = (cells: readonly string[]): string =>
  `${cells.map((cell) => quoted(spreadsheetCell(cell))).join(',')}\r\n`;

export class CsvFiles implements ValuesFile {
  readonly #sheets = new Map<string, Sheet>();
  readonly #files: GrowingFile[] = [];

  constructor(
    readonly path: string,
    readonly inputs: readonly string[],
    readonly hasCaptions: boolean,
  ) {
    // A path that cannot be written is found before the work.
    this.#open(path).discard();
  }

  add({ file, title, kind }: Extracted, fields: readonly Field[]): void {
    const sheet = this.#sheets.get(kind) ?? new Sheet(title || basename(file), this.#open(this.path));
    this.#sheets.set(kind, sheet);
    sheet.add(file, fields);
  }

  async finish(): Promise<string[]> {
    const names = new UniqueNames();
    const whole: GrowingFile[] = [];
    for (const sheet of this.#sheets.values()) {
      const words = sheet.title
        .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
        .slice(0, LONGEST_TITLE)
        .replace(/^-|-$/g, '');
      const suffix = this.#sheets.size > 1 ? `-${names.claim(safeFileName(words || 'form'))}` : '';
      const file = this.#open(this.path.replace(/(?=\.csv$)/i, suffix));
      file.append(BYTE_ORDER_MARK);
      for await (const cells of sheet.rows(this.hasCaptions)) file.append(lineOf(cells));
      file.flush();
      whole.push(file);
    }
    for (const file of whole) file.finish();
    return whole.map(({ path }) => path);
  }

  discard(): void {
    for (const file of this.#files) file.discard();
  }

  #open(path: string): GrowingFile {
    const file = new GrowingFile(path, this.inputs);
    this.#files.push(file);
    return file;
  }
}
