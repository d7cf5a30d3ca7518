/** Where the values of a settled form come from: its computes, its bindings and its calls of `set`. */

import { attempt } from '../base/attempt.js';
import { BoundedCache } from '../base/cache.js';
import { memoize } from '../base/memoize.js';
import { type Call, type Expression, type Reference, walk } from '../form/expression.js';
import type { Item, SettledForm } from '../form/model.js';
import { elementOf, settingOf, textOf } from '../form/options.js';
import { findItem, sidOf } from '../form/references.js';
import { type Assignment, type AssignmentIndex, assignmentsOf, COMPUTED, referenceIn } from './assignments.js';
import { bind } from './bindings.js';
import { descend } from './elements.js';
import { evaluateOperand } from './expressions.js';
import { NATIVE_FUNCTIONS } from './form-functions/index.js';
import { functionTable } from './functions/index.js';
import { Graph } from './graph.js';
import { createCompute, eachNode, type Node, nameOf, optionNode } from './nodes.js';
import { isSame, operandText } from './operators.js';
import { Reader } from './reading.js';
import type { ReferenceTarget } from './references.js';
import { MAX_CACHED_REFERENCES, Run } from './run.js';

/** An option or an element of one, or a node of an XForms instance. */
export type Origin = Node | { readonly text: string };

const readingsIn = memoize((expression: Expression): (Reference | Call)[] => {
  const parts: (Reference | Call)[] = [];
  walk(expression, (part) => {
    if (part.kind === 'reference' || (part.kind === 'call' && part.name === 'get')) parts.push(part);
  });
  return parts;
});

/**
 * For each bound option's name, its group of bound nodes. It does not depend on values, so it is cached by `bindings`.
 */
const boundOptions = memoize((_bindings: object, form: SettledForm): Map<string, readonly Node[]> => {
  const graph = staticGraph(form);
  const groups = new Map<string, readonly Node[]>();
  attempt(() => bind(graph));
  eachNode(graph.node(form.global, 'xmlmodel'), ({ bound }) => {
    for (const node of bound ?? []) groups.set(nameOf(node), bound ?? []);
  });
  return groups;
});

const REFERENCES = new BoundedCache<string, Reference | undefined>(MAX_CACHED_REFERENCES);

/** The form as nodes, in which no compute runs. */
function staticGraph(form: SettledForm): Graph {
  const graph = new Graph(
    form,
    () => false,
    () => [],
  );
  graph.fixedPoint.begin(0, false);
  return graph;
}

/**
 * Traces where values come from. It analyses the computes' source instead of running them, because in a saved form the
 * `set` that copied a value does not run again. Links are computed on demand.
 */
export class Links {
  readonly #form: SettledForm;
  readonly #graph: Graph;
  readonly #sources = new Map<Origin, readonly Origin[]>();
  readonly #assigned = new Map<Node, Assignment[]>();
  /** The keys whose calls are in `#assigned`. */
  readonly #resolved = new Set<string>();
  #indexes: AssignmentIndex[] | undefined;

  constructor(form: SettledForm) {
    this.#form = form;
    this.#graph = staticGraph(form);
  }

  valueOf(item: Item): Origin {
    return this.#graph.node(item, 'value');
  }

  textAt(origin: Origin): string {
    return 'item' in origin ? textOf(origin.value) : origin.text;
  }

  /** Whether the compute of one item's value reads the value of the other. */
  reads(item: Item, other: Item): boolean {
    const compute = item.options.get('value')?.compute;
    return (
      !!compute && this.#readBy(compute, this.#graph.node(item, 'value')).includes(this.#graph.node(other, 'value'))
    );
  }

  /**
   * The item's value and everything that it was copied or built from. The search continues only through nodes that
   * share text with the value; otherwise flags and counters would link nearly every option to every other.
   */
  originsOf(item: Item): Set<Origin> {
    const start = this.valueOf(item);
    const text = bare(this.textAt(start));
    const origins = new Set([start]);
    for (const origin of origins) {
      const held = bare(this.textAt(origin));
      if (origin !== start && (held === '' || !(text.includes(held) || held.includes(text)))) continue;
      for (const source of this.sourcesOf(origin)) origins.add(source);
    }
    return origins;
  }

  /** The direct sources of a value. */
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
    const reader = new Reader(this.#graph, home);
    // Following `POPUP.value->value` reads the popup too, so collect the intermediate nodes.
    reader.visit = (node) => void (node !== this.#graph.structure && read.push(node));
    for (const part of readingsIn(expression)) {
      if (part.kind === 'reference') read.push(...nodeAt(reader.locate(part)));
      else if (part.args[0]) read.push(...this.#placeOf(part.args[0], home));
    }
    return read;
  }

  #assignedTo(node: Node): Node[] {
    return this.#assignmentsTo(node).flatMap((assignment) => {
      const { value, conditions } = assignment;
      const home = this.#homeOf(assignment);
      const read = this.#readBy(value, home);
      if (read.length > 0) return read;
      // When a constant is set, such as a check's `on`, its sources are those of the conditions around the call.
      const holdsIt = isSame(this.#resultOf(value, home), textOf(node.value));
      return holdsIt ? conditions.flatMap((condition) => this.#readBy(condition, home)) : [];
    });
  }

  #assignmentsTo(node: Node): Assignment[] {
    this.#indexes ??= assignmentsOf(this.#form);
    // Resolve the targets of the calls under these keys on first use.
    for (const key of [COMPUTED, `${sidOf(node.item)}.${optionNode(node).name}`]) {
      if (this.#resolved.has(key)) continue;
      this.#resolved.add(key);
      for (const index of this.#indexes) {
        for (const assignment of index.get(key) ?? []) {
          const [target] = this.#placeOf(assignment.place, this.#homeOf(assignment));
          if (target && !this.#assigned.get(target)?.push(assignment)) this.#assigned.set(target, [assignment]);
        }
      }
    }
    return this.#assigned.get(node) ?? [];
  }

  #homeOf({ item, option, path }: Assignment): Node {
    const current = findItem(this.#form, item.page, item.tag) ?? item;
    return descend({ node: this.#graph.node(current, option), indexes: path }).node;
  }

  #boundTo(node: Node): Node[] {
    const bindings = elementOf(settingOf(this.#form.global, 'xmlmodel'), 'bindings');
    const group = bindings && boundOptions(bindings, this.#form).get(nameOf(node));
    // The cached nodes may belong to an earlier record's form, so map them to this one's.
    const same = (other: Node): Node | undefined => {
      if (other.parent) return same(other.parent)?.children?.[other.parent.children?.indexOf(other) ?? -1];
      const item = findItem(this.#form, other.item.page, other.item.tag);
      return item && this.#graph.node(item, other.name);
    };
    return group?.flatMap((other) => same(other) ?? []) ?? [];
  }

  /** The node that the first argument of `get` or `set` names. */
  #placeOf(argument: Expression, home: Node): Node[] {
    const reference = referenceIn(argument, this.#resultOf(argument, home));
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
      references: REFERENCES,
    });
    return attempt(() => operandText(evaluateOperand(expression, run))) ?? '';
  }
}

const bare = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '').toLowerCase();

const nodeAt = (target: ReferenceTarget | undefined): Node[] =>
  target && 'node' in target ? [descend(target).node] : [];
