import { LIMITS } from '../base/limits.js';
import type { Setting } from '../form/model.js';
import type { Graph } from './graph.js';
import { type Compute, createNode, type Node } from './nodes.js';
import type { OptionTarget } from './references.js';
import { elementAt, type Value } from './values.js';

/** Follows a target's indexes as far as nodes exist, and calls `pass` for each ancestor on the way. */
export function descend({ node, indexes }: OptionTarget, pass?: (node: Node) => void): OptionTarget {
  let depth = 0;
  for (; depth < indexes.length; depth++) {
    const child = node.children && elementAt(node.children, indexes[depth] ?? 0);
    if (!child) break;
    pass?.(node);
    node = child;
  }
  return { node, indexes: depth === 0 ? indexes : indexes.slice(depth) };
}

/** Indexes into a value. A scalar is an array of one. */
export function pick(value: Value, indexes: OptionTarget['indexes']): Value | undefined {
  let picked: Value | undefined = value;
  for (const index of indexes) {
    if (!picked?.elements && index !== 0) return undefined;
    if (picked?.elements) picked = elementAt(picked.elements, index);
  }
  return picked;
}

/** The node at a target, made if need be. Undefined when that would make an array too long or too deep. */
export function ensureNode(graph: Graph, target: OptionTarget, writer: Compute | undefined): Node | undefined {
  if (target.indexes.length > LIMITS.nesting) return undefined;
  if (target.indexes.some((index) => typeof index === 'number' && index > LIMITS.arrayLength)) return undefined;
  let { node, indexes } = descend(target);
  for (const index of indexes) {
    const parent = node;
    const add = (setting: Setting): Node => {
      const child = createNode(parent.item, parent, setting.name, undefined);
      return Object.assign(child, { exists: true, written: true, value: setting });
    };
    const blank = (name: string): Node => add({ name, literal: '', elements: undefined });
    const { elements, literal } = parent.value;
    const held = elements ?? (literal.trim() === '' ? [] : [{ name: '', literal, elements }]);
    const children = parent.children ? [...parent.children] : held.map(add);
    if (typeof index === 'number') while (children.length <= index) children.push(blank(''));
    else if (!elementAt(children, index)) children.push(blank(index));
    if (writer) graph.fixedPoint.spend(writer, children.length >> 3);
    graph.removeCompute(parent);
    graph.setChildren(parent, children, writer);
    node = elementAt(children, index) ?? parent;
  }
  return node;
}
