/** Whether the wording that a group draws can be read on its sheet. */

import { memoize } from '../base/memoize.js';
import type { Box, Drawing, Group, Sheet, TextLine } from '../document.js';
import { traitsOf, typeNamed } from '../form/item-types.js';
import { overlap } from '../layout/index.js';
import { textOfLines } from './drawn-text.js';
import { lineInk } from './ink.js';
import { type GroupOnSheet, type Obstacle, obstacleTo } from './legibility.js';
import type { Opacities } from './opacities.js';

/** The characters that must be readable. Underscores and dots form blanks, which values may overlap. */
const LETTER = /[\p{L}\p{N}\p{Sc}%]/u;
/** Text may hang this many pixels out of its item's box. */
const OVERHANG = 2;

const linesOf = memoize(({ type, drawings }: Group): TextLine[] => {
  const { isWording, isContainer } = traitsOf(typeNamed(type));
  const isAllWording = isWording || isContainer;
  return drawings.filter(
    (drawing: Drawing): drawing is TextLine => drawing.kind === 'text' && (isAllWording || drawing.part === 'label'),
  );
});

export const drawnWordingOf = memoize((group: Group): string => textOfLines(linesOf(group)));

/**
 * What makes a group's wording unreadable, if anything, with the inputs that decide whether this result can be reused.
 */
export interface Legibility {
  readonly obstacle: Obstacle | undefined;
  /** It is the same array only while every group of the sheet keeps its box. */
  readonly near: GroupOnSheet['near'];
  readonly paper: Pick<Sheet, 'width' | 'height' | 'background' | 'transform'>;
  /** The position of the group itself. */
  readonly at: number;
  /** The bounds of each of its lines. */
  readonly inks: readonly Box[];
  /** The group itself and those that reach its ink, with their positions, as they were when this was last valid. */
  readonly reaching: readonly { readonly at: number; group: Group }[];
}

const cacheOf = memoize((_: Group): { last?: Legibility } => ({}));

/** It is cached by the group, which saved instances of one form share. */
export function legibilityOf({ sheet, at, near }: GroupOnSheet, opacities: Opacities): Legibility {
  const group = sheet.groups[at] as Group;
  const cache = cacheOf(group);
  if (cache.last?.near === near && cache.last.at === at && isValidFor(cache.last, sheet)) return cache.last;

  const lines = linesOf(group).filter(({ text }) => LETTER.test(text));
  const reaching = near
    .map((position) => ({ at: position, group: sheet.groups[position] as Group }))
    .filter((other) => other.at === at || lines.some((line) => reaches(other.group, line)));
  const among = { sheet, at, near: reaching.map((other) => other.at) };
  let obstacle: Obstacle | undefined;
  for (const line of lines) obstacle ??= obstacleTo(line, among, opacities, LETTER);
  const { width, height, background, transform } = sheet;
  const legibility = {
    obstacle,
    near,
    at,
    inks: lines.map(lineInk),
    reaching,
    paper: { width, height, background, transform },
  };
  if (!opacities.hasGuessed) cache.last = legibility;
  return legibility;
}

function reaches({ box: { x, y, width, height } }: Group, line: TextLine): boolean {
  const reach = { x: x - OVERHANG, y: y - OVERHANG, width: width + 2 * OVERHANG, height: height + 2 * OVERHANG };
  return overlap(reach, lineInk(line));
}

/** Whether two groups draw the same, apart from the last lines of their values, which must touch none of the boxes. */
function differAwayFrom(boxes: readonly Box[], a: Group, b: Group): boolean {
  let shared = 0;
  while (shared < a.drawings.length && a.drawings[shared] === b.drawings[shared]) shared++;
  for (const { drawings } of [a, b]) {
    for (let at = shared; at < drawings.length; at++) {
      const drawing = drawings[at] as Drawing;
      if (drawing.kind !== 'text' || drawing.part !== 'value') return false;
      const ink = lineInk(drawing);
      for (const box of boxes) if (overlap(ink, box)) return false;
    }
  }
  return true;
}

/** Whether a cached result is valid for another sheet that has the same items in the same boxes. */
export function isValidFor({ obstacle, at, inks, paper, reaching }: Legibility, sheet: Sheet): boolean {
  for (const other of reaching) {
    const group = sheet.groups[other.at] as Group;
    if (group === other.group) continue;
    if (obstacle || (other.at === at && group.role !== 'field') || !differAwayFrom(inks, group, other.group))
      return false;
    other.group = group;
  }
  const [a, b] = [paper.transform, sheet.transform];
  return (
    paper.width === sheet.width &&
    paper.height === sheet.height &&
    paper.background === sheet.background &&
    (a === b || (a.scaleX === b.scaleX && a.scaleY === b.scaleY && a.left === b.left && a.top === b.top))
  );
}
