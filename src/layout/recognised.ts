/** Turns the words that are recognised in a page's picture into labels, and the picture's rules into lines. */

import { LIMITS } from '../base/limits.js';
import { fatal } from '../base/messages.js';
import type { Box, Glyph, Group, Image, TextLine } from '../document.js';
import { BLACK } from '../form/colors.js';
import type { Page } from '../form/model.js';
import type { RecognisedLine, Recognition } from '../recognise/index.js';
import { addedGroup } from './added.js';
import { overlap } from './box-index.js';
import { reachingTheirInputs } from './leaders.js';
import type { Note } from './notes.js';
import type { SheetOptions } from './options.js';
import { bordersOf } from './pictures/borders.js';
import { loadRules } from './pictures/rules.js';
import type { FontCatalog } from './text/catalog.js';
import { isRightToLeft, measure, shape } from './text/shape.js';

/** What a page's picture adds to the groups from which names and the reading order are found. */
export interface PictureWording {
  /** They go into the document, unseen. */
  readonly labels: readonly Group[];
  /** The labels as they are analysed beside these items, followed by the picture's rules. */
  toAnalyse(items: readonly Group[]): Group[];
}

export interface RecognisedPicture {
  readonly recognition: Recognition;
  /** Undefined where no word was recognised. */
  readonly wording: PictureWording | undefined;
}

/** Out of 100. Clean print gives about 95, and a page below this has many wrong words. */
const LEAST_CONFIDENCE = 80;
/** Measured sizes that differ by less than this share are one font size. */
const SAME_SIZE = 0.1;
/** In ems. A narrower space would not be taken for one by a PDF reader. */
const NARROWEST_SPACE = 0.2;

/** As in `12.`, `b)` and `(3)`. The full stop is often read as a comma. */
const ENTRY_NUMBER = /^\(?(\d{1,2}|[a-z])[.,)]$/i;
/** In ems. */
const WIDEST_TAB = 3;

export async function recognisePicture(
  page: Page,
  image: Image,
  { ocrText, ocrData, lang = 'en' }: SheetOptions,
  fonts: FontCatalog,
): Promise<RecognisedPicture> {
  const { recognise } = await import('../recognise/index.js');
  const rules = await loadRules(image);
  const { width, height } = image.box;
  const title = `${page.tag} of ${page.source.name}`;
  const settings = { ocrText, ocrData, language: lang, seconds: LIMITS.ocrSeconds };
  const recognition = await recognise({ bytes: image.picture.bytes, width, height, rules, title, ...settings });
  const all = 'lines' in recognition ? recognition.lines : [];
  const lines = all.filter(({ baseline, edges }) => baseline <= height && edges.every(([left]) => left < width));
  if (lines.length === 0) return { recognition, wording: undefined };

  const sizes = commonSizes(lines);
  const labels = withNumbersJoined(lines, rules.vertical).map((line, at) => {
    const drawing = textLineOf({ ...line, size: sizes.get(line.size) ?? line.size }, fonts);
    const box = { x: drawing.x, y: drawing.y - 0.8 * drawing.size, width: drawing.width, height: drawing.size };
    const own = { role: 'text', name: line.text, value: line.text, recognised: true } as const;
    return addedGroup(`${page.tag}.(recognised ${at + 1})`, 'label', { ...own, box, drawings: [drawing] });
  });
  const ruleOf = (box: Box) =>
    addedGroup('', 'line', { recognised: true, box, drawings: [{ kind: 'rectangle', box, fill: BLACK }] });
  const borders = bordersOf(rules, labels);
  const ruled = borders.map(ruleOf);
  const toAnalyse = (items: readonly Group[]) => reachingTheirInputs(labels, items.concat(ruled)).concat(ruled);
  return { recognition, wording: { labels, toAnalyse } };
}

/** The message for a page whose recognition failed, or is doubtful. Throws where the user must act first. */
export function recognitionNotes(page: Page, { recognition }: RecognisedPicture): Note[] {
  const note = { severity: 'warning', at: page } as const;
  if ('reason' in recognition) {
    if (recognition.isFatal) throw fatal('ocr-unavailable', recognition.reason, recognition);
    const message = `the wording of ${page.tag} was not recognised: ${recognition.reason}`;
    return [{ ...note, code: 'ocr-failed', message, hint: recognition.hint }];
  }
  const { confidence = 100, lines, file } = recognition;
  if (confidence >= LEAST_CONFIDENCE) return [];
  const message =
    lines.length === 0
      ? `no word was recognised on ${page.tag}`
      : `the wording of ${page.tag} was recognised with little confidence: ${confidence} out of 100`;
  const hint = `name its language with --lang, or correct its words ${file ? `in ${file}` : 'with --ocr-text DIR'}`;
  return [{ ...note, code: 'ocr-doubtful', message, hint }];
}

/** Joins the number of a list's entry to its text, from which a tab parts it. `lines` are in rows. */
function withNumbersJoined(lines: readonly RecognisedLine[], walls: readonly Box[]): RecognisedLine[] {
  const joined: RecognisedLine[] = [];
  for (const line of lines) {
    const last = joined.at(-1);
    const [from = 0, to = 0] = [last?.edges.at(-1)?.[1], line.edges[0]?.[0]];
    const gap = { x: from, y: line.baseline - line.size / 2, width: to - from, height: 1 };
    const isItsNumber =
      last &&
      ENTRY_NUMBER.test(last.text) &&
      !ENTRY_NUMBER.test(line.text) &&
      Math.abs(last.baseline - line.baseline) < line.size / 4 &&
      gap.width > 0 &&
      gap.width <= WIDEST_TAB * line.size &&
      !walls.some((wall) => overlap(wall, gap));
    if (isItsNumber)
      joined.splice(-1, 1, { ...line, text: `${last.text} ${line.text}`, edges: [...last.edges, ...line.edges] });
    else joined.push(line);
  }
  return joined;
}

/** Maps each measured size to the most used one near it. Lines of one font must have one size to be read as one text. */
function commonSizes(lines: readonly RecognisedLine[]): Map<number, number> {
  const letters = new Map<number, number>();
  for (const { size, text } of lines) letters.set(size, (letters.get(size) ?? 0) + text.length);
  const common = new Map<number, number>();
  for (const [size] of [...letters].sort(([, a], [, b]) => b - a)) {
    if (common.has(size)) continue;
    for (const other of letters.keys())
      if (!common.has(other) && Math.abs(other - size) <= SAME_SIZE * size) common.set(other, size);
  }
  return common;
}

/** The line in our own font, scaled and spaced so that each word lies over its picture. */
function textLineOf({ text, baseline, size, bold, edges }: RecognisedLine, fonts: FontCatalog): TextLine {
  const typeface = fonts.typeface('Helvetica', bold, false);
  const rightToLeft = isRightToLeft(text);
  const x = edges.reduce((least, [left]) => Math.min(least, left), Infinity);
  const width = Math.max(1, edges.reduce((most, [, right]) => Math.max(most, right), 0) - x);
  const words = text.split(' ');
  const hasEdges = !rightToLeft && words.length === edges.length;
  const inked = edges.reduce((sum, [left, right]) => sum + right - left, 0);
  const [seen, natural] = hasEdges ? [inked, words.join('')] : [width, text];
  const scaleX = Math.max(1, seen) / (Math.max(0.1, measure(natural, typeface)) * size);

  let [pen, word] = [0, 0];
  const spaced = (glyph: Glyph): Glyph => {
    const next = glyph.text === ' ' ? edges[++word] : undefined;
    const advance = next ? Math.max(NARROWEST_SPACE, (next[0] - x) / (size * scaleX) - pen) : glyph.advance;
    pen += advance;
    return next ? { ...glyph, advance } : glyph;
  };
  const shaped = shape(text, typeface, rightToLeft);
  const runs = hasEdges ? shaped.map((run) => ({ ...run, glyphs: run.glyphs.map(spaced) })) : shaped;
  const place = { x, y: baseline, width, size, scaleX };
  return { kind: 'text', part: 'value', text, joiner: '', ...place, color: BLACK, rightToLeft, runs };
}
