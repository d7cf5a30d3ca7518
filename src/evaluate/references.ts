import { memoize } from '../base/memoize.js';
import type { Reference, ReferenceStep } from '../form/expression.js';
import { selectedCell } from '../form/groups.js';
import { traitsOf } from '../form/item-types.js';
import { type Form, GLOBAL, type Item, type Page } from '../form/model.js';
import { findAtAnyDepth, findItem, findPage, referenceTo, resolveNear } from '../form/references.js';
import type { Node } from './nodes.js';
import type { Reader } from './reading.js';

/** Where a reference leads: to an option or to elements within it, or to a fixed text such as the next page's tag. */
export type ReferenceTarget = OptionTarget | { readonly text: string };

export interface OptionTarget {
  readonly node: Node;
  readonly indexes: ReferenceStep['indexes'];
  /** The list or popup whose selected cell this is. */
  readonly chooser?: Item | undefined;
}

/** Follows a reference. Undefined when it names a page or an item that does not exist. */
export function resolveReference({ steps }: Reference, reader: Reader): ReferenceTarget | undefined {
  const { form } = reader.graph;
  let from = reader.home.item;
  let chooser: Item | undefined;
  for (let index = 0, step = steps[0]; step; step = steps[++index]) {
    const last = index === steps.length - 1;
    const target = takeStep(from, step, last && index > 0, reader);
    if (!target) break;
    if (last) return chooser && 'node' in target ? { ...target, chooser } : target;

    const tag = reader.textAt(target).trim();
    // A popup with nothing selected gives the empty string, which is not an error.
    if (tag === '') return { text: '' };
    if ('node' in target) from = target.node.item;
    chooser = traitsOf(from.type).input === 'cell' ? from : undefined;
    const next =
      (chooser && selectedCell(form, chooser, tag)) ?? resolveNear(form, from, tag) ?? findPage(form, tag)?.global;
    if (!next) break;
    from = next;
  }
  reader.onStructure();
  return undefined;
}

function takeStep(from: Item, step: ReferenceStep, afterArrow: boolean, reader: Reader): ReferenceTarget | undefined {
  const { names, up, indexes } = step;
  const { graph, home } = reader;
  if (names.length === 0) {
    let node: Node | undefined = home;
    for (let level = 0; level < up; level++) node = node?.parent;
    if (node) return { node, indexes };
    // One level above an option is its item.
    const [option, ...rest] = indexes;
    return typeof option === 'string' ? { node: graph.node(home.item, option), indexes: rest } : undefined;
  }

  // Loading a form follows most references only once.
  const last = graph.undoLog.isOpen && !reader.searchesPages ? graph.lastFound(step) : undefined;
  const known = last?.found;
  const isKnown = known?.from === from && known.home === home.item && known.form === graph.form;
  const found = isKnown ? known : findNamed(from, names, afterArrow, reader);
  if (!found) return undefined;
  const { item, option } = found;
  // A row can be deleted and its tag reused, so the result depends on the form's structure.
  if (item.parent !== undefined && item.parent !== home.item.parent) reader.onStructure();
  if (isKnown) return { node: known.node ?? graph.node(item, known.option), indexes };
  if (option === undefined) return { text: referenceTo(item) };
  const findRelative = item.options.has(option) ? undefined : RELATIVE_TAGS.get(option);
  if (!findRelative) {
    const node = graph.node(item, option);
    const lasting = node.isTemporary ? undefined : node;
    if (last) last.found = { form: graph.form, from, home: home.item, item, option, node: lasting };
    return { node, indexes };
  }

  reader.onStructure();
  const relative = findRelative(graph.form, item);
  if (!relative) return { text: '' };
  return {
    text:
      relative.page === from.page && from.page === home.item.page && relative.tag !== GLOBAL
        ? relative.tag
        : referenceTo(relative),
  };
}

/** An option of an item or, without one, the item itself. */
function findNamed(
  from: Item,
  names: ReferenceStep['names'],
  afterArrow: boolean,
  { graph, searchesPages }: Reader,
): { item: Item; option?: string } | undefined {
  const { form } = graph;
  const near = (tag: string): Item | undefined =>
    resolveNear(form, from, tag) ??
    (searchesPages ? form.pages.map((page) => findAtAnyDepth(form, page.tag, tag)).find(Boolean) : undefined);

  // Form designers write the page's name even for an item in the same row, so search nearby first.
  const onPage = (page: string, tag: string): Item | undefined =>
    page === from.page ? resolveNear(form, from, tag) : findAtAnyDepth(form, page, tag);

  const { 0: first = '', 1: second, 2: third } = names;
  if (names.length > 3) return undefined;
  if (second === undefined) {
    if (first === GLOBAL) return { item: near(GLOBAL) ?? from };
    const isOption = from.options.has(first) || RELATIVE_TAGS.has(first) || afterArrow;
    const named = isOption ? undefined : near(first);
    return named ? { item: named, option: 'value' } : { item: from, option: first };
  }
  if (third !== undefined) {
    const item = onPage(first, second);
    return item && { item, option: third };
  }
  if (second === GLOBAL) {
    const item = findItem(form, first, GLOBAL);
    return item && { item };
  }
  const onThisPage = near(first);
  if (onThisPage) return { item: onThisPage, option: second };
  const onThatPage = onPage(first, second);
  return onThatPage && { item: onThatPage, option: 'value' };
}

/** The relative tags of the UFDL draft, section 2.4k. Previous and next wrap around. */
const RELATIVE_TAGS: ReadonlyMap<string, (form: Form, item: Item) => Item | undefined> = new Map([
  ['pagefirst', (form: Form) => form.pages[0]?.global],
  ['pagelast', (form: Form) => form.pages.at(-1)?.global],
  ['pageprevious', (form: Form, item: Item) => neighbour(form.pages, form.positions.get(item.page), -1)?.global],
  ['pagenext', (form: Form, item: Item) => neighbour(form.pages, form.positions.get(item.page), 1)?.global],
  ['itemfirst', (form: Form, item: Item) => siblingsOf(form, item).items[0]],
  ['itemlast', (form: Form, item: Item) => siblingsOf(form, item).items.at(-1)],
  ['itemprevious', (form: Form, item: Item) => neighbourItem(form, item, -1)],
  ['itemnext', (form: Form, item: Item) => neighbourItem(form, item, 1)],
]);

function neighbourItem(form: Form, item: Item, step: number): Item | undefined {
  const { items, positions } = siblingsOf(form, item);
  return neighbour(items, positions.get(item.tag), step);
}

interface Siblings {
  readonly items: readonly Item[];
  readonly positions: ReadonlyMap<string, number>;
}

const noSiblings = () => ({ items: [] as Item[], positions: new Map<string, number>() });

/** A page's items, by the tag of their container. */
const siblingsByParent = memoize((page: Page): ReadonlyMap<string | undefined, Siblings> => {
  const byParent = new Map<string | undefined, ReturnType<typeof noSiblings>>();
  for (const each of page.items) {
    const family = byParent.get(each.parent) ?? noSiblings();
    family.positions.set(each.tag, family.items.push(each) - 1);
    byParent.set(each.parent, family);
  }
  return byParent;
});

/** The items in the same container. */
function siblingsOf(form: Form, item: Item): Siblings {
  const page = findPage(form, item.page);
  if (!page || !form.xformsNamespaces) return page ?? noSiblings();
  return siblingsByParent(page).get(item.parent) ?? noSiblings();
}

function neighbour<T>(list: readonly T[], position: number | undefined, step: number): T | undefined {
  return position === undefined ? undefined : list.at((position + step) % list.length);
}
