import { quote } from '../../base/messages.js';
import type { Option } from '../../form/model.js';
import type { UndoLog } from '../undo-log.js';
import type { DataNode } from './instance.js';
import { attribute } from './markup.js';
import type { Models } from './models.js';
import { type PathContext, type Result, sourcesOf, textOfResult } from './paths.js';
import { PROPERTIES } from './vocabulary.js';

type Property = (typeof PROPERTIES)[number];

/** One property of one node: its XPath text, the bind that declares it, and the context to evaluate it in. */
interface BindRule {
  readonly text: string;
  readonly bind: Option;
  readonly place: PathContext;
}

/** The binds of all models: the nodes that they select, and the properties that they give those nodes. */
export class Binds {
  readonly #models: Models;
  readonly #rules = new Map<Property, Map<DataNode, BindRule>>(PROPERTIES.map((name) => [name, new Map()]));
  /** For each bind with an id: the nodes that it selects, by the context node of its enclosing bind. */
  readonly #named = new Map<string, Map<DataNode, readonly DataNode[]>>();
  /** What each bind's path selected when the rules were built. The rules are rebuilt if that changes. */
  private selections: [path: string, place: PathContext, bind: Option, nodes: readonly DataNode[]][] | undefined;
  /** Whether a secret control is bound to any node. */
  hasSecrets = false;
  private builtAt = -1;
  private calculatedAt = -1;

  constructor(models: Models) {
    this.#models = models;
  }

  /** The nodes that an element's `bind`, `ref` or `nodeset` selects. Undefined when it has none of them. */
  select(element: Option, place: PathContext): readonly DataNode[] | undefined {
    const { attributes } = element;
    if (!attributes) return undefined;
    if (attributes.bind) return this.#ofBind(attributes.bind, place.node, element);
    const path = attributes.nodeset || attributes.ref;
    if (!path) return undefined;
    return this.#models.paths.nodes(path, this.#models.within(attributes.model, place, element), element);
  }

  rule(property: Property, node: DataNode): BindRule | undefined {
    return this.#rules.get(property)?.get(node);
  }

  /** Undefined when no bind gives the node this property. */
  holds(property: Property, node: DataNode): boolean | undefined {
    const rule = this.rule(property, node);
    return rule && this.#models.paths.truth(rule.text, rule.place, rule.bind);
  }

  isRelevant(node: DataNode | null): boolean {
    return !node || (this.holds('relevant', node) !== false && this.isRelevant(node.parent));
  }

  isReadOnly(node: DataNode | null): boolean {
    if (!node) return false;
    return (this.holds('readonly', node) ?? this.rule('calculate', node) !== undefined) || this.isReadOnly(node.parent);
  }

  /** The last result of the node's calculation, if it has one. */
  calculation(node: DataNode): Result | undefined {
    const rule = this.rule('calculate', node);
    return rule && this.#models.paths.evaluate(rule.text, rule.place, rule.bind);
  }

  /**
   * Runs each calculation after those that it reads. Dependencies are found by evaluating, and are followed with an
   * explicit stack.
   */
  recalculate(): void {
    const { tracker, report, settings } = this.#models;
    if (this.calculatedAt === tracker.time) return;
    this.#rebuild();
    const pending = new Set(this.#rules.get('calculate')?.keys());
    const waiting = new Set<DataNode>();
    const stack = [...pending].reverse();
    for (let node = stack.at(-1); node; node = stack.at(-1)) {
      const result = pending.has(node) ? this.calculation(node) : undefined;
      const unsettled = result ? sourcesOf(result).filter((read) => read !== node && pending.has(read)) : [];
      const blockers = unsettled.filter((read) => !waiting.has(read));
      waiting.add(node);
      for (const blocker of blockers.reverse()) stack.push(blocker);
      if (blockers.length > 0) continue;
      stack.pop();
      pending.delete(node);
      if (unsettled[0]) {
        const cycle = `the calculations of ${node.path} and ${unsettled[0].path} depend on each other`;
        report.error('compute-cycle', `${cycle}, so the first keeps its value`, {
          at: this.rule('calculate', node)?.bind,
        });
      } else if (result && (!result.readsClock || settings.clockRuns || node.stored === '')) {
        this.#models.write(node, textOfResult(result) ?? node.text);
        // Mark the result as current, so that a calculation that reads its own node does not run again.
        result.time = tracker.time;
      }
    }
    this.calculatedAt = tracker.time;
  }

  saveTo(checkpoint: UndoLog): void {
    checkpoint.saveAll(this, this.#named, ...this.#rules.values());
  }

  #ofBind(id: string, from: DataNode, at: Option): readonly DataNode[] {
    this.#rebuild();
    const byContext = this.#named.get(id);
    if (!byContext) this.#models.report.error('broken-binding', `there is no XForms bind ${quote(id)}`, { at });
    for (let node: DataNode | null = from; node; node = node.parent) {
      const nodes = byContext?.get(node);
      if (nodes) return nodes;
    }
    return [...(byContext?.values() ?? [])].flat();
  }

  #rebuild(): void {
    const { tracker, paths, markup, elements } = this.#models;
    if (this.builtAt === tracker.time) return;
    const isCurrent =
      this.builtAt >= tracker.reshapedAt &&
      this.selections?.every(([path, place, bind, nodes]) => paths.nodes(path, place, bind) === nodes);
    this.builtAt = tracker.time;
    if (isCurrent) return;
    this.selections = [];
    this.#named.clear();
    for (const rules of this.#rules.values()) rules.clear();
    const declare = (parent: Option): void => {
      for (const bind of markup.children(parent, 'bind')) {
        this.#named.set(attribute(bind, 'id') ?? '', new Map());
        declare(bind);
      }
    };
    for (const model of elements) declare(model);
    for (const model of elements) this.#apply(markup.children(model, 'bind'), { node: this.#models.rootOf(model) });
  }

  #apply(binds: readonly Option[], outer: PathContext): void {
    const { paths, markup } = this.#models;
    for (const bind of binds) {
      const path = attribute(bind, 'nodeset') ?? attribute(bind, 'ref') ?? '.';
      const nodes = paths.nodes(path, outer, bind);
      const id = attribute(bind, 'id');
      const inner = markup.children(bind, 'bind');
      const properties = PROPERTIES.filter((property) => attribute(bind, property)?.trim());
      this.selections?.push([path, outer, bind, nodes]);
      if (id) this.#named.get(id)?.set(outer.node, nodes);
      for (const [index, { holder: node }] of nodes.entries()) {
        const place = { node, position: index + 1, size: nodes.length, outer: outer.node };
        for (const name of properties)
          this.#rules.get(name)?.set(node, { text: attribute(bind, name) ?? '', bind, place });
        this.#apply(inner, place);
      }
    }
  }
}
