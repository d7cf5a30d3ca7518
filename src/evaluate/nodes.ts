import type { Span } from '../base/messages.js';
import type { Expression } from '../form/expression.js';
import type { Item, Option } from '../form/model.js';
import { plainOption } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { EMPTY, type Value } from './values.js';

/** An option or an array element while the form settles. Absent options have nodes too, since `set` may create them. */
export interface Node {
  /** The item as it was read. Its current options are in its nodes. */
  readonly item: Item;
  readonly parent: Node | undefined;
  readonly name: string;
  readonly origin: Option | undefined;
  exists: boolean;
  /** Used only if there are no children. A compute's result is always here, even when it is an array. */
  value: Value;
  children: readonly Node[] | undefined;
  compute: Compute | undefined;
  /** Whether it, or something within it, may differ from `origin`. */
  written: boolean;
  /** Every compute that has read it. */
  readers: Compute[] | undefined;
  /** The nodes, this one among them, that a data binding keeps equal. */
  bound: readonly Node[] | undefined;
  /** Whether it is an option's node that was made for one record, and is discarded afterwards. */
  isTemporary: boolean;
}

export interface Complaint {
  readonly code: string;
  readonly reason: string;
}

export interface Compute {
  readonly node: Node;
  readonly expression: Expression;
  /** A waiting compute is on the stack, below those that it reads. A running one has begun to change the form. */
  state: 'settled' | 'queued' | 'waiting' | 'running';
  /** Something that it reads has changed. A queued compute that is not stale only reads one that may change. */
  stale: boolean;
  /** Every node that it has read. */
  sources: Node[];
  /** The same, once they are too many to search. */
  sourceSet: Set<Node> | undefined;
  /** For `toggle`: the nodes that changed since its last run, each with the text that it had. */
  changes: Map<Node, string> | undefined;
  /** What went wrong in its last run. */
  complaints: readonly Complaint[];
  /** How many of its runs have asked for the time or a random number. */
  clockRuns: number;
  /**
   * For detecting and reporting cycles: the runs in this round, their first results, and the compute that last made it
   * stale.
   */
  round: number;
  runs: number;
  history: readonly string[];
  staleBy: Compute | undefined;
}

const NONE: readonly never[] = [];

export function createNode(item: Item, parent: Node | undefined, name: string, origin: Option | undefined): Node {
  const node: Node = {
    item,
    parent,
    name,
    origin,
    exists: origin !== undefined,
    value: origin ?? EMPTY,
    children: undefined,
    compute: undefined,
    written: false,
    readers: undefined,
    bound: undefined,
    isTemporary: false,
  };
  if (!origin?.compute) node.children = origin?.elements?.map((child) => createNode(item, node, child.name, child));
  return node;
}

export function createCompute(node: Node, expression: Expression): Compute {
  return {
    node,
    expression,
    state: 'settled',
    stale: false,
    sources: [],
    sourceSet: undefined,
    changes: undefined,
    complaints: NONE,
    clockRuns: 0,
    round: 0,
    runs: 0,
    history: NONE,
    staleBy: undefined,
  };
}

/** Visits a node and every element within it. */
export function eachNode(node: Node, visit: (node: Node) => void): void {
  visit(node);
  if (node.children) for (const child of node.children) eachNode(child, visit);
}

/** The option that a node is, or lies within. */
export function optionNode(node: Node): Node {
  return node.parent ? optionNode(node.parent) : node;
}

export function isValueNode(node: Node): boolean {
  return node.name === 'value' && !node.parent;
}

/** Its reference, such as `PAGE1.box.size[0]`. */
export function nameOf(node: Node): string {
  const { item, parent, name } = node;
  if (!parent) return `${referenceTo(item)}.${name}`;
  const siblings = parent.children ?? [];
  const goesByName = name !== '' && siblings.find((sibling) => sibling.name === name) === node;
  return `${nameOf(parent)}[${goesByName ? name : siblings.indexOf(node)}]`;
}

export function spanOf(node: Node): Span {
  return node.origin ?? (node.parent ? spanOf(node.parent) : node.item);
}

/** The node as it stands, in the shape that later stages read. */
export function toOption(node: Node): Option {
  if (!node.written && node.origin) return node.origin;
  const span = spanOf(node);
  const option = {
    name: node.name,
    literal: node.children ? '' : node.value.literal,
    elements: node.children?.map(toOption) ?? node.value.elements?.map((element) => plainOption(element, span)),
    compute: node.compute?.expression,
    attributes: node.origin?.attributes,
    source: span.source,
    start: span.start,
    end: span.end,
  };
  return node.value.isCorrection ? { ...option, isCorrection: true } : option;
}
