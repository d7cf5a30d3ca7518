import type { Box, Document, Drawing, Group } from '../document.js';
import { type Color, channelsOf } from '../form/colors.js';

/** An overlap of up to this many pixels is ignored: in ordinary forms, adjacent items and borders overlap that much. */
const SLACK = 3;
/** The roles of items that a person fills in. */
const ENTRIES: ReadonlySet<string> = new Set(['field', 'choice', 'check', 'radio']);

/** Each pair of an unsigned item and the signed item that it hides or writes into, judged by what is drawn. */
export function unsignedOverlaps(document: Document, isSigned: (group: Group) => boolean): [string, string][] {
  const found = new Map<string, [string, string]>();
  for (const { groups, page } of document.sheets) {
    if (page === '') continue;
    const all = groups
      .filter(({ recognised }) => !recognised)
      .map((group, order) => ({ group, order, signed: isSigned(group), reach: reachOf(group) }));
    const signed = all.filter((each) => each.signed);
    for (const other of all.filter((each) => !each.signed)) {
      for (const { group, order, reach } of signed) {
        if (!meet(other.reach, reach, 0)) continue;
        if (!other.group.drawings.some((drawing) => disturbs(drawing, group, other.order > order))) continue;
        found.set(`${other.group.ref} ${group.ref}`, [other.group.ref, group.ref]);
      }
    }
  }
  return [...found.values()];
}

function disturbs(drawing: Drawing, signed: Group, isAbove: boolean): boolean {
  const box = boxOfDrawing(drawing);
  const isShape = drawing.kind === 'rectangle' || drawing.kind === 'ellipse';
  if (drawing.kind === 'link' || (isShape && !drawing.fill && (drawing.stroke?.width ?? 0) <= SLACK)) return false;
  const isMark = drawing.kind === 'text' || drawing.kind === 'polyline';
  // Text or a tick drawn inside a signed input looks like its value, even when the input is empty.
  if (ENTRIES.has(signed.role) && (isMark || isAbove) && holdsMiddle(signed.box, box)) {
    if (!isShape || signed.role === 'check' || signed.role === 'radio') return true;
  }
  return signed.drawings.some((own) => {
    if (!isInk(own, signed) || !meet(box, boxOfDrawing(own), SLACK)) return false;
    if (isAbove || isMark) return true;
    return isShape && own.kind === 'text' && drawing.fill !== undefined && areAlike(drawing.fill, own.color);
  });
}

function isInk(drawing: Drawing, { checked }: Group): boolean {
  if (drawing.kind === 'text') return drawing.text.trim() !== '';
  return drawing.kind === 'image' || (checked === true && drawing.kind !== 'link');
}

function boxOfDrawing(drawing: Drawing): Box {
  if (drawing.kind === 'image') return drawing.clip;
  if (drawing.kind === 'text') {
    // From the baseline to the height of capitals.
    const height = drawing.size * 0.7;
    return { x: drawing.x, y: drawing.y - height, width: drawing.width, height };
  }
  return drawing.kind === 'polyline'
    ? boxAround(drawing.points.map(([x, y]) => ({ x, y, width: 0, height: 0 })))
    : drawing.box;
}

function reachOf({ box, drawings }: Group): Box {
  return boxAround([box, ...drawings.map(boxOfDrawing)]);
}

function boxAround(boxes: readonly Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [Math.max(right, x + width), Math.max(bottom, y + height)];
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** Whether `a` reaches further into `b` than `slack`, or for a small `b` than a quarter of it. */
function meet(a: Box, b: Box, slack: number): boolean {
  const [dx, dy] = [Math.min(slack, b.width / 4), Math.min(slack, b.height / 4)];
  return a.x < b.x + b.width - dx && a.x + a.width > b.x + dx && a.y < b.y + b.height - dy && a.y + a.height > b.y + dy;
}

function holdsMiddle(outer: Box, { x, y, width, height }: Box): boolean {
  return meet({ x: x + width / 2, y: y + height / 2, width: 0, height: 0 }, outer, 0);
}

function areAlike(a: Color, b: Color): boolean {
  const brightness = (color: Color) => {
    const [red = 0, green = 0, blue = 0] = channelsOf(color);
    return 0.3 * red + 0.59 * green + 0.11 * blue;
  };
  return Math.abs(brightness(a) - brightness(b)) < 64;
}
