import { LineBreaker } from 'linebreak';
import type { TextLine } from '../../document.js';
import type { Font } from './font.js';
import { graphemes, isRightToLeft } from './shape.js';
import { measureAt } from './spans.js';

/** Widths are in ems. */
export interface WrappedLine {
  readonly text: string;
  /** Its offset in the whole text. */
  readonly start: number;
  readonly width: number;
  readonly joiner: TextLine['joiner'];
  readonly rightToLeft: boolean;
}

/** The text between two line break opportunities. */
interface Word {
  readonly text: string;
  readonly start: number;
  readonly width: number;
  readonly spaces: string;
}

/** Allows for floating-point error in sums of advances. */
const TOLERANCE = 1e-6;

/** Scripts that put no space between words, so that only a dictionary can tell where a line may break. */
const UNSPACED = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]/u;
let wordSegmenter: Intl.Segmenter | undefined;

/** Splits text at its line break opportunities. */
function* unbreakableParts(text: string): Generator<string> {
  const hasUnspaced = UNSPACED.test(text);
  for (const { substring } of new LineBreaker(text)) {
    if (!hasUnspaced) {
      yield substring;
      continue;
    }
    wordSegmenter ??= new Intl.Segmenter('th', { granularity: 'word' });
    let word = '';
    // The segmenter takes quadratic time on long texts.
    for (const piece of substring.match(/[\s\S]{1,2000}\p{M}{0,32}/gu) ?? []) {
      for (const { segment, isWordLike } of wordSegmenter.segment(piece)) {
        if (isWordLike && UNSPACED.test(segment[0] ?? '') && UNSPACED.test(word.at(-1) ?? '')) {
          yield word;
          word = '';
        }
        word += segment;
      }
    }
    yield word;
  }
}

/** Text between two line feeds. It is split into words only when it does not fit a line. */
class Paragraph implements WrappedLine {
  readonly text: string;
  readonly start: number;
  readonly width: number;
  readonly joiner = '\n';
  readonly rightToLeft: boolean;
  readonly #font: Font;
  #words: Word[] | undefined;

  constructor(text: string, start: number, font: Font) {
    this.text = text.trimEnd();
    this.start = start;
    this.width = measureAt(this.text, start, font);
    this.rightToLeft = isRightToLeft(text);
    this.#font = font;
  }

  get words(): readonly Word[] {
    let next = this.start;
    this.#words ??= Array.from(unbreakableParts(this.text), (substring) => {
      let end = substring.length;
      while (substring[end - 1] === ' ') end--;
      const text = substring.slice(0, end);
      const start = next;
      next += substring.length;
      return { text, start, width: measureAt(text, start, this.#font), spaces: substring.slice(end) };
    });
    return this.#words;
  }
}

/** Measured text that can be wrapped to many widths. */
export class Paragraphs {
  /** The text broken only at its line feeds. */
  readonly unwrapped: readonly Paragraph[];
  readonly #font: Font;

  /** `offset` is where this text starts in the whole. */
  constructor(text: string, font: Font, offset = 0) {
    let next = offset;
    this.unwrapped = (text.includes('\n') ? text.split('\n') : [text]).map((paragraph) => {
      const start = next;
      next += paragraph.length + 1;
      return new Paragraph(paragraph, start, font);
    });
    this.#font = font;
  }

  /** Wraps to `width`. A wider word overflows unless `splitWords` is set. Stops soon after `most` lines. */
  wrap(width: number, splitWords: boolean, most = Number.POSITIVE_INFINITY): WrappedLine[] {
    const lines: WrappedLine[] = [];
    const spaceWidth = measureAt(' ', 0, this.#font);
    for (const paragraph of this.unwrapped) {
      if (lines.length > most) break;
      if (paragraph.width <= width + TOLERANCE) {
        lines.push(paragraph);
        continue;
      }
      const { rightToLeft } = paragraph;
      let [text, used, spaces, start] = ['', 0, '', paragraph.start];
      for (const whole of paragraph.words) {
        for (const word of splitWords && whole.width > width ? this.#letters(whole) : [whole]) {
          const grown = used + spaces.length * spaceWidth + word.width;
          if (grown <= width + TOLERANCE) [text, used] = [text + spaces + word.text, grown];
          else {
            if (text !== '') lines.push({ text, start, width: used, joiner: spaces === '' ? '' : ' ', rightToLeft });
            if (lines.length > most) return lines;
            [text, used, start] = [word.text, word.width, word.start];
          }
          spaces = word.spaces;
        }
      }
      lines.push({ text, start, width: used, joiner: '\n', rightToLeft });
    }
    return lines;
  }

  *#letters({ text, spaces, start: first }: Word): Generator<Word> {
    let start = first;
    const letters = graphemes(text);
    for (const [index, letter] of letters.entries()) {
      yield {
        text: letter,
        start,
        width: measureAt(letter, start, this.#font),
        spaces: index === letters.length - 1 ? spaces : '',
      };
      start += letter.length;
    }
  }
}

const BLOCK = 16_384;

/** Measures a long text in blocks of whole paragraphs, so that only one block is in memory at a time. */
export function* blocksOf(text: string, font: Font): Generator<Paragraphs> {
  for (let start = 0; start <= text.length; ) {
    const feed = text.indexOf('\n', start + BLOCK);
    const end = feed < 0 ? text.length : feed;
    yield new Paragraphs(text.slice(start, end), font, start);
    start = end + 1;
  }
}

export function widest(lines: readonly WrappedLine[]): number {
  return lines.reduce((width, line) => Math.max(width, line.width), 0);
}
