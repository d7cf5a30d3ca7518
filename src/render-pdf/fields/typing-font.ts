import type { Font } from 'fontkit';
import { memoize } from '../../base/memoize.js';
import {
  embeddingError,
  embeddingRightsOf,
  type FontProgram,
  fontProgram,
  type SubsetGlyph,
  toUnicodeMap,
  widthOf,
} from '../font-program.js';
import type { PdfFace } from '../fonts.js';
import { deflatedStream } from '../syntax.js';

/** Characters to leave out: PDF/A forbids some of them in a ToUnicode map, and nobody types the others. */
const NOT_TYPED = /[\p{Cc}\p{Cs}\p{Co}\ufeff\ufffe\uffff]/u;
const SUBSET_TAG = /^[A-Z]{6}\+/;

/** The font with all its characters, not a subset, so that a viewer can draw any text typed later. */
export const typingFont = memoize(({ face, font }: PdfFace): FontProgram => {
  const rights = embeddingRightsOf(font);
  if (rights?.viewOnly && !rights.editable)
    throw embeddingError(face, 'its licence forbids that in a file that is edited');
  const texts = textsOf(font);
  const glyph = (id: number): SubsetGlyph => ({ id, text: texts.get(id) ?? '', width: widthOf(face, font, id) });
  const isCollection = Buffer.from(face.bytes.subarray(0, 4)).toString() === 'ttcf';
  if (isCollection || 'CFF ' in font) return fontProgram(face, font, [...texts.keys()].map(glyph));

  // Embed the original file: some viewers use the font's own cmap table, which a subset lacks.
  const glyphs = Array.from({ length: font.numGlyphs - 1 }, (_, at) => glyph(at + 1));
  const { baseFont, ...empty } = fontProgram(face, font, []);
  return {
    ...empty,
    baseFont: baseFont.replace(SUBSET_TAG, ''),
    outlines: deflatedStream(face.bytes, { Length1: face.bytes.length }),
    toUnicode: deflatedStream(toUnicodeMap(glyphs)),
    widths: glyphs.map(({ width }) => width).join(' '),
  };
});

/** The first character that each glyph stands for. */
function textsOf(font: Font): Map<number, string> {
  const texts = new Map<number, string>();
  for (const codePoint of font.characterSet.toSorted((a, b) => a - b)) {
    const text = String.fromCodePoint(codePoint);
    const id = NOT_TYPED.test(text) ? 0 : font.glyphForCodePoint(codePoint).id;
    if (id !== 0 && !texts.has(id)) texts.set(id, text);
  }
  return texts;
}
