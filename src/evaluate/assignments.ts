/** Finds the calls of `set` in a form's computes, and indexes them by the option that each may write to. */

import { memoize } from '../base/memoize.js';
import { type Call, type Expression, type Reference, walk } from '../form/expression.js';
import { differInValue, itemFilter } from '../form/item-filter.js';
import type { Form, Item, Option, Page } from '../form/model.js';
import { optionFilter } from '../form/moved-options.js';
import { sidOf } from '../form/references.js';
import { parseReference } from '../read/index.js';

/** A call of `set`, with the conditions under which it runs. */
export interface Assignment {
  /** Use only its page and tag: the index is cached, so this object may be from an earlier record. */
  readonly item: Item;
  readonly option: string;
  /** The indexes from the option down to the element whose compute holds the call. */
  readonly path: readonly number[];
  readonly place: Expression;
  readonly value: Expression;
  readonly conditions: readonly Expression[];
  /** The names in the target reference. Undefined if the target is computed, and so could be any option. */
  readonly names: readonly string[] | undefined;
}

function holdsSet({ compute, elements }: Option): boolean {
  return compute ? setsIn(compute).size > 0 : elements !== undefined && someHoldSet(elements);
}

/** Memoised, since records share most elements of a large option such as a data model. */
const someHoldSet = memoize((elements: readonly Option[]): boolean => elements.some(holdsSet));

const optionsThatSet = optionFilter(holdsSet);

const assignmentsIn = memoize((item: Item): Assignment[] => {
  const found: Assignment[] = [];
  const search = (option: string, { compute, elements }: Option, path: readonly number[]): void => {
    if (!compute)
      for (const [at, element] of (elements ?? []).entries())
        if (holdsSet(element)) search(option, element, [...path, at]);
    for (const [{ args }, conditions] of compute ? setsIn(compute) : []) {
      const [place, value] = args;
      if (!place || !value) continue;
      const [step, ...more] = (place.kind === 'literal' && referenceIn(place, place.text)?.steps) || [];
      found.push({ item, option, path, place, value, conditions, names: more.length > 0 ? undefined : step?.names });
    }
  };
  for (const name of optionsThatSet(item)) search(name, item.options.get(name) as Option, []);
  return found;
});

const setsIn = memoize((expression: Expression): Map<Call, Expression[]> => {
  const sets = new Map<Call, Expression[]>();
  walk(expression, (part) => part.kind === 'call' && part.name === 'set' && sets.set(part, []));
  if (sets.size === 0) return sets;
  walk(expression, (part) => {
    if (part.kind !== 'decision') return;
    const conditions = part.branches.map(({ condition }) => condition);
    for (const [at, result] of [...part.branches.map((branch) => branch.result), part.otherwise].entries())
      walk(result, (inner) => inner.kind === 'call' && sets.get(inner)?.push(...conditions.slice(0, at + 1)));
  });
  return sets;
});

const itemsThatSet = itemFilter((item) => optionsThatSet(item).length > 0);

/** Calls of `set`, keyed by each `SID.OPTION` that they may write to. */
export type AssignmentIndex = ReadonlyMap<string, readonly Assignment[]>;

/** The key for calls whose target is computed. */
export const COMPUTED = '';

function keysOf({ item, names }: Assignment): string[] {
  const last = names?.at(-1);
  if (!names || last === undefined) return [COMPUTED];
  // The last name is that of an option, or of an item whose value is meant.
  return [...new Set([`${names.at(-2) ?? sidOf(item)}.${last}`, `${last}.value`])];
}

function indexOf(items: readonly Item[]): AssignmentIndex {
  const index = new Map<string, Assignment[]>();
  for (const assignment of items.flatMap((item) => assignmentsIn(item)))
    for (const key of keysOf(assignment)) if (!index.get(key)?.push(assignment)) index.set(key, [assignment]);
  return index;
}

/** A quick test, which is false for any change within an array. */
function hasSameComputes(a: Item, b: Item): boolean {
  if (a.options.size !== b.options.size) return false;
  if (differInValue(a, b)) return isComputedAlike(a.options.get('value'), b.options.get('value'));
  for (const [name, option] of a.options) if (!isComputedAlike(option, b.options.get(name))) return false;
  return true;
}

const isComputedAlike = (a: Option | undefined, b: Option | undefined): boolean =>
  a === b || (!!a && !!b && a.compute === b.compute && a.elements === b.elements);

function sameAssignments(a: Item, b: Item | undefined): boolean {
  if (a === b || a.tag !== b?.tag) return a === b;
  if (hasSameComputes(a, b)) return true;
  const [these, those] = [assignmentsIn(a), assignmentsIn(b)];
  const isSame = ({ place, path }: Assignment, at: number) =>
    place === those[at]?.place && `${path}` === `${those[at].path}`;
  return these.length === those.length && these.every(isSame);
}

/** Caches each page's last index. `positions` is the key because all versions of a page share that object. */
const lastIndexed = memoize((_: Page['positions']) => ({ items: [] as readonly Item[], index: indexOf([]) }));

/** One index for the form's settings, and one for each page. */
export function assignmentsOf({ global, pages, positions }: Form): AssignmentIndex[] {
  const current = (key: Page['positions'], items: readonly Item[]): AssignmentIndex => {
    const last = lastIndexed(key);
    if (items.length !== last.items.length || !items.every((item, at) => sameAssignments(item, last.items[at])))
      last.index = indexOf(items);
    last.items = items;
    return last.index;
  };
  return [
    current(positions, [global]),
    ...pages.map((page) => current(page.positions, [page.global, ...itemsThatSet(page)])),
  ];
}

/** Caches the last reference parsed for each argument. Most arguments always give the same text. */
const lastParsed = memoize((_: Expression): { text?: string; reference?: Reference | undefined } => ({}));

export function referenceIn(argument: Expression, text: string): Reference | undefined {
  const last = lastParsed(argument);
  if (last.text !== text) Object.assign(last, { text, reference: parseReference(text) });
  return last.reference;
}
