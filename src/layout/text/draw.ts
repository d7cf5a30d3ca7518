import type { Box, Drawing, TextLine } from '../../document.js';
import type { Color } from '../../form/colors.js';
import { endOfLine, excessAt } from './excess.js';
import { type FittedText, fitText, LEAST_INSET } from './fit.js';
import { type Font, INSET, lineHeight, linesHeight } from './font.js';
import { measureAt, shapeAt } from './spans.js';
import { blocksOf, type Paragraphs, widest } from './wrap.js';

export type Justify = 'left' | 'center' | 'right';

/** In pixels below the font's ascent. This matches the PDFs that publishers print of their own forms. */
const BASELINE_DROP = 1;

export interface TextStyle {
  readonly font: Font;
  readonly color: Color;
  readonly justify: Justify;
  /** Whether the text is centred vertically, as on a button. */
  readonly middle: boolean;
  /** Pixels added to the line pitch. */
  readonly spacing: number;
}

/** The box that the text needs, with its inset. Given a width, the text is wrapped to it. */
export function textSize(
  text: string,
  { font, spacing }: TextStyle,
  width?: number,
): { width: number; height: number; lines: number } {
  let [count, ems] = [0, 0];
  for (const block of blocksOf(text, font)) {
    const lines = width === undefined ? block.unwrapped : block.wrap((width - 2 * INSET) / font.size, false);
    count += lines.length;
    ems = Math.max(ems, width === undefined ? widthWithTrailingSpaces(text, block, font) : widest(lines));
  }
  if (width !== undefined && ems * font.size * 0.8 > width - 2 * LEAST_INSET) {
    count = 0;
    for (const block of blocksOf(text, font)) count += block.wrap((width - 2 * INSET) / font.size, true).length;
  }
  return {
    width: width ?? Math.ceil(ems * font.size - 1e-6) + 2 * INSET,
    height: linesHeight(font, count, spacing) + 2 * INSET,
    lines: count,
  };
}

/** A quick test for long texts: true if the text is certainly taller than `height`. False proves nothing. */
export function isFarTaller(text: string, { font, spacing }: TextStyle, width: number, height: number): boolean {
  const most = Math.ceil(height / (lineHeight(font) + spacing));
  return (endOfLine(text, most) ?? excessAt(text, font, width / font.size / 0.8, most)) !== undefined;
}

/** The width in ems, including trailing spaces, with which forms separate a label from the one placed after it. */
function widthWithTrailingSpaces(text: string, { unwrapped }: Paragraphs, font: Font): number {
  return unwrapped.reduce((most, line) => {
    const end = line.start + line.text.length;
    const spaces = /^[ \u00a0]*/.exec(text.slice(end))?.[0];
    return Math.max(most, line.width + (spaces ? measureAt(spaces, end, font) : 0));
  }, 0);
}

/** Fits text into a box and draws it. `cut` is true if the text was truncated. */
export function drawText(
  text: string,
  style: TextStyle,
  box: Box,
  part: TextLine['part'],
): { drawings: Drawing[]; cut: boolean } {
  if (text.trim() === '') return { drawings: [], cut: false };
  const fitted = fitText(text, style.font, box.width, box.height, style.spacing);
  return { drawings: drawLines(fitted, style, box, part), cut: fitted.cut };
}

function drawLines({ lines, size, room }: FittedText, style: TextStyle, box: Box, part: TextLine['part']): Drawing[] {
  const { font, color, spacing } = style;
  const { typeface } = font;
  const spare = box.height - linesHeight(font, lines.length, spacing, size);
  const top = Math.floor(style.middle ? spare / 2 : Math.min(INSET, Math.max(spare + 1, spare / 2)));
  const firstBaseline = box.y + top + Math.round(typeface.face.ascent * size) + BASELINE_DROP;
  // The lines of a wrapped paragraph are condensed equally. Lines that the author broke are condensed separately.
  const common = lines.some(({ joiner }) => joiner === ' ') ? widest(lines) : 0;

  const inset = Math.max(0, Math.min(INSET, box.width - Math.min(room, widest(lines) * size) - LEAST_INSET));

  const drawings: Drawing[] = [];
  for (const [index, line] of lines.entries()) {
    if (line.text === '') continue;
    const { text, rightToLeft } = line;
    const condensed = Math.min(1, room / (Math.max(common, line.width) * size));
    const width = line.width * size * condensed;
    const x = box.x + offsetOf(style.justify, box.width - width, inset);
    const y = firstBaseline + index * Math.max(1, lineHeight(font, size) + spacing);
    const joiner = index === lines.length - 1 ? '' : line.joiner;
    const runs = shapeAt(text, line.start, font, rightToLeft);
    const scaleX = condensed * typeface.scaleX;
    if (runs.length > 0)
      drawings.push({ kind: 'text', part, text, joiner, x, y, width, size, scaleX, color, rightToLeft, runs });
    const underline = (from: number, length: number): void => {
      const rule = { x: from, y: y + Math.round(size / 12), width: length, height: Math.max(1, Math.round(size / 16)) };
      drawings.push({ kind: 'rectangle', box: rule, fill: color });
    };
    if (font.underline) underline(x, width);
    else if (font.spans) {
      let left = x;
      for (const run of runs) {
        const length = run.glyphs.reduce((sum, { advance }) => sum + advance, 0) * size * scaleX;
        if (run.style?.underline) underline(left, length);
        left += length;
      }
    }
  }
  return drawings;
}

function offsetOf(justify: Justify, spare: number, inset: number): number {
  if (justify === 'center') return spare / 2;
  return justify === 'left' ? inset : spare - inset;
}
