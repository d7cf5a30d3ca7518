import { memoize } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import { type Expression, walk } from '../form/expression.js';
import { isExternalType } from '../form/item-types.js';
import type { Item } from '../form/model.js';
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

/** Puts `for` loops last. A compute that watches a loop's counter must run once first, to register that dependency. */
export function inLoadingOrder(computes: readonly Compute[]): Compute[] {
  const last = new Set(
    computes.filter(({ expression }) => callsIn(expression).has('for') && !callsIn(expression).has('toggle')),
  );
  return [...computes.filter((compute) => !last.has(compute)), ...last];
}

/**
 * Whether the stored result was produced when a `toggle` fired, as a time stamp is. No `toggle` fires on loading, so
 * evaluating the compute would erase that result.
 */
export function recordsEvent({ expression, node }: Compute): boolean {
  return textOf(node.origin) !== '' && callsIn(expression).has('toggle');
}

/**
 * Whether the node's text was typed after this compute last cleared it, so that clearing it again on loading would lose
 * input. That is assumed if the compute has a stored result and all its sources are as they were saved.
 */
export function wasTypedAfter({ node: own, sources }: Compute, node: Node): boolean {
  const isAsSaved = ({ written, value, origin }: Node) => !written || textOf(value) === textOf(origin);
  const isTyped = isValueNode(node) && !node.compute && textOf(node.origin) !== '' && isAsSaved(node);
  return isTyped && textOf(own.origin).trim() !== '' && sources.every(isAsSaved);
}

/** A finding for each printed value or label of the item whose saved text differs from the settled one. */
export function storedDifferences(graph: Graph, saved: Item, settled: Item): NodeFinding[] {
  if (!isExternalType(saved.type)) return [];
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
