import type { Box } from '../../document.js';
import { bottomOf, rightOf } from '../boxes.js';

/** How far a page may hang into a margin, in points: half the margin, and 15 form pixels at the usual resolution. */
const MOST_OVERHANG = 9;

/**
 * The part of a page that has to fit between the margins. Designers let rules and label boxes stick out a little, and
 * the original viewer still prints such a page at full size. `room` is in points, `scale` in points per pixel.
 */
export function withoutOverhang(extent: Box, room: Pick<Box, 'width' | 'height'>, scale: number): Box {
  const trimmed = (start: number, end: number, length: number): [start: number, length: number] =>
    Math.max(-start * scale, end * scale - length) <= MOST_OVERHANG + 1e-6
      ? [0, Math.min(end, length / scale)]
      : [start, end - start];
  const [x, width] = trimmed(extent.x, rightOf(extent), room.width);
  const [y, height] = trimmed(extent.y, bottomOf(extent), room.height);
  return { x, y, width, height };
}
