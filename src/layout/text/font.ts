import type { Typeface } from './typeface.js';

/** Pixels between text and the edge of its box. */
export const INSET = 3;

/** A typeface at a size. */
export interface Font {
  /** As the form names it. */
  readonly name: string;
  readonly typeface: Typeface;
  readonly points: number;
  /** The font size in pixels. */
  readonly size: number;
  /** 6 points in pixels: the smallest size to which text is shrunk. */
  readonly smallestSize: number;
  readonly underline: boolean;
  /** For rich text: the style of each span. Such a font belongs to one particular text. */
  readonly spans?: readonly ShapedSpan[];
}

export interface ShapedSpan {
  /** The offset after its last character. */
  readonly end: number;
  readonly typeface: Typeface;
  readonly underline: boolean;
}

export function emOf(points: number, dpi: number): number {
  return Math.max(1, Math.round((points * dpi) / 72));
}

export function lineHeight({ typeface, size: full }: Font, size = full): number {
  return Math.ceil(size * (typeface.face.ascent + typeface.face.descent)) + typeface.traits.leading;
}

/** The height of `count` lines, with `spacing` extra pixels between them. */
export function linesHeight(font: Font, count: number, spacing: number, size = font.size): number {
  return count * lineHeight(font, size) + (count - 1) * spacing;
}

/** The width of one character in pixels, which is the unit of the `size` option. */
export function characterWidth({ typeface, size }: Font): number {
  return Math.max(1, Math.round(typeface.letterWidth * size));
}
