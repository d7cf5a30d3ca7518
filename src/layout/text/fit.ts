import { excessAt } from './excess.js';
import { type Font, INSET, lineHeight } from './font.js';
import { graphemes, measure } from './shape.js';
import { measureAt } from './spans.js';
import { Paragraphs, type WrappedLine, widest } from './wrap.js';

export interface FittedText {
  readonly lines: readonly WrappedLine[];
  /** The em that the text was shrunk to, if it had to be. */
  readonly size: number;
  /** The widest that a line may be drawn; a wider one is condensed. */
  readonly room: number;
  /** Whether the end of the text gave way to a mark. */
  readonly cut: boolean;
}

/** What is left of the inset when text needs it. */
export const LEAST_INSET = 1;
const CONDENSINGS = [1, 0.97, 0.94, 0.91, 0.88, 0.84, 0.8];
/** A line's height includes some white above and below its letters, which may hang out of the box. */
const OVERHANG = 2;
/** In ems. A line holds one letter at least, however narrow its box. */
const WIDEST_LETTER = 4;

/** Text that is too large uses its inset, is then condensed, then shrunk, and at last cut. */
export function fitText(text: string, font: Font, width: number, height: number, spacing: number): FittedText {
  const room = Math.max(1, width - 2 * LEAST_INSET);
  const smallest = Math.min(font.size, font.smallestSize);
  const mostLines = (size: number): number =>
    Math.max(1, Math.floor((height + OVERHANG + spacing) / Math.max(1, lineHeight(font, size) + spacing)));
  // What lies well beyond the last line at the smallest size cannot bear on the result.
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
    for (const scale of CONDENSINGS) lines ??= linesWithin(room / size / scale, false);
    // A number split over two lines misleads, so a word is split only when no shrinking could save it.
    const hopeless = (): boolean => widest(paragraphs.wrap(0, false)) * smallest * 0.8 > room;
    if (!lines && most > 1 && hopeless()) lines = linesWithin(plain, true) ?? linesWithin(room / size / 0.8, true);
    if (lines && (size * 0.7 <= height || size === smallest)) return { lines, size, room, cut: false };
    if (size === smallest) break;
  }
  return { lines: cut(paragraphs, font, plainAt(smallest), mostLines(smallest)), size: smallest, room, cut: true };
}

function cut(paragraphs: Paragraphs, font: Font, ems: number, most: number): WrappedLine[] {
  const lines = paragraphs.wrap(ems, true, most).slice(0, most);
  const last = lines.pop();
  const worded = `… [${font.typeface.traits.continued}]`;
  const mark = measure(worded, font.typeface) <= ems / 2 ? worded : '…';
  const start = last?.start ?? 0;
  const letters = graphemes(last?.text ?? '');
  while (letters.length > 0 && measureAt(letters.join('') + mark, start, font) > ems) letters.pop();
  const text = letters.join('').trimEnd() + mark;
  return [
    ...lines,
    { text, start, width: measureAt(text, start, font), joiner: '', rightToLeft: last?.rightToLeft ?? false },
  ];
}
