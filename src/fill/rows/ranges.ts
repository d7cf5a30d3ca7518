import type { DataFile } from './data-file.js';
import type { DataCell } from './row.js';
import { partText } from './workbook.js';

/** Rows count from 1, as in the sheet, and columns from 0. */
export interface CellRange {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

const MOST_COLUMNS = 16_384;
const LONGEST_TAG = 200;

export function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  if (!letters) return undefined;
  return Math.min([...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1, MOST_COLUMNS);
}

/** The range that a reference such as `B2:C4` names, as a list of one. Empty if the reference is not a range. */
export function rangeOf(reference: string): CellRange[] {
  const [, left, top, right, bottom] = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  return top
    ? [{ top: Number(top), bottom: Number(bottom), left: columnOf(left) ?? 0, right: columnOf(right) ?? 0 }]
    : [];
}

/**
 * The merged ranges that span several rows, from the top down. They come after all the rows in the XML, so a regular
 * expression finds them much faster than a parser.
 */
export async function mergedRanges(file: DataFile, part: string): Promise<CellRange[]> {
  const ranges: CellRange[] = [];
  let rest = '';
  for await (const piece of partText(file, part)) {
    const text = rest + piece;
    let end = 0;
    for (const match of text.matchAll(/<(?:\w+:)?mergeCell\s+ref\s*=\s*["']([^"'<]*)["']/g)) {
      ranges.push(...rangeOf(match[1] ?? '').filter(({ top, bottom }) => bottom > top));
      end = match.index + match[0].length;
    }
    rest = text.slice(Math.max(end, text.length - LONGEST_TAG));
  }
  return ranges.sort((a, b) => a.top - b.top);
}

/** Gives the value of a merged cell to each row that it spans, in the first of its columns. */
export class MergedCells {
  readonly #ranges: readonly CellRange[];
  #next = 0;
  #open: { range: CellRange; value: DataCell }[] = [];

  constructor(ranges: readonly CellRange[]) {
    this.#ranges = ranges;
  }

  /** Must be called for the rows in ascending order. */
  spread(line: number, cells: DataCell[]): void {
    if (this.#open.length > 0) this.#open = this.#open.filter(({ range }) => range.bottom >= line);
    for (const { range, value } of this.#open) {
      while (cells.length < range.left) cells.push('');
      cells[range.left] = value;
    }
    for (let range = this.#ranges[this.#next]; range && range.top <= line; range = this.#ranges[++this.#next]) {
      if (range.top === line) this.#open.push({ range, value: cells[range.left] ?? '' });
    }
  }
}
