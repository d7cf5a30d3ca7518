import { fatal } from '../base/messages.js';
import type { Glyph, GlyphRun, TextLine } from '../document.js';
import type { CodedGlyph, FontSubset, PdfFace } from './fonts.js';
import type { Resources } from './resources.js';
import { real, utf16Hex } from './syntax.js';

/** Text that PDF/A forbids in a ToUnicode map, or allows only with ActualText. */
const UNMAPPABLE = /^$|[\0\ufeff\ufffe\uffff\p{Co}\p{Cs}]|.{100}/su;
const REPLACEMENT = '\ufffd';

/** The operators that show a line, in a space whose y grows downwards. Adds the fonts that they use to `used`. */
export function textOperators(line: TextLine, resources: Resources, used: FontSubset[]): string {
  const writer = new GlyphWriter(line, used);
  let lastFace: PdfFace | undefined;
  for (const run of line.runs) {
    const { glyphs, rightToLeft } = run;
    const face = resources.source.face(run.face);
    lastFace = face;
    if (writer.showPlain(face, glyphs)) continue;
    if (!rightToLeft && isRearranged(run)) {
      showByWords(writer, face, run, resources);
      continue;
    }
    if (glyphs.some(({ dy }) => dy !== 0)) {
      showWithMarks(writer, face, glyphs, resources);
      continue;
    }
    for (const glyph of glyphs) {
      const common = face.blockGlyph(glyph.text);
      if (common?.id === glyph.id) writer.show(common, glyph);
      else if (rightToLeft && glyph.text.length > 1) showLigature(writer, face, glyph, resources);
      else showExtra(writer, face, glyph, resources);
    }
  }
  // Keep the space at which the line was wrapped, or two words would be read as one.
  const space = line.joiner !== '' && !line.rightToLeft && lastFace?.blockGlyph(' ');
  if (space) writer.show(space, { advance: space.width / 1000, dx: 0, dy: 0 });
  return writer.end();
}

/** Whether shaping has moved, split or stacked letters, as it does with Indic and Thai vowels. */
function isRearranged({ text, glyphs }: GlyphRun): boolean {
  return (
    glyphs.some(({ advance, dy }) => advance === 0 || dy !== 0) || glyphs.map((glyph) => glyph.text).join('') !== text
  );
}

/** Gives each word an ActualText, since PDF readers would otherwise extract its glyphs in visual order. */
function showByWords(writer: GlyphWriter, face: PdfFace, { text, glyphs }: GlyphRun, resources: Resources): void {
  const words: Glyph[][] = [[]];
  for (const glyph of glyphs) {
    words.at(-1)?.push(glyph);
    if (glyph.text === ' ' && glyph.advance > 0) words.push([]);
  }
  const typed = text.split(/(?<= )/);
  const drawn = words.filter((word) => word.length > 0);
  const isAligned = typed.length === drawn.length;
  for (const [index, word] of (isAligned ? drawn : [glyphs]).entries()) {
    writer.operator(`/Span<</ActualText<feff${utf16Hex((isAligned && typed[index]) || text)}>>>BDC`);
    for (const glyph of word) writer.show(codedExtra(face, glyph, resources), glyph);
    writer.operator('EMC');
  }
}

function codedExtra(face: PdfFace, glyph: Glyph, resources: Resources): CodedGlyph {
  if (glyph.id === 0) {
    throw fatal('pdf-conformance', `the text uses a glyph that the font ${face.face.name} does not have`);
  }
  const mappable = !glyph.missing && !UNMAPPABLE.test(glyph.text);
  return resources.extraGlyph(face, glyph.id, mappable ? glyph.text : REPLACEMENT);
}

/** Shows a glyph from outside the common blocks. `text` is what a PDF reader should extract for it. */
function showExtra(writer: GlyphWriter, face: PdfFace, glyph: Glyph, resources: Resources, text = glyph.text): void {
  const coded = codedExtra(face, glyph, resources);
  if (coded.text === text) {
    writer.show(coded, glyph);
    return;
  }
  writer.operator(`/Span<</ActualText<feff${utf16Hex(text)}>>>BDC`);
  writer.show(coded, glyph);
  writer.operator('EMC');
}

/**
 * Shows a right-to-left ligature. PDF readers reverse such text by character, and some reverse within a ligature too.
 * So the ligature maps to its leftmost character only, and a blank glyph maps to each of the others.
 */
function showLigature(writer: GlyphWriter, face: PdfFace, glyph: Glyph, resources: Resources): void {
  const blank = face.blockGlyph(' ');
  const characters = blank ? [...glyph.text].reverse() : [glyph.text];
  const advance = glyph.advance / characters.length;
  characters.forEach((text, index) => {
    const part = index === 0 || !blank ? { ...glyph, text, advance } : { id: blank.id, text, advance, dx: 0, dy: 0 };
    showExtra(writer, face, part, resources);
  });
}

/**
 * Shows right-to-left text with marks. PDF readers treat a raised mark as a separate line, so its text is attached to
 * its base letter.
 */
function showWithMarks(writer: GlyphWriter, face: PdfFace, glyphs: readonly Glyph[], resources: Resources): void {
  const texts: string[] = [];
  let letter = 0;
  for (const { text, advance } of glyphs.toReversed()) {
    if (advance !== 0) letter = texts.length;
    texts.push('');
    texts[letter] += text;
  }
  const fromLeft = texts.map((text) => [...text].reverse().join('')).reverse();
  for (const [index, glyph] of glyphs.entries()) showExtra(writer, face, glyph, resources, fromLeft[index]);
}

const LONGEST_ARRAY = 15_000;
/** A shared buffer for the escaped bytes of the current string. Only one line is written at a time. */
const codes = Buffer.alloc(LONGEST_ARRAY + 4);

/** Appends a byte to `codes`, escaped if necessary, and returns the next offset. */
function putByte(at: number, byte: number): number {
  // A reader would turn a bare carriage return into a line feed.
  const isEscaped = byte === 0x0d || byte === 0x28 || byte === 0x29 || byte === 0x5c;
  if (isEscaped) codes[at] = 0x5c;
  codes[isEscaped ? at + 1 : at] = byte === 0x0d ? 0x72 : byte;
  return at + (isEscaped ? 2 : 1);
}

/** Writes the text operators of one line, changing the font and position only where needed. */
class GlyphWriter {
  #operators: string;
  #shown = '';
  /** How much of `codes` is in use. */
  #length = 0;
  #subset: FontSubset | undefined;
  #rise = 0;
  /** The offset of the next glyph from the current text position, in thousandths of an em. */
  #ahead = 0;

  constructor(
    readonly line: TextLine,
    readonly used: FontSubset[],
  ) {
    this.#operators = `BT ${real(line.scaleX, 100_000)} 0 0 -1 ${real(line.x)} ${real(line.y)} Tm`;
  }

  show({ subset, code, width }: CodedGlyph, { advance, dx, dy }: Pick<Glyph, 'advance' | 'dx' | 'dy'>): void {
    this.#select(subset);
    if (dy !== this.#rise) {
      this.operator(`${real(dy * this.line.size)} Ts`);
      this.#rise = dy;
    }
    this.#ahead += dx * 1000;
    if (Math.abs(this.#ahead) > 0.5) {
      this.#shown += `${this.#takeCodes()})${real(-this.#ahead, 100)}(`;
      this.#ahead = 0;
    }
    this.#length = putByte(putByte(this.#length, code >> 8), code & 0xff);
    this.#ahead += (advance - dx) * 1000 - width;
    if (this.#shown.length + this.#length > LONGEST_ARRAY) this.operator('');
  }

  /** The fast path for a short run of glyphs from one block, without offsets. Returns false for any other run. */
  showPlain(face: PdfFace, glyphs: readonly Glyph[]): boolean {
    const subset = face.blockGlyph(glyphs[0]?.text ?? '')?.subset;
    if (!subset || this.#subset || glyphs.length > LONGEST_ARRAY / 4) return false;
    let length = 0;
    let ahead = 0;
    for (const { id, text, advance, dx, dy } of glyphs) {
      const coded = face.blockGlyph(text);
      if (coded?.id !== id || coded.subset !== subset || dx !== 0 || dy !== 0 || Math.abs(ahead) > 0.5) return false;
      length = putByte(putByte(length, coded.code >> 8), coded.code & 0xff);
      ahead += advance * 1000 - coded.width;
    }
    this.#select(subset);
    this.#length = length;
    this.#ahead = ahead;
    return true;
  }

  operator(text: string): void {
    const shown = this.#shown + this.#takeCodes();
    this.#operators += shown === '' ? ` ${text}` : `[(${shown})]TJ ${text}`;
    this.#shown = '';
  }

  end(): string {
    this.operator(this.#rise === 0 ? 'ET ' : '0 Ts ET ');
    return this.#operators;
  }

  #select(subset: FontSubset): void {
    if (subset === this.#subset) return;
    this.operator(`/${subset.resourceName} ${real(this.line.size)} Tf`);
    if (!this.used.includes(subset)) this.used.push(subset);
    this.#subset = subset;
  }

  #takeCodes(): string {
    const text = this.#length === 0 ? '' : codes.toString('latin1', 0, this.#length);
    this.#length = 0;
    return text;
  }
}
