/** Finds a page's headings by their font and position, and gives them levels by font size. */
import type { Box, Group } from '../../document.js';
import { bottomOf, union } from '../boxes.js';
import type { RuledCells } from './cells.js';
import { holdsValue } from './controls.js';
import { inCapitals, type Phrase, phraseText } from './phrases.js';

/** A phrase that is not a control's caption. */
interface FreePhrase {
  readonly phrase: Phrase;
  /** Whether it is the only thing in its row. */
  readonly isAlone: boolean;
}

const LONGEST = 100;
/** In points. Text of this size or larger can be a heading without being bold. */
const LARGE = 13.5;
/** The deepest heading level. HTML has six, and uses the first two for the title and the page. */
const DEEPEST = 4;
/** A heading's cell must take at least this share of the page's width. */
const BANNER = 0.2;
/** In pixels: the height of the footer area. A page less than ten times this tall has none. */
const FOOTER = 50;
const NUMBERED = /^(part|section|parte|sección|seção|partie|teil|abschnitt|часть|раздел)\s+([IVX]+|\d+|[A-Z])\b/iu;

/** The level of each heading, by the index of its first label. `free` is in reading order. */
export function findHeadings(
  free: readonly FreePhrase[],
  groups: readonly Group[],
  ruled: RuledCells,
  dpi: number,
): Map<number, number> {
  const levels = new Map<number, number>();
  const read = groups.filter(({ role }) => role !== 'decoration');
  if (free.length === 0 || read.length === 0) return levels;
  const page = read.map(({ box }) => box).reduce(union);
  const lastControl = read.reduce((most, group) => (holdsValue(group) ? Math.max(most, group.box.y) : most), -Infinity);
  const isFooter = ({ y }: Box): boolean => page.height > 10 * FOOTER && y > bottomOf(page) - FOOTER && y > lastControl;
  const body = bodyOf(read);

  const isHeading = ({ phrase, isAlone }: FreePhrase): boolean => {
    const { line, box } = phrase;
    const isBold = line.runs[0]?.face.bold === true;
    const isLarge = (line.size * 72) / dpi >= LARGE;
    if (!isBold && !isLarge && !NUMBERED.test(line.text.trim())) return false;
    // A remark in brackets may follow a heading.
    const text = phraseText(phrase, groups).replace(/\s*\(.*$/, '');
    if (text.length > LONGEST || !/^[\p{L}\p{N}"«“¿]/u.test(text) || !/\p{L}{2}/u.test(text) || isFooter(box))
      return false;
    if (NUMBERED.test(text)) return isBold || (isAlone && inCapitals(text));
    if (isLarge) return true;
    const isLarger = line.size > 1.1 * body.size;
    if (/[.:]$|: /.test(text) || /[.:]\s*$/.test(line.text) || (body.isBold && !isLarger)) return false;
    const cell = ruled.cellOf(box);
    if (isLarger && (box.y < page.y + 2 * FOOTER || inCapitals(text))) return true;
    if (cell && cell.width < BANNER * page.width) return false;
    return isAlone || (cell !== undefined && cell.height < 3 * line.size && inCapitals(text));
  };

  /** A stack of the font sizes of the enclosing headings, outermost first. */
  const open: number[] = [];
  for (const { phrase } of free.filter(isHeading)) {
    const { size } = phrase.line;
    while ((open.at(-1) ?? Infinity) < size + 0.5) open.pop();
    levels.set(phrase.labels[0] as number, Math.min(DEEPEST, open.push(size)));
  }
  return levels;
}

/** The font size and weight of the page's body text. */
function bodyOf(groups: readonly Group[]): { size: number; isBold: boolean } {
  const lines = groups.flatMap(({ type, drawings }) =>
    type === 'label' ? (drawings.find((drawing) => drawing.kind === 'text') ?? []) : [],
  );
  const sizes = lines.map(({ size }) => size).sort((a, b) => a - b);
  const bold = lines.filter(({ runs }) => runs[0]?.face.bold).length;
  // With few labels, a bold majority does not prove that body text is bold.
  return { size: sizes[(sizes.length - 1) >> 1] ?? 0, isBold: lines.length > 20 && bold > 0.6 * lines.length };
}
