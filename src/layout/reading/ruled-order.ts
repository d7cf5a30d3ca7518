/** Orders a page by its rules: bands from top to bottom, and within a band the blocks from left to right. */
import type { Box, Group } from '../../document.js';
import { bottomOf, rightOf, union } from '../boxes.js';
import { distinct, isNear, NEAR } from './bands.js';
import type { RuledCells } from './cells.js';
import { concatenated } from './lists.js';
import type { Phrase } from './phrases.js';

/** The unit of reading order: a phrase, an item, or a caption with its items. */
export interface Unit {
  readonly box: Box;
  readonly members: readonly number[];
  /** Set only for a phrase that is not a caption. */
  readonly text?: string;
  readonly phrase?: Phrase;
}

export interface Passage {
  readonly units: readonly Unit[];
  /** The same object for all passages of a block that stands beside another. */
  readonly block: object | undefined;
}

/** A ruled cell with its units, or a single unit outside any cell. */
interface Area {
  readonly box: Box;
  readonly units: Unit[];
  readonly isCell: boolean;
}

/** The lists of areas that were found to be blocks, side by side with others. */
type Blocks = Set<readonly Area[]>;

/** The recursion limit. Real forms nest their blocks less deeply. */
const DEEPEST = 16;
/** Items whose first lines lie this close, in pixels, stand in one row. */
export const ROW_HEIGHT = 9;

export function rowsOf<T extends { readonly box: Box }>(units: readonly T[]): T[][] {
  if (units.length === 1) return [[...units]];
  const middleOf = ({ box }: T): number => box.y + Math.min(box.height, 2 * ROW_HEIGHT) / 2;
  const rows: T[][] = [];
  for (const unit of units.toSorted((a, b) => middleOf(a) - middleOf(b))) {
    const row = rows.at(-1);
    if (row?.[0] && middleOf(unit) <= middleOf(row[0]) + ROW_HEIGHT) row.push(unit);
    else rows.push([unit]);
  }
  return rows.map((row) => row.sort((a, b) => a.box.x - b.box.x));
}

/** Splits a page's units into passages, in reading order. The units within a passage are not yet sorted. */
export function ruledPassages(units: readonly Unit[], ruled: RuledCells, groups: readonly Group[]): Passage[] {
  const areas = new Map<Box, Area>();
  for (const unit of units) {
    const cell = ruled.cellOf(unit.box);
    // A table, or a text that crosses a rule, is an area of its own.
    const isInside = cell && unit.box.height <= cell.height + 2 * NEAR && unit.box.width <= 1.5 * cell.width;
    const box = isInside ? cell : unit.box;
    if (!areas.get(box)?.units.push(unit)) areas.set(box, { box, units: [unit], isCell: !!cell });
  }

  const beside: Blocks = new Set();
  const read = (all: readonly Area[], depth: number, outer?: object): Passage[] => {
    const block = outer ?? (beside.has(all) ? all : undefined);
    if (all.length === 1 || !all.some(({ isCell }) => isCell))
      return [{ block, units: concatenated(all.map((area) => area.units)) }];
    const bands =
      depth < DEEPEST ? withParallelBlocks(joined(cut(all, 'y'), areOutsideCells), groups, beside) : undefined;
    let parts = bands ? withBlocks(withTitledBlocks(bands, beside), beside) : [all];
    if (parts.length === 1 && depth < DEEPEST) {
      const numbered = byNumbers(all, groups);
      if (numbered) return numbered.map(({ units }) => ({ block, units }));
      const apart = joined(cut(all, 'x'), areOutsideCells);
      const columns = joined(apart, formRows, (run) => [merged(run)]);
      const blocks = joined(columns, shareRule);
      parts = blocks.length > 1 ? blocks : columns;
      if (blocks.length === 2 && blocks.every((side) => cut(side, 'y').length > 2))
        for (const side of blocks) beside.add(side);
    }
    if (parts.length > 1 || parts[0]?.length === 1)
      return concatenated(parts.map((part) => read(part, depth + 1, block)));
    // No straight cut is possible: the cells are nested in the largest one, or interlock.
    const largest = all.reduce((a, b) => (b.box.width * b.box.height > a.box.width * a.box.height ? b : a));
    const asUnit = ({ box, units: held }: Area): Unit => ({
      box,
      members: rowsOf(held).flatMap((row) => row.flatMap(({ members }) => members)),
    });
    return [{ block, units: all.flatMap((area) => (area === largest || !area.isCell ? area.units : asUnit(area))) }];
  };
  return read([...areas.values()], 0);
}

/** Splits areas at every gap along the axis that none of them crosses. */
function cut(areas: readonly Area[], axis: 'x' | 'y'): Area[][] {
  const endOf = axis === 'x' ? rightOf : bottomOf;
  const parts: Area[][] = [];
  let reach = -Infinity;
  for (const area of areas.toSorted((a, b) => a.box[axis] - b.box[axis])) {
    if (area.box[axis] >= reach - NEAR) parts.push([]);
    parts.at(-1)?.push(area);
    reach = Math.max(reach, endOf(area.box));
  }
  return parts;
}

/** Merges adjacent parts that `belong` together, and applies `finish` to each merged part. */
function joined(
  parts: readonly Area[][],
  belong: (a: readonly Area[], b: readonly Area[]) => boolean,
  finish = (areas: Area[]): Area[] => areas,
): Area[][] {
  const runs: Area[][][] = [];
  for (const [at, part] of parts.entries()) {
    if (at === 0 || !belong(parts[at - 1] ?? [], part)) runs.push([]);
    runs.at(-1)?.push(part);
  }
  return runs.map((run) => (run.length > 1 ? finish(concatenated(run)) : (run[0] as Area[])));
}

function merged(areas: readonly Area[]): Area {
  return { box: areas.map(({ box }) => box).reduce(union), units: areas.flatMap(({ units }) => units), isCell: true };
}

const areOutsideCells = (a: readonly Area[], b: readonly Area[]): boolean => ![...a, ...b].some(({ isCell }) => isCell);

/** Whether a horizontal rule continues from one column of cells into the next. */
function shareRule(a: readonly Area[], b: readonly Area[]): boolean {
  const [left, right] = [a, b].map((areas) =>
    cut(areas, 'y').flatMap(([first], at) => (at > 0 && first ? first.box.y : [])),
  );
  const tops = [...(left ?? []), ...(right ?? [])];
  return distinct(tops).length < tops.length;
}

/**
 * Whether two tall cells form rows: the left has only text or only controls, and each line has a control on the right.
 */
function formRows(a: readonly Area[], b: readonly Area[]): boolean {
  const [left, right] = [a[0]?.units ?? [], b[0]?.units ?? []];
  const isBare = ({ text, members }: Unit): boolean => text === undefined && members.length === 1;
  if (a.length + b.length > 2 || !(left.every(isBare) || left.every(({ text }) => text !== undefined))) return false;
  const controls = new Set(right.filter(({ text }) => text === undefined));
  const rows = rowsOf([...left, ...controls]).filter((row) => !row.every((unit) => controls.has(unit)));
  return rows.length > 1 && rows.every((row) => row.some((unit) => controls.has(unit)));
}

/**
 * Regroups a run of bands into the blocks on either side of a rule down their middle. The sides are separate blocks if
 * they have the same wording, as for two contacts, or if each in turn has a cell as tall as several of the other's.
 */
function withParallelBlocks(bands: readonly Area[][], groups: readonly Group[], beside: Blocks): Area[][] {
  if (bands.length < 2) return [...bands];
  const wordingOf = (side: readonly Area[]): string =>
    side
      .flatMap(({ units }) => units.flatMap(({ members }) => members))
      .flatMap((index) => (groups[index]?.type === 'label' ? groups[index].value.trim() : []))
      .sort()
      .join('\n');
  const halves = bands.map(halvesOf);
  const parts: Area[][] = [];
  for (let at = 0; at < bands.length; ) {
    const run: Halves[] = [];
    for (let next = halves[at]; next && isNear(next.x, run[0]?.x ?? next.x); next = halves[at + run.length])
      run.push(next);
    const wordings = run.length > 1 ? run.map(({ left, right }) => [wordingOf(left), wordingOf(right)]) : [];
    const unlike = wordings.findIndex(([left, right]) => left !== right);
    const alike = wordings[0]?.[0] ? (unlike < 0 ? run.length : unlike) : 0;
    const leans =
      wordings.length > 0 ? run.map(({ left, right }) => cut(left, 'y').length - cut(right, 'y').length) : [];
    // Numbered boxes are read by their numbers, which run across.
    const areUneven =
      leans.some((lean) => lean > 0) &&
      leans.some((lean) => lean < 0) &&
      wordings.flat().every((wording) => wording !== '' && !/^\d+[a-z]?\./m.test(wording));
    const count = alike > 1 ? alike : areUneven ? run.length : 0;
    if (count === 0) parts.push(bands[at] as Area[]);
    for (const side of count === 0 ? [] : (['left', 'right'] as const)) {
      const block = run.slice(0, count).flatMap((each) => each[side]);
      beside.add(block);
      parts.push(block);
    }
    at += count || 1;
  }
  return parts;
}

interface Halves {
  readonly x: number;
  readonly left: Area[];
  readonly right: Area[];
}

/** A band of cells, split at the rule that is nearest to its middle. Undefined if there is none near it. */
function halvesOf(band: readonly Area[]): Halves | undefined {
  if (band.length < 2 || !band.every(({ isCell }) => isCell)) return undefined;
  const { x: start, width } = band.map(({ box }) => box).reduce(union);
  const offsetOf = (x: number): number => Math.abs(x - start - width / 2);
  const [x] = cut(band, 'x')
    .map(([first]) => first?.box.x ?? start)
    .sort((a, b) => offsetOf(a) - offsetOf(b));
  if (x === undefined || offsetOf(x) > width / 10) return undefined;
  return { x, left: band.filter(({ box }) => box.x < x), right: band.filter(({ box }) => box.x >= x) };
}

/**
 * Regroups bands into side-by-side blocks where a band of titles has dividers that continue through the bands below.
 * Each block is then read to its end before the next.
 */
function withTitledBlocks(bands: readonly Area[][], beside: Blocks): Area[][] {
  const parts: Area[][] = [];
  for (let at = 0; at < bands.length; ) {
    const band = bands[at] as Area[];
    const areTitles =
      !beside.has(band) && band.every(({ isCell, units }) => isCell && units.every(({ text }) => text !== undefined));
    const titles = areTitles ? cut(band, 'x') : [];
    const boxes = titles.map((title) => title.map(({ box }) => box).reduce(union));
    const blockOf = ({ box }: Area): number =>
      boxes.findIndex((title) => box.x >= title.x - NEAR && rightOf(box) <= rightOf(title) + NEAR);
    const goesOn = (next: readonly Area[] | undefined): boolean =>
      !!next && !beside.has(next) && next.every((area) => area.isCell && blockOf(area) >= 0);
    let end = at + 1;
    while (titles.length > 1 && goesOn(bands[end])) end++;
    const below = bands.slice(at + 1, end).flat();
    const isCaptioned = ({ units }: Area): boolean => units.length > 1 || (units[0]?.members.length ?? 0) > 1;
    const blocks = boxes.map((): Area[] => []);
    for (const area of below) blocks[blockOf(area)]?.push(area);
    const isDivided = (block: readonly Area[], title: number): boolean =>
      block.some(({ box }) => !isNear(box.width, boxes[title]?.width ?? 0));
    // Plain columns under headings are not blocks: their rows are read across.
    if (end > at + 1 && (blocks.every(isDivided) || (end > at + 2 && below.every(isCaptioned)))) {
      for (const [title, block] of blocks.entries()) {
        const part = [...(titles[title] ?? []), ...block];
        beside.add(part);
        parts.push(part);
      }
    } else for (const each of bands.slice(at, end)) parts.push(each);
    at = end;
  }
  return parts;
}

/**
 * Regroups bands into a left and a right block. Two independent blocks may have rules at the same height by chance,
 * which would otherwise cut them into shared bands.
 */
function withBlocks(bands: readonly Area[][], beside: Blocks): Area[][] {
  const parts: Area[][] = [];
  let open: { left: Area[]; right: Area[]; x: number } | undefined;
  for (const band of bands) {
    const areCells = !beside.has(band) && band.every(({ isCell }) => isCell);
    const x = open?.x ?? 0;
    const isRight = ({ box }: Area): boolean => box.x >= x - NEAR;
    if (open && areCells && band.every((area) => isRight(area) || rightOf(area.box) <= x + NEAR)) {
      for (const area of band) (isRight(area) ? open.right : open.left).push(area);
      continue;
    }
    const sides = areCells && bands.length > 1 ? joined(cut(band, 'x'), shareRule) : [];
    const [left = [], right = []] = sides;
    const areBlocks = sides.length === 2 && sides.every((side) => cut(side, 'y').length > 1);
    open = areBlocks ? { left, right, x: right[0]?.box.x ?? 0 } : undefined;
    if (open) beside.add(left).add(right);
    parts.push(...(open ? sides : [band]));
  }
  return parts;
}

/** The cells sorted by their leading numbers, such as `14.`. Undefined unless each has a distinct number. */
function byNumbers(areas: readonly Area[], groups: readonly Group[]): Area[] | undefined {
  const byNumber = new Map<number, Area>();
  for (const area of areas) {
    const first = groups[rowsOf(area.units)[0]?.[0]?.members[0] ?? -1];
    const number = Number(first?.type === 'label' ? /^\s*(\d+)\.(?!\d)/.exec(first.value)?.[1] : undefined);
    if (Number.isNaN(number) || byNumber.has(number)) return undefined;
    byNumber.set(number, area);
  }
  return [...byNumber].sort(([a], [b]) => a - b).map(([, area]) => area);
}
