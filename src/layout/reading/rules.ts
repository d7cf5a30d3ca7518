/** A segment of a rule. It lies `at` a coordinate on one axis, and runs `from` and `to` on the other. */
export interface Segment {
  readonly at: number;
  readonly from: number;
  readonly to: number;
}

/** In pixels: the largest gap at which two rules still count as meeting. */
export const SLACK = 4;
/** In pixels: parallel segments this close are on the same line. */
const SAME_LINE = 3;
/** The most lines that a search examines, which bounds its cost on a large page. */
const MAX_LINES_SEARCHED = 200;

/** A page's horizontal rules, or its vertical ones. Forms draw one rule as many segments, which are joined here. */
export class Rules {
  /** Where the lines lie, in ascending order. */
  readonly #positions: number[] = [];
  /** For each line, the starts and the ends of its unbroken parts. */
  readonly #starts: number[][] = [];
  readonly #ends: number[][] = [];

  constructor(pieces: readonly Segment[]) {
    const lines: Segment[][] = [];
    for (const piece of pieces.toSorted((a, b) => a.at - b.at)) {
      if (piece.at <= (this.#positions.at(-1) ?? -Infinity) + SAME_LINE) lines.at(-1)?.push(piece);
      else {
        lines.push([piece]);
        this.#positions.push(piece.at);
      }
    }
    for (const line of lines) {
      const [starts, ends]: [number[], number[]] = [[], []];
      for (const { from, to } of line.sort((a, b) => (a.from < b.from ? -1 : +(a.from > b.from)))) {
        const end = ends.at(-1);
        if (end !== undefined && from <= end + SLACK) ends[ends.length - 1] = Math.max(end, to);
        else {
          starts.push(from);
          ends.push(to);
        }
      }
      this.#starts.push(starts);
      this.#ends.push(ends);
    }
  }

  /** How many lines lie at or before `at`. That is the index of the first line after it. */
  countUpTo(at: number): number {
    return countUpTo(this.#positions, at);
  }

  /** The nearest rule after `at` that runs unbroken between `from` and `to`. */
  after(at: number, from: number, to: number): number | undefined {
    return this.nearest(this.countUpTo(at), 1, from, to);
  }

  /** The first rule that runs unbroken between `from` and `to`, searching from the line `first` in one direction. */
  nearest(first: number, step: number, from: number, to: number): number | undefined {
    for (let passed = 0, line = first; passed < MAX_LINES_SEARCHED; passed++, line += step) {
      // Reading outside an array's bounds would slow down every later search.
      if (line < 0 || line >= this.#starts.length) break;
      const starts = this.#starts[line] as number[];
      if ((starts[0] as number) > from) continue;
      const count = starts.length === 1 ? 1 : countUpTo(starts, from);
      if (((this.#ends[line] as number[])[count - 1] as number) >= to) return this.#positions[line];
    }
    return undefined;
  }
}

/** How many of the ascending numbers are at most `value`. */
export function countUpTo(numbers: readonly number[], value: number): number {
  let low = 0;
  let high = numbers.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((numbers[middle] as number) <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}
