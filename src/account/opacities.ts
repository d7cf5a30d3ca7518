import { oncePer } from '../base/memoize.js';
import type { Box, Image, Picture } from '../document.js';
import { decodeAlpha } from '../platform/pictures.js';
import { intersection } from './ink.js';

/** Each picture's alpha channel is cached as a square grid with this many cells a side. */
const GRID = 512;

/** How much of what lies beneath a picture it hides. Few pictures lie over a value, so only those are decoded. */
export class Opacities {
  readonly #alphaOf = oncePer((_: Picture): { grid?: Uint8Array } => ({}));
  readonly #toLoad = new Set<Picture>();

  /** From 0 to 1. A picture counts as opaque until it has been loaded. */
  over(area: Box, { picture, box }: Image): number {
    const { grid } = this.#alphaOf(picture);
    if (!grid && picture.type === 'image/png') this.#toLoad.add(picture);
    if (!grid) return 1;
    const { x, y, width, height } = intersection(area, box);
    const cell = (offset: number, length: number): number => Math.min(GRID - 1, Math.floor((offset / length) * GRID));
    const [left, right] = [cell(x - box.x, box.width), cell(x + width - box.x, box.width)];
    const [top, bottom] = [cell(y - box.y, box.height), cell(y + height - box.y, box.height)];
    let sum = 0;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) sum += grid[row * GRID + column] ?? 0;
    }
    return sum / (255 * (right - left + 1) * (bottom - top + 1));
  }

  /** Whether `over` was asked about a picture that `load` has yet to decode. */
  get hasGuessed(): boolean {
    return this.#toLoad.size > 0;
  }

  async load(): Promise<void> {
    for (const picture of this.#toLoad) {
      this.#alphaOf(picture).grid = (await decodeAlpha(picture.bytes, GRID)) ?? new Uint8Array(GRID * GRID).fill(255);
      this.#toLoad.delete(picture);
    }
  }
}
