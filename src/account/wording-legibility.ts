/** Whether the wording that a group draws can be read on its sheet. */
import type { Drawing, Group, Sheet, TextLine } from '../document.js';
import { CONTAINER_TYPES } from '../form/model.js';
import { overlap } from '../layout/index.js';
import { memoize } from '../memo.js';
import { lineInk } from './ink.js';
import { type GroupOnSheet, type Obstacle, obstacleTo } from './legibility.js';
import type { Opacities } from './opacities.js';

/** The characters that say something. Underscores and dots make blanks, which are there to be written over. */
const LETTER = /[\p{L}\p{N}\p{Sc}%]/u;
/** Text may hang this many pixels out of its item's box. */
const OVERHANG = 2;

const linesOf = memoize(({ type, drawings }: Group): TextLine[] => {
  const isAllWording = type === 'label' || type === 'button' || CONTAINER_TYPES.has(type);
  return drawings.filter(
    (drawing: Drawing): drawing is TextLine => drawing.kind === 'text' && (isAllWording || drawing.part === 'label'),
  );
});

export const drawnWordingOf = memoize((group: Group): string =>
  linesOf(group).reduce((text, line) => text + line.text + line.joiner, ''),
);

/** A result, and all that it was worked out from. */
interface Cached {
  readonly obstacle: Obstacle | undefined;
  readonly near: GroupOnSheet['near'];
  readonly paper: Pick<Sheet, 'width' | 'height' | 'background' | 'transform'>;
  /** The groups that reach the wording's ink, and their positions. */
  readonly reaching: readonly (readonly [number, Group])[];
}

const cacheOf = memoize((_: Group): { last?: Cached } => ({}));

/** The result is cached until a group that reaches the wording changes, so most labels cost a record almost nothing. */
export function obstacleToWording(holder: GroupOnSheet, opacities: Opacities): Obstacle | undefined {
  const { sheet, at, near } = holder;
  const group = sheet.groups[at] as Group;
  const cache = cacheOf(group);
  if (cache.last && isCurrent(cache.last, holder)) return cache.last.obstacle;

  const lines = linesOf(group);
  const reaching = near
    .map((position) => [position, sheet.groups[position] as Group] as const)
    .filter(([position, other]) => position === at || lines.some((line) => reaches(other, line)));
  const among = { sheet, at, near: reaching.map(([position]) => position) };
  let obstacle: Obstacle | undefined;
  for (const line of lines) if (LETTER.test(line.text)) obstacle ??= obstacleTo(line, among, opacities, LETTER);
  const { width, height, background, transform } = sheet;
  if (!opacities.hasGuessed) cache.last = { obstacle, near, reaching, paper: { width, height, background, transform } };
  return obstacle;
}

function reaches({ box: { x, y, width, height } }: Group, line: TextLine): boolean {
  const reach = { x: x - OVERHANG, y: y - OVERHANG, width: width + 2 * OVERHANG, height: height + 2 * OVERHANG };
  return overlap(reach, lineInk(line));
}

/** `near` is the same array only while every group of the sheet keeps its box. */
function isCurrent({ near, paper, reaching }: Cached, { sheet, near: now }: GroupOnSheet): boolean {
  const [a, b] = [paper.transform, sheet.transform];
  return (
    near === now &&
    paper.width === sheet.width &&
    paper.height === sheet.height &&
    paper.background === sheet.background &&
    a.scaleX === b.scaleX &&
    a.scaleY === b.scaleY &&
    a.left === b.left &&
    a.top === b.top &&
    reaching.every(([position, group]) => sheet.groups[position] === group)
  );
}
