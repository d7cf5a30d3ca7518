/**
 * Right-to-left layout. Items are placed, drawn and ordered from left to right as usual, and then mirrored. Text, ticks
 * and pictures are moved but not flipped.
 */
import type { Box, Drawing, Group, TextLine } from '../document.js';
import { keyword } from '../form/options.js';
import { NO_BOX, rightOf } from './boxes.js';
import type { OptionReader } from './items/option-reader.js';
import type { Plan } from './items/plan.js';
import type { Placed } from './placement.js';
import type { PaintedItems } from './reading/index.js';

const RIGHT_TO_LEFT_SCRIPTS = /^(Adlm|Arab|Aran|Hebr|Mand|Nkoo|Rohg|Samr|Syrc|Thaa)$/;

/** Whether the item's own `orientation` is right to left; undefined if it is inherited. */
export function ownRightToLeft(reader: OptionReader): boolean | undefined {
  const orientation = reader.keyword('orientation', ['ltr', 'rtl', 'inherit']);
  return orientation && orientation !== 'inherit' ? orientation === 'rtl' : undefined;
}

/** Whether a language such as `ar-SA` is written from right to left. */
export function isRightToLeftLanguage(tag: string): boolean {
  // `Intl` is slow to load its data, so skip it for English.
  if (/^(en([-_]|$)|$)/i.test(tag)) return false;
  try {
    return RIGHT_TO_LEFT_SCRIPTS.test(new Intl.Locale(tag.replaceAll('_', '-')).maximize().script ?? '');
  } catch {
    return false;
  }
}

const flipped = (box: Box, within: Box): Box => ({ ...box, x: within.x + rightOf(within) - rightOf(box) });

/** Mirrors each item within its container, or within the page's `extent`, if that is right to left. */
export function oriented(placed: readonly Placed[], extent: Box, pageIsRightToLeft: boolean): readonly Placed[] {
  if (!pageIsRightToLeft && !placed.some(({ plan }) => plan.rightToLeft)) return placed;
  const moved = new Map<Placed | undefined, Placed>();
  return placed.map((item) => {
    const container = moved.get(item.container);
    const [from, to] = [item.container?.box ?? extent, container?.box ?? extent];
    const isMirrored = container?.rightToLeft ?? pageIsRightToLeft;
    const shifted = { ...item.box, x: item.box.x + to.x - from.x };
    const box = isMirrored ? flipped(shifted, to) : shifted;
    const result = { ...item, box, container, rightToLeft: item.plan.rightToLeft ?? isMirrored };
    moved.set(item, result);
    return result;
  });
}

/** Mirrors a right-to-left page, so that the left-to-right rules for reading order apply to it. */
export function asReadFromRight({ placed, groups }: PaintedItems): PaintedItems {
  const turned = new Map<Placed | undefined, Placed>();
  for (const item of placed)
    turned.set(item, { ...item, box: flipped(item.box, NO_BOX), container: turned.get(item.container) });
  return { placed: [...turned.values()], groups: groups.map((group) => mirrored(group, NO_BOX)) };
}

/** `left` and `right` name sides of the paper, so they are swapped for an item that is about to be mirrored. */
export function withSidesSwapped(plan: Plan): Plan {
  const side = keyword(plan.item, 'justify');
  if (side !== 'left' && side !== 'right') return plan;
  return { ...plan, style: { ...plan.style, justify: side === 'left' ? 'right' : 'left' } };
}

export function mirrored(group: Group, within: Box): Group {
  const shiftOf = (x: number, width: number): number => flipped({ ...within, x, width }, within).x - x;
  let line: TextLine | undefined;
  const move = (drawing: Drawing): Drawing => {
    switch (drawing.kind) {
      case 'text':
        line = drawing;
        return { ...drawing, x: drawing.x + shiftOf(drawing.x, drawing.width) };
      case 'polyline': {
        const xs = drawing.points.map(([x]) => x);
        const shift = shiftOf(Math.min(...xs), Math.max(...xs) - Math.min(...xs));
        return { ...drawing, points: drawing.points.map(([x, y]) => [x + shift, y]) };
      }
      case 'image':
        return { ...drawing, box: flipped(drawing.box, within), clip: flipped(drawing.clip, within) };
      default: {
        const { box } = drawing;
        const { x, width } = line && underlines(box, line) ? line : box;
        return { ...drawing, box: { ...box, x: box.x + shiftOf(x, width) } };
      }
    }
  };
  return { ...group, box: flipped(group.box, within), drawings: group.drawings.map(move) };
}

/** Whether the box is an underline of the line, and so has to move with it. */
function underlines({ y, height }: Box, line: TextLine): boolean {
  return y >= line.y && y + height <= line.y + line.size / 3;
}
