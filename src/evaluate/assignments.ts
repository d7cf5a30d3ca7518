/** Finds the calls of `set` in a form's computes, and files them by the option that each may write to. */

import { memoize } from '../base/memoize.js';
import { type Call, type Expression, type Reference, walk } from '../form/expression.js';
import { itemFilter } from '../form/item-filter.js';
import type { Form, Item, Option, Page } from '../form/model.js';
import { optionFilter } from '../form/moved-options.js';
import { sidOf } from '../form/references.js';
import { parseReference } from '../read/index.js';

/** A call of `set`, with the conditions under which it runs. */
export interface Assignment {
  /** Only its place in the form counts, as it may be the item of an earlier record. */
  readonly item: Item;
  readonly option: string;
  /** Positions, down to the element whose compute holds the call. */
  readonly path: readonly number[];
  readonly place: Expression;
  readonly value: Expression;
  readonly conditions: readonly Expression[];
  /** The names in a place that is written out. One that is computed may be anywhere. */
  readonly names: readonly string[] | undefined;
}

/** A record leaves most elements of a large option, such as a data model, the same objects. */
const holdsSet = memoize(({ compute, elements }: Option): boolean =>
  compute ? setsIn(compute).size > 0 : (elements?.some((element) => holdsSet(element)) ?? false),
);

const optionsThatSet = optionFilter((option) => holdsSet(option));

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

const itemsThatSet = itemFilter((item) => assignmentsIn(item).length > 0);

/** Calls by each `SID.OPTION` that their place may mean. */
export type AssignmentIndex = ReadonlyMap<string, readonly Assignment[]>;

/** The key of a place that is computed. */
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

function setAlike(a: Item, b: Item | undefined): boolean {
  if (a === b || a.tag !== b?.tag) return a === b;
  const [these, those] = [assignmentsIn(a), assignmentsIn(b)];
  const isSame = ({ place, path }: Assignment, at: number) =>
    place === those[at]?.place && `${path}` === `${those[at].path}`;
  return these.length === those.length && these.every(isSame);
}

/** All versions of a page share its `positions`, and most have the same calls. */
const lastIndexed = memoize((_: Page['positions']) => ({ items: [] as readonly Item[], index: indexOf([]) }));

/** One index for the form's settings, and one for each page. */
export function assignmentsOf({ global, pages, positions }: Form): AssignmentIndex[] {
  const current = (key: Page['positions'], items: readonly Item[]): AssignmentIndex => {
    const last = lastIndexed(key);
    if (items.length !== last.items.length || !items.every((item, at) => setAlike(item, last.items[at])))
      last.index = indexOf(items);
    last.items = items;
    return last.index;
  };
  return [
    current(positions, [global]),
    ...pages.map((page) => current(page.positions, [page.global, ...itemsThatSet(page)])),
  ];
}

/** The reference that an argument last gave. Most always give the same. */
const lastParsed = memoize((_: Expression): { text?: string; reference?: Reference | undefined } => ({}));

export function referenceIn(argument: Expression, text: string): Reference | undefined {
  const last = lastParsed(argument);
  if (last.text !== text) Object.assign(last, { text, reference: parseReference(text) });
  return last.reference;
}
