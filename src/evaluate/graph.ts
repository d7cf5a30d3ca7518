import { memoize } from '../base/memoize.js';
import type { ReferenceStep } from '../form/expression.js';
import { groupOf, radiosByGroup } from '../form/groups.js';
import type { Form, Item, Option } from '../form/model.js';
import { optionFilter } from '../form/moved-options.js';
import { copyOf } from '../form/option-map.js';
import { hasCompute, isSwitch, textOf } from '../form/options.js';
import { OptionsWithValue } from '../form/with-value.js';
import { FixedPoint } from './fixed-point.js';
import {
  type Compute,
  createCompute,
  createNode,
  eachNode,
  isValueNode,
  type Node,
  optionNode,
  toOption,
} from './nodes.js';
import { UndoLog } from './undo-log.js';
import { EMPTY, sameValue, scalar, type Value } from './values.js';

/** Whether a signature covers an option of an item. */
export type IsFrozen = (item: Item, option: string) => boolean;

/** These start as off, whatever state the form was saved in. */
const EVENT_OPTIONS: ReadonlySet<string> = new Set(['activated', 'focused', 'mouseover']);

const DEFAULTS: ReadonlyMap<string, string> = new Map([
  ['active', 'on'],
  ['editstate', 'readwrite'],
]);

const computedOptions = optionFilter(hasCompute);

/** The option that a step names, when it is taken from the item `from` by a compute of `home`. */
export interface FoundOption {
  readonly form: Form;
  readonly from: Item;
  readonly home: Item;
  readonly item: Item;
  readonly option: string;
  /** Undefined if the option's node is temporary. */
  readonly node: Node | undefined;
}

type NodesByItem = Map<Item, Node | Map<string, Node>>;

/** A form as nodes that can change. A node is made when it is first asked for, so most options never get one. */
export class Graph {
  readonly undoLog = new UndoLog();
  readonly fixedPoint: FixedPoint;
  readonly isFrozen: IsFrozen;
  /** A placeholder node for the set of pages and items. A compute that looks up an item depends on it. */
  readonly structure: Node;
  /** The pages and items. Only `duplicate` and `destroy` replace it. */
  form: Form;
  duplicatedItems = 0;
  /** The form's time zone, in minutes east of UTC. */
  utcOffset = 0;
  /** The items that were written to, since loading or the record began. */
  touched = new Set<Item>();
  /** Called for each `value` option that changes. */
  onValue: ((node: Node) => void) | undefined;
  /** A cache of where each step of a reference led in an earlier record. */
  readonly lastFound = memoize((_: ReferenceStep): { found?: FoundOption } => ({}));
  /** Most items need only one node, which is stored without a map. */
  readonly #nodes: NodesByItem = new Map();
  /**
   * Nodes of items first used in the current trial. They have their own map because deleting from a large one is slow.
   */
  #trialNodes: NodesByItem | undefined;

  constructor(form: Form, isFrozen: IsFrozen, run: (compute: Compute) => readonly Compute[]) {
    this.form = form;
    this.isFrozen = isFrozen;
    this.fixedPoint = new FixedPoint(this.undoLog, run);
    this.structure = createNode(form.global, undefined, '', undefined);
  }

  node(item: Item, name: string): Node {
    const known = this.#known(item, name);
    if (known) return known;
    const node = createNode(item, undefined, name, item.options.get(name));
    const initial = node.origin?.compute || node.children ? undefined : this.#initialText(node);
    if (initial !== undefined) node.value = scalar(initial);
    this.#add(node);
    return node;
  }

  /** The nodes that the item has so far. */
  nodesOf(item: Item): Iterable<Node> {
    const nodes = this.#nodes.get(item) ?? this.#trialNodes?.get(item);
    return nodes instanceof Map ? nodes.values() : nodes ? [nodes] : [];
  }

  has(item: Item, name: string): boolean {
    return this.#known(item, name)?.exists ?? item.options.has(name);
  }

  /** The item with its options as they stand. */
  current(item: Item): Item {
    let options = item.options;
    let copy: Map<string, Option> | undefined;
    for (const node of this.nodesOf(item)) {
      if (!node.written) continue;
      if (!copy && node.exists && node.name === 'value') {
        options = new OptionsWithValue(options, toOption(node));
        continue;
      }
      copy ??= copyOf(options);
      options = copy;
      if (node.exists) copy.set(node.name, toOption(node));
      else copy.delete(node.name);
    }
    if (options === item.options) return item;
    const { page, tag, type, parent, source, start, end } = item;
    const isPlain = parent === undefined && item.writtenType === undefined;
    return isPlain ? { page, tag, type, options, source, start, end } : { ...item, options };
  }

  /** Creates the item's computes, except those that a signature covers, and appends them to `computes`. */
  addComputes(item: Item, computes: Compute[] = [], unparsed?: Node[]): Compute[] {
    for (const name of computedOptions(item)) {
      if (this.isFrozen(item, name)) continue;
      eachNode(this.node(item, name), (node) => {
        if (node.origin?.isUnparsed) unparsed?.push(node);
        if (!node.origin?.compute) return;
        node.compute = createCompute(node, node.origin.compute);
        computes.push(node.compute);
      });
    }
    return computes;
  }

  isLocked(node: Node): boolean {
    return this.isFrozen(node.item, optionNode(node).name);
  }

  /** Changes a value, and with it those bound to it and the other radios of its group. Its compute stays. */
  write(node: Node, value: Value, writer: Compute | undefined): void {
    if (!this.#assign(node, value, writer)) return;
    for (const other of node.bound ?? []) if (!this.isLocked(other)) this.#assign(other, value, writer);
  }

  removeCompute(node: Node): void {
    if (!node.compute) return;
    this.touch(node);
    node.compute = undefined;
  }

  /** For an item that is removed from the form: removes its computes and notifies its readers. */
  removeItem(item: Item, writer: Compute | undefined): void {
    for (const option of this.nodesOf(item)) {
      eachNode(option, (node) => {
        this.removeCompute(node);
        this.fixedPoint.notify(node, undefined, writer);
      });
    }
  }

  /** Replaces a node's elements and notifies its readers. */
  setChildren(node: Node, children: readonly Node[] | undefined, writer: Compute | undefined): void {
    const kept = new Set(children);
    for (const child of node.children ?? []) if (!kept.has(child)) eachNode(child, (gone) => this.removeCompute(gone));
    this.touch(node);
    node.children = children;
    node.value = EMPTY;
    this.fixedPoint.notify(node, undefined, writer);
  }

  /**
   * Call before changing a node. It saves the node for undo, and marks it and its ancestors as written and existing.
   */
  touch(node: Node): void {
    this.touched.add(node.item);
    for (let part: Node | undefined = node; part; part = part.parent) {
      if (!part.isTemporary) this.undoLog.save(part);
      part.written = true;
      part.exists = true;
    }
  }

  #assign(node: Node, value: Value, writer: Compute | undefined): boolean {
    const before = node.value;
    if (node.children) this.setChildren(node, undefined, writer);
    else if (node.exists && sameValue(before, value) && (node.written || before === node.origin)) return false;
    const isNew = !node.exists;
    this.touch(node);
    node.value = value;
    if (!isNew && sameValue(before, value)) return false;
    this.fixedPoint.notify(node, textOf(before), writer);
    if (this.onValue && isValueNode(node)) this.onValue(node);
    if (node.item.type === 'radio' && isValueNode(node) && value.literal === 'on') this.#clearGroup(node.item, writer);
    return true;
  }

  #clearGroup(chosen: Item, writer: Compute | undefined): void {
    for (const radio of radiosByGroup(this.form).get(groupOf(chosen)) ?? []) {
      const node = this.node(radio, 'value');
      const isOn = node.value.literal.trim().toLowerCase() === 'on';
      if (radio !== chosen && isOn && !node.compute && !this.isLocked(node)) this.write(node, scalar('off'), writer);
    }
  }

  #known(item: Item, name: string): Node | undefined {
    const nodes = this.#nodes.get(item) ?? this.#trialNodes?.get(item);
    return nodes instanceof Map ? nodes.get(name) : nodes?.name === name ? nodes : undefined;
  }

  #add(node: Node): void {
    const { item, name } = node;
    const owner = this.#nodes.has(item) || !this.undoLog.isOpen ? this.#nodes : this.#nodesOfTrial();
    const nodes = owner.get(item);
    node.isTemporary = this.undoLog.isOpen;
    if (nodes instanceof Map) {
      nodes.set(name, node);
      this.undoLog.onUndo(() => nodes.delete(name));
    } else if (nodes) {
      owner.set(item, new Map([nodes, node].map((each) => [each.name, each])));
      this.undoLog.onUndo(() => owner.set(item, nodes));
    } else owner.set(item, node);
  }

  #nodesOfTrial(): NodesByItem {
    if (!this.#trialNodes) {
      this.#trialNodes = new Map();
      this.undoLog.onUndo(() => {
        this.#trialNodes = undefined;
      });
    }
    return this.#trialNodes;
  }

  /** An option's initial text where the file's is overridden or absent: event options, `printing` and defaults. */
  #initialText({ item, name, origin }: Node): string | undefined {
    if (EVENT_OPTIONS.has(name)) return 'off';
    if (name === 'printing' && item === this.form.global) return 'off';
    if (name === 'value' && isSwitch(item) && !origin?.literal) return 'off';
    return origin ? undefined : DEFAULTS.get(name);
  }
}
