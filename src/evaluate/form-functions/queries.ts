import { groupOf } from '../../form/groups.js';
import { GLOBAL, type Item } from '../../form/model.js';
import { listOf } from '../../form/options.js';
import { findPage, referenceTo, resolveNear, sidOf } from '../../form/references.js';
import { descend } from '../elements.js';
import { type Node, nameOf, optionNode } from '../nodes.js';
import type { Run } from '../run.js';
import { elementAt, operandOf } from '../values.js';
import { native, refuse, xformsModel } from './arguments.js';

/**
 * The item that a reference of type `page` or `item` names. A page gives its `global` item, and an empty reference the
 * caller's own.
 */
export function itemAt(run: Run, reference: string, type: string): Item | undefined {
  run.onStructure();
  const { form } = run.graph;
  const { item } = run.home;
  if (type === 'page') return findPage(form, reference.replace(/\.global$/, '') || item.page)?.global;
  return reference === '' ? item : resolveNear(form, item, reference);
}

export function nodeAt(run: Run, reference: string): Node | undefined {
  const target = reference === '' ? { node: run.home, indexes: [] } : run.lookUp(reference);
  if (!target || 'text' in target) return undefined;
  const { node, indexes } = descend(target, (passed) => run.visit(passed));
  if (node !== run.home) run.visit(node);
  return indexes.length === 0 && node.exists ? node : undefined;
}

const namesItem = (type: string): boolean => type === 'page' || type === 'item';

/** An option of an item, without making a node for each item that lacks it. */
function optionOf(run: Run, item: Item, name: string): string[] {
  return run.graph.has(item, name) ? listOf(run.rawAt({ node: run.graph.node(item, name), indexes: [] })) : [];
}

/** The items of the group `NAME` or `PAGE.NAME`, as seen from a page. Members on other pages name it in full. */
function membersOf(run: Run, option: 'group' | 'datagroup', group: string, home: string): Item[] {
  run.onStructure();
  const inFull = (name: string, page: string): string => (name.includes('.') ? name : `${page}.${name}`);
  const wanted = inFull(group.trim(), home);
  return run.graph.form.pages.flatMap(({ tag, items }) => {
    run.spend(items.length >> 4);
    return items.filter((item) => {
      if (option === 'group') return (item.type === 'cell' || item.type === 'radio') && groupOf(item) === wanted;
      return item.type === 'data' && optionOf(run, item, option).some((name) => inFull(name, tag) === wanted);
    });
  });
}

/** Forms use `get` to test for options that may not exist, so finding nothing is not an error. */
export const get = native(1, 3, (run, [reference = '', ...rest]) => {
  const xforms = xformsModel(run, rest);
  if (xforms) return xforms.data.get(run, reference, xforms.model);
  const target = run.lookUp(reference);
  return target ? operandOf(run.shownAt(target)) : '';
});

/** `getReference(reference, type, level)`: the full reference, truncated to the page, item or option level. */
export const getReference = native(0, 4, (run, [reference = '', type = '', level = '']) => {
  const node = namesItem(type) ? undefined : nodeAt(run, reference);
  const item = namesItem(type) ? itemAt(run, reference, type) : node?.item;
  if (!item) return '';
  if ((level || type) === 'page') return item.page;
  if (level === 'item' || !node) return referenceTo(item);
  return nameOf(level === 'option' ? optionNode(node) : node);
});

/** `getAttr(reference, type, name)`. */
export const getAttr = native(3, 4, (run, [reference = '', type = '', name = '']) => {
  if (namesItem(type)) {
    const item = name === 'sid' ? itemAt(run, reference, type) : undefined;
    return (type === 'page' ? item?.page : item && sidOf(item)) ?? '';
  }
  const attributes = Object.entries(nodeAt(run, reference)?.origin?.attributes ?? {});
  const settings = attributes.map(([key, literal]) => ({ name: key, literal }));
  return elementAt(settings, name)?.literal ?? '';
});

/** `countChildren(reference, type)`: elements of an option, options of an item, or items of a page with its settings. */
export const countChildren = native(1, 3, (run, [reference = '', type = '']) => {
  if (!namesItem(type)) {
    const node = nodeAt(run, reference);
    return node ? String((node.children ?? node.value.elements)?.length ?? 0) : '';
  }
  const item = itemAt(run, reference, type);
  if (!item) return '';
  const items = findPage(run.graph.form, item.page)?.items.length ?? 0;
  return String(type === 'page' ? items + 1 : run.graph.current(item).options.size);
});

/**
 * `getPosition(reference, type, scheme)`: the index among siblings. For pages and items, index 0 is the `global` one.
 */
export const getPosition = native(1, 3, (run, [reference = '', ...rest]) => {
  const xforms = xformsModel(run, rest);
  if (xforms) {
    const ask = (path: string) => Number(xforms.data.get(run, `count(${path})`, xforms.model));
    return ask(reference) > 0 ? String(ask(`(${reference})[1]/preceding-sibling::*`) + 1) : '';
  }
  const { graph } = run;
  const [type = ''] = rest;
  if (namesItem(type)) {
    const item = itemAt(run, reference, type);
    if (!item) return '';
    const { positions } = (type === 'item' && findPage(graph.form, item.page)) || graph.form;
    return String((positions.get(type === 'page' ? item.page : item.tag) ?? -1) + 1);
  }
  const node = nodeAt(run, reference);
  if (!node) return '';
  return String(
    node.parent?.children?.indexOf(node) ?? [...graph.current(node.item).options.keys()].indexOf(node.name),
  );
});

/** `getGroupedItem(group, option, text, context, type of context, level)`: the first member whose option is the text. */
export const getGroupedItem = native(
  3,
  7,
  (run, [group = '', option = '', text = '', context = '', type = '', level]) => {
    const page = itemAt(run, context, type || 'page')?.page ?? run.home.item.page;
    const member = membersOf(run, 'group', group, page).find((item) => {
      return run.textAt({ node: run.graph.node(item, option), indexes: [] }) === text;
    });
    if (!member) return '';
    return level === 'form' || member.page !== page ? referenceTo(member) : member.tag;
  },
);

export const countDatagroupItems = native(1, 1, (run, [group = '']) => {
  return String(membersOf(run, 'datagroup', group, run.home.item.page).length);
});

/** `viewer.measureHeight(unit, item)`: the height that the item's text needs, in `pixels` or `chars`. */
export const measureHeight = native(1, 2, (run, [unit = '', reference = '']) => {
  const { graph, environment } = run;
  const measure = environment.measureHeight ?? run.missingFunction('viewer.measureHeight');
  if (unit !== 'pixels' && unit !== 'chars') return refuse(run, 'viewer.measureHeight measures in pixels or chars');
  const item = itemAt(run, reference, 'item');
  if (!item || item.tag === GLOBAL) return refuse(run, 'viewer.measureHeight needs an item to measure');
  for (const name of ['fontinfo', 'label', 'size', 'itemlocation']) optionOf(run, item, name);
  const formatted = run.shownAt({ node: graph.node(item, 'value'), indexes: [] }).literal;
  run.spend(100 + formatted.length);
  const { pixels, lines } = measure(graph.form, { ...graph.current(item), formatted });
  return String(Math.ceil(unit === 'pixels' ? pixels : lines));
});

/** `xforms.getPosInSet()` and `xforms.getSizeOfSet()`: the number of the compute's row, and how many there are. */
export const placeInSet = (what: 'position' | 'size') =>
  native(0, 0, (run) => run.environment.data?.row(run, what) ?? '1');
