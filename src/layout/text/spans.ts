import type { GlyphRun } from '../../document.js';
import type { Font, ShapedSpan } from './font.js';
import { measure, shape } from './shape.js';

/** Splits a substring of a rich text wherever its style changes. `start` is its offset in the whole text. */
function piecesOf(text: string, start: number, spans: readonly ShapedSpan[]): { text: string; span: ShapedSpan }[] {
  let low = 0;
  for (let high = spans.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.end ?? 0) > start) high = middle;
    else low = middle + 1;
  }
  const pieces = [];
  for (let from = 0, span = spans[low]; span && from < text.length; span = spans[++low]) {
    const to = low === spans.length - 1 ? text.length : span.end - start;
    pieces.push({ text: text.slice(from, to), span });
    from = to;
  }
  return pieces;
}

/** The width of a substring in ems. `start` is its offset in the whole text, which selects the styles of rich text. */
export function measureAt(text: string, start: number, { typeface, spans }: Font): number {
  if (!spans) return measure(text, typeface);
  return piecesOf(text, start, spans).reduce((width, piece) => width + measure(piece.text, piece.span.typeface), 0);
}

/** The glyphs of one line, from left to right. `start` is its offset in the whole text. */
export function shapeAt(text: string, start: number, { typeface, spans }: Font, rightToLeft: boolean): GlyphRun[] {
  if (!spans) return shape(text, typeface, rightToLeft);
  const pieces = piecesOf(text, start, spans).map(({ text, span: { typeface, underline } }) =>
    shape(text, typeface, rightToLeft).map((run) => ({ ...run, style: { underline } })),
  );
  return (rightToLeft ? pieces.reverse() : pieces).flat();
}
