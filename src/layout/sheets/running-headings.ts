import type { Box, Group, Sheet } from '../../document.js';
import { bottomOf, rightOf, union } from '../boxes.js';
import type { DrawnPage } from '../page.js';
import { clipped, transformed, withGroupsAround } from './transforms.js';

/** A table's column headings, with their rules and shading, to repeat on each sheet on which the table continues. */
export interface RunningHeading {
  readonly height: number;
  /** The y of the table's first row, and of its last. */
  readonly first: number;
  readonly last: number;
  readonly groups: readonly Group[];
}

/** In pixels: a rule this close above the labels is part of the heading. */
const REACH = 16;

export function runningHeadings({ groups, rows }: DrawnPage, sheetHeight: number): RunningHeading[] {
  if (rows.length === 0) return [];
  const tables = new Map<string, { labels: Group[]; first: number; last: number }>();
  for (const group of groups) {
    const cell = group.cells?.[0];
    if (!cell || cell.table.ruled) continue;
    const table = tables.get(cell.table.ref) ?? { labels: [], first: Number.POSITIVE_INFINITY, last: 0 };
    tables.set(cell.table.ref, table);
    if (cell.row === 0) table.labels.push(group);
    else [table.first, table.last] = [Math.min(table.first, group.box.y), Math.max(table.last, group.box.y)];
  }

  return [...tables.values()].flatMap(({ labels, first: firstCell, last }) => {
    if (labels.length === 0) return [];
    const area = labels.map(({ box }) => box).reduce(union);
    const first = rows.findLast(({ y, height }) => y <= firstCell && firstCell < y + height)?.y ?? firstCell;
    const isAround = ({ role, box }: Group): boolean =>
      role === 'decoration' && box.y < first && bottomOf(box) > area.y - REACH && isNear(box, area);
    const shown = groups.filter((group) => labels.includes(group) || (isAround(group) && group.drawings.length > 0));
    const top = shown.reduce((least, { box: { y } }) => (y >= area.y - REACH ? Math.min(least, y) : least), Infinity);
    if (first <= top || first - top > sheetHeight / 4) return [];
    return { height: first - top, first, last, groups: shown.map((group) => clipped(group, top, first)) };
  });
}

function isNear(box: Box, area: Box): boolean {
  return box.x < rightOf(area) + 4 * REACH && rightOf(box) > area.x - 4 * REACH;
}

/** The heading of the table that continues at `y`, if any. */
export function headingAt(headings: readonly RunningHeading[], y: number): RunningHeading | undefined {
  return headings.find(({ first, last }) => first < y && y <= last);
}

/** Adds the heading just above the sheet's window. */
export function withHeading(sheet: Sheet, { first, groups }: RunningHeading): Sheet {
  const down = { scaleX: 1, scaleY: 1, left: 0, top: sheet.window.y - first };
  const order = (group: Group): number => group.cells?.[0]?.column ?? -1;
  const moved = groups.map((group) => transformed(group, down)).sort((a, b) => order(a) - order(b));
  return withGroupsAround(sheet, moved, []);
}
