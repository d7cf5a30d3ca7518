import { memoize } from '../base/memoize.js';
import type { Item, Page } from './model.js';

/**
 * Makes a cached filter of a page's items. It tests only the items that changed since its last call, so `test` must
 * depend on the item alone. An unchanged result is returned as the same array.
 */
export function itemFilter(test: (item: Item) => boolean): (page: Page) => readonly Item[] {
  // All versions of a page share its `positions`.
  const lastRunOn = memoize((_: Page['positions']) => ({
    items: [] as Page['items'],
    passed: [] as boolean[],
    found: [] as Item[],
  }));
  return ({ items, positions }) => {
    const known = lastRunOn(positions);
    if (known.items === items) return known.found;
    const { items: before, passed } = known;
    let isSame = before.length === items.length;
    for (let at = 0; at < items.length; at++) {
      const item = items[at] as Item;
      if (item === before[at]) continue;
      const passes = test(item);
      isSame &&= !passes && !passed[at];
      passed[at] = passes;
    }
    known.items = items;
    if (!isSame) known.found = items.filter((_, at) => passed[at]);
    return known.found;
  };
}
