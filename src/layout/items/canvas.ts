import { quote, shortList } from '../../base/messages.js';
import type { Box, Drawing, TextLine } from '../../document.js';
import type { Item } from '../../form/model.js';
import { isWriteOnly } from '../../form/options.js';
import { referenceTo } from '../../form/references.js';
import type { Note } from '../notes.js';
import { drawText } from '../text/draw.js';
import { fontPackageFor, type HanRegion } from '../text/scripts.js';
import type { ItemStyle } from './style.js';

/** In pixels. Forms hide an item by making it this small, so its text is not drawn. */
const HIDING_SIZE = 2;

/** The box of a field's text, which is the last `count` of the field's drawings. */
export interface ValueArea {
  readonly box: Box;
  readonly count: number;
}

/** Collects one item's drawings, and the warnings about its text. */
export class Canvas {
  readonly overflow: string[] = [];
  readonly notes: Note[] = [];
  valueArea: ValueArea | undefined;

  constructor(
    readonly item: Item,
    readonly drawings: Drawing[] = [],
  ) {}

  fieldValue(written: string, style: ItemStyle, box: Box): void {
    const before = this.drawings.length;
    this.text(written, style, box, 'value');
    this.valueArea = { box, count: this.drawings.length - before };
  }

  text(written: string, style: ItemStyle, box: Box, part: TextLine['part']): TextLine[] {
    const { item } = this;
    const text = style.font.typeface.toUnicode(written);
    if (text.trim() === '') return [];
    if (Math.min(box.width, box.height) <= HIDING_SIZE) return [];

    const { drawings, cut } = drawText(text, style, box, part);
    for (const drawing of drawings) this.drawings.push(drawing);
    if (cut && !(part === 'value' && isWriteOnly(item))) {
      this.overflow.push(text);
      const message = `the text of ${referenceTo(item)} does not fit; it is cut, and printed whole on a continuation sheet`;
      this.warn('text-overflow', message);
    }
    const { substitute } = style.font.typeface.traits;
    if (substitute) {
      const message = `the font ${quote(style.font.name)} is replaced by ${substitute}, whose widths differ`;
      this.warn('font-substituted', message, 'give the folder that holds it with --font-dir');
    }
    const lines = drawings.filter((drawing) => drawing.kind === 'text');
    if (lines.some(lacksGlyphs))
      this.notes.push(...missingGlyphs(lines, referenceTo(item), item, style.font.typeface.traits.region));
    return lines;
  }

  warn(code: string, message: string, hint?: string): void {
    this.notes.push({ severity: 'warning', code, message, at: this.item, hint });
  }
}

const lacksGlyphs = ({ runs }: TextLine): boolean => runs.some(({ glyphs }) => glyphs.some(({ missing }) => missing));

const MISSING_NAMED = 8;

export function missingGlyphs(
  drawings: readonly Drawing[],
  where: string,
  at?: Note['at'],
  region?: HanRegion,
): Note[] {
  const missing = new Set<string>();
  for (const { runs } of drawings.filter((drawing) => drawing.kind === 'text'))
    for (const { glyphs } of runs) for (const glyph of glyphs) if (glyph.missing) missing.add(glyph.text);
  if (missing.size === 0) return [];
  const names = [...missing].map((character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return `${quote(character)} (U+${code})`;
  });
  const message = `${where}: no font has ${shortList(names, MISSING_NAMED)}; \ufffd is printed instead`;
  const packages = [...new Set([...missing].flatMap((character) => fontPackageFor(character, region) ?? []))];
  const flags = packages.map((name) => `--font-dir node_modules/${name}`).join(' ');
  const hint = flags
    ? `run npm install ${packages.join(' ')}, and pass ${flags}`
    : 'add a font that has it with --font-dir';
  return [{ severity: 'warning', code: 'missing-glyph', message, at, hint }];
}
