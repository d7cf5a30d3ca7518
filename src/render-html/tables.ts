import type { Block, TableCell, TablePart, TableRow } from '../layout/index.js';
import type { CellView, EntryView, RowView, TableView } from './view.js';
import { hasFrame } from './view-cache.js';

/** `entriesIn` builds the content of a cell, and gets the heading of its column. */
export function tableView(
  { table: { ref, name, columns, ruled }, rows }: TablePart,
  entriesIn: (blocks: readonly Block[], heading?: string) => EntryView[],
): TableView {
  const headings = columns.map((column) => ({ name: column, entries: [] as EntryView[] }));
  const printed = rows.filter(({ isHeading }) => isHeading);
  const levels = printed.length > 0 ? printed : [{ cells: columns.map((_, column) => ({ ...EMPTY_CELL, column })) }];
  const headingRows = levels.map(({ cells }, level) => ({
    blank: false,
    cells: cells.map((cell) => {
      const entries = entriesIn(cell.blocks, ruled && columns[cell.column]);
      headings[cell.column]?.entries.push(...entries);
      const hasLabel = ruled ? cell.blocks.some(isLabel) : entries.length > 0;
      const unprinted = hasLabel || level + cell.rowSpan < levels.length ? '' : (columns[cell.column] ?? '');
      return cellView(cell, entries, hasLabel || unprinted ? 'col' : undefined, unprinted);
    }),
  }));
  const body = rows
    .filter(({ isHeading }) => !isHeading)
    .map(
      (row): RowView => ({
        blank: isBlank(row, columns.length),
        cells: row.cells.map((cell) =>
          cellView(cell, entriesIn(cell.blocks, columns[cell.column]), cell.headsRow ? 'row' : undefined),
        ),
      }),
    );
  return { kind: 'table', ref, name, headings, headingRows, rows: body };
}

const EMPTY_CELL: TableCell = { blocks: [], column: 0, columnSpan: 1, rowSpan: 1, headsRow: false };

function cellView(
  { columnSpan, rowSpan }: TableCell,
  entries: readonly EntryView[],
  scope: CellView['scope'],
  name = '',
): CellView {
  return {
    entries,
    scope,
    name,
    columnSpan: columnSpan > 1 ? columnSpan : undefined,
    rowSpan: rowSpan > 1 ? rowSpan : undefined,
  };
}

const isLabel = (block: Block): boolean => 'role' in block && (block.role === 'text' || block.role === 'heading');

/**
 * Whether none of a row's inputs is filled in. Fields with a cached view count as empty here, and `withFields` corrects
 * that when it adds their values. A row that shares a cell with another is never blank.
 */
function isBlank({ cells }: TableRow, columns: number): boolean {
  const isUnused = (block: Block, { headsRow }: TableCell): boolean => {
    if ('table' in block || block.role === 'image' || block.role === 'button') return false;
    // A number in a label may be a computed value, unless it only counts the rows.
    if (isLabel(block)) return !(headsRow ? /\p{L}/u : /[\p{L}\p{N}]/u).test(block.value);
    return block.checked === undefined ? hasFrame(block) || block.value === '' : !block.checked;
  };
  return (
    cells.every((cell) => cell.rowSpan === 1 && cell.blocks.every((block) => isUnused(block, cell))) &&
    cells.some(({ blocks }) => !blocks.every(isLabel)) &&
    cells.reduce((count, { columnSpan }) => count + columnSpan, 0) === columns
  );
}
