import { LIMITS } from '../../base/limits.js';
import { quote } from '../../base/messages.js';
import { GLOBAL, type Item, type Page } from '../../form/model.js';
import { findPage, positionsOf, referenceTo, withItems } from '../../form/references.js';
import { bindAgain } from '../bindings.js';
import { overLimit } from '../fixed-point.js';
import { createCompute, createNode, eachNode, type Node, nameOf, toOption } from '../nodes.js';
import { reconcileRichText } from '../rich-text.js';
import type { Run } from '../run.js';
import { EMPTY } from '../values.js';
import { native, refuse } from './arguments.js';
import { itemAt, nodeAt } from './queries.js';

const RULES: ReadonlySet<string> = new Set(['append_child', 'before_sibling', 'after_sibling']);

/** `duplicate(original, type, place, type of place, rule, new tag)`: the reference of the copy. */
export const duplicate = native(
  5,
  7,
  (run, [original = '', type = '', place = '', placeType = '', relation = '', tag = '']) => {
    const rule = relation.toLowerCase();
    if (!RULES.has(rule)) return refuse(run, `duplicate knows the rules ${[...RULES].join(', ')}`, '0');
    const done =
      type === 'page' || type === 'item'
        ? duplicateItems(run, itemAt(run, original, type), itemAt(run, place, placeType), type, rule, tag)
        : duplicateElement(run, nodeAt(run, original), nodeAt(run, place), rule);
    if (done !== undefined) return done || '0';
    run.complain('broken-reference', `duplicate cannot copy ${quote(original)} to ${quote(place)}`);
    return '0';
  },
  '0',
);

/** `destroy(reference, type)`. A missing target is not an error, because a saved form runs the compute again. */
export const destroy = native(
  1,
  3,
  (run, [reference = '', type = 'item']) => {
    const { graph } = run;
    if (type !== 'page' && type !== 'item') return destroyNode(run, nodeAt(run, reference)) ? '1' : '0';
    const item = itemAt(run, reference, type);
    const page = item && findPage(graph.form, item.page);
    if (!item || !page || (type === 'page' ? graph.form.pages.length === 1 : item.tag === GLOBAL)) return '0';
    const removed = type === 'page' ? [page.global, ...page.items] : [item];
    if (removed.some((each) => [...each.options.keys()].some((name) => graph.isFrozen(each, name)))) return '0';
    run.change(() => {
      const isOtherPage = ({ tag }: Page): boolean => tag !== page.tag;
      if (type === 'page') setPages(run, graph.form.pages.filter(isOtherPage));
      else setItems(run, page.tag, (items) => items.filter((other) => other !== item));
      for (const each of removed) graph.removeItem(each, run.compute);
    });
    return '1';
  },
  '0',
);

/** `xmlmodelUpdate()`: reads the bindings of the `xmlmodel` again, after rows were added or removed. */
export const xmlmodelUpdate = native(
  0,
  0,
  (run) => {
    run.change(() => {
      const { graph } = run;
      eachNode(graph.node(graph.form.global, 'xmlmodel'), () => run.spend(1));
      for (const fault of bindAgain(graph, run.compute)) run.complain('broken-binding', fault);
    });
    return '1';
  },
  '0',
);

/** False when the tag is taken, as it is in a saved form that has made this copy before. */
function duplicateItems(
  run: Run,
  original: Item | undefined,
  place: Item | undefined,
  type: 'page' | 'item',
  rule: string,
  givenTag: string,
): string | false | undefined {
  const { graph, compute } = run;
  const [from, to] = [original, place].map((item) => item && findPage(graph.form, item.page));
  if (!original || !place || !from || !to || (type === 'item' && original.tag === GLOBAL)) return undefined;
  const taken = type === 'page' ? graph.form.positions : to.positions;
  const tag = givenTag || `${type === 'page' ? from.tag : original.tag}_${taken.size + 1}`;
  if (taken.has(tag) || tag === GLOBAL) return false;
  const insert = <T>(list: readonly T[], at: number | undefined, added: T): T[] => {
    const position = rule === 'append_child' ? list.length : (at ?? -1) + (rule === 'after_sibling' ? 1 : 0);
    return list.toSpliced(Math.max(0, position), 0, added);
  };

  // Drop outdated rich text now: the copy has no record that its value was filled in.
  const current = (item: Item): Item => ({
    ...item,
    options: reconcileRichText(graph, item, graph.current(item)).options,
  });

  run.change(() => {
    let copies: Item[];
    if (type === 'page') {
      const copy = (item: Item): Item => ({ ...current(item), page: tag });
      const page = { ...from, tag, global: copy(from.global), items: from.items.map(copy) };
      copies = [page.global, ...page.items];
      setPages(run, insert(graph.form.pages, graph.form.positions.get(to.tag), page));
    } else {
      const copy = { ...current(original), page: to.tag, tag };
      copies = [copy];
      setItems(run, to.tag, (items) => insert(items, to.positions.get(place.tag), copy));
    }
    graph.duplicatedItems += copies.length;
    if (graph.duplicatedItems > LIMITS.duplicatedItems) {
      throw overLimit(compute, 'duplicatedItems', (most) => `duplicate adds more than the limit of ${most} items`);
    }
    for (const copy of copies) {
      graph.touched.add(copy);
      for (const added of graph.addComputes(copy)) graph.fixedPoint.schedule(added);
    }
  });
  return type === 'page' ? tag : referenceTo({ ...original, page: to.tag, tag });
}

function duplicateElement(
  run: Run,
  original: Node | undefined,
  place: Node | undefined,
  rule: string,
): string | false | undefined {
  const { graph, compute } = run;
  const parent = rule === 'append_child' ? place : place?.parent;
  if (!original || !place || !parent) return undefined;
  if (graph.isLocked(parent) || parent.compute) return false;
  let reference = '';
  run.change(() => {
    const siblings = parent.children ?? [];
    const option = toOption(original);
    const copy = createNode(parent.item, parent, option.name, option);
    const at = place === parent ? siblings.length : siblings.indexOf(place) + (rule === 'after_sibling' ? 1 : 0);
    run.spend(siblings.length);
    graph.setChildren(parent, siblings.toSpliced(at, 0, copy), compute);
    reference = nameOf(copy);
    eachNode(copy, (node) => {
      run.spend(100);
      if (!node.origin?.compute) return;
      node.compute = createCompute(node, node.origin.compute);
      graph.fixedPoint.schedule(node.compute);
    });
  });
  return reference;
}

function destroyNode(run: Run, node: Node | undefined): boolean {
  const { graph, compute } = run;
  if (!node || graph.isLocked(node)) return false;
  run.change(() => {
    const { parent } = node;
    const siblings = parent?.children?.filter((child) => child !== node);
    if (parent) return graph.setChildren(parent, siblings, compute);
    graph.removeCompute(node);
    graph.write(node, EMPTY, compute);
    graph.touch(node);
    node.exists = false;
  });
  return true;
}

function setItems(run: Run, pageTag: string, change: (items: readonly Item[]) => Item[]): void {
  const pages = run.graph.form.pages.map((page) => {
    if (page.tag !== pageTag) return page;
    const items = change(page.items);
    run.spend(items.length);
    return withItems(page, items);
  });
  setPages(run, pages);
}

function setPages(run: Run, pages: readonly Page[]): void {
  const { graph } = run;
  run.spend(pages.length);
  graph.form = { ...graph.form, pages, positions: positionsOf(pages) };
  graph.fixedPoint.notify(graph.structure, undefined, run.compute);
}
