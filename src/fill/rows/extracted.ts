/** What `extract` writes beside the values, and how its files become plain records again. */
import { LIMITS } from '../../base/limits.js';
import { fatal, quote } from '../../base/messages.js';
import { isUnheaded } from './grid.js';
import { type DataCell, type DataTable, isBlank, type Row, shownText } from './row.js';

/** No item can have such a name. */
export const EXTRACTED = {
  /** The heading of the first column, by which a table is known. */
  file: '(file)',
  /** In that column, for the row of captions. */
  captions: '(captions)',
  /** After the name of an item that the form works out. */
  computed: ' (computed)',
  /** After the name of a table, for the number of its rows. */
  rows: ' (rows)',
  /** After a heading, for the rest of a text that is too long for a workbook's cell. */
  continued: ' (continued)',
} as const;

const FORMULA = /^'*\s*[-=+@＝＋－＠]|^'*[\t\r]/;
const NEGATIVE_NUMBER = /^-\p{Sc}?\d[\d,]*(\.\d+)?%?$/u;
/** Digits that Excel would drop or round, or take for an exponent or a day of this year. */
const MISREAD = /^(0\d+|\d{12,99}|\d{1,20}e\d{1,3}|\d\d?[-/]\d{1,4})$/i;

/** A cell that a spreadsheet shows as text wherever it would otherwise run it, or change it. */
export function spreadsheetCell(value: string): string {
  if (FORMULA.test(value) && !NEGATIVE_NUMBER.test(value)) return `'${value}`;
  return MISREAD.test(value) ? `="${value}"` : value;
}

/** csv.ts has already taken off `="…"`. */
const valueOfCell = (cell: DataCell): DataCell =>
  typeof cell === 'string' && cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell;

/** The same table where `extract` did not write it. */
export function withoutExtras(table: DataTable): DataTable {
  if (table.columns && !table.columns.includes(EXTRACTED.file)) return table;
  // Rows with the same headings have to share them.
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

/** A file has the columns of all its forms, so an empty cell may stand for something that this one did not have. */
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

/** Undefined for any other record. The members of an object within the line have its key before their own. */
function pairsOfLine({ columns, cells }: Row): Pair[] | undefined {
  if (!columns.includes('file') || !columns.includes('title')) return undefined;
  // Empty values leave no key.
  const hasKind = /^[\da-f]{8}$/.test(shownText(cells[columns.indexOf('kind')]));
  if (!hasKind && !columns.some((key) => key.startsWith(VALUES))) return undefined;
  return columns.flatMap((key, at): Pair[] => {
    if (key === 'file') return [[EXTRACTED.file, cells[at]]];
    return key.startsWith(VALUES) ? [[key.slice(VALUES.length), cells[at]]] : [];
  });
}
