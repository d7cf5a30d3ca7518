import type { Reference } from '../form/expression.js';
import { traitsOf } from '../form/item-types.js';
import { type Item, isCustomName } from '../form/model.js';
import { isKnownOption } from '../form/option-names.js';
import { textOf } from '../form/options.js';
import { dataText } from './date-parts.js';
import { descend, pick } from './elements.js';
import { formatOf, type ValueFormat } from './format/index.js';
import type { Graph } from './graph.js';
import { isValueNode, type Node } from './nodes.js';
import { type ReferenceTarget, resolveReference } from './references.js';
import { EMPTY, hasMeaning, meaningful, scalar, type Value } from './values.js';

/** Reads the form relative to one node. It reads as little as possible, since each node read becomes a dependency. */
export class Reader {
  /** Whether it has read a write-only value. */
  hasReadSecret = false;

  constructor(
    readonly graph: Graph,
    /** The option or element that references are relative to. */
    readonly home: Node,
    /** For an expression from outside the form: items are found on any page, and write-only values are masked. */
    readonly searchesPages = false,
  ) {}

  /** Called for each node before it is read. */
  visit(_node: Node): void {}

  /** Called when a result depends on which pages and items exist. */
  onStructure(): void {
    this.visit(this.graph.structure);
  }

  locate(reference: Reference): ReferenceTarget | undefined {
    return resolveReference(reference, this);
  }

  textAt(target: ReferenceTarget): string {
    return textOf(this.rawAt(target));
  }

  /** The value as it was entered or computed. Undefined for an element that is not there. */
  rawAt(target: ReferenceTarget): Value | undefined {
    if ('text' in target) return scalar(target.text);
    const { node, indexes } = target.indexes.length === 0 ? target : descend(target, (passed) => this.visit(passed));
    if (!node.children || indexes.length === 0) return pick(this.#whole(node), indexes);
    this.visit(node);
    return undefined;
  }

  /** The value as its format presents it, which is what other computes see. */
  shownAt(target: ReferenceTarget): Value {
    const value = this.rawAt(target) ?? EMPTY;
    if ('text' in target || value.elements || value.literal === '') return value;
    const format = this.formatAt(target);
    if (!format) return value;
    // A compute sees its own value as it was entered.
    if (target.node === this.home)
      return meaningful(value.literal, { date: format.meaningOf(value.literal, '')?.date });
    const { compute, origin, written } = target.node;
    // A signed option's compute does not run, but its value still counts as computed.
    const { text } = format.present(value.literal, !!compute || (!written && !!origin?.compute));
    return meaningful(text, format.meaningOf(value.literal, text) ?? value);
  }

  /** The format that presents the value at a target. */
  formatAt(target: ReferenceTarget): ValueFormat | undefined {
    return 'node' in target && isValueNode(target.node) ? this.#formatOf(target.node.item, target.chooser) : undefined;
  }

  /**
   * Rewrites a value that is about to be written to a node, so that the node's format reads the same number or date.
   */
  adapt(value: Value, node: Node): Value {
    if (!isValueNode(node)) return value;
    const computed = node === this.home;
    // A number such as `1.234` from `set` would otherwise be read as typed input, where the point may separate
    // thousands.
    const isBare = !computed && !hasMeaning(value) && /^-?\d+\.\d{3}$/.test(value.literal);
    // Bound nodes get the same text but may have other formats, so write dates in ISO 8601.
    const shared = node.bound && dataText(value.date, value.literal);
    const given = isBare ? { ...value, number: value.literal } : shared ? { ...value, literal: shared } : value;
    const text = hasMeaning(given) ? this.#formatOf(node.item)?.spell(given, computed) : undefined;
    return text === undefined ? value : scalar(text);
  }

  /** Whether a target is an option that neither the form nor its language has: most likely a misspelling. */
  isUnknownOption(target: ReferenceTarget): boolean {
    if ('text' in target || target.node.exists) return false;
    const { name } = target.node;
    // XFDL viewers and servers add custom options of their own, so a form may well ask for one that it lacks.
    return !isKnownOption(name) && !(this.graph.form.language === 'xfdl' && isCustomName(name));
  }

  #formatOf(item: Item, chooser?: Item): ValueFormat | undefined {
    const owner = traitsOf(item.type).formatsValue ? item : item.type === 'cell' ? chooser : undefined;
    return owner && this.graph.has(owner, 'format')
      ? formatOf(this.#whole(this.graph.node(owner, 'format')), this.graph.utcOffset)
      : undefined;
  }

  #whole(node: Node): Value {
    this.visit(node);
    if (node.children) {
      const elements = node.children.map((child) => {
        const value = this.#whole(child);
        return value.name === child.name ? value : { ...value, name: child.name };
      });
      const { origin } = node;
      return origin && !node.written ? origin : { name: node.name, literal: '', elements };
    }
    if (!isValueNode(node) || !this.#isSecret(node.item)) return node.value;
    this.hasReadSecret = true;
    return this.searchesPages ? scalar(textOf(node.value).replace(/./gsu, '*')) : node.value;
  }

  #isSecret(item: Item): boolean {
    const says = (name: string, word: RegExp) =>
      this.graph.has(item, name) && word.test(this.graph.node(item, name).value.literal);
    return says('editstate', /writeonly/i) || says('writeonly', /^\s*on\s*$/i);
  }
}
