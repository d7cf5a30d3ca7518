/**
 * Puts the fields of a sheet in the order that the form's `next` and `previous` options give. In a tagged PDF the Tab
 * key follows the tags, so the reading order has to change. As few fields as possible are moved.
 */
import type { Group, Sheet } from '../../document.js';
import type { Item, SettledForm } from '../../form/model.js';
import { optionText } from '../../form/options.js';
import { findPage, referenceTo, resolveNear } from '../../form/references.js';
import type { WidgetGroup } from './model.js';

export function inTabOrder(sheet: Sheet, form: SettledForm): Sheet {
  const fields = sheet.readingOrder.filter((group: WidgetGroup) => group.widget);
  const order = tabOrder(fields, sheet, form);
  const positions = new Map(fields.map((field, at) => [field, at]));
  const staying = longestAscending(order, (field) => positions.get(field) as number);
  if (staying.size === fields.length) return sheet;

  // The fields that move, each with its caption, by the field that they follow.
  const moved = new Map<Group | undefined, Group[]>();
  const leaving = new Set<Group>();
  let anchor: Group | undefined;
  for (const field of order) {
    if (staying.has(field)) anchor = field;
    else {
      const caption = sheet.readingOrder.filter(({ ref }) => ref === field.caption);
      const unit = [...caption.filter((label) => !leaving.has(label)), field];
      for (const group of unit) leaving.add(group);
      moved.set(anchor, [...(moved.get(anchor) ?? []), ...unit]);
    }
  }
  // A moved group is no longer read within its table or section.
  const detached = new Map([...leaving].map((group) => [group, withoutParents(group)]));
  const after = (field: Group | undefined) => (moved.get(field) ?? []).map((group) => detached.get(group) as Group);
  const first = order.find((field) => staying.has(field));
  const start = sheet.readingOrder.find((group) => group === first || group.ref === first?.caption);
  return {
    ...sheet,
    groups: sheet.groups.map((group) => detached.get(group) ?? group),
    readingOrder: sheet.readingOrder.flatMap((group) => [
      ...(group === start ? after(undefined) : []),
      ...(leaving.has(group) ? [] : [group, ...after(group)]),
    ]),
  };
}

function withoutParents({ cells, section, ...group }: Group): Group {
  return group;
}

/** Where a chain of links ends, the next one starts with the first field in reading order that is still missing. */
function tabOrder(fields: readonly Group[], sheet: Sheet, form: SettledForm): Group[] {
  const page = findPage(form, sheet.page);
  if (!page) return [...fields];
  const linked = (item: Item, option: 'next' | 'previous'): string | undefined => {
    const text = optionText(item, option).trim();
    const target = text ? resolveNear(form, item, text) : undefined;
    return target?.page === page.tag ? referenceTo(target) : undefined;
  };
  const next = new Map<string, string>();
  for (const item of page.items) {
    const before = linked(item, 'previous');
    if (before !== undefined && !next.has(before)) next.set(before, referenceTo(item));
    const after = linked(item, 'next');
    if (after !== undefined) next.set(referenceTo(item), after);
  }
  const previous = new Map([...next].reverse().map(([from, to]) => [to, from]));

  const visited = new Set<string>();
  const follow = (from: string | undefined) => {
    for (let ref = from; ref !== undefined && !visited.has(ref); ref = next.get(ref)) visited.add(ref);
  };
  /** The start of the chain that leads to an item. A closed ring starts with the item itself. */
  const headOf = (ref: string): string => {
    const chain = new Set([ref]);
    let head = ref;
    for (let at = previous.get(ref); at !== undefined && !visited.has(at); at = previous.get(at)) {
      if (chain.has(at)) return ref;
      chain.add(at);
      head = at;
    }
    return head;
  };
  follow(linked(page.global, 'next'));
  for (const { ref } of fields) if (!visited.has(ref)) follow(headOf(ref));
  const byRef = new Map(fields.map((field) => [field.ref, field]));
  return [...visited].flatMap((ref) => byRef.get(ref) ?? []);
}

/** A longest increasing subsequence, by patience sorting. */
function longestAscending<T>(list: readonly T[], keyOf: (each: T) => number): Set<T> {
  const tails: T[] = [];
  const before = new Map<T, T | undefined>();
  for (const each of list) {
    const pile = tails.findLastIndex((tail) => keyOf(tail) < keyOf(each)) + 1;
    before.set(each, tails[pile - 1]);
    tails[pile] = each;
  }
  const longest = new Set<T>();
  for (let each = tails.at(-1); each !== undefined; each = before.get(each)) longest.add(each);
  return longest;
}
