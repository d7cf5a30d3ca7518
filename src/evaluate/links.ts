/** Where the values of a settled form come from: its computes, its bindings and its calls of `set`. */
import { attempt } from '../attempt.js';
import { type Call, type Expression, walk } from '../form/expression.js';
import { itemFilter } from '../form/item-filter.js';
import type { Item, Option, SettledForm } from '../form/model.js';
import { optionFilter } from '../form/moved-options.js';
import { elementOf, hasCompute, settingOf, textOf } from '../form/options.js';
import { findItem, sidOf } from '../form/references.js';
import { memoize } from '../memo.js';
import { parseReference } from '../read/index.js';
import { bind } from './bindings.js';
import { descend } from './elements.js';
import { evaluateOperand } from './expressions.js';
import { NATIVE_FUNCTIONS } from './form-functions/index.js';
import { functionTable } from './functions/index.js';
import { Graph } from './graph.js';
import { createCompute, eachNode, type Node, nameOf } from './nodes.js';
import { isSame, operandText } from './operators.js';
import { Reader } from './reading.js';
import type { ReferenceTarget } from './references.js';
import { Run } from './run.js';

/** An option or an element of one, or a node of an XForms instance. */
export type Origin = Node | { readonly text: string };

/** A call of `set`, with the conditions under which it runs. */
interface Assignment {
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

const computedOptions = optionFilter(hasCompute);

const assignmentsIn = memoize((item: Item): Assignment[] => {
  const found: Assignment[] = [];
  const search = (option: string, { compute, elements }: Option, path: readonly number[]): void => {
    if (!compute) for (const [at, element] of (elements ?? []).entries()) search(option, element, [...path, at]);
    for (const [{ args }, conditions] of compute ? setsIn(compute) : []) {
      const [place, value] = args;
      if (!place || !value) continue;
      const [step, ...more] = (place.kind === 'literal' && parseReference(place.text)?.steps) || [];
      found.push({ item, option, path, place, value, conditions, names: more.length > 0 ? undefined : step?.names });
    }
  };
  for (const name of computedOptions(item)) search(name, item.options.get(name) as Option, []);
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

/** The options that each bound one shares its data with, by its name. No value bears on that, so records share it. */
const boundOptions = memoize((_bindings: object, form: SettledForm): Map<string, readonly Node[]> => {
  const graph = idleGraph(form);
  const groups = new Map<string, readonly Node[]>();
  attempt(() => bind(graph));
  eachNode(graph.node(form.global, 'xmlmodel'), ({ bound }) => {
    for (const node of bound ?? []) groups.set(nameOf(node), bound ?? []);
  });
  return groups;
});

/** The form as nodes, in which no compute runs. */
function idleGraph(form: SettledForm): Graph {
  const graph = new Graph(
    form,
    () => false,
    () => [],
  );
  graph.fixedPoint.begin(0, false);
  return graph;
}

/**
 * It reads the computes as they are written, since in a saved form the `set` that copied a value ran long ago. Only what
 * is asked for is worked out.
 */
export class Links {
  readonly #form: SettledForm;
  readonly #graph: Graph;
  readonly #sources = new Map<Origin, readonly Origin[]>();
  /** By each `sid` that their place may mean. */
  #assignments: Map<string, Assignment[]> | undefined;

  constructor(form: SettledForm) {
    this.#form = form;
    this.#graph = idleGraph(form);
  }

  valueOf(item: Item): Origin {
    return this.#graph.node(item, 'value');
  }

  textAt(origin: Origin): string {
    return 'item' in origin ? textOf(origin.value) : origin.text;
  }

  /** All that flows into the item's value, however indirectly, and that value itself. */
  originsOf(item: Item): Set<Origin> {
    const origins = new Set([this.valueOf(item)]);
    for (const origin of origins) for (const source of this.sourcesOf(origin)) origins.add(source);
    return origins;
  }

  /** What flows into it directly. */
  sourcesOf(origin: Origin): readonly Origin[] {
    if (!('item' in origin)) return [];
    let sources = this.#sources.get(origin);
    if (!sources) {
      const { item, name, parent, children = [] } = origin;
      const compute = origin.origin?.compute;
      sources = [
        ...(compute ? this.#readBy(compute, origin) : children),
        ...this.#assignedTo(origin),
        ...this.#boundTo(origin),
        ...((name === 'value' && !parent && this.#form.instances?.shownBy(item)) || []),
      ];
      this.#sources.set(origin, sources);
    }
    return sources;
  }

  #readBy(expression: Expression, home: Node): Node[] {
    const read: Node[] = [];
    walk(expression, (part) => {
      const isGet = part.kind === 'call' && part.name === 'get';
      if (isGet && part.args[0]) read.push(...this.#placeOf(part.args[0], home));
      if (part.kind !== 'reference') return;
      // A popup is read on the way to its cell.
      const reader = new Reader(this.#graph, home);
      reader.visit = (node) => void (node !== this.#graph.structure && read.push(node));
      read.push(...nodeAt(reader.locate(part)));
    });
    return read;
  }

  #assignedTo(node: Node): Node[] {
    this.#assignments ??= this.#indexAssignments();
    const tag = sidOf(node.item);
    return (this.#assignments.get(tag) ?? []).flatMap((assignment) => {
      const { place, value, conditions } = assignment;
      const home = this.#homeOf(assignment);
      if (!this.#placeOf(place, home).includes(node)) return [];
      const read = this.#readBy(value, home);
      if (read.length > 0) return read;
      // A constant, such as the `on` of a check, passes on the reason for which it was set.
      const holdsIt = isSame(this.#resultOf(value, home), textOf(node.value));
      return holdsIt ? conditions.flatMap((condition) => this.#readBy(condition, home)) : [];
    });
  }

  #indexAssignments(): Map<string, Assignment[]> {
    const { global, pages } = this.#form;
    const index = new Map<string, Assignment[]>();
    const add = (key: string, assignment: Assignment) =>
      index.get(key)?.push(assignment) ?? index.set(key, [assignment]);
    for (const item of [global, ...pages.flatMap((page) => [page.global, ...itemsThatSet(page)])]) {
      for (const assignment of assignmentsIn(item)) {
        const { names, place } = assignment;
        // A name by itself is that of another item, or of an option of this one.
        const written = names && (names.length < 2 ? [...names, sidOf(item)] : names.slice(-2));
        const sids = written ?? this.#placeOf(place, this.#homeOf(assignment)).map((node) => sidOf(node.item));
        for (const sid of sids) add(sid, assignment);
      }
    }
    return index;
  }

  #homeOf({ item, option, path }: Assignment): Node {
    return descend({ node: this.#graph.node(item, option), indexes: path }).node;
  }

  #boundTo(node: Node): Node[] {
    const bindings = elementOf(settingOf(this.#form.global, 'xmlmodel'), 'bindings');
    const group = bindings && boundOptions(bindings, this.#form).get(nameOf(node));
    // The group's nodes are of the form that first had these bindings.
    const same = (other: Node): Node | undefined => {
      if (other.parent) return same(other.parent)?.children?.[other.parent.children?.indexOf(other) ?? -1];
      const item = findItem(this.#form, other.item.page, other.item.tag);
      return item && this.#graph.node(item, other.name);
    };
    return group?.flatMap((other) => same(other) ?? []) ?? [];
  }

  /** The node that the first argument of `get` or `set` names. */
  #placeOf(argument: Expression, home: Node): Node[] {
    const reference = parseReference(this.#resultOf(argument, home));
    return reference ? nodeAt(new Reader(this.#graph, home).locate(reference)) : [];
  }

  #resultOf(expression: Expression, home: Node): string {
    if (expression.kind === 'literal') return expression.text;
    const run = new Run(this.#graph, createCompute(home, expression), {
      functions: functionTable(undefined, this.#form.language),
      natives: NATIVE_FUNCTIONS,
      clock: { time: 0, utcOffset: 0 },
      clockRuns: false,
      measureHeight: undefined,
      references: new Map(),
    });
    return attempt(() => operandText(evaluateOperand(expression, run))) ?? '';
  }
}

const nodeAt = (target: ReferenceTarget | undefined): Node[] =>
  target && 'node' in target ? [descend(target).node] : [];
