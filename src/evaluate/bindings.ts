import { BoundedCache } from '../base/cache.js';
import { interned } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import type { Reference } from '../form/expression.js';
import { isSwitch, textOf } from '../form/options.js';
import { parseReference } from '../read/index.js';
import { ensureNode } from './elements.js';
import type { NodeFinding } from './findings.js';
import type { Graph } from './graph.js';
import { type Compute, eachNode, type Node, optionNode } from './nodes.js';
import { Reader } from './reading.js';
import { elementAt, localName, scalar } from './values.js';

const childOf = (node: Node | undefined, name: string | number): Node | undefined =>
  elementAt(node?.children ?? [], name);
const textIn = (node: Node | undefined): string => textOf(node?.value).trim();

const MAX_CACHED_REFERENCES = 10_000;
const LONGEST_CACHED_REFERENCE = 500;
/** Every saved instance of a form has the same bindings, often thousands. */
const references = new BoundedCache<string, Reference>(MAX_CACHED_REFERENCES);

function referenceIn(text: string): Reference | undefined {
  const known = references.get(text);
  if (known) return known;
  // A slice would keep its whole file in memory.
  const copy = interned(text);
  const reference = parseReference(copy);
  return reference && text.length <= LONGEST_CACHED_REFERENCE ? references.set(copy, reference) : reference;
}

/** Joins the options that an XFDL 6 `xmlmodel` binds to its instances, and gives each such group one value. */
export function bind(graph: Graph): NodeFinding[] {
  const findings: NodeFinding[] = [];
  const groups = join(graph, (binding, option, message) => {
    findings.push({ severity: 'warning', code: 'broken-binding', node: option ?? binding, message });
  });
  const stored = (node: Node): string => textOf(node.origin);
  for (const group of groups) {
    const leader = decidingNode(graph, group, stored);
    if (!leader) continue;
    for (const node of group) {
      if (node.compute || graph.isLocked(node) || stored(node) === stored(leader)) continue;
      graph.touch(node);
      node.value = scalar(stored(leader));
    }
  }
  return findings;
}

/** Rebuilds the bindings after a compute has changed the model. Returns the errors in bindings that computes wrote. */
export function bindAgain(graph: Graph, writer: Compute): string[] {
  const faults: string[] = [];
  const groups = join(graph, (binding, _, message) => binding.written && faults.push(message));
  for (const group of groups) {
    const leader = decidingNode(graph, group, ({ value }) => textOf(value));
    if (!leader) continue;
    const text = textOf(leader.value);
    const behind = group.find((node) => !node.compute && !graph.isLocked(node) && textOf(node.value) !== text);
    // Writing to one member writes to all.
    if (behind) graph.write(behind, scalar(text), writer);
  }
  return faults;
}

type OnBroken = (binding: Node, option: Node | undefined, message: string) => void;

function join(graph: Graph, onBroken: OnBroken): Iterable<readonly Node[]> {
  const { global } = graph.form;
  if (!global.options.has('xmlmodel')) return [];
  const model = graph.node(global, 'xmlmodel');
  const instances = childOf(model, 'instances')?.children ?? [];
  const groups = new Set<readonly Node[]>();
  const put = (node: Node, group: readonly Node[] | undefined): void => {
    graph.undoLog.save(node);
    node.bound = group;
  };
  eachNode(model, ({ bound = [] }) => {
    for (const node of bound) put(node, undefined);
  });

  for (const binding of childOf(model, 'bindings')?.children ?? []) {
    const boundOption = childOf(binding, 'boundoption');
    if (!boundOption) continue;
    const data = dataNode(graph, instances, textIn(childOf(binding, 'instanceid')), textIn(childOf(binding, 'ref')));
    const reference = referenceIn(textIn(boundOption));
    const target = reference && new Reader(graph, boundOption).locate(reference);
    const option = target && 'node' in target ? ensureNode(graph, target, undefined) : undefined;
    if (data && option && !data.children && !option.children) {
      // The instance's node comes first.
      const group = [...new Set([...(data.bound ?? [data]), ...(option.bound ?? [option])])];
      for (const node of group) {
        if (node.bound) groups.delete(node.bound);
        put(node, group);
      }
      groups.add(group);
    } else {
      const message = `the binding of ${quote(textIn(boundOption))} does not join an option to one value of an instance`;
      onBroken(binding, option, message);
    }
  }
  return groups;
}

function dataNode(graph: Graph, instances: readonly Node[], id: string, path: string): Node | undefined {
  const [step, ...more] = referenceIn(`.${path}`)?.steps ?? [];
  if (!step || more.length > 0 || step.indexes.length === 0) return undefined;
  const named = instances.filter((instance) => id === '' || instance.origin?.attributes?.id === id);
  const node = named.find((instance) => childOf(instance, step.indexes[0] ?? 0)) ?? named[0];
  return node && localName(node.name) === 'instance'
    ? ensureNode(graph, { node, indexes: step.indexes }, undefined)
    : undefined;
}

/**
 * The node whose value a bound group takes: a signed or computed one first, then the instance's (where programs put
 * data), then an option's.
 */
function decidingNode(graph: Graph, group: readonly Node[], held: (node: Node) => string): Node | undefined {
  const filled = group.filter((node) => held(node).trim() !== '');
  const isDefault = (node: Node): boolean => isSwitch(node.item) && held(node) === 'off';
  return (
    filled.find((node) => node.compute || (graph.isLocked(node) && optionNode(node).name !== 'xmlmodel')) ??
    filled.find((node) => !isDefault(node)) ??
    filled[0]
  );
}
