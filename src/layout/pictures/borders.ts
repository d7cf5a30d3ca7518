/** Chooses the rules of a picture that bound cells, given the labels that were recognised in it. */
import type { Box, Group } from '../../document.js';
import { overlap } from '../box-index.js';
import { bottomOf, rightOf } from '../boxes.js';
import type { PictureRules } from './rules.js';

/** In pixels: the tallest row of headings, and how far a heading may start from its column's wall. */
const [HEADING_ROW, HEADING_INDENT] = [32, 16];

export function bordersOf({ horizontal, vertical }: PictureRules, labels: readonly Group[]): Box[] {
  const rows = horizontal.filter((rule) => !isBlank(rule, labels, vertical));
  return [...rows, ...vertical.map((wall) => throughHeadings(wall, rows, labels))];
}

/**
 * Whether a rule is the blank after some words, or underlines them. Two of those would otherwise bound a cell that
 * parts an input from its caption.
 */
function isBlank(rule: Box, labels: readonly Group[], vertical: readonly Box[]): boolean {
  const reach = { x: rule.x - 2, y: rule.y - 2, width: rule.width + 4, height: rule.height + 4 };
  if (vertical.some((wall) => overlap(wall, reach))) return false;
  return labels.some(({ box }) => {
    const isOnItsLine = Math.abs(rule.y - bottomOf(box)) <= box.height / 2;
    const isUnderline = Math.abs(rule.x - box.x) <= box.height && rule.width <= box.width + box.height;
    return isOnItsLine && (isUnderline || rightOf(box) <= rule.x + box.height);
  });
}

/** Lengthens a wall upwards where the row above has no walls, but a heading that starts at it and another before it. */
function throughHeadings(wall: Box, rows: readonly Box[], labels: readonly Group[]): Box {
  const above = { ...wall, y: wall.y - HEADING_ROW, height: HEADING_ROW - 8 };
  const top = rows.findLast((rule) => overlap(rule, above))?.y;
  if (top === undefined) return wall;
  const headings = labels
    .map(({ box }) => box)
    .filter(({ y, height }) => y + height / 2 > top && y + height / 2 < wall.y);
  const parts =
    headings.some(({ x }) => x >= wall.x && x <= wall.x + HEADING_INDENT) &&
    headings.some(({ x }) => x < wall.x) &&
    !headings.some((box) => box.x < wall.x && rightOf(box) > wall.x);
  return parts ? { ...wall, y: top, height: bottomOf(wall) - top } : wall;
}
