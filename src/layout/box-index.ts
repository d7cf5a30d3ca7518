import type { Box } from '../document.js';
import { bottomOf, rightOf } from './boxes.js';

/** The index is a grid. This is the height of its rows, in pixels. */
const BAND = 64;
/** The width of the grid's cells. */
const CELL_WIDTH = 512;
/** A box that covers more cells goes into a separate list, which is always searched. */
const MOST_CELLS = 256;
/** Further entries of a cell are dropped, to avoid quadratic time. So many overlapping items are unreadable anyway. */
const MOST_IN_A_CELL = 128;

interface IndexEntry<T> {
  readonly entry: T;
  readonly order: number;
  readonly band: number;
  /** The last search that visited it. This prevents duplicates, since it is listed in every cell that it touches. */
  search: number;
}

/** A spatial index that finds the entries whose boxes overlap a given box. */
export class BoxIndex<T extends { readonly box: Box }> {
  readonly #cells = new Map<number, IndexEntry<T>[]>();
  readonly #large: IndexEntry<T>[] = [];
  #count = 0;
  #searches = 0;

  /** `most` limits the entries of one cell. A caller that uses only `lastOver` can pass Infinity. */
  constructor(
    entries: Iterable<T> = [],
    readonly most = MOST_IN_A_CELL,
  ) {
    for (const entry of entries) this.add(entry);
  }

  add(entry: T): void {
    const listed = { entry, order: this.#count++, band: Math.floor(entry.box.y / BAND), search: 0 };
    const keys = bandCellsOf(entry.box);
    if (!keys && this.#large.length < this.most) this.#large.push(listed);
    for (const key of keys ?? []) {
      const cell = this.#cells.get(key);
      if (!cell) this.#cells.set(key, [listed]);
      else if (cell.length < this.most) cell.push(listed);
    }
  }

  /** From the top band down, and within a band in the order in which they were added. */
  overlapping(box: Box): T[] {
    const search = ++this.#searches;
    const found: IndexEntry<T>[] = [];
    for (const list of this.#listsNear(box)) {
      for (const listed of list) {
        if (listed.search !== search && overlap(listed.entry.box, box)) found.push(listed);
        listed.search = search;
      }
    }
    const top = Math.floor(box.y / BAND);
    if (found.length > 1) found.sort((a, b) => Math.max(a.band, top) - Math.max(b.band, top) || a.order - b.order);
    return found.map(({ entry }) => entry);
  }

  /** Of those that overlap the box, the one that was added last. */
  lastOver(box: Box): T | undefined {
    let last: IndexEntry<T> | undefined;
    for (const list of this.#listsNear(box)) {
      for (let at = list.length - 1; at >= 0; at--) {
        const listed = list[at] as IndexEntry<T>;
        if (last && listed.order <= last.order) break;
        if (overlap(listed.entry.box, box)) last = listed;
      }
    }
    return last?.entry;
  }

  #listsNear(box: Box): IndexEntry<T>[][] {
    const keys = bandCellsOf(box);
    if (!keys) return [this.#large, ...this.#cells.values()];
    const lists = [this.#large];
    for (const key of keys) {
      const cell = this.#cells.get(key);
      if (cell) lists.push(cell);
    }
    return lists;
  }
}

export function overlap(a: Box, b: Box): boolean {
  return a.x < rightOf(b) && b.x < rightOf(a) && a.y < bottomOf(b) && b.y < bottomOf(a);
}

/** The keys of the cells that a box covers; undefined if there are too many. Key collisions are harmless. */
function bandCellsOf(box: Box): number[] | undefined {
  const [top, left] = [Math.floor(box.y / BAND), Math.floor(box.x / CELL_WIDTH)];
  const bands = Math.max(1, Math.floor(bottomOf(box) / BAND) - top + 1);
  const columns = Math.max(1, Math.floor(rightOf(box) / CELL_WIDTH) - left + 1);
  if (!(bands * columns <= MOST_CELLS)) return undefined;
  const keys: number[] = [];
  for (let band = 0; band < bands; band++) {
    for (let column = 0; column < columns; column++) keys.push((top + band) * 65_537 + left + column);
  }
  return keys;
}
