import { create } from 'fontkit';
import { expect, test } from 'vitest';
import { parseFontFile } from '../src/base/font-file.js';
import { nodeHost } from '../src/platform/host.js';

test('a font is parsed once, without glyph names, with the same metrics, and its bytes stay as they are', () => {
  const read = () => nodeHost.readAsset('@expo-google-fonts/tinos/400Regular_Italic/Tinos_400Regular_Italic.ttf');
  const metrics = (font) => [font.ascent, font.descent, font.italicAngle, font.underlinePosition, font.capHeight];
  const [bytes, whole] = [read(), create(read())];
  const font = parseFontFile(bytes);
  expect(parseFontFile(bytes)).toBe(font);
  expect([whole.post.version, font.post.version]).toEqual([2, 3]);
  expect(metrics(font)).toEqual(metrics(whole));
  expect(bytes.equals(read())).toBe(true);
});
