/** Wraps the `xpath` package. Every use of its internals is in this file. */
import { requireFrom } from '../../platform/lazy.js';
import type { DataNode } from './instance.js';

export interface XValue {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
}

interface XNodeSet extends XValue {
  nodes: DataNode[];
  size: number;
  tree: unknown;
  addArray(nodes: readonly DataNode[]): void;
  toArray(): DataNode[];
}

export interface XContext {
  contextNode: DataNode;
  expressionContextNode: DataNode;
  expressionContextPosition: number;
  expressionContextSize: number;
  allowAnyNamespaceForNoPrefix: boolean;
}

export interface XExpression {
  evaluate(context: XContext): XValue;
}

export type XFunction = (context: XContext, ...args: XExpression[]) => XValue;

interface XPathStep {
  axis: number;
  predicates: readonly XExpression[];
  nodeTest: { localName?: string; matches(node: DataNode, context: XContext): boolean };
}

interface Library {
  XPathParser: new () => { parse(text: string): XExpression };
  XPathContext: new (
    variables: undefined,
    namespaces: { getNamespace(prefix: string): string | undefined },
    functions: { getFunction(name: string, namespace: string): XFunction | undefined },
  ) => XContext;
  FunctionResolver: new () => { getFunction(name: string, namespace: string): XFunction | undefined };
  XNodeSet: { new (): XNodeSet; prototype: XNodeSet };
  XString: new (text: string) => XValue;
  XNumber: new (number: number) => XValue;
  XBoolean: new (truth: boolean) => XValue;
  Step: { CHILD: number; PRECEDINGSIBLING: number; FOLLOWINGSIBLING: number };
  PathExpr: { applyStep(step: XPathStep, context: XContext, node: DataNode): DataNode[] };
}

/** A context created by `Paths`, whose `spend` counts the work of each location step. */
interface Counting {
  functionResolver?: { spend?(steps: number): void };
}

const MANY = 32;
const NODES_PER_STEP = 16;
let loaded: Library | undefined;

/**
 * Loads the package on first use, and patches the searches that take quadratic time in a long table. The results are
 * the same.
 */
export function library(): Library {
  if (loaded) return loaded;
  loaded = requireFrom(import.meta.url)('xpath') as Library;
  const { XNodeSet, PathExpr } = loaded;

  const { addArray } = XNodeSet.prototype;
  XNodeSet.prototype.addArray = function (nodes) {
    if (nodes.length < MANY) return addArray.call(this, nodes);
    this.nodes = [...new Set(this.nodes.concat(nodes))];
    this.size = this.nodes.length;
    this.tree = null;
  };

  const { applyStep } = PathExpr;
  PathExpr.applyStep = (step, context, node) => {
    const { spend } = (context as Counting).functionResolver ?? {};
    if (!spend) return applyStep(step, context, node);
    const found = fastPath(step, context, node) ?? applyStep(step, context, node);
    spend(1 + Math.floor(found.length / NODES_PER_STEP));
    return found;
  };
  return loaded;
}

/** Fast paths for a named child among many, and for `preceding-sibling::row[1]`. Undefined for other steps. */
function fastPath(
  { axis, nodeTest, predicates }: XPathStep,
  context: XContext,
  node: DataNode,
): DataNode[] | undefined {
  const { CHILD, PRECEDINGSIBLING, FOLLOWINGSIBLING } = library().Step;
  if (axis === CHILD && nodeTest.localName && node.children?.length > MANY) {
    return node.childrenNamed(nodeTest.localName).filter((child) => nodeTest.matches(child, context));
  }
  if (axis !== PRECEDINGSIBLING && axis !== FOLLOWINGSIBLING) return undefined;
  const [, position] = /^\(?(?:position\(\) = )?(\d+)\)?$/.exec(String(predicates[0])) ?? [];
  if (!position) return undefined;
  const next = axis === PRECEDINGSIBLING ? 'previousSibling' : 'nextSibling';
  const found: DataNode[] = [];
  for (let sibling = node[next]; sibling && found.length < Number(position); sibling = sibling[next]) {
    if (nodeTest.matches(sibling, context)) found.push(sibling);
  }
  return found;
}

export type XPathResult = string | number | boolean | readonly DataNode[];

export function toValue(plain: XPathResult): XValue {
  const { XString, XNumber, XBoolean, XNodeSet } = library();
  if (typeof plain === 'string') return new XString(plain);
  if (typeof plain === 'number') return new XNumber(plain);
  if (typeof plain === 'boolean') return new XBoolean(plain);
  const set = new XNodeSet();
  set.addArray(plain);
  return set;
}

/** Nodes come in document order. The library's own namespace nodes hold no data, and are left out. */
export function toPlain(value: XValue): XPathResult {
  const { XNumber, XBoolean, XNodeSet } = library();
  if (value instanceof XNodeSet) {
    const nodes = value.nodes.filter((node) => node.tracker);
    return nodes.length > 1 ? nodes.sort((a, b) => (a.compareDocumentPosition(b) === 2 ? 1 : -1)) : nodes;
  }
  const kind: unknown = value.constructor;
  return kind === XNumber ? value.numberValue() : kind === XBoolean ? value.booleanValue() : value.stringValue();
}
