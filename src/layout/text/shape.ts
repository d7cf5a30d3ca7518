import type { Bidi } from 'bidi-js';
import type { Face, Glyph, GlyphRun } from '../../document.js';
import { requireFrom } from '../../platform/lazy.js';
import { fontOf } from './faces.js';
import type { Typeface } from './typeface.js';

/** Characters that need full shaping: combining marks, joining scripts and invisible controls. */
const COMPLEX =
  /[\p{M}\p{Default_Ignorable_Code_Point}\u0590-\u109f\u1780-\u1cff\ua800-\uabff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{11fff}\u{1e800}-\u{1efff}]/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const NO_KERNING_OR_LIGATURES = { kern: false, liga: false, clig: false };

/** The first regular expression is a fast path that rules out Latin text. */
const isComplex = (text: string): boolean => /[^\0-\xac\xae-\u02ff]/.test(text) && COMPLEX.test(text);

let bidiInstance: Bidi | undefined;
const bidi = (): Bidi => (bidiInstance ??= (requireFrom(import.meta.url)('bidi-js') as () => Bidi)());

let segmenter: Intl.Segmenter | undefined;

/** Splits a text into grapheme clusters. */
export function graphemes(text: string): string[] {
  if (!isComplex(text)) return [...text];
  segmenter ??= new Intl.Segmenter();
  // The segmenter takes quadratic time on long texts.
  const pieces = text.match(/[\s\S]{1,256}\p{M}{0,32}/gu) ?? [];
  return pieces.flatMap((piece) => Array.from(segmenter?.segment(piece) ?? [], ({ segment }) => segment));
}

export function isRightToLeft(paragraph: string): boolean {
  return isComplex(paragraph) && bidi().getEmbeddingLevels(paragraph, 'auto').paragraphs[0]?.level === 1;
}

/** The width of one line, in ems. */
export function measure(text: string, typeface: Typeface): number {
  let width = 0;
  if (isComplex(text)) {
    for (const run of shape(text, typeface, false)) for (const glyph of run.glyphs) width += glyph.advance;
  } else {
    for (let at = 0; at < text.length; at++) {
      const codePoint = text.codePointAt(at) ?? 0;
      if (codePoint > 0xffff) at++;
      width += typeface.find(codePoint).glyph.advance;
    }
  }
  return width * typeface.scaleX;
}

/** One line's glyphs, from left to right. */
export function shape(text: string, typeface: Typeface, rightToLeft: boolean): GlyphRun[] {
  if (rightToLeft || isComplex(text)) return shapeComplex(text, typeface, rightToLeft);
  const runs: { face: Face; text: string; rightToLeft: false; glyphs: Glyph[] }[] = [];
  let run = runs[0];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const codePoint = text.codePointAt(at) ?? 0;
    const { face, glyph } = typeface.find(codePoint);
    if (run?.face !== face) {
      if (run) run.text = text.slice(start, at);
      run = { face, text: text.slice(at), rightToLeft: false, glyphs: [] };
      runs.push(run);
      start = at;
    }
    run.glyphs.push(glyph);
    if (codePoint > 0xffff) at++;
  }
  return runs;
}

/** A run of one direction in one face. `face` is undefined if no single face has all its characters. */
interface FaceRun {
  readonly face: Face | undefined;
  readonly level: number;
  readonly start: number;
  text: string;
}

function shapeComplex(text: string, typeface: Typeface, rightToLeft: boolean): GlyphRun[] {
  const levels = bidi().getEmbeddingLevels(text, rightToLeft ? 'rtl' : 'ltr');
  const stretches: FaceRun[] = [];
  let start = 0;
  for (const cluster of graphemes(text)) {
    const last = stretches.at(-1);
    const level = levels.levels[start] ?? 0;
    const visible = cluster.replace(INVISIBLE, '');
    const face = visible === '' ? last?.face : /\p{Cc}/u.test(visible) ? undefined : typeface.faceFor(visible);
    // Keep the joiners, which affect shaping. The other invisible characters were needed only for the bidi levels.
    const kept = cluster.replace(INVISIBLE, (mark) => (/\u200c|\u200d/.test(mark) ? mark : ''));
    if (last && last.face === face && last.level === level) last.text += kept;
    else if (visible !== '') stretches.push({ face, level, start, text: kept });
    start += cluster.length;
  }

  const visualPosition = new Map(
    bidi()
      .getReorderedIndices(text, levels)
      .map((index, position) => [index, position]),
  );
  return stretches
    .sort((a, b) => (visualPosition.get(a.start) ?? 0) - (visualPosition.get(b.start) ?? 0))
    .flatMap((stretch) => shapeStretch(stretch, typeface));
}

function shapeStretch({ face, level, text }: FaceRun, typeface: Typeface): GlyphRun[] {
  const rightToLeft = level % 2 === 1;
  const glyphs = face && layOut(text, face, rightToLeft);
  if (face && glyphs) return [{ face, text, rightToLeft, glyphs }];
  const runs = Array.from(text.replace(INVISIBLE, ''), (character) => {
    const found = typeface.find(character.codePointAt(0) ?? 0);
    return { face: found.face, text: character, rightToLeft, glyphs: [found.glyph] };
  });
  return rightToLeft ? runs.reverse() : runs;
}

/** Shapes a run with fontkit. Undefined if that fails; the caller then uses one glyph for each character. */
function layOut(text: string, face: Face, rightToLeft: boolean): Glyph[] | undefined {
  const font = fontOf(face);
  const mirror = (part: string): string =>
    rightToLeft ? part.replace(/./gsu, (character) => bidi().getMirroredCharacter(character) ?? character) : part;
  try {
    const direction = rightToLeft ? 'rtl' : 'ltr';
    const run = font.layout(mirror(text), { ...NO_KERNING_OR_LIGATURES }, undefined, undefined, direction);
    // fontkit replaces a joiner with a zero-width space. Restore the joiner as that glyph's text.
    const joiners: string[] = text.match(/\u200c|\u200d/g) ?? [];
    const glyphs = run.glyphs.map(({ id, codePoints }, index) => {
      const { xAdvance = 0, xOffset = 0, yOffset = 0 } = run.positions[index] ?? {};
      const [advance = 0, dx = 0, dy = 0] = [xAdvance, xOffset, yOffset].map((units) => units / font.unitsPerEm);
      const own = mirror(String.fromCodePoint(...codePoints));
      const joiner = own === ' ' && advance === 0 ? joiners[rightToLeft ? 'pop' : 'shift']() : undefined;
      return { id, text: joiner ?? own, advance, dx, dy };
    });
    return glyphs.some(({ id }) => id === 0) ? undefined : glyphs;
  } catch {
    return undefined;
  }
}
