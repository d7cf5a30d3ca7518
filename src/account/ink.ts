/** Where text and marks put ink, and where shapes hide what lies beneath them. */
import type { Box, Drawing, TextLine } from '../document.js';

/**
 * The top and bottom of a glyph above its baseline, in ems. Descenders are ignored, as letters are readable without
 * them.
 */
const TALL = [0.7, 0] as const;
const GLYPH_EXTENTS: readonly (readonly [RegExp, readonly [top: number, bottom: number]])[] = [
  [/^[acegmnopqrsuvwxyz:;+=]$/, [0.5, 0]],
  [/^[.,…]$/, [0.12, 0]],
  [/^_$/, [-0.08, -0.16]],
  [/^[-–—]$/, [0.34, 0.24]],
  [/^['"‘’“”*°]$/, [0.7, 0.45]],
];
/** The share of a glyph's advance that is blank on either side. */
const SIDE_BEARING = 0.1;
/** Coverage of a glyph is sampled on a square grid with this many points a side. */
const GRID = 8;

/** A box around all the line's ink. */
export function lineInk({ x, y, width, size }: TextLine): Box {
  return { x, y: y - TALL[0] * size, width, height: (TALL[0] + 0.16) * size };
}

/** A box for each glyph that is not blank, or for each of `letters`. */
export function glyphInks({ x: start, y, size, scaleX, runs }: TextLine, letters = /\S|^$/): Box[] {
  const inks: Box[] = [];
  let x = start;
  for (const { text, advance } of runs.flatMap(({ glyphs }) => glyphs)) {
    const width = advance * size * scaleX;
    const [top, bottom] = GLYPH_EXTENTS.find(([pattern]) => pattern.test(text))?.[1] ?? TALL;
    if (width > 0 && letters.test(text)) {
      const side = SIDE_BEARING * width;
      inks.push({ x: x + side, y: y - top * size, width: width - 2 * side, height: (top - bottom) * size });
    }
    x += width;
  }
  return inks;
}

export function boundsOf(drawing: Drawing): Box {
  if (drawing.kind === 'text') return lineInk(drawing);
  if (drawing.kind === 'image') return intersection(drawing.box, drawing.clip);
  if (drawing.kind !== 'polyline') return drawing.box;
  const [xs, ys] = [drawing.points.map(([x]) => x), drawing.points.map(([, y]) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

/** The area that a drawing paints solid, if it does. */
export function solidOf(drawing: Drawing): Box | undefined {
  if (drawing.kind === 'text' || drawing.kind === 'link' || (drawing.kind !== 'image' && !drawing.fill))
    return undefined;
  const box = boundsOf(drawing);
  if (drawing.kind !== 'ellipse') return box;
  // The rectangle of the same area.
  const [width, height] = [0.886 * box.width, 0.886 * box.height];
  return { x: box.x + (box.width - width) / 2, y: box.y + (box.height - height) / 2, width, height };
}

export function intersection(a: Box, b: Box): Box {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  return { x, y, width, height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y) };
}

/** The share of `ink` that lies in `box`. */
export function shareIn(ink: Box, box: Box): number {
  const { width, height } = intersection(ink, box);
  return (width * height) / (ink.width * ink.height || 1);
}

/** The share of `ink` that lies in any of the boxes. */
export function shareInAny(ink: Box, boxes: readonly Box[]): number {
  let covered = 0;
  for (let point = 0; point < GRID * GRID; point++) {
    const x = ink.x + (ink.width * ((point % GRID) + 0.5)) / GRID;
    const y = ink.y + (ink.height * (Math.floor(point / GRID) + 0.5)) / GRID;
    if (boxes.some((box) => x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height)) covered++;
  }
  return covered / (GRID * GRID);
}
