/** Turns Tesseract's words into lines with a size and a weight, which the reading order needs. */
import type { PictureData } from '../platform/pictures.js';
import type { Reader, TesseractLine } from '../platform/recognition.js';
import { INK, withoutWords } from './clean.js';
import type { PictureJob, RecognisedLine, Wording } from './model.js';

type Word = TesseractLine['words'][number];

/** In ems: the height of capitals and of small letters in common fonts. */
const [CAPITAL_HEIGHT, X_HEIGHT] = [0.72, 0.52];
/** In ems: a wider gap ends a line. A check box or a blank may have stood there. */
const WIDEST_SPACE = 1.1;
/** A line is bold if its strokes are this many times as thick as those of the page's lighter text. */
const BOLD = 1.3;
/** Out of 100. Below this, what has no two letters or digits in a row is a speck or the rest of a rule. */
const LEAST_FOR_MARKS = 50;
/** What the rest of a rule is read as, where it stands alone. */
const SPECK = /^([il]|[!.,:;'‘’"“”(){}—–-]+)$/;
/** Out of 100. A whole line below this is a logo or an ornament. */
const LEAST_FOR_LINES = 30;

/** Out of 100: what the second reading must reach, since most of what is left for it is no text. */
const LEAST_FOR_REST = 70;

/** The mode for scattered words passes over a lone `2.`, `a.` or `$`, so what it leaves is read again in rows. */
export async function readTwice(picture: PictureData, read: Reader): Promise<TesseractLine[]> {
  const isWhole = ({ words }: TesseractLine): boolean =>
    words.length > 1 ||
    words.some(({ text, confidence }) => text.length > 2 || (/^\p{L}{2}/u.test(text) && confidence > 85));
  const first = await read(picture, 'scattered');
  const whole = first.filter(isWhole);
  const rest = await read(
    withoutWords(
      picture,
      whole.flatMap(({ words }) => words),
    ),
    'rows',
  );
  const added = rest.map((line) => ({
    ...line,
    words: line.words.filter((word) => word.confidence >= LEAST_FOR_REST),
  }));
  const again = added.flatMap(({ words }) => words.map(({ bbox }) => bbox));
  const wasReadAgain = ({ bbox: { x0, y0, x1, y1 } }: Word): boolean =>
    again.some((other) => other.x0 < x1 && x0 < other.x1 && other.y0 < y1 && y0 < other.y1);
  return [...first.filter((line) => isWhole(line) || !line.words.some(wasReadAgain)), ...added];
}

export function wordingOf(found: readonly TesseractLine[], picture: PictureData, job: PictureJob): Wording {
  const [across, down] = [picture.width / job.width, picture.height / job.height];
  const isRuleBetween = ({ bbox: left }: Word, { bbox: right }: Word): boolean => {
    const [from, to, middle] = [left.x1 / across - 1, right.x0 / across, (left.y0 + left.y1) / 2 / down];
    return job.rules.vertical.some(({ x, y, height }) => x >= from && x <= to && y < middle && middle < y + height);
  };
  const measured = found.flatMap((line) => {
    const words = line.words.filter(isWord);
    const size = sizeOf(words, line);
    const parts: Word[][] = [];
    for (const [at, word] of words.entries()) {
      const last = words[at - 1];
      const gap = last ? Math.max(word.bbox.x0 - last.bbox.x1, last.bbox.x0 - word.bbox.x1) : 0;
      if (!last || gap > WIDEST_SPACE * size || isRuleBetween(last, word)) parts.push([]);
      parts.at(-1)?.push(word);
    }
    return parts
      .filter((part) => isText(part) && !part.every(({ text }) => SPECK.test(text)))
      .map((part) => {
        const size = sizeOf(part, line);
        const baseline = percentile(part.map((word) => baselineUnder(word, line)));
        return { words: part, size, baseline, weight: strokeOf(part, baseline, size, picture) / size };
      });
  });
  const regular = percentile(
    measured.flatMap(({ words, weight }) => words.map(() => weight)),
    0.3,
  );
  const lines = measured.map(
    ({ words, size, baseline, weight }): RecognisedLine => ({
      text: words.map(({ text }) => text.replace(/^_+|_+$/g, '')).join(' '),
      baseline: tenths(baseline / down),
      size: Math.max(1, tenths(size / down)),
      bold: weight > BOLD * regular,
      edges: words.map(({ bbox }) => [tenths(bbox.x0 / across), tenths(bbox.x1 / across)]),
    }),
  );
  return { lines: inRows(lines), confidence: Math.round(confidenceOf(found.flatMap(({ words }) => words))) };
}

/** From the top down and from the left, so that a person finds a line in the text file. */
function inRows(lines: readonly RecognisedLine[]): RecognisedLine[] {
  const rows: RecognisedLine[][] = [];
  for (const line of lines.toSorted((a, b) => a.baseline - b.baseline)) {
    const first = rows.at(-1)?.[0];
    if (first && line.baseline - first.baseline < first.size / 4) rows.at(-1)?.push(line);
    else rows.push([line]);
  }
  return rows.flatMap((row) => row.sort((a, b) => (a.edges[0]?.[0] ?? 0) - (b.edges[0]?.[0] ?? 0)));
}

function isWord({ text, confidence }: Word): boolean {
  if (/^[\s|_~=[\]{}]*$/.test(text)) return false;
  return confidence >= LEAST_FOR_MARKS || /[\p{L}\p{N}]{2}|^[\p{L}\p{N}][.)]$|[$%#]/u.test(text);
}

/** Tesseract often doubts a long word that it has read rightly. */
const isText = (words: readonly Word[]): boolean =>
  confidenceOf(words) >= LEAST_FOR_LINES ||
  words.some(({ text }) => /^(\p{Lu}{5,}|\p{L}\p{Ll}{4,})\p{P}?$/u.test(text));

/** The mean over the letters. */
function confidenceOf(words: readonly Word[]): number {
  const letters = words.reduce((sum, { text }) => sum + text.length, 0);
  return words.reduce((sum, { text, confidence }) => sum + text.length * confidence, 0) / Math.max(1, letters);
}

function baselineUnder({ bbox }: Word, { baseline: { x0, y0, x1, y1 } }: TesseractLine): number {
  const y = x1 === x0 ? y0 : y0 + ((y1 - y0) * ((bbox.x0 + bbox.x1) / 2 - x0)) / (x1 - x0);
  return Math.min(bbox.y1, Math.max(y, (bbox.y0 + bbox.y1) / 2));
}

/** The em, from how far the words rise above the baseline. Tesseract's own figure varies too much between short lines. */
function sizeOf(words: readonly Word[], line: TesseractLine): number {
  const isSmall = ({ text }: Word): boolean => /^[acegmnopqrsuvwxyz.,:;-]+$/.test(text);
  return percentile(
    words.map((word) => (baselineUnder(word, line) - word.bbox.y0) / (isSmall(word) ? X_HEIGHT : CAPITAL_HEIGHT)),
  );
}

/** The usual width of the upright strokes, in pixels. */
function strokeOf(words: readonly Word[], baseline: number, size: number, { data, width }: PictureData): number {
  const runs: number[] = [];
  for (let y = Math.round(baseline - 0.4 * size); y < baseline - 0.1 * size; y++) {
    for (const { bbox } of words) {
      let run = 0;
      for (let x = bbox.x0; x <= bbox.x1 + 1; x++) {
        if (x <= bbox.x1 && (data[y * width + x] ?? 255) < INK) run++;
        else if (run > 0) {
          runs.push(run);
          run = 0;
        }
      }
    }
  }
  // The longest runs are horizontal strokes.
  const upright = runs.sort((a, b) => a - b).slice(0, Math.ceil(0.7 * runs.length));
  return upright.reduce((sum, run) => sum + run, 0) / Math.max(1, upright.length);
}

function percentile(numbers: readonly number[], share = 0.5): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor((numbers.length - 1) * share)] ?? 0;
}

const tenths = (number: number): number => Math.round(number * 10) / 10;
