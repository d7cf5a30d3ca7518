import { fatal, quote, type Report } from '../../base/messages.js';
import { isoCell, numberCell } from './cell-formats.js';
import type { DataFile } from './data-file.js';
import { EXTRACTED } from './extracted.js';
import { findHeader, type GridRow, gridTable, isEmpty } from './grid.js';
import { type CellRange, columnOf, MergedCells, mergedRanges, rangeOf } from './ranges.js';
import { checkRecordLength } from './record-length.js';
import { BrokenCell, type DataCell, type DataTable, type IsKnown, type RowOptions } from './row.js';
import {
  type Attributes,
  isTrue,
  readPart,
  readWorkbook,
  TextCollector,
  unescaped,
  type Workbook,
} from './workbook.js';

interface SheetRow extends GridRow {
  readonly cells: DataCell[];
  readonly isHidden: boolean;
  readonly isVerbatim: boolean;
}

const HIDDEN_ROWS_NAMED = 10;
const TEXT_FORMATS: ReadonlySet<unknown> = new Set([49, '@']);

export async function openXlsx(
  file: DataFile,
  { sheet: asked, skipHidden }: RowOptions,
  isKnown: IsKnown,
  report: Report,
): Promise<DataTable | undefined> {
  const workbook = await readWorkbook(file);
  const sheets = workbook.sheets.filter(({ name, hidden }) =>
    asked === undefined ? !hidden : name.toLowerCase() === asked.toLowerCase(),
  );
  if (asked !== undefined && sheets.length === 0) {
    const hint = `it has ${workbook.sheets.map(({ name }) => quote(name)).join(', ')}`;
    throw fatal('bad-data', `${file.name} has no sheet named ${quote(asked)}`, { hint });
  }
  const filled = [];
  for (const { name, part } of sheets) {
    const rows = () => sheetRows(file, part, workbook);
    const header = await findHeader(rows(), isKnown);
    if (header) filled.push({ name, part, rows, header });
  }
  const fitting = filled.filter(({ header }) => header.known > 0);
  const [sheet, other] = fitting.length > 0 ? fitting : filled;
  if (!sheet) return undefined;
  if (other) {
    const message = `only the sheet ${quote(sheet.name)} of ${file.name} is read, not ${quote(other.name)}`;
    report.warning('other-sheets', message, { hint: 'choose one with --sheet' });
  }
  const { header, rows: allRows } = sheet;
  const ranges = (await mergedRanges(file, sheet.part)).filter(({ top }) => top > header.row.line);

  async function* records(): AsyncGenerator<GridRow> {
    const merged = new MergedCells(ranges);
    const hidden: number[] = [];
    let hiddenCount = 0;
    for await (const row of allRows()) {
      if (row.line <= header.row.line || isEmpty(row)) continue;
      merged.spread(row.line, row.cells);
      if (row.isHidden && skipHidden) continue;
      if (row.isHidden && ++hiddenCount <= HIDDEN_ROWS_NAMED) hidden.push(row.line);
      yield row;
    }
    if (hiddenCount === 0) return;
    const lines = hidden.join(', ') + (hiddenCount > hidden.length ? ` and ${hiddenCount - hidden.length} more` : '');
    const which = hiddenCount === 1 ? `row ${lines} of ${file.name} is` : `rows ${lines} of ${file.name} are`;
    report.warning('hidden-rows', `${which} hidden or filtered out, and printed too`, {
      hint: 'leave hidden rows out with --skip-hidden',
    });
  }

  const table = gridTable(file.name, records, header, report);
  return {
    columns: table.columns,
    isVerbatim: (header.row as SheetRow).isVerbatim,
    async *rows() {
      // A sheet does not store its empty cells.
      for await (const row of table.rows()) yield { ...row, isShort: false };
    },
  };
}

async function* sheetRows(file: DataFile, part: string, workbook: Workbook): AsyncGenerator<SheetRow> {
  const ready: SheetRow[] = [];
  const inline = new TextCollector(file.name);
  let cells: DataCell[] = [];
  let line = 0;
  let length = 0;
  let isHidden = false;
  /** `extract` wrote the sheet, so spaces and carriage returns belong to its values. */
  let isVerbatim = false;
  /** The ranges of array formulas. Only the first cell of a range stores the formula. */
  let arrays: CellRange[] = [];
  let cell: { attributes: Attributes; value?: string; hasFormula?: boolean } = { attributes: {} };
  const pieces = readPart(file, part, {
    open(name, attributes) {
      if (name === 'c') cell = { attributes };
      else if (name === 'row') {
        [cells, line, length] = [[], Number(attributes.r) || line + 1, 0];
        isHidden = isTrue(attributes.hidden) || Number.parseFloat(attributes.ht ?? '') === 0;
        if (arrays.length > 0) arrays = arrays.filter(({ bottom }) => bottom >= line);
      } else if (name === 'f' && attributes.t === 'array') arrays.push(...rangeOf(attributes.ref ?? ''));
      else inline.open(name);
    },
    close(name, text) {
      if (name === 'v') cell.value = text;
      else if (name === 'f') cell.hasFormula = true;
      else if (name === 'row') ready.push({ line, cells, isHidden, isVerbatim });
      else if (name === 'c') {
        const { attributes, value } = cell;
        const column = columnOf(attributes.r) ?? cells.length;
        while (cells.length < column) cells.push('');
        const hasFormula = cell.hasFormula || arrays.some(({ left, right }) => left <= column && column <= right);
        let read: DataCell;
        if (attributes.t === 'inlineStr') read = inline.take();
        else if (hasFormula && !isResult(value, attributes, workbook)) read = NOT_CALCULATED;
        else read = value ? cellOf(value, attributes, workbook) : '';
        if (typeof read === 'string') {
          length += read.length;
          checkRecordLength('unpackedBytes', length, file.name, line);
          isVerbatim ||=
            line === 1 && read === EXTRACTED.file && TEXT_FORMATS.has(workbook.formats[Number(attributes.s)]);
          if (!isVerbatim) read = read.replace(/\r\n?/g, '\n').trim();
        }
        cells[column] = read;
      } else inline.close(name, text);
    },
  });
  for await (const _ of pieces) yield* ready.splice(0);
}

const NOT_CALCULATED = new BrokenCell(
  'a formula that was saved without its result',
  'open the workbook in a spreadsheet program, have it recalculated, and save it',
);

function isResult(value: string | undefined, { t: type }: Attributes, { isUncalculated }: Workbook): boolean {
  if (isUncalculated) return Boolean(value) && Number(value) !== 0;
  return Boolean(value) || (type === 'str' && value !== undefined);
}

function cellOf(value: string, { t: type, s: style = '0' }: Attributes, workbook: Workbook): DataCell {
  if (type === 's') return workbook.strings[Number(value)] ?? new BrokenCell('text that the workbook lacks');
  if (type === 'str') return unescaped(value);
  if (type === 'b') return value === '0' || value === 'false' ? 'false' : 'true';
  if (type === 'e') return new BrokenCell(`the spreadsheet error ${quote(value)}`);
  const format = workbook.formats[Number(style)] ?? 0;
  if (type === 'd') return isoCell(value, format);
  const number = Number(value);
  if (!Number.isFinite(number)) return new BrokenCell('a number that cannot be read');
  return numberCell(number, format, workbook.date1904);
}
