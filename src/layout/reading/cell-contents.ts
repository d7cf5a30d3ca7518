/** Assigns a page's items to its ruled cells, and classifies each cell by its contents. */
import type { Box, Group } from '../../document.js';
import { bottomOf, rightOf } from '../boxes.js';
import { NEAR } from './bands.js';
import type { RuledCells } from './cells.js';
import { hasBuiltInLabel } from './controls.js';
import { concatenated } from './lists.js';
import { textBoundsOf } from './phrases.js';

export interface CellItem {
  /** Its index among the page's groups. */
  readonly index: number;
  /** For a label, the bounds of its text. */
  readonly box: Box;
  readonly isControl: boolean;
  /** True for a label with more than a unit or a symbol, and for a control with a built-in label. */
  readonly hasWords: boolean;
}

/** An `input` cell has controls and no caption. A `captioned` cell has both. */
type CellKind = 'empty' | 'text' | 'input' | 'captioned';

export interface ClassifiedCell {
  readonly box: Box;
  readonly kind: CellKind;
  readonly cellItems: readonly CellItem[];
}

/** In pixels: the assumed height of a tall item's first line. */
const LINE_HEIGHT = 24;

/**
 * The items in each ruled cell. `isFree` selects the groups that are in no table yet. `containers` are the cells that
 * have other cells inside them.
 */
export function itemsByCell(groups: readonly Group[], ruled: RuledCells, isFree: (index: number) => boolean) {
  const cellItems = new Map<Box, CellItem[]>();
  const containers = new Set<Box>();
  groups.forEach((group, index) => {
    const { role } = group;
    if (role === 'decoration' || !isFree(index)) return;
    const isControl = role !== 'text' && role !== 'heading' && role !== 'image';
    const box = (!isControl && textBoundsOf(group)) || group.box;
    let cell = ruled.cellOf(box);
    // An item that spans several cells belongs to none of them.
    if (!cell || box.height > 2 * cell.height || box.width > 2 * cell.width) return;
    const outer = isControl ? ruled.cellAt(cell.x + NEAR, cell.y - NEAR) : undefined;
    if (outer && bottomOf(outer) > cell.y + NEAR) {
      // A cell with no neighbours is just a frame around the control.
      const y = cell.y + NEAR;
      if (ruled.cellAt(cell.x - NEAR, y) === outer && ruled.cellAt(rightOf(cell) + NEAR, y) === outer) cell = outer;
      else containers.add(outer);
    } else if (outer) {
      const around = ruled.cellAt(outer.x + NEAR, outer.y - NEAR);
      if (around && bottomOf(around) > cell.y + NEAR) containers.add(around);
    }
    const hasWords = isControl ? hasBuiltInLabel(group) : /\p{L}{2}|\p{Lo}/u.test(group.value);
    const cellItem = { index, box, isControl, hasWords };
    if (!cellItems.get(cell)?.push(cellItem)) cellItems.set(cell, [cellItem]);
  });
  return { cellItems, containers };
}

/** A cell's items in reading order. Lines are found by overlap, because headings use small, closely spaced type. */
export function inOrder(cellItems: readonly CellItem[]): readonly CellItem[] {
  if (cellItems.length < 2) return cellItems;
  const lines: CellItem[][] = [];
  let end = -Infinity;
  for (const cellItem of cellItems.toSorted((a, b) => a.box.y - b.box.y)) {
    const { y, height } = cellItem.box;
    const middle = y + Math.min(height, LINE_HEIGHT) / 2;
    if (middle > end) {
      lines.push([]);
      end = y + Math.min(height, LINE_HEIGHT);
    }
    lines.at(-1)?.push(cellItem);
  }
  return concatenated(lines.map((line) => line.sort((a, b) => a.box.x - b.box.x)));
}

export function filled(box: Box, cellItems: readonly CellItem[] = []): ClassifiedCell {
  let kind: CellKind = cellItems.length === 0 ? 'empty' : 'text';
  if (cellItems.some(({ isControl }) => isControl))
    kind = cellItems.some(({ hasWords }) => hasWords) ? 'captioned' : 'input';
  return { box, kind, cellItems };
}

export const countOf = (cells: readonly ClassifiedCell[], kind: CellKind): number =>
  cells.reduce((count, cell) => count + +(cell.kind === kind), 0);

/**
 * Splits a row of tall cells into the rows that their items form without rules between them. All labels above the first
 * control count as one row.
 */
export function unruledRows(cells: readonly ClassifiedCell[]): ClassifiedCell[][] {
  // The boxes of fields in neighbouring rows often overlap a little.
  const inset = ({ height }: Box): number => Math.min(6, height / 4);
  const all = cells.flatMap(({ cellItems }, column) => cellItems.map((cellItem) => ({ cellItem, column })));
  const rows: { top: number; columns: CellItem[][] }[] = [];
  let [reach, hasControl] = [-Infinity, false];
  for (const { cellItem, column } of all.sort((a, b) => a.cellItem.box.y - b.cellItem.box.y)) {
    const { box, isControl } = cellItem;
    if (rows.length === 0 || (box.y + inset(box) >= reach && (hasControl || isControl)))
      rows.push({ top: box.y, columns: cells.map(() => []) });
    rows.at(-1)?.columns[column]?.push(cellItem);
    reach = Math.max(reach, bottomOf(box) - inset(box));
    hasControl ||= isControl;
  }
  return rows.map(({ top, columns }, row) =>
    cells.map(({ box }, column) => {
      const y = row === 0 ? box.y : top;
      return filled({ ...box, y, height: (rows[row + 1]?.top ?? bottomOf(box)) - y }, columns[column]);
    }),
  );
}

/** The distance between two boxes. */
export function gapBetween(a: Box, b: Box): number {
  return Math.hypot(Math.max(0, a.x - rightOf(b), b.x - rightOf(a)), Math.max(0, a.y - bottomOf(b), b.y - bottomOf(a)));
}
