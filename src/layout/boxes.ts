import type { Box } from '../document.js';

export const NO_BOX: Box = { x: 0, y: 0, width: 0, height: 0 };

export const rightOf = (box: Box): number => box.x + box.width;
export const bottomOf = (box: Box): number => box.y + box.height;

export function sameBox(a: Box, b: Box): boolean {
  return a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;
}

export function shrink({ x, y, width, height }: Box, by: number): Box {
  return { x: x + by, y: y + by, width: Math.max(0, width - 2 * by), height: Math.max(0, height - 2 * by) };
}

export function union(a: Box, b: Box): Box {
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  return { x, y, width: Math.max(rightOf(a), rightOf(b)) - x, height: Math.max(bottomOf(a), bottomOf(b)) - y };
}

/** The x of a box's centre. */
export const middleOf = ({ x, width }: Box): number => x + width / 2;

/** The area of the intersection. The two boxes must overlap. */
export function sharedArea(a: Box, b: Box): number {
  return sharedWidth(a, b) * (Math.min(bottomOf(a), bottomOf(b)) - Math.max(a.y, b.y));
}

/** The width of the horizontal overlap; negative if there is a gap between the boxes. */
export const sharedWidth = (a: Box, b: Box): number => Math.min(rightOf(a), rightOf(b)) - Math.max(a.x, b.x);
