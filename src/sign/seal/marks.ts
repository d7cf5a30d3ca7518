/**
 * Distinguishes a picture of blank paper and straight lines, as in a signature box, from one with text or other marks.
 */
import type { Raster } from '../../base/rasterise.js';

/** An edge of this many points is a line. Letters, digits and check boxes have shorter ones. */
const SHORTEST_LINE = 16;
/** What a picture must show around an area, in points, so that a line which only just enters it is seen whole. */
export const MARGIN = SHORTEST_LINE;
const PIXELS_PER_POINT = 2;
export const DPI = 72 * PIXELS_PER_POINT;
/** The ends and corners of a line lie within this many pixels of its long edges. */
const NEAR = 2 * PIXELS_PER_POINT;
/** The smallest difference in any colour channel, out of 255, that counts as an edge. */
const LEAST_CONTRAST = 12;

/** Whether the picture has, within its margin, an edge that is no part of a horizontal or vertical line. */
export function hasMarks({ width, height, data }: Raster): boolean {
  const [edges, lines] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  const differs = (one: number, other: number) => {
    for (let colour = 0; colour < 3; colour++) {
      if (Math.abs((data[4 * one + colour] ?? 0) - (data[4 * other + colour] ?? 0)) >= LEAST_CONTRAST) return true;
    }
    return false;
  };
  const directions = [
    { rows: height, length: width, along: 1, across: width },
    { rows: width, length: height, along: width, across: 1 },
  ];
  for (const { rows, length, along, across } of directions) {
    for (let row = 0; row < rows - 1; row++) {
      for (let at = 0, start = 0; at <= length; at++) {
        const pixel = row * across + at * along;
        if (at < length && differs(pixel, pixel + across)) {
          edges[pixel] = 1;
          continue;
        }
        if (at - start >= SHORTEST_LINE * PIXELS_PER_POINT) {
          for (let near = Math.max(0, row - NEAR); near <= Math.min(rows - 1, row + NEAR); near++) {
            for (let step = Math.max(0, start - NEAR); step < Math.min(length, at + NEAR); step++) {
              lines[near * across + step * along] = 1;
            }
          }
        }
        start = at + 1;
      }
    }
  }
  const margin = MARGIN * PIXELS_PER_POINT;
  for (let y = margin; y < height - margin; y++) {
    for (let x = margin; x < width - margin; x++) if (edges[y * width + x] && !lines[y * width + x]) return true;
  }
  return false;
}
