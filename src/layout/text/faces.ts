import type { Font } from 'fontkit';
import { parseFontFile } from '../../base/font-file.js';
import { oncePer } from '../../base/memoize.js';
import type { Face } from '../../document.js';

/** Every face in a font file. Throws when the file is no font. */
export const openFaces = oncePer((bytes: Uint8Array): Face[] =>
  fontsIn(bytes).map((font) => {
    const style = font.subfamilyName ?? '';
    const face = {
      name: font.postscriptName ?? 'Font',
      bytes,
      bold: /bold|black|heavy/i.test(style),
      italic: /italic|oblique/i.test(style),
      ascent: font.ascent / font.unitsPerEm,
      descent: Math.abs(font.descent) / font.unitsPerEm,
    };
    // fontkit ignores tables that it cannot read. With a line height of 0, filling a sheet would never end.
    const height = face.ascent + face.descent;
    if (!(height > 0.1 && height < 10)) throw new Error('its line height is damaged');
    return face;
  }),
);

const fontsIn = oncePer((bytes: Uint8Array): Font[] => {
  const file = parseFontFile(bytes);
  return 'fonts' in file ? file.fonts : [file];
});

export const fontOf = oncePer((face: Face): Font => {
  const font = fontsIn(face.bytes)[openFaces(face.bytes).indexOf(face)];
  if (!font) throw new TypeError(`the face ${face.name} does not come from a layout`);
  return font;
});

export function hasOutlines(face: Face): boolean {
  const { tables } = (fontOf(face) as Font & { directory: { tables: object } }).directory;
  return !('CBDT' in tables || 'sbix' in tables) && ('glyf' in tables || !('EBDT' in tables));
}
