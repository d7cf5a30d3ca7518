import { excessAt } from './excess.js';
import { type Font, INSET, lineHeight } from './font.js';
import { graphemes, measure } from './shape.js';
import { measureAt } from './spans.js';
import { Paragraphs, type WrappedLine, widest } from './wrap.js';

export interface FittedText {
  readonly lines: readonly WrappedLine[];
  /** The font size in pixels, after any shrinking. */
  readonly size: number;
  /** The widest that a line may be drawn; a wider one is condensed. */
  readonly room: number;
  /** Whether the text was truncated, and ends with an ellipsis. */
  readonly cut: boolean;
}

/** In pixels: the inset to which the usual one may be reduced to make text fit. */
export const LEAST_INSET = 1;
const CONDENSED_SCALES = [1, 0.97, 0.94, 0.91, 0.88, 0.84, 0.8];
/**
 * In pixels: how far the lines may exceed the box. A line's height includes blank space above and below the letters.
 */
const OVERHANG = 2;
/** In ems. A line holds at least one letter, however narrow its box. */
const WIDEST_LETTER = 4;

/**
 * Fits text into a box. Text that is too large first uses the inset, then is condensed, shrunk, and finally truncated.
 */
export function fitText(text: string, font: Font, width: number, height: number, spacing: number): FittedText {
  const room = Math.max(1, width - 2 * LEAST_INSET);
  const smallest = Math.min(font.size, font.smallestSize);
  const mostLines = (size: number): number =>
    Math.max(1, Math.floor((height + OVERHANG + spacing) / Math.max(1, lineHeight(font, size) + spacing)));
  // Ignore text far beyond what fits at the smallest size: it cannot affect the result.
  const end = excessAt(text, font, Math.max(WIDEST_LETTER, room / smallest / 0.8), mostLines(smallest) + 2);
  const paragraphs = new Paragraphs(text.slice(0, end).trimEnd(), font);
  const plainAt = (size: number): number => Math.max(1, width - 2 * INSET) / size;

  for (
    let size = font.size;
    end === undefined;
    size = Math.max(smallest, Math.min(size - 1, Math.round(size * 0.95)))
  ) {
    const most = mostLines(size);
    const plain = plainAt(size);
    const linesWithin = (ems: number, splitWords: boolean): WrappedLine[] | undefined => {
      const lines = most === 1 ? [...paragraphs.unwrapped] : paragraphs.wrap(ems, splitWords, most);
      return lines.length <= most && widest(lines) <= ems + 1e-6 ? lines : undefined;
    };

    let lines = linesWithin(plain, false);
    for (const scale of CONDENSED_SCALES) lines ??= linesWithin(room / size / scale, false);
    // A number split over two lines is misleading, so a word is split only if it is too wide at the smallest size.
    const isWordTooWide = (): boolean => widest(paragraphs.wrap(0, false)) * smallest * 0.8 > room;
    if (!lines && most > 1 && isWordTooWide()) lines = linesWithin(plain, true) ?? linesWithin(room / size / 0.8, true);
    if (lines && (size * 0.7 <= height || size === smallest)) return { lines, size, room, cut: false };
    if (size === smallest) break;
  }
  return { lines: cut(paragraphs, font, plainAt(smallest), mostLines(smallest)), size: smallest, room, cut: true };
}

function cut(paragraphs: Paragraphs, font: Font, ems: number, most: number): WrappedLine[] {
  const lines = paragraphs.wrap(ems, true, most).slice(0, most);
  const last = lines.pop();
  const withWord = `… [${font.typeface.traits.continued}]`;
  const mark = measure(withWord, font.typeface) <= ems / 2 ? withWord : '…';
  const start = last?.start ?? 0;
  const letters = graphemes(last?.text ?? '');
  while (letters.length > 0 && measureAt(letters.join('') + mark, start, font) > ems) letters.pop();
  const text = letters.join('').trimEnd() + mark;
  return [
    ...lines,
    { text, start, width: measureAt(text, start, font), joiner: '', rightToLeft: last?.rightToLeft ?? false },
  ];
}
