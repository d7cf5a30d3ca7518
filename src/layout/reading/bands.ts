/** Finds rows and bands of adjacent ruled cells. */
import type { Box } from '../../document.js';
import { bottomOf, rightOf } from '../boxes.js';
import type { RuledCells } from './cells.js';

/** Ruled cells that together fill a rectangle, with no horizontal rule across its whole width. */
export interface Band {
  readonly cells: readonly Box[];
  readonly top: number;
  readonly bottom: number;
}

/** In pixels: edges this close count as the same edge. It is wider than the gap within a double rule. */
export const NEAR = 5.5;
/** Bounds the cost of a search on a large page. */
const MAX_BAND_CELLS = 400;

export const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= NEAR;

/** The cell and those that follow it to the right, as long as they start at its top. */
export function runFrom(ruled: RuledCells, first: Box): Box[] {
  const run = [first];
  for (let last = first; run.length < MAX_BAND_CELLS; ) {
    const next = ruled.cellAt(rightOf(last) + NEAR, first.y + NEAR);
    if (!next || !isNear(next.x, rightOf(last)) || !isNear(next.y, first.y)) break;
    run.push(next);
    last = next;
  }
  return run;
}

/**
 * The band directly above or below the rule at `y`. Undefined if a cell is missing or extends past `left` or `right`.
 */
export function bandAt(
  ruled: RuledCells,
  [left, right]: readonly [number, number],
  y: number,
  side: 'above' | 'below',
): Band | undefined {
  const step = side === 'below' ? 1 : -1;
  const [nearOf, farOf] = side === 'below' ? [topOf, bottomOf] : [bottomOf, topOf];
  const cells = new Set<Box>();
  let reach = y;
  let open: Box[] = [];
  const fill = (from: number, to: number, at: number): boolean => {
    for (let x = from; x < to - NEAR; ) {
      const cell = ruled.cellAt(x + NEAR, at + step * NEAR);
      if (!cell || !isNear(nearOf(cell), at) || cell.x < left - NEAR || rightOf(cell) > right + NEAR) return false;
      if (!cells.has(cell)) open.push(cell);
      cells.add(cell);
      if (step * farOf(cell) > step * reach) reach = farOf(cell);
      x = rightOf(cell);
    }
    return cells.size <= MAX_BAND_CELLS;
  };
  if (!fill(left, right, y)) return undefined;
  for (;;) {
    const short = open.filter((cell) => !isNear(farOf(cell), reach));
    if (short.length === 0) break;
    open = open.filter((cell) => isNear(farOf(cell), reach));
    if (!short.every((cell) => fill(cell.x, rightOf(cell), farOf(cell)))) return undefined;
  }
  return cells.size > 0 ? { cells: [...cells], top: Math.min(y, reach), bottom: Math.max(y, reach) } : undefined;
}

const topOf = (box: Box): number => box.y;

/** The edges in ascending order, with nearly equal ones merged. */
export function distinct(edges: readonly number[]): number[] {
  const found: number[] = [];
  for (const edge of edges.toSorted((a, b) => a - b)) if (!isNear(edge, found.at(-1) ?? -Infinity)) found.push(edge);
  return found;
}
