import { memoize } from '../base/memoize.js';
import { type Form, GLOBAL, type Item, type Page } from './model.js';

export function findPage(form: Form, tag: string): Page | undefined {
  return form.pages[form.positions.get(tag) ?? -1];
}

/** The position of each tag's first use. */
export function positionsOf(list: readonly (Item | Page)[]): Map<string, number> {
  const positions = new Map<string, number>();
  for (const [position, { tag }] of list.entries()) if (!positions.has(tag)) positions.set(tag, position);
  return positions;
}

export function withItems(page: Page, items: readonly Item[]): Page {
  return { ...page, items, positions: positionsOf(items) };
}

export function findItem(form: Form, pageTag: string, tag: string): Item | undefined {
  if (pageTag === GLOBAL && tag === GLOBAL) return form.global;
  const page = findPage(form, pageTag);
  return tag === GLOBAL ? page?.global : page?.items[page.positions.get(tag) ?? -1];
}

/** Follows an item reference, `ITEM` or `PAGE.ITEM`, that is written on the page `pageTag`. */
export function resolveItem(form: Form, pageTag: string, reference: string): Item | undefined {
  const dot = reference.indexOf('.');
  return findAtAnyDepth(form, dot < 0 ? pageTag : reference.slice(0, dot), reference.slice(dot + 1));
}

/**
 * Maps the `sid` of each nested item to its full tag. An item outside a table's rows wins over one inside, and then the
 * first wins. A table is also found by its repeat's id. It is cached by `positions`, which all versions of a page
 * share.
 */
const fullTagsOf = memoize((_: Page['positions'], page: Page): ReadonlyMap<string, string> => {
  const tags = new Map<string, string>();
  const items = page.items.filter(({ type, options }) => type !== 'row' && !options.has('xforms:value')).reverse();
  const isInRow = ({ tag }: Item) => /\/\d+\//.test(tag);
  for (const each of items)
    if (each.type === 'table') tags.set(each.options.get('xforms:id')?.literal ?? GLOBAL, each.tag);
  for (const each of items) if (isInRow(each)) tags.set(sidOf(each), each.tag);
  for (const each of items) if (!isInRow(each)) tags.set(sidOf(each), each.tag);
  return tags;
});

/** The item with this tag, else a nested item with this `sid`. */
export function findAtAnyDepth(form: Form, pageTag: string, tag: string): Item | undefined {
  const item = findItem(form, pageTag, tag);
  const page = item || !form.xformsNamespaces ? undefined : findPage(form, pageTag);
  if (!page) return item;
  return page.items[page.positions.get(fullTagsOf(page.positions, page).get(tag) ?? tag) ?? -1];
}

/** Follows an item reference that is written in the item `from`. */
export function resolveNear(form: Form, from: Item, reference: string): Item | undefined {
  const page = from.parent === undefined ? undefined : findPage(form, from.page);
  return (page && findNear(page, from, reference)) ?? resolveItem(form, from.page, reference);
}

/** The item that `from` means by a bare tag: a sibling, else one in an enclosing container, else one on the page. */
export function findNear(page: Page, from: Item, tag: string): Item | undefined {
  if (tag === GLOBAL) return page.global;
  const at = (full: string): Item | undefined => page.items[page.positions.get(full) ?? -1];
  for (let scope = from.parent; scope !== undefined; scope = at(scope)?.parent) {
    const found = at(`${scope}/${tag}`);
    if (found) return found;
  }
  return at(tag);
}

/** The item's own `sid`, without those of its containers. */
export function sidOf({ tag, parent }: Item): string {
  return parent === undefined ? tag : tag.slice(parent.length + 1);
}

export function referenceTo(item: Item): string {
  return `${item.page}.${item.tag}`;
}

/** Every item of the form, with the settings of the form and of each page. */
export function allItems(form: Form): Item[] {
  const items = [form.global];
  for (const page of form.pages) {
    items.push(page.global);
    for (const item of page.items) items.push(item);
  }
  return items;
}

/** A copy of the form with each item passed through `change`. Pages without a change are shared. */
export function mapItems<F extends Form>(form: F, change: (item: Item) => Item): F {
  const pages = form.pages.map((page) => {
    const global = change(page.global);
    const items = page.items.map(change);
    const same = global === page.global && items.every((item, index) => item === page.items[index]);
    return same ? page : { ...page, global, items };
  });
  return { ...form, global: change(form.global), pages };
}
