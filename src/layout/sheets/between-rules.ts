/**
 * On a picture page the inputs' boxes were placed by hand, and often cross the rules in the picture. This moves each
 * line of a value to where a person would write it: between the rules, just above the lower one.
 */

import { oncePer } from '../../base/memoize.js';
import type { Box, Group, TextLine } from '../../document.js';
import { bottomOf, rightOf, sharedWidth, union } from '../boxes.js';
import { mapGroups } from '../map-groups.js';
import type { DrawnPage } from '../page.js';
import type { PictureRules } from '../pictures/rules.js';
import { holdsValue } from '../reading/index.js';

/** The space between two horizontal rules. Where a rule is missing, it ends `REACH` beyond the input's box. */
interface RuledSpace {
  readonly top: number;
  readonly bottom: number;
  readonly hasRuleBelow: boolean;
}

/** In ems: the height of capitals, the depth of descenders, and the smallest line pitch. */
const [CAPITAL, DESCENDER, LEAST_PITCH] = [0.73, 0.22, 1];
/** In form pixels: how far outside its box a value may be moved, and its least distance from a rule. */
const [REACH, CLEARANCE] = [6, 1];
/** The smallest scales to which a line's font size and its width may be reduced. */
const [MIN_FONT_SCALE, MIN_WIDTH_SCALE] = [0.75, 0.75];

/** Whether the group is a value with no frame or background of its own, so that the picture shows through. */
export function isBareValue(group: Group): boolean {
  const { drawings } = group;
  return (
    drawings.length > 0 && holdsValue(group) && drawings.every((each) => each.kind === 'text' && each.part === 'value')
  );
}

const placerFor = oncePer((rules: PictureRules) =>
  oncePer((group: Group): Group => {
    if (!isBareValue(group)) return group;
    return { ...group, drawings: placeLines(group.drawings as readonly TextLine[], group.box, rules) };
  }),
);

export function withValuesBetweenRules(page: DrawnPage, rules: PictureRules): DrawnPage {
  return mapGroups(page, placerFor(rules));
}

/** The area in which one line of text that fills the box would be drawn. `size` is the font size in pixels. */
export function writingArea(box: Box, size: number, rules: PictureRules): Box {
  const plain = { x: box.x, width: box.width, y: box.y + box.height / 2 + (CAPITAL * size) / 2, size, scaleX: 1 };
  const [line = plain] = placeLines([plain], box, rules);
  // PDF viewers centre a field's text vertically, so the area is centred on the capitals.
  const height = Math.min(box.height, 1.3 * line.size);
  return { x: line.x, y: line.y - (CAPITAL * line.size + height) / 2, width: line.width, height };
}

type Line = Pick<TextLine, 'x' | 'y' | 'width' | 'size' | 'scaleX'>;

const bodyOf = ({ x, y, width, size }: Line): Box => ({ x, y: y - CAPITAL * size, width, height: CAPITAL * size });

/** Moves lines between the rules. Lines that do not fit stay where they are, and account/ reports them. */
function placeLines<L extends Line>(lines: readonly L[], box: Box, rules: PictureRules): L[] {
  const bands = bandsOf(box, lines.map(bodyOf).reduce(union), rules);
  const [first] = lines as [L];
  const isOneLine = lines.length === 1 && box.height < 2.6 * first.size;
  const overlapOf = ({ top, bottom }: RuledSpace): number => Math.min(bottom, bottomOf(box)) - Math.max(top, box.y);
  // People write above a rule, so prefer the upper band when a rule halves the box.
  const scoreOf = (band: RuledSpace): number => overlapOf(band) * (band.hasRuleBelow ? 1.5 : 1);
  // Skip a band that the box barely overlaps: a neighbouring input may put its value there.
  const usable = bands.filter((band) => linesIn(band, first.size * MIN_FONT_SCALE) > 0 && overlapOf(band) > REACH);
  const choices = isOneLine
    ? [usable.toSorted((a, b) => scoreOf(b) - scoreOf(a)).slice(0, 1)]
    : [usable.filter((band) => overlapOf(band) >= 0.9 * first.size), usable];
  let placed: L[] | undefined;
  for (const chosen of choices) {
    for (let size = first.size; !placed && size >= first.size * MIN_FONT_SCALE; size--)
      placed = stack(
        lines.map((line) => resized(line, size / first.size, box)),
        chosen,
        isOneLine,
      );
  }
  return (placed ?? lines).map((line) => betweenVerticalRules(line, box, rules));
}

/** The bands that the box covers, from the top. A rule counts if it crosses the text or half of the box's width. */
function bandsOf(box: Box, text: Box, { horizontal }: PictureRules): RuledSpace[] {
  const bands: RuledSpace[] = [];
  const end = bottomOf(box) + REACH;
  let top = box.y - REACH;
  for (const rule of horizontal) {
    if (rule.y > end) break;
    if (bottomOf(rule) <= top || (sharedWidth(rule, text) <= 0 && sharedWidth(rule, box) < box.width / 2)) continue;
    if (rule.y > top) bands.push({ top, bottom: rule.y, hasRuleBelow: true });
    top = bottomOf(rule);
  }
  return top < end ? [...bands, { top, bottom: end, hasRuleBelow: false }] : bands;
}

/** How many lines fit. The descenders of the last may cross the rule, as in handwriting. */
function linesIn({ top, bottom }: RuledSpace, size: number): number {
  return Math.max(0, 1 + Math.floor((bottom - top - 2 * CLEARANCE - CAPITAL * size) / (LEAST_PITCH * size)));
}

/** Scales a line by `share`, keeping its alignment in the box. */
function resized<L extends Line>(line: L, share: number, box: Box): L {
  const [before, after] = [line.x - box.x, rightOf(box) - line.x - line.width];
  const anchor = Math.abs(before - after) < 1 ? 0.5 : before < after ? 0 : 1;
  return { ...line, x: line.x + anchor * line.width * (1 - share), width: line.width * share, size: line.size * share };
}

/** Distributes the lines over the bands, one for each ruled line if there are enough. Undefined if they do not fit. */
function stack<L extends Line>(lines: readonly L[], bands: readonly RuledSpace[], isOneLine: boolean): L[] | undefined {
  const { size } = lines[0] as L;
  const rooms = bands.map((band) => linesIn(band, size));
  const placed: L[] = [];
  for (const [at, band] of bands.entries()) {
    const left = lines.length - placed.length;
    const later = rooms.slice(at + 1).filter((room) => room > 0).length;
    const isRuledLine = band.hasRuleBelow && band.bottom - band.top < 3 * size;
    const count = Math.min(rooms[at] as number, isRuledLine ? Math.max(1, Math.ceil(left / (later + 1))) : left, left);
    const own = lines.slice(placed.length, placed.length + count);
    if (count > 0) placed.push(...within(own, band, isRuledLine || (isOneLine && band.hasRuleBelow)));
  }
  return placed.length === lines.length ? placed : undefined;
}

/** Moves lines into a band: down to its lower rule if `rest` is set, otherwise no further than needed. */
function within<L extends Line>(lines: readonly L[], { top, bottom }: RuledSpace, rest: boolean): L[] {
  const [first, last] = [lines[0] as L, lines.at(-1) as L];
  const spare = bottom - top - CAPITAL * first.size;
  const span = Math.min(last.y - first.y, spare - 2 * CLEARANCE);
  const margin = Math.min(DESCENDER * first.size + CLEARANCE, (spare - span) / 2);
  const [highest, lowest] = [top + margin + CAPITAL * first.size, bottom - margin - span];
  const y = rest ? lowest : Math.min(lowest, Math.max(highest, first.y));
  // Lines that must move closer together are spaced evenly, which drops the blank lines between them.
  const offsetOf = (line: L, at: number): number =>
    span < last.y - first.y ? (span * at) / (lines.length - 1) : line.y - first.y;
  return lines.map((line, at) => ({ ...line, y: y + offsetOf(line, at) }));
}

/** If a vertical rule crosses the line, moves or condenses the line into the cell that holds most of it. */
function betweenVerticalRules<L extends Line>(line: L, box: Box, { vertical }: PictureRules): L {
  const body = bodyOf(line);
  const walls = vertical.filter(
    (rule) => rule.y < line.y && bottomOf(rule) > body.y && sharedWidth(rule, box) > -REACH,
  );
  if (!walls.some((wall) => sharedWidth(wall, body) > -CLEARANCE)) return line;
  const middle = line.x + line.width / 2;
  let [left, right] = [box.x, rightOf(box)];
  for (const wall of walls) {
    if (wall.x < middle) left = Math.max(left, rightOf(wall) + 2 * CLEARANCE);
    else right = Math.min(right, wall.x - 2 * CLEARANCE);
  }
  const share = Math.min(1, (right - left) / line.width);
  if (share * Math.min(1, line.scaleX) < MIN_WIDTH_SCALE) return line;
  const width = line.width * share;
  return { ...line, x: Math.max(left, Math.min(line.x, right - width)), width, scaleX: line.scaleX * share };
}
