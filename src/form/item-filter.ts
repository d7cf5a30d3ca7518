import { memoize } from '../base/memoize.js';
import type { Item, Page } from './model.js';
import { OptionsWithValue } from './with-value.js';

/**
 * Makes a cached filter of a page's items. It tests only the items that changed since its last call, so `test` must
 * depend on the item alone. An unchanged result is returned as the same array. With `ignoresValue`, an item whose
 * value alone changed is not tested again.
 */
export function itemFilter(
  test: (item: Item) => boolean,
  { ignoresValue = false } = {},
): (page: Page) => readonly Item[] {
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
      const old = before[at];
      if (item === old) continue;
      const passes = ignoresValue && old && differInValue(item, old) ? passed[at] === true : test(item);
      isSame &&= !passes && !passed[at];
      passed[at] = passes;
    }
    known.items = items;
    if (!isSame) {
      known.found = [];
      for (let at = 0; at < items.length; at++) if (passed[at]) known.found.push(items[at] as Item);
    }
    return known.found;
  };
}

/** Whether these are two versions of one item that share all options but `value`. */
export function differInValue(a: Item, b: Item): boolean {
  return a.start === b.start && OptionsWithValue.basisOf(a.options) === OptionsWithValue.basisOf(b.options);
}
