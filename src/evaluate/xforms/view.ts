import type { Form, Item, Option, Page } from '../../form/model.js';
import { plainOption, textOf } from '../../form/options.js';
import { withItems } from '../../form/references.js';
import type { Graph } from '../graph.js';
import type { UndoLog } from '../undo-log.js';
import { scalar } from '../values.js';
import type { Control, Controls } from './controls.js';
import { type DerivedOptions, deriveOptions, ownOptions } from './derived-options.js';
import type { DataNode } from './instance.js';
import { readsStates, statesOf } from './states.js';

/** A control and the item that represents it in the compute graph. */
export interface ControlItem {
  control: Control;
  readonly item: Item;
  derived: DerivedOptions;
  /** The options that XForms derived earlier and no longer does. */
  released: ReadonlySet<string> | undefined;
}

const DEFAULTS: Readonly<DerivedOptions> = { visible: 'on', active: 'on', editstate: 'readwrite', readonly: 'off' };

/** Keeps a form's items in step with its controls. An item and its computes survive as long as its tag does. */
export class View {
  readonly #controls: Controls;
  /** Most forms never read the state options, and can skip testing every constraint after every change. */
  readonly #readsStates: boolean;
  /** For each page of the form as it was read. */
  #pages: ControlItem[][] = [];
  readonly #byItem = new Map<Item, ControlItem>();
  private byNode = new Map<DataNode, ControlItem[]>();
  private shownAt = -1;

  constructor(controls: Controls) {
    this.#controls = controls;
    this.#readsStates = readsStates(controls.models.markup.form);
  }

  get all(): Iterable<ControlItem> {
    return this.#byItem.values();
  }

  of(item: Item | undefined): ControlItem | undefined {
    return item && this.#byItem.get(item);
  }

  boundTo(node: DataNode): readonly ControlItem[] {
    return this.byNode.get(node) ?? [];
  }

  /** The initial form. Its items hold their data as stored, so that changes made by loading can be detected. */
  open(): Form {
    const { form } = this.#controls.models.markup;
    this.#pages = this.#expand().map((controls) =>
      controls.map((control) => {
        const derived = this.#deriveOptions(control);
        const { node, type } = control;
        const isText = node && (type === 'field' || type === 'label');
        const isChanged = isText && node.text !== node.stored && node.stored !== 'NaN';
        if (isChanged && (derived.value === node.text || node.text === 'NaN')) derived.value = node.stored;
        return this.#create(control, derived);
      }),
    );
    const pages = form.pages.map((page, index) => withItems(page, this.#pages[index]?.map(({ item }) => item) ?? []));
    return { ...form, pages };
  }

  /** Updates the items from the current data. */
  refresh(graph: Graph): void {
    const { tracker } = this.#controls.models;
    const { changed } = tracker;
    const isLocal = this.shownAt >= tracker.reshapedAt && ![...changed].some(({ consulted }) => consulted);
    tracker.changed = new Set();
    this.shownAt = tracker.time;
    if (isLocal) {
      for (const node of changed) for (const shown of this.boundTo(node)) this.#update(graph, shown);
      return;
    }
    for (const [index, controls] of this.#expand().entries()) this.#refreshPage(graph, index, controls);
    this.byNode = new Map();
    for (const shown of this.all) {
      const { node } = shown.control;
      if (node && !this.byNode.get(node)?.push(shown)) this.byNode.set(node, [shown]);
    }
  }

  saveTo(checkpoint: UndoLog): void {
    checkpoint.saveAll(this, this.#pages, this.#byItem);
    for (const shown of this.all) checkpoint.saveAll(shown);
  }

  #deriveOptions(control: Control): DerivedOptions {
    const derived = deriveOptions(this.#controls, control);
    return this.#readsStates ? { ...derived, ...statesOf(this.#controls, control) } : derived;
  }

  #expand(): Control[][] {
    const pages = this.#controls.expand();
    for (const { node, kind, template } of pages.flat()) {
      if (!node || (kind !== 'secret' && !hidesInput(template.options))) continue;
      node.secret = true;
      this.#controls.binds.hasSecrets = true;
    }
    return pages;
  }

  #refreshPage(graph: Graph, index: number, controls: readonly Control[]): void {
    const before = this.#pages[index] ?? [];
    const added: Item[] = [];
    let byTag: Map<string, ControlItem> | undefined;
    const after = controls.map((control, position) => {
      let shown = before[position];
      if (shown?.control.tag !== control.tag) {
        byTag ??= new Map(before.map((each) => [each.control.tag, each]));
        shown = byTag.get(control.tag);
      }
      if (
        shown?.control.template === control.template &&
        shown.control.choice?.extension === control.choice?.extension
      ) {
        shown.control = control;
        this.#update(graph, shown);
        return shown;
      }
      const created = this.#create(control, this.#deriveOptions(control));
      added.push(created.item);
      return created;
    });
    this.#pages[index] = after;
    if (added.length === 0 && before.length === after.length) return;

    const kept = new Set(after);
    for (const shown of before) {
      if (kept.has(shown)) continue;
      this.#byItem.delete(shown.item);
      graph.removeItem(shown.item, undefined);
    }
    const { tag } = this.#controls.models.markup.form.pages[index] as Page;
    const pages = graph.form.pages.map((page) => {
      if (page.tag !== tag) return page;
      // Leave out the items that `destroy` removed, and keep those that `duplicate` added.
      const known = new Set(before.map(({ item }) => item));
      const present = new Set(page.items);
      const items = after.map(({ item }) => item).filter((item) => present.has(item) || !known.has(item));
      return withItems(page, items.concat(page.items.filter((item) => !known.has(item))));
    });
    graph.form = { ...graph.form, pages };
    graph.fixedPoint.notify(graph.structure, undefined, undefined);
    for (const item of added) {
      graph.touched.add(item);
      const computes = graph.addComputes(item);
      graph.fixedPoint.allowFor(computes.length);
      for (const compute of computes) graph.fixedPoint.schedule(compute);
    }
  }

  #create(control: Control, derived: DerivedOptions): ControlItem {
    const { template, tag, type, parent } = control;
    const { page, source, start, end } = template.item;
    let options = ownOptions(control);
    const names = Object.keys(derived);
    if (names.length > 0) {
      const all = new Map(options);
      for (const name of names) {
        const setting = { name, literal: derived[name] ?? '', elements: undefined };
        const own = name === 'value' && all.get(name);
        all.set(name, own ? { ...own, ...setting } : plainOption(setting, template.item));
      }
      options = all;
    }
    const item: Item =
      options === template.item.options && !parent
        ? template.item
        : {
            page,
            tag,
            type,
            options,
            source,
            start,
            end,
            ...(parent && { parent: parent.tag }),
            ...(template.item.writtenType && { writtenType: template.item.writtenType }),
          };
    const shown = { control, item, derived, released: undefined };
    this.#byItem.set(item, shown);
    return shown;
  }

  #update(graph: Graph, shown: ControlItem): void {
    const { control, item, derived: before } = shown;
    const derived = this.#deriveOptions(control);
    shown.derived = derived;
    for (const name in derived) {
      if (derived[name] !== before[name]) graph.write(graph.node(item, name), scalar(derived[name] ?? ''), undefined);
    }
    for (const name in before) {
      if (name in derived) continue;
      shown.released = new Set(shown.released).add(name);
      graph.write(graph.node(item, name), ownOptions(control).get(name) ?? scalar(DEFAULTS[name] ?? ''), undefined);
    }
  }
}

function hidesInput(options: ReadonlyMap<string, Option>): boolean {
  return /writeonly/i.test(textOf(options.get('editstate'))) || /^\s*on\s*$/i.test(textOf(options.get('writeonly')));
}
