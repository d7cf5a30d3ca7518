import { basename } from 'node:path';
import { BYTE_ORDER_MARK, csvLine } from '../fill/rows/index.js';
import { safeFileName } from '../form/attachments.js';
import { AtomicFile } from '../io/atomic-file.js';
import { UniqueNames } from '../io/unique-names.js';
import type { Field } from './fields.js';
import type { ValuesFile } from './json-lines.js';
import type { Extracted } from './options.js';
import { ValuesTable } from './values-table.js';

const LONGEST_TITLE = 60;

export class CsvFiles implements ValuesFile {
  readonly #tables = new Map<string, ValuesTable>();
  readonly #files: AtomicFile[] = [];

  constructor(
    readonly path: string,
    readonly inputs: readonly string[],
    readonly hasCaptions: boolean,
  ) {
    // Fails now, before any form is read, if the path cannot be written.
    this.#open(path).discard();
  }

  add({ file, title, kind }: Extracted, fields: readonly Field[]): void {
    const table = this.#tables.get(kind) ?? new ValuesTable(title || basename(file), this.#open(this.path));
    this.#tables.set(kind, table);
    table.add(file, fields);
  }

  async finish(): Promise<string[]> {
    const names = new UniqueNames();
    const whole: AtomicFile[] = [];
    for (const table of this.#tables.values()) {
      const words = table.title
        .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
        .slice(0, LONGEST_TITLE)
        .replace(/^-|-$/g, '');
      const suffix = this.#tables.size > 1 ? `-${names.claim(safeFileName(words || 'form'))}` : '';
      const file = this.#open(this.path.replace(/(?=\.csv$)/i, suffix));
      file.append(BYTE_ORDER_MARK);
      for await (const cells of table.rows(this.hasCaptions)) file.append(csvLine(cells));
      file.flush();
      whole.push(file);
    }
    for (const file of whole) file.finish();
    return whole.map(({ path }) => path);
  }

  discard(): void {
    for (const file of this.#files) file.discard();
  }

  #open(path: string): AtomicFile {
    const file = new AtomicFile(path, this.inputs);
    this.#files.push(file);
    return file;
  }
}
