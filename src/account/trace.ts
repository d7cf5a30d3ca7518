/** Follows one value into the document, and compares what is drawn there with what the form holds. */

import type { Drawing, Group, TextLine } from '../document.js';
import { chosenCells, printedTextOfCell } from '../form/choice-text.js';
import { cellsOf } from '../form/groups.js';
import type { Form, Item } from '../form/model.js';
import { isSwitch } from '../form/options.js';
import { toUnicode } from '../read/index.js';
import { chosenLinesOf, isStartOf, textOfLines, valueLinesOf } from './drawn-text.js';
import { type GroupOnSheet, type Obstacle, obstacleTo } from './legibility.js';
import type { Opacities } from './opacities.js';
import { expectedTextOf, lettersOf } from './values.js';

/** Why a value cannot be read on its own sheet. */
export type ReadingFault = Obstacle | { readonly kind: 'absent' | 'not-drawn' | 'cut' | 'other-text' | 'struck' };

const groupAt = ({ sheet, at }: GroupOnSheet): Group => sheet.groups[at] as Group;

/** Undefined when the whole value is readable in its item. An item that is split across sheets has several pieces. */
export function readingFaultOf(
  form: Form,
  item: Item,
  all: readonly GroupOnSheet[],
  opacities: Opacities,
): ReadingFault | undefined {
  if (all.length === 0) return { kind: 'absent' };
  const pieces = all.length > 1 && isRepeated(groupAt(all[0] as GroupOnSheet)) ? all.slice(0, 1) : all;
  const isMark = isSwitch(item);
  const chosen = item.type === 'list' ? new Set<Drawing>(chosenLinesOf(pieces.map(groupAt))) : undefined;
  const drawn: Drawing[] = [];
  let obstacle: Obstacle | undefined;
  for (const piece of pieces) {
    for (const drawing of (isMark ? marksOf : valueLinesOf)(groupAt(piece))) {
      if (chosen && !chosen.has(drawing)) continue;
      drawn.push(drawing);
      obstacle ??= obstacleTo(drawing, piece, opacities);
    }
  }
  if (drawn.length === 0) return { kind: 'not-drawn' };
  return (isMark ? undefined : differenceOf(form, item, textOfLines(drawn as TextLine[]), pieces)) ?? obstacle;
}

/** Whether the group is in a table's heading row, which is repeated on each sheet instead of being split. */
export const isRepeated = ({ cells }: Group): boolean => cells?.[0]?.row === 0 && !cells[0].table.ruled;

/** The tick or dot, which is drawn on top of its frame. */
function marksOf({ checked, drawings }: Group): Drawing[] {
  const mark = checked && drawings.findLast(({ kind }) => kind === 'polyline' || kind === 'ellipse');
  return mark ? [mark] : [];
}

function differenceOf(
  form: Form,
  item: Item,
  drawn: string,
  pieces: readonly GroupOnSheet[],
): ReadingFault | undefined {
  const text = textToDraw(form, item, pieces);
  if (drawn === text) return undefined;
  const [letters, wanted] = [lettersOf(drawn), lettersOf(text)];
  if (letters === wanted) return undefined;
  if (item.type !== 'list') return { kind: isStartOf(wanted, letters) ? 'cut' : 'other-text' };
  const rows = rowsToDraw(form, item, pieces).join('');
  if (letters === rows) return undefined;
  // Each row of a list is truncated separately.
  const starts = letters.split(/…(?:\[[^\]]*\])?/);
  return { kind: isStartOf(wanted, letters) || starts.every((start) => rows.includes(start)) ? 'cut' : 'other-text' };
}

const inFontOf = (text: string, [first]: readonly GroupOnSheet[]): string =>
  toUnicode(text, first && groupAt(first).symbolFont);

/** The expected text, mapped to Unicode symbols if the item has a symbol font. */
export function textToDraw(form: Form, item: Item, pieces: readonly GroupOnSheet[]): string {
  return inFontOf(expectedTextOf(form, item), pieces);
}

/** The letters of a list's chosen cells, in the order of the list. */
function rowsToDraw(form: Form, item: Item, pieces: readonly GroupOnSheet[]): string[] {
  const chosen = chosenCells(form, item) ?? [];
  return cellsOf(form, item)
    .filter((cell) => chosen.includes(cell))
    .map((cell) => lettersOf(inFontOf(printedTextOfCell(item, cell), pieces)));
}
