import type { Font } from './font.js';
import { measureAt } from './spans.js';

/** Wrapping a shorter text costs little, whatever it holds. */
const LONG_TEXT = 4096;

/**
 * An offset by which a long text has taken more than `most` lines of at most `ems`, however it is wrapped. Undefined
 * if it may fit. Nothing is kept, and nothing after the offset is measured.
 */
export function excessAt(text: string, font: Font, ems: number, most: number): number | undefined {
  if (text.length < LONG_TEXT) return undefined;
  const end = endOfLine(text, most);
  if (end !== undefined) return widthExcessAt(text.slice(0, end), font, ems, most) ?? end;
  return widthExcessAt(text, font, ems, most);
}

/** The offset after `count` line feeds and one more character, if the text has that many. */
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
