import type { Font } from 'fontkit';
import { BoundedCache } from '../base/cache.js';
import { parseFontFile } from '../base/font-file.js';
import { fatal } from '../base/messages.js';
import type { Face } from '../document.js';
import type { PdfKitFile, PdfReference } from './file.js';
import {
  deflatedStream,
  hashLetters,
  hex,
  name,
  type ObjectStream,
  objectStream,
  real,
  type Stream,
  utf16Hex,
  verbatim,
} from './syntax.js';

/** Parses a face. Throws if its licence or its format prevents embedding. */
export function openFont(face: Face): Font {
  const file = parseFontFile(face.bytes);
  const font = 'fonts' in file ? file.getFont(face.name) : file;
  if (!font) throw fatal('pdf-conformance', `the font ${face.name} is not in its collection`);
  checkEmbeddable(face, font);
  return font;
}

/** A hash that identifies a face. The first kilobyte is enough: the table directory holds every table's checksum. */
export function fontFingerprintOf(face: Face): string {
  return hashLetters(12, face.name, face.bytes.subarray(0, 1024));
}

/** A glyph's advance width, in thousandths of an em. */
export function widthOf(face: Face, font: Font, glyph: number): number {
  try {
    return Math.round((font.getGlyph(glyph).advanceWidth * 100_000) / font.unitsPerEm) / 100;
  } catch {
    throw embeddingError(face, 'it is damaged');
  }
}

/** A glyph of a subset. Glyphs are coded by their order in the subset, starting at 1. */
export interface SubsetGlyph {
  readonly id: number;
  readonly text: string;
  readonly width: number;
}

/** A subset, ready to be written into any file. */
export interface FontProgram {
  readonly baseFont: string;
  readonly compact: boolean;
  readonly outlines: Stream;
  readonly toUnicode: Stream;
  /** Preformatted PDF syntax. Having pdfkit serialise font dictionaries would take much of a record's time. */
  readonly metrics: string;
  readonly widths: string;
}

export function embeddingError(face: Face, reason: string): Error {
  return fatal('pdf-conformance', `the font ${face.name} cannot be embedded in a PDF: ${reason}`, {
    hint: 'take it out of the font folder',
  });
}

/** The embedding permissions in the font's OS/2 table. */
export function embeddingRightsOf(font: Font): Record<string, boolean> | undefined {
  return (font as { 'OS/2'?: { fsType?: Record<string, boolean> } })['OS/2']?.fsType;
}

function checkEmbeddable(face: Face, font: Font): void {
  const rights = embeddingRightsOf(font);
  if (rights?.bitmapOnly || (rights?.noEmbedding && !rights.viewOnly && !rights.editable)) {
    throw embeddingError(face, 'its licence forbids that');
  }
  if (font.type !== 'TTF' || !('CFF ' in font || 'glyf' in font)) {
    throw embeddingError(face, 'it has no TrueType or CFF outlines');
  }
}

export function fontProgram(face: Face, font: Font, glyphs: readonly SubsetGlyph[]): FontProgram {
  const compact = 'CFF ' in font;
  let bytes: Uint8Array;
  try {
    const subset = font.createSubset();
    for (const { id } of glyphs) subset.includeGlyph(id);
    bytes = subset.encode();
  } catch {
    throw embeddingError(face, 'it is damaged');
  }
  const scaled = (units: number) => Math.round((units * 1000) / font.unitsPerEm);
  const { minX, minY, maxX, maxY } = font.bbox;
  const SYMBOLIC = 4;
  const ITALIC = 64;
  return {
    baseFont: name(`${hashLetters(6, bytes)}+${face.name.replace(/[^!-~]/g, '').slice(0, 100)}`),
    compact,
    outlines: deflatedStream(bytes, compact ? { Subtype: 'CIDFontType0C' } : { Length1: bytes.length }),
    toUnicode: deflatedStream(toUnicodeMap(glyphs)),
    metrics:
      `/Flags ${SYMBOLIC + (face.italic ? ITALIC : 0)}/FontBBox[${[minX, minY, maxX, maxY].map(scaled).join(' ')}]` +
      `/ItalicAngle ${real(font.italicAngle || 0)}/Ascent ${real(face.ascent * 1000, 1)}` +
      `/Descent ${real(-face.descent * 1000, 1)}/CapHeight ${scaled(font.capHeight || font.ascent)}` +
      `/StemV ${face.bold ? 140 : 80}`,
    widths: glyphs.map(({ width }) => width).join(' '),
  };
}

/** The dictionaries of some fonts, by their names, their widths and the number of the first. Compressed, they take a fifth of the room. */
const dictionariesOfFonts = new BoundedCache<string, ObjectStream>(16);

/** Writes each font as the object that was opened for it. */
export function addFonts(file: PdfKitFile, fonts: readonly (readonly [FontProgram, PdfReference])[]): void {
  if (fonts.length === 0) return;
  const outlines = fonts.map(([program]) => file.addStream(program.outlines).id);
  const first = file.nextId;
  const key = `${first} ${fonts.map(([{ baseFont, widths }]) => `${baseFont} ${widths}`).join(' ')}`;
  file.addObjectStream(
    dictionariesOfFonts.getOrCreate(key, () => {
      const bodies = fonts.flatMap(([program], at) => dictionariesOf(program, outlines[at] as number, first + 2 * at));
      const ids = bodies.map((_, at) => first + at);
      return objectStream(ids, bodies, true);
    }),
  );
  for (const [at, [{ baseFont, toUnicode }, font]] of fonts.entries()) {
    const composite =
      `<</Type/Font/Subtype/Type0/BaseFont/${baseFont}/Encoding/Identity-H` +
      `/DescendantFonts[${first + 2 * at + 1} 0 R]/ToUnicode ${file.addStream(toUnicode).id} 0 R>>`;
    file.add(verbatim(composite), font);
  }
}

/** A font's descriptor, which gets the number `descriptor`, and its descendant font. */
function dictionariesOf({ baseFont, compact, metrics, widths }: FontProgram, outlines: number, descriptor: number) {
  return [
    `<</Type/FontDescriptor/FontName/${baseFont}${metrics}/FontFile${compact ? 3 : 2} ${outlines} 0 R>>`,
    `<</Type/Font/Subtype${compact ? '/CIDFontType0' : '/CIDFontType2/CIDToGIDMap/Identity'}/BaseFont/${baseFont}` +
      '/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>' +
      `/FontDescriptor ${descriptor} 0 R/W[1[${widths}]]>>`,
  ];
}

const ENTRIES_IN_A_SECTION = 100;

export function toUnicodeMap(glyphs: readonly SubsetGlyph[]): string {
  const entries = glyphs.flatMap(({ text }, index) => (text === '' ? [] : `<${hex(index + 1, 4)}><${utf16Hex(text)}>`));
  const lines = [
    '/CIDInit /ProcSet findresource begin 12 dict begin begincmap',
    '/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def',
    '/CMapName /Adobe-Identity-UCS def /CMapType 2 def',
    '1 begincodespacerange <0000> <ffff> endcodespacerange',
  ];
  for (let at = 0; at < entries.length; at += ENTRIES_IN_A_SECTION) {
    const section = entries.slice(at, at + ENTRIES_IN_A_SECTION);
    lines.push(`${section.length} beginbfchar`, ...section, 'endbfchar');
  }
  lines.push('endcmap CMapName currentdict /CMap defineresource pop end end');
  return lines.join('\n');
}
