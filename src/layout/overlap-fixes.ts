/** Fixes the overlaps that arise because our fonts differ slightly from the original viewer's. */
import type { Box, Drawing, Group } from '../document.js';
import type { Color } from '../form/colors.js';
import { BoxIndex } from './box-index.js';
import { rightOf, sharedArea } from './boxes.js';
import { condenseLabel, findLinesToCondense, type LineExtent } from './condense-labels.js';
import { holdsValue, textBoundsOf } from './reading/index.js';
import { INSET } from './text/font.js';

/** Either an input's background is removed, or some lines of a label are condensed. */
export type OverlapFix = 'no-background' | ReadonlyMap<number, LineExtent>;

/** An item that covers this share of another is meant to hide it. */
const HIDING_SHARE = 0.6;

/** The fixes for a page, by the index of the group. They do not depend on the inputs' values. */
export function findOverlapFixes(groups: readonly Group[], paper: Color): Map<number, OverlapFix> {
  const overlapFixes = new Map<number, OverlapFix>();
  const beneath = new BoxIndex<{ box: Box; group: Group }>();
  for (const [index, group] of groups.entries()) {
    const ink = group.type === 'label' ? textBoundsOf(group) : undefined;
    // A paper-coloured background that only touches a caption or a rule would erase part of it, so it is removed.
    if (holdsValue(group) && plainFillOf(group) === paper) {
      const matters = ({ box, group: other }: { box: Box; group: Group }): boolean =>
        isTinted(other, paper) ||
        (sharedArea(box, group.box) >= HIDING_SHARE * box.width * box.height && !isSideRule(other, group.box));
      if (!beneath.overlapping(group.box).some(matters)) overlapFixes.set(index, 'no-background');
    }
    beneath.add({ box: ink && !isTinted(group, paper) ? ink : group.box, group });
  }

  for (const [index, extents] of findLinesToCondense(groups)) overlapFixes.set(index, extents);
  return overlapFixes;
}

export function withOverlapFix(group: Group, overlapFix: OverlapFix): Group {
  return overlapFix === 'no-background'
    ? { ...group, drawings: group.drawings.slice(1) }
    : condenseLabel(group, overlapFix);
}

/** The colour of a background that has no border. */
function plainFillOf({ drawings: [first], box }: Group): Color | undefined {
  return first?.kind === 'rectangle' && !first.stroke && first.box.height === box.height ? first.fill : undefined;
}

/** Whether the group is a vertical line at the item's left or right edge, which separates it from its neighbour. */
function isSideRule({ type, box }: Group, item: Box): boolean {
  return (
    type === 'line' && box.height > box.width && (rightOf(box) <= item.x + INSET || box.x >= rightOf(item) - INSET)
  );
}

export function isTinted({ type, drawings }: Group, paper: Color): boolean {
  const tints = (drawing: Drawing): boolean =>
    drawing.kind === 'image' ||
    (drawing.kind === 'rectangle' &&
      (drawing.fill ?? paper) !== paper &&
      drawing.box.height > 4 &&
      drawing.box.width > 4);
  return type !== 'line' && drawings.some(tints);
}
