import type { Font } from './font.js';
import { measureAt } from './spans.js';

/** In characters. A shorter text is cheap enough to wrap in full. */
const LONG_TEXT = 4096;

/**
 * An offset at which a long text certainly exceeds `most` lines of width `ems`, however it is wrapped. Undefined if it
 * may fit. Nothing after the offset is measured, which bounds the cost of a huge value.
 */
export function excessAt(text: string, font: Font, ems: number, most: number): number | undefined {
  if (text.length < LONG_TEXT) return undefined;
  const end = endOfLine(text, most);
  if (end !== undefined) return widthExcessAt(text.slice(0, end), font, ems, most) ?? end;
  return widthExcessAt(text, font, ems, most);
}

/** The offset after the first visible character that follows `count` line feeds. Undefined if there is none. */
export function endOfLine(text: string, count: number): number | undefined {
  let at = 0;
  for (let line = 0; line < count; line++) {
    at = text.indexOf('\n', at) + 1;
    if (at === 0) return undefined;
  }
  const next = text.slice(at).search(/\S/);
  return next < 0 ? undefined : at + next + 1;
}

/** Spaces are not counted, since those at the end of a line take no room. */
function widthExcessAt(text: string, font: Font, ems: number, most: number): number | undefined {
  let [lines, width] = [0, 0];
  for (const { 0: piece, index } of text.matchAll(/\n|\S{1,256}/gu)) {
    if (piece === '\n') [lines, width] = [lines + Math.max(1, Math.floor(width / ems)), 0];
    else {
      width += measureAt(piece, index, font);
      if (lines + width / ems > most) return index + piece.length;
    }
  }
  return undefined;
}
