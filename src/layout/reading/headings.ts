/** Finds a page's headings by their font and position. ../sheets/heading-levels.ts gives them levels. */
import type { Box, Group } from '../../document.js';
import { bottomOf, union } from '../boxes.js';
import type { RuledCells } from './cells.js';
import { holdsValue } from './controls.js';
import { mapDefined } from './lists.js';
import { inCapitals, opensBracket, type Phrase } from './phrases.js';

/** A phrase that is not a control's caption. */
interface FreePhrase {
  readonly phrase: Phrase;
  /** Whether it is the only thing in its row. */
  readonly isAlone: boolean;
}

const LONGEST = 100;
/** In points. Text of this size or larger can be a heading without being bold. */
const LARGE = 13.5;
/** A heading's cell must take at least this share of the page's width. */
const BANNER = 0.2;
/** In pixels: the height of the footer area. A page less than ten times this tall has none. */
const FOOTER = 50;
const NUMBERED = /^(part|section|parte|sección|seção|partie|teil|abschnitt|часть|раздел)\s+([IVX]+|\d+|[A-Z])\b/iu;

/** The title of a clause, such as `4. TERM.` or `12.1 PAYMENT OF FEES`: a number and a few words that ask nothing. */
const CLAUSE = /^(\d{1,2}(\.\d{1,2})+\.?|(\d{1,2}|[IVX]+)[.)])( [^\s?:]+){1,8}$/;

/** The index of each heading's first label. `free` is in reading order. */
export function findHeadings(
  free: readonly FreePhrase[],
  groups: readonly Group[],
  ruled: RuledCells,
  dpi: number,
): number[] {
  const read = groups.filter(({ role }) => role !== 'decoration');
  if (free.length === 0 || read.length === 0) return [];
  const page = read.map(({ box }) => box).reduce(union);
  const lastControl = read.reduce((most, group) => (holdsValue(group) ? Math.max(most, group.box.y) : most), -Infinity);
  const isFooter = ({ y }: Box): boolean => page.height > 10 * FOOTER && y > bottomOf(page) - FOOTER && y > lastControl;
  const body = bodyOf(read);

  const isHeading = ({ phrase, isAlone }: FreePhrase, at: number): boolean => {
    const { line, box } = phrase;
    if (isAlone && /^\s*[\dIVX]/.test(line.text) && isClauseTitle(phrase, free[at + 1]?.phrase)) return true;
    const isBold = line.runs[0]?.face.bold === true;
    const isLarge = (line.size * 72) / dpi >= LARGE;
    if (!isBold && !isLarge && !NUMBERED.test(line.text.trim())) return false;
    // A remark in brackets may follow a heading.
    const text = phrase.text.replace(/\s*\(.*$/, '');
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

  return free.filter(isHeading).map(({ phrase }) => phrase.labels[0] as number);
}

/** Whether a numbered line in capitals has prose directly beneath it. Without that it is a question, or one of a list. */
function isClauseTitle(phrase: Phrase, next: Phrase | undefined): boolean {
  if (!next || next.box.y > bottomOf(phrase.box) + 3 * phrase.line.size) return false;
  const [title, text] = [phrase.text, next.text];
  const isProse = !CLAUSE.test(text) && !opensBracket(text) && text.split(' ').length >= 8;
  return isProse && CLAUSE.test(title) && /\p{Lu}{3}/u.test(title) && inCapitals(title);
}

/** The font size and weight of the page's body text. */
function bodyOf(groups: readonly Group[]): { size: number; isBold: boolean } {
  const lines = mapDefined(groups, ({ type, drawings }) =>
    type === 'label' ? drawings.find((drawing) => drawing.kind === 'text') : undefined,
  );
  const sizes = Float64Array.from(lines.map(({ size }) => size)).sort();
  const bold = lines.filter(({ runs }) => runs[0]?.face.bold).length;
  // With few labels, a bold majority does not prove that body text is bold.
  return { size: sizes[(sizes.length - 1) >> 1] ?? 0, isBold: lines.length > 20 && bold > 0.6 * lines.length };
}
