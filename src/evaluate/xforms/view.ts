import type { Form, Item, Option, Page } from '../../form/model.js';
import { plainOption, textOf } from '../../form/options.js';
import { withItems } from '../../form/references.js';
import type { Graph } from '../graph.js';
import type { UndoLog } from '../undo-log.js';
import { scalar } from '../values.js';
import type { Control, Controls } from './controls.js';
import type { DataNode } from './instance.js';
import { type Decided, decide, ownOptions } from './presenting.js';
import { readsStates, statesOf } from './states.js';

/** A control with the item that stands for it among the computes. */
export interface ControlItem {
  control: Control;
  readonly item: Item;
  decided: Decided;
  /** The options that XForms decided earlier, and no longer does. */
  released: ReadonlySet<string> | undefined;
}

const DEFAULTS: Readonly<Decided> = { visible: 'on', active: 'on', editstate: 'readwrite', readonly: 'off' };

/** Keeps a form's items in step with its controls. An item lasts as long as its tag does, and so do its computes. */
export class View {
  readonly #controls: Controls;
  /** Most forms never ask, and are spared testing every constraint after every change. */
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

  /** The form to start from. Items hold their data as it was stored, so that it is noticed when loading changes it. */
  open(): Form {
    const { form } = this.#controls.models.markup;
    this.#pages = this.#unfold().map((controls) =>
      controls.map((control) => {
        const decided = this.#decide(control);
        const { node, type } = control;
        const isText = node && (type === 'field' || type === 'label');
        const isChanged = isText && node.text !== node.stored && node.stored !== 'NaN';
        if (isChanged && (decided.value === node.text || node.text === 'NaN')) decided.value = node.stored;
        return this.#create(control, decided);
      }),
    );
    const pages = form.pages.map((page, index) => withItems(page, this.#pages[index]?.map(({ item }) => item) ?? []));
    return { ...form, pages };
  }

  /** Shows what the data now holds. */
  refresh(graph: Graph): void {
    const { store } = this.#controls.models;
    const { changed } = store;
    const isLocal = this.shownAt >= store.reshapedAt && ![...changed].some(({ consulted }) => consulted);
    store.changed = new Set();
    this.shownAt = store.time;
    if (isLocal) {
      for (const node of changed) for (const shown of this.boundTo(node)) this.#update(graph, shown);
      return;
    }
    for (const [index, controls] of this.#unfold().entries()) this.#refreshPage(graph, index, controls);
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

  #decide(control: Control): Decided {
    const decided = decide(this.#controls, control);
    return this.#readsStates ? { ...decided, ...statesOf(this.#controls, control) } : decided;
  }

  #unfold(): Control[][] {
    const pages = this.#controls.unfold();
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
      const created = this.#create(control, this.#decide(control));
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
      // What `destroy` removed stays away, and what `duplicate` added stays.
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

  #create(control: Control, decided: Decided): ControlItem {
    const { template, tag, type, parent } = control;
    const { page, source, start, end } = template.item;
    let options = ownOptions(control);
    const names = Object.keys(decided);
    if (names.length > 0) {
      const all = new Map(options);
      for (const name of names) {
        const setting = { name, literal: decided[name] ?? '', elements: undefined };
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
    const shown = { control, item, decided, released: undefined };
    this.#byItem.set(item, shown);
    return shown;
  }

  #update(graph: Graph, shown: ControlItem): void {
    const { control, item, decided: before } = shown;
    const decided = this.#decide(control);
    shown.decided = decided;
    for (const name in decided) {
      if (decided[name] !== before[name]) graph.write(graph.node(item, name), scalar(decided[name] ?? ''), undefined);
    }
    for (const name in before) {
      if (name in decided) continue;
      shown.released = new Set(shown.released).add(name);
      graph.write(graph.node(item, name), ownOptions(control).get(name) ?? scalar(DEFAULTS[name] ?? ''), undefined);
    }
  }
}

function hidesInput(options: ReadonlyMap<string, Option>): boolean {
  return /writeonly/i.test(textOf(options.get('editstate'))) || /^\s*on\s*$/i.test(textOf(options.get('writeonly')));
}
