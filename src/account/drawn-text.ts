/** Reads the text that a group draws. It ignores `Group.value`, so that a mistake in layout is detected. */
import type { Box, Document, Group, TextLine } from '../document.js';
import { lettersOf } from './values.js';

/** Text that takes one glyph for each character, in order. */
const UNSHAPED = /^[\0-\xac\xae-\u02ff]*$/;
/** The ellipsis and reference at the end of a text that is continued elsewhere. */
const CUT_MARK = /…(\[[^\]]*\])?$/;

export const valueLinesOf = ({ drawings }: Group): TextLine[] =>
  drawings.filter((drawing): drawing is TextLine => drawing.kind === 'text' && drawing.part === 'value');

/** HTML shows the text of a line and PDF its glyphs, so where those two differ the glyphs are read as well. */
export function textOfLines(lines: readonly TextLine[]): string {
  let text = '';
  for (const line of lines) text += line.text + mismatchedGlyphsOf(line) + line.joiner;
  return text;
}

function mismatchedGlyphsOf({ text, runs, rightToLeft }: TextLine): string {
  if (spells(runs, text)) return '';
  let glyphs = '';
  for (const run of runs) for (const glyph of run.glyphs) glyphs += glyph.text;
  if (glyphs === text) return '';
  // Shaping reorders, joins and splits characters, so shaped text is compared by run, ignoring order.
  const sorted = (each: string) =>
    [...lettersOf(each).replace(/\p{Default_Ignorable_Code_Point}/gu, '')].sort().join('');
  const isShaped = rightToLeft || !UNSHAPED.test(text);
  return isShaped && sorted(runs.map((run) => run.text).join('')) === sorted(text) ? '' : `\ufffd${glyphs}`;
}

/** Whether the glyphs are the text's characters, one each. It builds no string, as it runs for every line. */
function spells(runs: TextLine['runs'], text: string): boolean {
  let at = 0;
  for (const { glyphs } of runs) {
    for (const glyph of glyphs)
      if (glyph.text.length !== 1 || glyph.text.charCodeAt(0) !== text.charCodeAt(at++)) return false;
  }
  return at === text.length;
}

/** The lines of a list's chosen cells: those that are highlighted, or all lines if none is. */
export function chosenLinesOf(groups: readonly Group[]): TextLine[] {
  const lines = groups.flatMap(valueLinesOf);
  const holds = ({ y, height }: Box, line: TextLine): boolean => {
    const middle = line.y - line.size / 3;
    return middle >= y && middle < y + height;
  };
  const bands = groups
    .flatMap(({ drawings }) => drawings)
    .flatMap((drawing) => (drawing.kind === 'rectangle' && drawing.fill ? drawing.box : []))
    .filter((box) => !lines.every((line) => holds(box, line)));
  const chosen = lines.filter((line) => bands.some((band) => holds(band, line)));
  return chosen.length > 0 ? chosen : lines;
}

/** Whether the drawn letters are the first of those wanted, with or without the mark of a cut. */
export function isStartOf(wanted: string, drawn: string): boolean {
  return wanted.startsWith(drawn.replace(CUT_MARK, ''));
}

/** The letters that the continuation sheet draws for each `ref`. */
export function continuedIn({ sheets }: Document): Map<string, string> {
  const letters = new Map<string, string>();
  for (const { groups } of sheets.filter(({ page }) => page === '')) {
    for (const group of groups) {
      const { continues: ref } = group;
      if (ref) letters.set(ref, (letters.get(ref) ?? '') + lettersOf(textOfLines(valueLinesOf(group))));
    }
  }
  return letters;
}
