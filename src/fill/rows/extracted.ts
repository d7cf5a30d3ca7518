/** The markers that `extract` adds to its output, and the code that strips them when that output is used as data. */
import { LIMITS } from '../../base/limits.js';
import { fatal, quote } from '../../base/messages.js';
import { isUnheaded } from './grid.js';
import { type DataCell, type DataTable, isBlank, type Row, shownText } from './row.js';

/** Marker texts. No item's name can contain them. */
export const EXTRACTED = {
  /** The heading of the first column. It identifies a table that `extract` wrote. */
  file: '(file)',
  /** The first cell of the row of captions. */
  captions: '(captions)',
  /** Appended to the name of a computed item. */
  computed: ' (computed)',
  /** Appended to the name of a table. The column holds its number of rows. */
  rows: ' (rows)',
  /** Appended to a heading. The column holds the rest of a text that is too long for one XLSX cell. */
  continued: ' (continued)',
} as const;

const FORMULA = /^'*\s*[-=+@＝＋－＠]|^'*[\t\r]/;
const NEGATIVE_NUMBER = /^-\p{Sc}?\d[\d,]*(\.\d+)?%?$/u;
/** Text that Excel would change: leading zeros, long numbers, and what looks like an exponent or a date. */
const MISREAD = /^(0\d+|\d{12,99}|\d{1,20}e\d{1,3}|\d\d?[-/]\d{1,4})$/i;

/** Escapes a CSV cell that a spreadsheet would run as a formula or would convert. */
export function spreadsheetCell(value: string): string {
  if (FORMULA.test(value) && !NEGATIVE_NUMBER.test(value)) return `'${value}`;
  return MISREAD.test(value) ? `="${value}"` : value;
}

/** Without it, Excel reads a CSV file in the computer's own code page. */
export const BYTE_ORDER_MARK = '\ufeff';

const quoted = (cell: string): string => (/[",;|\t\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** A line of CSV whose cells a spreadsheet takes as text. */
export const csvLine = (cells: readonly string[]): string =>
  `${cells.map((cell) => quoted(spreadsheetCell(cell))).join(',')}\r\n`;

/** Undoes `spreadsheetCell`. csv.ts has already removed `="…"`. */
export const valueOfCell = (cell: DataCell): DataCell =>
  typeof cell === 'string' && cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;

/** Strips the markers from a table that `extract` wrote. Other tables pass through unchanged. */
export function withoutExtras(table: DataTable): DataTable {
  if (table.columns && !table.columns.includes(EXTRACTED.file)) return table;
  // Consecutive rows with equal headings must share one `columns` array.
  let last: readonly string[] = [];
  return {
    ...table,
    ...(table.columns && { columns: table.columns.flatMap((heading) => nameUnder(heading) ?? []) }),
    async *rows() {
      for await (const row of table.rows()) {
        const pairs = row.fault ? undefined : table.columns ? pairsOfCells(row, table) : pairsOfLine(row);
        if (!pairs) yield row;
        else if (pairs instanceof Error) yield { ...row, fault: pairs };
        else if (!pairs.some(([name, cell]) => name === EXTRACTED.file && cell === EXTRACTED.captions)) {
          if (pairs.length !== last.length || pairs.some(([name], at) => name !== last[at]))
            last = pairs.map(([name]) => name);
          yield {
            ...row,
            columns: last,
            cells: pairs.map(([, cell]) => cell),
            isExtracted: true,
          };
        }
      }
    },
  };
}

type Pair = readonly [string, DataCell];

function nameUnder(heading: string): string | undefined {
  if (heading.endsWith(EXTRACTED.computed) || heading.endsWith(EXTRACTED.continued)) return undefined;
  return heading.endsWith(EXTRACTED.rows) ? heading.slice(0, -EXTRACTED.rows.length) : heading;
}

/**
 * Headings and cells of an extracted CSV or XLSX row. The file has the columns of all its forms, so an empty cell is
 * dropped where this form may lack the item.
 */
function pairsOfCells({ columns, cells }: Row, { isVerbatim }: DataTable) {
  const computed = new Set(
    columns.filter((heading, at) => heading.endsWith(EXTRACTED.computed) && !isBlank(cells[at])),
  );
  const pairs: Pair[] = [];
  for (const [at, heading] of columns.entries()) {
    const name = nameUnder(heading);
    let cell = cells[at];
    if (name === undefined || (isUnheaded(heading) && isBlank(cell))) continue;
    for (let next = at + 1; columns[next]?.endsWith(EXTRACTED.continued); next++) {
      if (columns[next] === heading + EXTRACTED.continued && cells[next])
        cell = shownText(cell) + shownText(cells[next]);
    }
    const mayBeAbsent = name !== heading || /\/\d+\/|\..*\./.test(name) || computed.has(name + EXTRACTED.computed);
    if (mayBeAbsent && shownText(cell) === '') continue;
    const length = name === heading ? undefined : Number(shownText(cell));
    if (length !== undefined && !(Number.isInteger(length) && length >= 0 && length <= LIMITS.arrayLength)) {
      return fatal('bad-value', `${quote(shownText(cell))} in the column ${quote(heading)} is no number of rows`);
    }
    pairs.push([
      name,
      length !== undefined ? Array.from({ length }, () => ({})) : isVerbatim ? cell : valueOfCell(cell),
    ]);
  }
  return pairs;
}

const VALUES = 'values.';

/**
 * Headings and cells of a line of `extract`'s JSON Lines, or undefined for any other record. Nested keys arrive
 * flattened, as `values.NAME`.
 */
function pairsOfLine({ columns, cells }: Row): Pair[] | undefined {
  if (!columns.includes('file') || !columns.includes('title')) return undefined;
  // A record whose values are all empty has no `values.` key, so look at `kind` too.
  const hasKind = /^[\da-f]{8}$/.test(shownText(cells[columns.indexOf('kind')]));
  if (!hasKind && !columns.some((key) => key.startsWith(VALUES))) return undefined;
  return columns.flatMap((key, at): Pair[] => {
    if (key === 'file') return [[EXTRACTED.file, cells[at]]];
    return key.startsWith(VALUES) ? [[key.slice(VALUES.length), cells[at]]] : [];
  });
}
