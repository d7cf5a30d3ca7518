import type { Box, Drawing, Group, Sheet } from '../../document.js';
import { bottomOf, rightOf, union } from '../boxes.js';

/** The point (x, y) goes to (left + x * scaleX, top + y * scaleY). */
type Transform = Sheet['transform'];

export function transformed(group: Group, { scaleX, scaleY, left, top }: Transform): Group {
  const area = ({ x, y, width, height }: Box): Box => ({
    x: left + x * scaleX,
    y: top + y * scaleY,
    width: width * scaleX,
    height: height * scaleY,
  });
  const move = (drawing: Drawing): Drawing => {
    switch (drawing.kind) {
      case 'text': {
        const { x, y, width, height: size } = area({ ...drawing, height: drawing.size });
        return { ...drawing, x, y, width, size, scaleX: (drawing.scaleX * scaleX) / scaleY };
      }
      case 'polyline':
        return { ...drawing, points: drawing.points.map(([x, y]) => [left + x * scaleX, top + y * scaleY]) };
      case 'image':
        return { ...drawing, box: area(drawing.box), clip: area(drawing.clip) };
      default:
        return { ...drawing, box: area(drawing.box) };
    }
  };
  return { ...group, box: area(group.box), drawings: group.drawings.map(move) };
}

/** Clips the group's shapes and pictures to the range from `top` to `bottom`. Text is not clipped. */
export function clipped(group: Group, top: number, bottom: number): Group {
  if (group.box.y >= top && bottomOf(group.box) <= bottom) return group;
  const cut = (box: Box): Box => {
    const y = Math.min(bottom, Math.max(top, box.y));
    return { ...box, y, height: Math.max(0, Math.min(bottom, bottomOf(box)) - y) };
  };
  const drawings = group.drawings.flatMap((drawing): Drawing[] => {
    if (drawing.kind === 'image') return [{ ...drawing, clip: cut(drawing.clip) }];
    if (drawing.kind !== 'rectangle') return [drawing];
    const { box, fill, stroke } = drawing;
    const parts = [
      ...(fill ? [{ box, fill }] : []),
      ...(stroke ? edgesOf(box, stroke.width).map((edge) => ({ box: edge, fill: stroke.color })) : []),
    ];
    return parts
      .map((part) => ({ kind: 'rectangle' as const, box: cut(part.box), fill: part.fill }))
      .filter((part) => part.box.height > 0);
  });
  return { ...group, box: cut(group.box), drawings };
}

export function edgesOf(box: Box, width: number): Box[] {
  return [
    { ...box, height: width },
    { ...box, y: bottomOf(box) - width, height: width },
    { ...box, width },
    { ...box, x: rightOf(box) - width, width },
  ];
}

/** Adds groups outside a sheet's window, and enlarges the window. The sheet's own groups are clipped to the old one. */
export function withGroupsAround(sheet: Sheet, before: readonly Group[], after: readonly Group[]): Sheet {
  const { window } = sheet;
  const changed = new Map<Group, Group>();
  const own = sheet.groups.map((group) => {
    const inside = clipped(group, window.y, bottomOf(window));
    if (inside !== group) changed.set(group, inside);
    return inside;
  });
  const read = (groups: readonly Group[]): Group[] => groups.filter(({ role }) => role !== 'decoration');
  return {
    ...sheet,
    window: [...before, ...after].reduce((all, { box }) => union(all, box), window),
    groups: [...before, ...own, ...after],
    readingOrder: [...read(before), ...sheet.readingOrder.map((group) => changed.get(group) ?? group), ...read(after)],
  };
}
