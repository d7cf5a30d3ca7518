/** Analyses a page from the positions of its groups: reading order, names, tables and overlap fixes. */
import type { Group } from '../document.js';
import type { PageStyle } from './items/style.js';
import { asReadFromRight } from './mirror.js';
import type { Note } from './notes.js';
import { findOverlapFixes, type OverlapFix, withOverlapFix } from './overlap-fixes.js';
import { type PaintedItems, readPage } from './reading/index.js';

export interface Adjustment {
  /** Its name, caption, role and table cells. */
  readonly semantics: Partial<Group> | undefined;
  readonly overlapFix: OverlapFix | undefined;
}

/** It refers to groups by their index in paint order, so it is valid for any values in the same boxes. */
export interface PageAnalysis {
  readonly adjustments: readonly (Adjustment | undefined)[];
  /** The groups' indexes, in reading order. */
  readonly order: readonly number[];
  readonly notes: readonly Note[];
  /** True when table rows overlap other items. `notes` then depends on the values, and cannot be reused. */
  readonly notesFollowValues: boolean;
}

export function analysePage(items: PaintedItems, { paper, dpi, rightToLeft }: PageStyle): PageAnalysis {
  const { semantics, ...reading } = readPage(rightToLeft ? asReadFromRight(items) : items, dpi);
  // Recognised groups come last, so the others keep their indexes.
  const overlapFixes = findOverlapFixes(
    items.groups.filter(({ recognised }) => !recognised),
    paper,
  );
  const adjustments = items.groups.map((_, at) =>
    semantics.has(at) || overlapFixes.has(at)
      ? { semantics: semantics.get(at), overlapFix: overlapFixes.get(at) }
      : undefined,
  );
  return { ...reading, adjustments };
}

export function adjusted(group: Group, adjustment: Adjustment | undefined): Group {
  if (!adjustment) return group;
  const { semantics, overlapFix } = adjustment;
  // A spread that adds keys is several times slower.
  return Object.assign({}, overlapFix ? withOverlapFix(group, overlapFix) : group, semantics);
}
