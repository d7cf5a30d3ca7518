import { type FormError, fatal, type Report } from '../../base/messages.js';
import { isFence, isRowCount, isRule, namesUnits } from './non-records.js';
import { type DataCell, type DataTable, type IsKnown, isBlank, type Row, shownText } from './row.js';

/** A row of a CSV file or a sheet, before the header is known. */
export interface GridRow {
  readonly line: number;
  readonly cells: readonly DataCell[];
  readonly fault?: FormError;
  readonly embeddedRecords?: string | undefined;
}

export interface Header {
  readonly row: GridRow;
  readonly above: readonly GridRow[];
  /** How many of its headings are known. */
  readonly known: number;
}

const ROWS_SEARCHED = 30;
const TOTAL = /^((grand )?total[es]?|sum(me)?|gesamt(summe)?|totaal|итого):?$/i;

const filledCells = ({ cells }: GridRow): number => cells.filter((cell) => !isBlank(cell)).length;
export const isEmpty = (row: GridRow): boolean => !row.fault && row.cells.every(isBlank);

/**
 * The header is the row near the top with the most known headings or, if none has any, the first of the widest rows.
 */
export async function findHeader(rows: AsyncIterable<GridRow>, isKnown: IsKnown): Promise<Header | undefined> {
  const first: GridRow[] = [];
  for await (const row of rows) if (!isEmpty(row) && first.push(row) === ROWS_SEARCHED) break;
  let best: Header | undefined;
  for (const [index, row] of first.entries()) {
    const known = new Set(row.cells.map(headingOf).filter((heading) => heading !== '' && isKnown(heading))).size;
    const header = { row, above: first.slice(0, index), known };
    // A title may match an item's name too, but it is alone in its row.
    const mayBeTitle = best && (best.known === 0 || (filledCells(best.row) === 1 && known > 0));
    if (!best || known > best.known || (mayBeTitle && isBetter(header, best))) best = header;
  }
  return best;
}

export function isBetter(header: Header, other: Header): boolean {
  return (header.known - other.known || filledCells(header.row) - filledCells(other.row)) > 0;
}

function headingOf(cell: DataCell): string {
  return shownText(cell)
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Whether this is the placeholder name of a column that has no heading. */
export const isUnheaded = (column: string): boolean => /^column \d+$/.test(column);

export function gridTable(name: string, rows: () => AsyncIterable<GridRow>, header: Header, report: Report): DataTable {
  const headings = header.row.cells.map(headingOf);
  const columns = headings.map((heading, index) => heading || `column ${index + 1}`);
  const width = headings.findLastIndex(Boolean) + 1;
  const isTitle = (row: GridRow) => (width === 1 ? header.above.length === 1 : filledCells(row) < width && !row.fault);
  if (!header.above.every(isTitle)) {
    const message = `the header of ${name} is on line ${header.row.line}; all above it is left out`;
    report.warning('rows-above-header', message);
  }

  const rowOf = ({ line, cells, fault, embeddedRecords }: GridRow): Row => {
    if (fault) return { line, columns, cells: [], fault };
    if (cells.length <= columns.length) return { line, columns, cells, embeddedRecords, isShort: cells.length < width };
    if (cells.slice(columns.length).every(isBlank)) return { line, columns, cells: cells.slice(0, columns.length) };
    const hint = 'put a value that holds the delimiter in double quotes, or give every column a heading';
    return { line, columns, cells: [], fault: fatal('bad-row', 'the record has more cells than the header', { hint }) };
  };
  // Files that were joined repeat their header.
  const repeatsHeader = ({ cells }: GridRow) =>
    width > 1 && headings.every((heading, index) => headingOf(cells[index]) === heading);
  const leaveOut = (line: number | undefined, what: string) =>
    report.warning('not-a-record', `line ${line} of ${name} is ${what}, and is left out`);
  return {
    columns,
    async *rows() {
      let last: Row | undefined;
      let count = 0;
      let isFenced = header.above.some(({ cells }) => isFence(cells));
      let hasClosed = false;
      for await (const row of rows()) {
        if (row.line <= header.row.line || isEmpty(row) || repeatsHeader(row)) continue;
        if (isRule(row.cells)) {
          leaveOut(row.line, 'a rule or a code fence');
          if (isFence(row.cells)) [hasClosed, isFenced] = [isFenced, !isFenced];
          continue;
        }
        if (width > 1 && (isRowCount(row.cells) || (hasClosed && row.cells.length < width))) {
          leaveOut(row.line, 'a remark beneath the table');
          continue;
        }
        if (++count === 2 && last && namesUnits(last.cells, row.cells)) leaveOut(last.line, 'a row of units');
        else if (last) yield last;
        last = rowOf(row);
      }
      if (last) yield { ...last, looksLikeTotal: TOTAL.test(shownText(last.cells.find((cell) => !isBlank(cell)))) };
    },
  };
}
