/** Turns ruled grids into tables: it assigns each item to a cell, and names each control by its headings. */
import type { Cell, Group, Table } from '../../document.js';
import { bottomOf, middleOf, rightOf, union } from '../boxes.js';
import { distinct, isNear, NEAR } from './bands.js';
import { type CellItem, type ClassifiedCell, filled, gapBetween, inOrder } from './cell-contents.js';
import { isRuling, RuledCells } from './cells.js';
import { holdsValue, isSwitch } from './controls.js';
import { findGrids, type Grid } from './grids.js';
import { mapDefined } from './lists.js';
import { isUndescribedPicture, tagIn } from './names.js';
import { isLevel } from './nearby-captions.js';
import type { ReadingBlock } from './order.js';
import { oneLine } from './phrases.js';
import { countUpTo } from './rules.js';

/** A cell with its row and column. The heading's rows and the body's rows are numbered separately. */
interface Slot {
  readonly cell: ClassifiedCell;
  readonly row: number;
  readonly rowSpan: number;
  readonly column: number;
  readonly columnSpan: number;
}

/** In characters. */
const LONGEST_HEADING = 60;

/** The tables that the groups outside `blocks` form. */
export function gridBlocks(
  groups: readonly Group[],
  ruled: RuledCells,
  blocks: readonly ReadingBlock[],
): ReadingBlock[] {
  const taken = new Set(blocks.flatMap(({ members }) => [...members.keys()]));
  const blocksIn = (cells: RuledCells): ReadingBlock[] =>
    findGrids(groups, cells, (index) => !taken.has(index)).map((grid) => gridBlock(grid, groups));
  const found = blocksIn(ruled);
  // Some grids have no lines but the borders of their fields.
  const framed = new Set(groups.filter(isFramedField));
  for (const { members } of [...blocks, ...found])
    for (const index of members.keys()) framed.delete(groups[index] as Group);
  if (framed.size < 4) return found;
  for (const { members } of found) for (const index of members.keys()) taken.add(index);
  return [...found, ...blocksIn(new RuledCells(groups, (group) => framed.has(group) || isRuling(group)))];
}

function isFramedField({ role, drawings: [frame] }: Group): boolean {
  return (role === 'field' || role === 'choice') && frame?.kind === 'rectangle' && frame.stroke !== undefined;
}

function gridBlock(grid: Grid, groups: readonly Group[]): ReadingBlock {
  const textOf = ({ cellItems }: ClassifiedCell): string =>
    oneLine(
      mapDefined(inOrder(cellItems), ({ index, isControl }) => (isControl ? undefined : groups[index]?.value)).join(
        ' ',
      ),
    );
  const heading = slotsOf(
    withInputCaptionsMerged(grid).flatMap((cell) => unstacked(cell, grid.edges)),
    grid.edges,
  );
  const body = slotsOf(grid.body, grid.edges);
  const headingNames = namesOfHeading(heading, textOf);
  const textsOver = (slots: readonly Slot[]): string[] => {
    const levels = grid.edges.slice(1).map((): string[] => []);
    for (const slot of slots) {
      for (const level of levels.slice(slot.column, slot.column + slot.columnSpan))
        level.push(headingNames.get(slot) ?? '');
    }
    return levels.map((texts) => oneLine(texts.join(' ')));
  };
  // A spanning heading cell with its own field is that field's caption, not a heading of the columns below.
  const printed = heading.filter(({ cell, columnSpan }) => cell.kind !== 'captioned' || columnSpan === 1);
  // A sentence over several columns that have headings of their own is an instruction, which names leave out.
  const isInstruction = (slot: Slot): boolean =>
    slot.columnSpan > 2 &&
    (headingNames.get(slot)?.length ?? 0) > LONGEST_HEADING &&
    heading.some(({ row, column }) => row > slot.row && column === slot.column);
  const [captions, columns] = [textsOver(printed), textsOver(printed.filter((slot) => !isInstruction(slot)))];
  const first = groups[heading.find(({ cell }) => cell.cellItems.length > 0)?.cell.cellItems[0]?.index ?? 0];
  const title = grid.title ? textOf(grid.title) : '';
  // Text that starts with a symbol is a footnote of the grid above, not a title.
  const name = /^[\p{L}\p{N}]/u.test(title) ? title : summaryOf(columns);
  const table: Table = { ref: `${first?.ref}#grid`, name, columns, ruled: true };

  const members = new Map<number, Partial<Group>>();
  const add = (
    { cell: { cellItems }, column, rowSpan, columnSpan }: Slot,
    place: Partial<Cell>,
    name: string,
    caption = name,
  ): void => {
    if (cellItems.length === 0) return;
    const cell: Cell = { table, row: 0, column, ...place };
    const cells = [rowSpan * columnSpan > 1 ? { ...cell, rowSpan, columnSpan } : cell];
    for (const cellItem of inOrder(cellItems)) {
      const group = groups[cellItem.index] as Group;
      const printedCaption = holdsValue(group) && (cellItem.hasWords ? oneLine(group.name) : withoutCounts(caption));
      members.set(
        cellItem.index,
        Object.assign(namesOf(cellItem, cellItems, name, groups), { cells }, printedCaption && { printedCaption }),
      );
    }
  };
  for (const slot of heading) add(slot, { level: slot.row }, headingNames.get(slot) ?? '');

  const isTextTable = grid.body.every(({ kind }) => kind === 'text' || kind === 'empty');
  const rowCount = (body.at(-1)?.row ?? 0) + 1;
  /** For each row: the text of its headings, and the first column after them. */
  const rowHeadings: { text: string; end: number }[] = [];
  for (const slot of body) {
    const { cell, row, rowSpan, column, columnSpan } = slot;
    // An input beside several rows, such as their year, stands before their headings.
    const mayLead = cell.kind === 'text' || (cell.kind === 'input' && column === 0 && rowSpan > 1);
    const isFirst = mayLead && column === (isTextTable ? 0 : (rowHeadings[row]?.end ?? 0));
    // A cell that spans all rows does not distinguish them, so it is no row heading.
    const headsRow = isFirst && cell.kind === 'text' && rowSpan < rowCount;
    for (let at = row; isFirst && at < row + rowSpan; at++)
      rowHeadings[at] = {
        text: oneLine(`${rowHeadings[at]?.text ?? ''} ${headsRow ? textOf(cell) : ''}`),
        end: column + columnSpan,
      };
    const ofRow = isTextTable ? undefined : rowHeadings[row]?.text;
    const place = headsRow ? { row: row + 1, headsRow } : { row: row + 1 };
    add(slot, place, listOf(columns[column], ofRow || `${row + 1}`), listOf(captions[column], ofRow));
  }
  return { box: [...grid.heading, ...grid.body].map(({ box }) => box).reduce(union), members };
}

/** Removes the `(1)`, `(2)` that `namesOfHeading` adds, since they are not printed on the form. */
const withoutCounts = (caption: string): string =>
  !caption.includes('(') ? caption : caption.replaceAll(/ ?\(\d+\)(?=,|$)/g, '');

const listOf = (a = '', b = ''): string => (a && b ? `${a}, ${b}` : a || b);

/** The name of a table without a title: its first three column headings. */
function summaryOf(columns: readonly string[]): string {
  const named = columns.filter(Boolean);
  return named.slice(0, 3).join(', ') + (named.length > 3 ? ', …' : '');
}

/** Merges a heading label that starts in mid-column with the input cell to its right, whose caption it is. */
function withInputCaptionsMerged({ heading, edges }: Grid): ClassifiedCell[] {
  const cells = new Set(heading);
  for (const stub of heading) {
    const { box } = stub;
    if (stub.kind !== 'text' || edges.some((edge) => isNear(edge, box.x))) continue;
    const next = heading.find((cell) => isNear(cell.box.x, rightOf(box)) && isNear(cell.box.y, box.y));
    if (next?.kind !== 'input') continue;
    cells.delete(stub);
    cells.delete(next);
    cells.add(filled(next.box, [...stub.cellItems, ...next.cellItems]));
  }
  return [...cells];
}

/** Splits a heading over several columns, where no rule divides its upper words from those of each column beneath. */
function unstacked(cell: ClassifiedCell, edges: readonly number[]): ClassifiedCell[] {
  const { box, kind, cellItems } = cell;
  const inner = edges.filter((edge) => edge > box.x + NEAR && edge < rightOf(box) - NEAR);
  if (kind !== 'text' || inner.length === 0 || cellItems.length <= inner.length) return [cell];
  const columnOf = ({ box: ink }: CellItem): number => countUpTo(inner, middleOf(ink));
  const columns = [box.x, ...inner].map((_, column) => cellItems.filter((each) => columnOf(each) === column));
  // The lower level starts at the first line that has words in every column.
  const top = Math.max(...columns.map((items) => Math.min(...items.map(({ box: ink }) => ink.y)))) - 2;
  const isLower = ({ box: ink }: CellItem): boolean => ink.y >= top;
  const crosses = ({ box: ink }: CellItem): boolean =>
    inner.some((edge) => ink.x < edge - NEAR && rightOf(ink) > edge + NEAR);
  const lower = columns.map((items) => items.filter(isLower));
  if (lower.some((items) => items.length === 0 || items.some(crosses))) return [cell];
  const upper = cellItems.filter((each) => !isLower(each));
  const y = upper.length > 0 ? Math.max(top, box.y + NEAR + 1) : box.y;
  const cells = lower.map((items, column) => {
    const x = inner[column - 1] ?? box.x;
    return filled({ x, y, width: (inner[column] ?? rightOf(box)) - x, height: bottomOf(box) - y }, items);
  });
  return upper.length > 0 ? [filled({ ...box, height: y - box.y }, upper), ...cells] : cells;
}

/** Gives each cell its row and column, in row order. Cells that get the same row and column are merged. */
function slotsOf(cells: readonly ClassifiedCell[], edges: readonly number[]): Slot[] {
  const tops = distinct(cells.map(({ box }) => box.y));
  const slots = cells.map((cell): Slot => {
    const { box } = cell;
    const row = countUpTo(tops, box.y) - 1;
    const column = Math.max(0, Math.min(edges.length - 1, countUpTo(edges, box.x + NEAR)) - 1);
    const rowSpan = Math.max(1, countUpTo(tops, bottomOf(box) - NEAR - 1) - row);
    const columnSpan = Math.max(1, Math.min(edges.length - 1, countUpTo(edges, rightOf(box) - NEAR - 1)) - column);
    return { cell, row, rowSpan, column, columnSpan };
  });
  const kept: Slot[] = [];
  /** For each column, the position in `kept` of the last slot that covers it. */
  const covering: number[] = [];
  for (const slot of slots.sort((a, b) => a.row - b.row || a.cell.box.x - b.cell.box.x)) {
    const end = slot.column + slot.columnSpan;
    const at = covering
      .slice(slot.column, end)
      .find((each) => kept[each] && kept[each].row + kept[each].rowSpan > slot.row);
    const owner = kept[at ?? -1];
    if (owner && at !== undefined)
      kept[at] = { ...owner, cell: filled(owner.cell.box, [...owner.cell.cellItems, ...slot.cell.cellItems]) };
    else {
      for (let column = slot.column; column < end; column++) covering[column] = kept.length;
      kept.push(slot);
    }
  }
  return kept;
}

/** Names each heading cell. Headings that are inputs are numbered after the caption before them: Day (1), Day (2). */
function namesOfHeading(heading: readonly Slot[], textOf: (cell: ClassifiedCell) => string): Map<Slot, string> {
  const names = new Map<Slot, string>();
  let [caption, count] = ['', 0];
  for (const [at, slot] of heading.entries()) {
    const { cell, row } = slot;
    if (heading[at - 1]?.row !== row) [caption, count] = ['', 0];
    if (cell.kind !== 'input') [caption, count] = [textOf(cell), 0];
    const startsRun =
      cell.kind === 'captioned' && heading[at + 1]?.row === row && heading[at + 1]?.cell.kind === 'input';
    names.set(slot, cell.kind === 'input' || startsRun ? `${caption} (${++count})`.trim() : caption);
  }
  return names;
}

/** The name of an item in a cell. A control is named by the headings, and by its label in the cell if it has one. */
function namesOf(
  cellItem: CellItem,
  all: readonly CellItem[],
  headings: string,
  groups: readonly Group[],
): Partial<Group> {
  const group = groups[cellItem.index] as Group;
  const { name, value, role, ref, hasOnlyHelp } = group;
  if (isUndescribedPicture(group)) return { role: 'decoration' };
  if (!cellItem.isControl || role === 'button')
    return { name: name || value.trim() || (role === 'button' ? headings : tagIn(ref)) };
  if (cellItem.hasWords) return { name };
  if (all.length === 1) return { name: headings };
  if (name && !hasOnlyHelp && all.some((other) => other !== cellItem && other.isControl)) return { name };
  // A field's label is best on its own line, however many fields stand between.
  const { box } = cellItem;
  const gap = ({ box: ink }: CellItem): number =>
    gapBetween(ink, box) / (!isSwitch(group) && ink.x < box.x && isLevel(ink, box) ? 1000 : 1);
  const [label] = all.filter(({ isControl, hasWords }) => hasWords && !isControl).sort((a, b) => gap(a) - gap(b));
  const words = oneLine(groups[label?.index ?? -1]?.value ?? '');
  return { name: headings.includes(words) ? headings : `${headings}: ${words}` };
}
