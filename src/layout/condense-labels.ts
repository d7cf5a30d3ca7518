/**
 * Our fonts are slightly wider than the original viewer's, so a label can run into its neighbour. This finds such lines
 * and condenses them.
 */
import type { Box, Drawing, Group, TextLine } from '../document.js';
import { BoxIndex } from './box-index.js';
import { rightOf, sharedWidth } from './boxes.js';
import { holdsValue } from './reading/index.js';
import { INSET } from './text/font.js';

/** The horizontal range into which a line is condensed. */
export interface LineExtent {
  readonly left: number;
  readonly right: number;
}

interface Neighbour {
  readonly box: Box;
  /** The position of its group in paint order. */
  readonly index: number;
  readonly kind: 'rule' | 'word' | 'punctuation' | 'value' | 'cover';
}

/** In ems. */
const WORD_SPACE = 0.28;
const CAP_HEIGHT = 0.7;
/** Pixels between letters and a rule. */
const RULE_GAP = 1;
/** A filled rectangle up to this wide is a rule. */
const THICKEST_RULE = 4;
/** An overlap of more than this share of the line's width is taken to be intended, and is left alone. */
const REACH = { rule: 0.25, word: 0.1, punctuation: 0.1, value: 0.1 };
/** The smallest horizontal scale. A line that needs a smaller one is left as it is. */
const MOST_CONDENSING = 0.72;
/** The share of a letter's width that is blank on either side. */
const SIDE_BEARING = 0.1;
const CLOSES = /^[\p{Pe}\p{Pf}\p{Pd}.,:;!?%/'’®™]/u;
const OPENS = /[\p{Ps}\p{Pi}\p{Pd}/]$/u;

/** Maps a label's index among the groups, and then a line's index among its drawings, to the line's new extent. */
export function findLinesToCondense(groups: readonly Group[]): Map<number, Map<number, LineExtent>> {
  const neighbours = new BoxIndex(groups.flatMap(neighboursOf));
  const found = new Map<number, Map<number, LineExtent>>();
  for (const [index, { type, drawings }] of groups.entries()) {
    if (type !== 'label') continue;
    const [first] = drawings;
    const hidesRules = first?.kind === 'rectangle' && first.fill !== undefined;
    const shows = (other: Neighbour): boolean =>
      other.kind === 'rule'
        ? other.index >= index || !hidesRules
        : other.index > index || (other.index < index && other.kind !== 'cover');
    for (const [at, line] of drawings.entries()) {
      const extent =
        line.kind === 'text' && condensedExtentOf(line, (box) => neighbours.overlapping(box).filter(shows));
      if (extent) found.set(index, (found.get(index) ?? new Map()).set(at, extent));
    }
  }
  return found;
}

function condensedExtentOf(line: TextLine, neighboursIn: (box: Box) => Neighbour[]): LineExtent | undefined {
  const ink = lettersOf(line);
  const space = WORD_SPACE * line.size;
  const middle = { x: ink.x, y: ink.y + ink.height / 3, width: ink.width + space, height: ink.height / 3 };
  let [left, right] = [ink.x, rightOf(ink)];
  const neighbours = neighboursIn(middle).sort((a, b) => a.box.x - b.box.x);
  for (const { box, kind } of neighbours) {
    if (kind === 'cover') continue;
    const reach = REACH[kind] * ink.width;
    const joins = kind === 'punctuation' || OPENS.test(line.text);
    if (box.x >= rightOf(ink) - reach) {
      right = Math.min(right, box.x - (kind === 'rule' ? RULE_GAP : joins ? 0 : space));
      // Neighbours beyond a rule are in another cell, and do not matter.
      if (kind === 'rule') break;
    } else if (kind === 'rule' && rightOf(box) <= ink.x + reach) left = Math.max(left, rightOf(box) + RULE_GAP);
  }
  const covers = neighbours.flatMap(({ kind, box }) => (kind === 'rule' || kind === 'value' ? [] : box));
  const helps = (extent: LineExtent): boolean => {
    const scale = (extent.right - extent.left) / ink.width;
    return scale < 1 - 1e-6 && scale >= MOST_CONDENSING && !movesUnder(line, extent, covers);
  };
  return [
    { left, right },
    { left: ink.x, right },
  ].find(helps);
}

/** Whether some letter would lie further under one of the boxes than it does now. */
function movesUnder(line: TextLine, { left, right }: LineExtent, covers: readonly Box[]): boolean {
  const ink = lettersOf(line);
  const scale = (right - left) / ink.width;
  const hiddenShare = (x: number, width: number): number =>
    covers.reduce((most, cover) => Math.max(most, sharedWidth({ ...ink, x, width }, cover) / width), 0);
  let x = line.x;
  for (const { text, advance } of line.runs.flatMap(({ glyphs }) => glyphs)) {
    const width = advance * line.size * line.scaleX;
    const isLetter = width > 0 && /[^\s_]/.test(text);
    if (isLetter && hiddenShare(left + (x - ink.x) * scale, width * scale) > hiddenShare(x, width) + SIDE_BEARING)
      return true;
    x += width;
  }
  return false;
}

/** From the baseline to the top of capitals, without the spaces that indent the line. */
function lettersOf({ x, y, width, size, scaleX, runs }: TextLine): Box {
  let indent = 0;
  for (const { text, advance } of runs[0]?.glyphs ?? []) {
    if (text.trim() !== '') break;
    indent += advance * size * scaleX;
  }
  return { x: x + indent, y: y - CAP_HEIGHT * size, width: width - indent, height: CAP_HEIGHT * size };
}

const isRule = ({ width, height }: Box): boolean => Math.min(width, height) <= THICKEST_RULE;

/**
 * The obstacles that a group presents to labels. None depends on a value, so a label looks the same in every record.
 */
function neighboursOf(group: Group, index: number): Neighbour[] {
  const neighbours: Neighbour[] = [];
  const add = (kind: Neighbour['kind'], box: Box) => neighbours.push({ kind, box, index });
  const [first] = group.drawings;
  if (first?.kind === 'rectangle') {
    const { box, stroke } = first;
    if (stroke) for (const x of [box.x, rightOf(box) - stroke.width]) add('rule', { ...box, x, width: stroke.width });
    else if (box.width <= THICKEST_RULE && box.height > box.width && !holdsValue(group)) add('rule', box);
  }
  if (holdsValue(group) || first?.kind === 'image' || (first && 'fill' in first && first.fill && !isRule(group.box)))
    add('cover', group.box);
  if (group.role === 'field') add('value', { ...group.box, x: group.box.x + INSET, width: 1 });
  if (group.type === 'label') {
    for (const line of group.drawings)
      if (line.kind === 'text') add(CLOSES.test(line.text) ? 'punctuation' : 'word', lettersOf(line));
  }
  return neighbours;
}

/** The label with the given lines condensed, together with their underlines. */
export function condenseLabel(label: Group, extents: ReadonlyMap<number, LineExtent>): Group {
  let squeeze: { scale: number; shift: number } | undefined;
  const drawings = label.drawings.map((drawing, at): Drawing => {
    if (drawing.kind === 'text') {
      const [extent, ink] = [extents.get(at), lettersOf(drawing)];
      const scale = extent ? (extent.right - extent.left) / ink.width : 1;
      squeeze = extent && { scale, shift: extent.left - ink.x * scale };
    }
    if (!squeeze) return drawing;
    const { scale, shift } = squeeze;
    const narrowed = ({ x, width }: Pick<Box, 'x' | 'width'>) => ({ x: x * scale + shift, width: width * scale });
    if (drawing.kind === 'text') return { ...drawing, ...narrowed(drawing), scaleX: drawing.scaleX * scale };
    return drawing.kind === 'rectangle' ? { ...drawing, box: { ...drawing.box, ...narrowed(drawing.box) } } : drawing;
  });
  return { ...label, drawings };
}
