/**
 * Picture pages come from word processors, where a tab or a row of dots leads from a question to its answer at the
 * right margin. That is further than captions are looked for, so such a line is analysed as if it reached its input.
 */
import { memoize } from '../base/memoize.js';
import type { Group, TextLine } from '../document.js';
import { BoxIndex } from './box-index.js';
import { middleOf, rightOf } from './boxes.js';
import { holdsValue } from './reading/index.js';

/** In pixels: the shortest gap that is bridged, and the longest. */
const [SHORTEST, LONGEST] = [60, 900];
/** In pixels: what is left of the gap. Words nearer than this to a check box would be its own caption. */
const LEFT_OPEN = 30;

const cacheOf = memoize((_: Group): { stretched?: Group } => ({}));

/** `labels` are recognised lines. `others` are the page's items and the picture's rules. */
export function reachingTheirInputs(labels: readonly Group[], others: readonly Group[]): Group[] {
  const index = new BoxIndex([...labels, ...others.filter((group) => holdsValue(group) || group.recognised)]);
  return labels.map((label) => {
    const { box } = label;
    const row = { y: box.y + box.height / 2, height: 1 };
    const [next] = index
      .overlapping({ ...row, x: rightOf(box), width: LONGEST })
      .filter((other) => other !== label && middleOf(other.box) > rightOf(box))
      .sort((a, b) => a.box.x - b.box.x);
    if (!next || !holdsValue(next) || next.box.x - rightOf(box) < SHORTEST) return label;
    // Words that follow an input are that one's caption or unit.
    if (index.overlapping({ ...row, x: box.x - LEFT_OPEN, width: LEFT_OPEN }).some(holdsValue)) return label;
    const width = next.box.x - LEFT_OPEN - box.x;
    const cache = cacheOf(label);
    if (cache.stretched?.box.width !== width)
      cache.stretched = { ...label, box: { ...box, width }, drawings: [{ ...(label.drawings[0] as TextLine), width }] };
    return cache.stretched;
  });
}
