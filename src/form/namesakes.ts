/** Items of a page may share a tag by mistake. References find the first; data calls the others `TAG#2` and so on. */
import { memoize } from '../base/memoize.js';
import type { Entry, Form, Item, Page } from './model.js';
import { findItem, findPage } from './references.js';

/**
 * The positions of the items of each duplicate tag. It is cached by `positions`, which all versions of a page share.
 */
const sharedTags = memoize((positions: Page['positions'], { items }: Page) => {
  const shared = new Map<string, number[]>();
  for (const [at, { tag }] of positions.size < items.length ? items.entries() : []) {
    const first = positions.get(tag) ?? at;
    if (first !== at && !shared.get(tag)?.push(at)) shared.set(tag, [first, at]);
  }
  return shared;
});

/** All items with this tag if there are several, and else none. */
export function namesakes(form: Form, pageTag: string, tag: string): Item[] {
  const page = findPage(form, pageTag);
  const positions = page && sharedTags(page.positions, page).get(tag);
  return positions?.map((at) => page?.items[at] as Item) ?? [];
}

/** Which of the items with its tag this one is, from 2. Undefined for the first. */
export function occurrenceOf(form: Form, item: Item): number | undefined {
  const at = namesakes(form, item.page, item.tag).indexOf(item);
  return at > 0 ? at + 1 : undefined;
}

export const numbered = (tag: string, occurrence: number | undefined): string =>
  occurrence === undefined ? tag : `${tag}#${occurrence}`;

/** The tag that names exactly this item in data, such as `TAG#2`. */
export const uniqueTag = (form: Form, item: Item): string => numbered(item.tag, occurrenceOf(form, item));

export const uniqueName = (form: Form, item: Item): string => `${item.page}.${uniqueTag(form, item)}`;

/** The item that `TAG#2` names. */
export function findNumbered(form: Form, pageTag: string, name: string): Item | undefined {
  const [, tag, number] = /^(.+)#([1-9]\d*)$/.exec(name) ?? [];
  return tag === undefined ? undefined : namesakes(form, pageTag, tag)[Number(number) - 1];
}

export function itemOfEntry(
  form: Form,
  { page, tag, occurrence }: Pick<Entry, 'page' | 'tag' | 'occurrence'>,
): Item | undefined {
  return occurrence === undefined ? findItem(form, page, tag) : namesakes(form, page, tag)[occurrence - 1];
}
