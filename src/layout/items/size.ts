import { traitsOf } from '../../form/item-types.js';
import { elementOf, listOf, textOf } from '../../form/options.js';
import { textSize } from '../text/draw.js';
import { characterWidth, INSET, linesHeight } from '../text/font.js';
import type { ItemContent } from './content.js';
import { type OptionReader, parsePixels } from './option-reader.js';
import { TRACK_HEIGHT } from './slider.js';
import type { ItemStyle } from './style.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Sizes {
  /** The item with its border, but without its built-in label. */
  readonly body: Size;
  /** For a label whose height follows its text: the height at another width. */
  readonly heightAt?: ((width: number) => number) | undefined;
}

const DEFAULT_COLUMNS = 30;

/** An item's default size, as in Appendix B of the UFDL specification. */
export function sizesOf(reader: OptionReader, content: ItemContent, style: ItemStyle): Sizes {
  const { item } = reader;
  const [columns, rows] = sizeOption(reader);
  // `heightAt` is cached, so no function here may refer to the item: that would keep its whole file in memory.
  const { shape, hasBuiltInLabel } = traitsOf(item.type);
  if (shape === 'rule') return { body: lineSize(reader, columns, rows, style) };

  const label = hasBuiltInLabel ? content.label : textOf(item.options.get('label'));
  const { font, spacing } = style;
  const border = 2 * style.borderWidth;
  const unit = characterWidth(font);
  if (shape === 'check' || shape === 'radio')
    return { body: { width: (columns || 1) * unit + border, height: (rows || 1) * unit + border } };

  const wide = (count: number): number => count * unit + 2 * INSET;
  const high = (count: number): number => linesHeight(font, count, spacing) + 2 * INSET;
  const setWidth = columns ? wide(columns) : undefined;
  const widestOf = (texts: readonly string[]): number =>
    texts.reduce((most, text) => Math.max(most, textSize(font.typeface.toUnicode(text), style).width), wide(1));

  const text = font.typeface.toUnicode(shape === 'none' ? label : content.text);
  const ofContent = (width?: number): Size => {
    const { picture } = content;
    if (text === '') return picture ?? { width: wide(1), height: high(1) };
    const size = textSize(text, style, width);
    return { width: Math.max(size.width, picture?.width ?? 0), height: Math.max(size.height, picture?.height ?? 0) };
  };
  const natural = (): Size => {
    switch (shape) {
      case 'field':
        return { width: wide(DEFAULT_COLUMNS), height: high(1) };
      case 'scale':
        return { width: wide(DEFAULT_COLUMNS), height: TRACK_HEIGHT + high(1) };
      case 'dropdown':
        return { width: widestOf([label, ...content.choices]), height: high(1) };
      case 'list':
        return { width: widestOf([label, ...content.choices]), height: high(content.choices.length || 1) };
      case 'frame':
      case 'none':
        return ofContent(setWidth);
    }
  };

  const { width, height } = natural();
  const body = {
    width: (setWidth ?? width) + border,
    height: (rows && shape !== 'scale' ? high(rows) : height) + border,
  };
  return item.type === 'label' && !rows ? { body, heightAt: (to) => ofContent(to - border).height + border } : { body };
}

/** Columns and rows; 0 where the default is wanted. */
function sizeOption(reader: OptionReader): [number, number] {
  const option = reader.given('size');
  if (!option) return [0, 0];
  const isNamed = elementOf(option, 'width') ?? elementOf(option, 'height');
  const parts = isNamed ? ['width', 'height'].map((name) => textOf(elementOf(option, name)).trim()) : listOf(option);
  const [columns = 0, rows = 0] = parts.map((part) => {
    const count = part === '' ? 0 : parsePixels(part);
    return count !== undefined && count >= 0 ? count : reader.reject(option, 'a width and a height');
  });
  return [columns, rows];
}

/** The dimension that is 0 is the line's thickness. */
function lineSize(reader: OptionReader, columns: number, rows: number, { font }: ItemStyle): Size {
  const thickness = reader.count('thickness') ?? 1;
  if (columns && rows) return { width: characterWidth(font), height: 1 };
  if (rows) return { width: thickness, height: linesHeight(font, rows, 0) };
  return { width: (columns || DEFAULT_COLUMNS) * characterWidth(font), height: thickness };
}
