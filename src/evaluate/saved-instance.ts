import { memoize } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import { type Expression, walk } from '../form/expression.js';
import { EXTERNAL_TYPES, type Item } from '../form/model.js';
import { isWriteOnly, optionText, textOf } from '../form/options.js';
import { nameOfCall } from './calls.js';
import type { NodeFinding } from './findings.js';
import { formatOf } from './format/index.js';
import type { Graph } from './graph.js';
import { type Compute, isValueNode, type Node, nameOf } from './nodes.js';
import { isSame } from './operators.js';

const NO_CALLS: ReadonlySet<string> = new Set();

/** The functions that an expression names, whether or not a run gets to them. */
export const callsIn = memoize((expression: Expression): ReadonlySet<string> => {
  let names: Set<string> | undefined;
  walk(expression, (part) => {
    if (part.kind === 'call') names = (names ?? new Set()).add(nameOfCall(part));
  });
  return names ?? NO_CALLS;
});

/** Loops come last: a compute that watches a counter must have run once, to be known as a watcher. */
export function inLoadingOrder(computes: readonly Compute[]): Compute[] {
  const last = new Set(
    computes.filter(({ expression }) => callsIn(expression).has('for') && !callsIn(expression).has('toggle')),
  );
  return [...computes.filter((compute) => !last.has(compute)), ...last];
}

/**
 * Whether the stored result records an event, as a time stamp or a decision does: it was made when a `toggle` fired.
 * Loading fires none, so evaluating the compute would wipe the record.
 */
export function recordsEvent({ expression, node }: Compute): boolean {
  return textOf(node.origin) !== '' && callsIn(expression).has('toggle');
}

/**
 * Whether a compute that would empty this node on loading has done so before, and someone typed into it afterwards: it
 * has a stored result, and all that it has read is as it was saved.
 */
export function wasTypedAfter({ node: own, sources }: Compute, node: Node): boolean {
  const isAsSaved = ({ written, value, origin }: Node) => !written || textOf(value) === textOf(origin);
  const isTyped = isValueNode(node) && !node.compute && textOf(node.origin) !== '' && isAsSaved(node);
  return isTyped && textOf(own.origin).trim() !== '' && sources.every(isAsSaved);
}

/** The printed values of an item that were saved as one thing and have settled as another. */
export function storedDifferences(graph: Graph, saved: Item, settled: Item): NodeFinding[] {
  if (!EXTERNAL_TYPES.has(saved.type)) return [];
  return ['value', 'label']
    .filter((name) => optionText(saved, name) !== '')
    .flatMap((name): NodeFinding[] => {
      const [stored, computed] = [optionText(saved, name), optionText(settled, name)];
      if (isSame(stored, computed)) return [];
      const format = name === 'value' ? formatOf(settled.options.get('format'), graph.utcOffset) : undefined;
      if (format && format.present(stored).text === (settled.formatted ?? computed)) return [];
      const node = graph.node(saved, name);
      if (node.compute?.clockRuns) return [];
      const isSecret = isWriteOnly(settled) || node.compute?.sources.some(({ item }) => isWriteOnly(item));
      const values = isSecret ? 'with another value' : `as ${quote(stored)} but computes to ${quote(computed)}`;
      return [
        { severity: 'warning', code: 'stored-value-differs', node, message: `${nameOf(node)} was saved ${values}` },
      ];
    });
}
