import type { Drawing, Group, TextLine } from '../../document.js';
import { bottomOf } from '../boxes.js';
import type { DrawnPage } from '../page.js';
import { countUpTo } from '../reading/index.js';
import { headingAt, type RunningHeading } from './running-headings.js';

type Interval = [top: number, bottom: number];

/** The largest share of a sheet that may stay empty to avoid cutting an item or a line. */
const MOST_WASTE = 0.4;
/** In pixels: how much table rows may overlap, as they do with a negative `rowpadding`. */
const ROW_OVERLAP = 10;

const heightOf = (line: TextLine): Interval => [line.y - 0.85 * line.size, line.y + 0.22 * line.size];

/** The y at which each sheet starts, and at which the last ends. Cuts go between items, or else between lines. */
export function chooseCuts(
  { groups, extent, rows }: DrawnPage,
  sheetHeight: number,
  headings: readonly RunningHeading[],
): number[] {
  const content = groups.filter(({ role }) => role !== 'decoration');
  const boxesOf = (some: readonly Group[]): Interval[] =>
    some.filter(({ box }) => box.height < sheetHeight * MOST_WASTE).map(({ box }) => [box.y, bottomOf(box)]);
  const lines = content.flatMap(({ drawings }) => drawings.filter((drawing) => drawing.kind === 'text').map(heightOf));
  // Adjacent items share a border, so the merges below allow a small overlap.
  const whole = rows.filter(({ height }) => height <= sheetHeight).map((row): Interval => [row.y, bottomOf(row)]);
  // A table's heading stays with its first row.
  for (const { first, height } of headings) whole.push([first - height, first + ROW_OVERLAP + 1]);
  const inContent = merge([...boxesOf(content), ...lines, ...whole], 2);
  const decorations = boxesOf(groups.filter(({ role }) => role === 'decoration'));
  const gaps = [merge([...inContent, ...decorations], 2), inContent].map(gapFinder);
  const [gapInRows, gapInLines] = [gapFinder(merge(whole, ROW_OVERLAP)), gapFinder(merge(lines, 0))];

  const cuts = [extent.y];
  for (let top = extent.y; ; cuts.push(top)) {
    const room = sheetHeight - (headingAt(headings, top)?.height ?? 0);
    if (bottomOf(extent) - top <= room) break;
    const limit = Math.floor(top + room);
    const betweenLines = gapInLines(limit);
    const wastesLittle = (cut: number): boolean => cut >= limit - sheetHeight * MOST_WASTE;
    // A table row that fits on a sheet is never cut, however much space that wastes.
    const rowTop = gapInRows(limit);
    const betweenRows = rowTop > top && rowTop < limit ? gapInLines(rowTop) : undefined;
    const betweenItems = gaps.map((gapBefore) => gapBefore(limit)).find(wastesLittle);
    const cut = betweenItems ?? (betweenRows && betweenRows > top ? betweenRows : undefined);
    top = Math.max(top + 1, cut ?? (wastesLittle(betweenLines) ? betweenLines : limit));
  }
  return [...cuts, bottomOf(extent)];
}

/** Returns a function that moves a y up to the top of the interval that contains it, if there is one. */
function gapFinder(intervals: readonly Interval[]): (limit: number) => number {
  const tops = intervals.map(([top]) => top);
  return (limit) => {
    const block = intervals[countUpTo(tops, limit) - 1];
    return block && block[1] > limit ? Math.floor(block[0]) : limit;
  };
}

function merge(intervals: readonly Interval[], slack: number): Interval[] {
  const merged: Interval[] = [];
  for (const [top, bottom] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && top < last[1] - slack) last[1] = Math.max(last[1], bottom);
    else merged.push([top, bottom]);
  }
  return merged;
}

/** Assigns the page's groups to its sheets. A group that crosses a cut is split, with each line on one sheet. */
export function distribute(page: DrawnPage, cuts: readonly number[]): { groups: Group[]; readingOrder: Group[] }[] {
  const tops = cuts.slice(0, -1);
  const parts = tops.map(() => ({ groups: [] as Group[], readingOrder: [] as Group[] }));
  const partAt = (y: number): number => Math.max(0, countUpTo(tops, y) - 1);
  const pieces = new Map<Group, [number, Group][]>();

  for (const group of page.groups) {
    const { box } = group;
    // A row that overlaps the next sheet only by its edge is not split.
    const reach = group.cells && !group.cells[0]?.table.ruled ? Math.min(ROW_OVERLAP, box.height / 4) : 1;
    const [first, last] = [partAt(box.y), partAt(Math.max(box.y, bottomOf(box) - reach))];
    if (first === last) {
      parts[first]?.groups.push(group);
      continue;
    }
    const own = split(group, first, last, partAt);
    for (const [at, piece] of own) parts[at]?.groups.push(piece);
    pieces.set(group, own);
  }
  for (const group of page.readingOrder) {
    for (const [at, piece] of pieces.get(group) ?? [[partAt(group.box.y), group] as const])
      if (piece.role !== 'decoration') parts[at]?.readingOrder.push(piece);
  }
  return parts;
}

function split(group: Group, first: number, last: number, partAt: (y: number) => number): [number, Group][] {
  const bySheet: Drawing[][] = Array.from({ length: last - first + 1 }, () => []);
  const clamped = (y: number): number => Math.min(last, Math.max(first, partAt(y))) - first;
  for (const drawing of group.drawings) {
    const [top, bottom] =
      drawing.kind === 'text'
        ? [drawing.y - drawing.size / 3, drawing.y - drawing.size / 3]
        : 'box' in drawing
          ? [drawing.box.y, bottomOf(drawing.box)]
          : [group.box.y, bottomOf(group.box)];
    for (let at = clamped(top); at <= clamped(bottom); at++) bySheet[at]?.push(drawing);
  }

  const hasText = group.drawings.some(({ kind }) => kind === 'text');
  // A label's name is its text, so each piece is named by its own part of the text.
  const isOwnName = /^(text|heading)$/.test(group.role) && group.name.trim() === group.value.trim();
  return bySheet.map((drawings, at) => {
    const lines = drawings.filter((drawing) => drawing.kind === 'text');
    const isRead = hasText ? lines.length > 0 : at === 0;
    const value = lines
      .flatMap((line) => (line.part === 'value' ? line.text + line.joiner : []))
      .join('')
      .trimEnd();
    const name = isOwnName ? value : group.name;
    const role = isRead ? group.role : 'decoration';
    return [first + at, { ...group, drawings, name, value: group.type === 'list' ? group.value : value, role }];
  });
}
