import { memoize } from '../../base/memoize.js';
import type { Group, Sheet } from '../../document.js';
import { mapGroups } from '../map-groups.js';

/** The deepest heading level. HTML has six, and uses the first two for the title and the page. */
const DEEPEST = 4;

const headingsIn = memoize((order: readonly Group[]) => order.filter(({ role }) => role === 'heading'));
/** A heading at each level, so that it is the same object in every record. */
const copiesOf = memoize((heading: Group) =>
  Array.from({ length: DEEPEST }, (_, at): Group => ({ ...heading, headingLevel: at + 1 })),
);
/** The lists of a sheet with its headings at the levels that they last had. */
const lastLevelled = memoize(
  (_order: readonly Group[]): { levels?: string; from?: Sheet['groups']; lists?: Lists } => ({}),
);

type Lists = Pick<Sheet, 'groups' | 'readingOrder'>;

/**
 * Gives headings their levels by font size, through all the sheets: a heading is one level deeper than the last larger
 * one. So no level is skipped, which PDF/UA forbids.
 */
export function withHeadingLevels(sheets: readonly Sheet[]): Sheet[] {
  /** The font sizes of the enclosing headings, outermost first. */
  const open: number[] = [];
  return sheets.map((sheet) => {
    const changed = new Map<Group, Group>();
    let levels = '';
    for (const heading of headingsIn(sheet.readingOrder)) {
      const size = heading.drawings.find((drawing) => drawing.kind === 'text')?.size ?? open.at(-1) ?? 0;
      while ((open.at(-1) ?? Infinity) < size + 0.5) open.pop();
      const level = Math.min(DEEPEST, open.push(size));
      levels += level;
      if (level !== (heading.headingLevel ?? 1)) changed.set(heading, copiesOf(heading)[level - 1] as Group);
    }
    if (changed.size === 0) return sheet;
    const { groups, readingOrder } = sheet;
    const last = lastLevelled(readingOrder);
    if (last.levels !== levels || last.from !== groups) {
      const lists = mapGroups(
        { groups, readingOrder },
        (group) => (group.role === 'heading' && changed.get(group)) || group,
      );
      Object.assign(last, { levels, from: groups, lists });
    }
    return { ...sheet, ...last.lists };
  });
}
