import { LIMITS, pastLimit } from '../../base/limits.js';
import { type ItemType, isContainerType } from '../../form/item-types.js';
import { GLOBAL, type Option } from '../../form/model.js';
import type { Binds } from './binds.js';
import { type ControlChoice, choicesOf, chosenValues } from './choices.js';
import type { DataNode } from './instance.js';
import { attribute, type ItemTemplate } from './markup.js';
import type { Models } from './models.js';
import type { PathContext } from './paths.js';

/** One item of the form, as instantiated for the current data. */
export interface Control {
  /** For a row, a choice, an image or a help, this is the template of the item that it belongs to. */
  readonly template: ItemTemplate;
  readonly tag: string;
  readonly type: ItemType;
  /** The XForms control, or `row`, `choice`, `image` or `help`, or the empty string for a plain item. */
  readonly kind: string;
  readonly parent: Control | undefined;
  /** `outer` is the context of its own binding; `place` is the context of the paths inside it. */
  readonly outer: PathContext;
  readonly place: PathContext;
  /** Whether it has a binding, and the node that this selects. */
  readonly isBound: boolean;
  readonly node: DataNode | undefined;
  /** Whether it lies in a case that is not selected. */
  readonly isUnselected: boolean;
  readonly choice?: ControlChoice;
}

export const INPUTS: ReadonlySet<string> = new Set(['input', 'secret', 'textarea', 'select', 'select1', 'range']);

export function showsImage({ kind, template }: Control): boolean {
  return kind === 'output' && /^\s*image\//.test(attribute(template.control, 'mediatype') ?? '');
}

export function enclosingRow(control: Control | undefined): Control | undefined {
  return !control || control.kind === 'row' ? control : enclosingRow(control.parent);
}

/** Expands containers, rows and choices into a flat list of controls, in build order. */
export class Controls {
  /** The cases that actions have selected, in order. */
  readonly toggled: string[] = [];

  constructor(
    readonly models: Models,
    readonly binds: Binds,
  ) {}

  /** The controls of each page. */
  expand(): Control[][] {
    const { markup } = this.models;
    const place = { node: this.models.rootOf() };
    return markup.form.pages.map(({ items }) => {
      const controls: Control[] = [];
      for (const item of items) this.#add(markup.templateOf(item), undefined, place, false, controls);
      return controls;
    });
  }

  /** A row of a table, and all within it. */
  expandRow(table: Control, place: PathContext, into: Control[] = []): Control[] {
    const { node, position } = place;
    const row = {
      ...table,
      tag: `${table.tag}/${position}`,
      type: 'row' as const,
      kind: 'row',
      parent: table,
      place,
      isBound: true,
      node,
    };
    into.push(row);
    this.#contents(table.template.control, row, into);
    return into;
  }

  rowsOf({ template: { control }, outer }: Control): readonly DataNode[] {
    return (control && this.binds.select(control, outer)) ?? [];
  }

  /** The hint or help of a control that is no container. */
  helpOf({ template: { control, item } }: Control): Option | undefined {
    if (!control?.elements || isContainerType(item.type)) return undefined;
    return this.models.markup.child(control, 'hint') ?? this.models.markup.child(control, 'help');
  }

  /** The node in which a switch keeps the id of its selected case. */
  stateOf({ template: { control }, place }: Control): DataNode | undefined {
    const path = attribute(control, 'state') ?? attribute(control, 'caseref');
    return control && path ? this.models.paths.nodes(path, place, control)[0]?.holder : undefined;
  }

  #add(
    template: ItemTemplate,
    parent: Control | undefined,
    outer: PathContext,
    isUnselected: boolean,
    into: Control[],
  ): void {
    const { item, control: element, kind } = template;
    const nodes = element && kind !== 'repeat' ? this.binds.select(element, outer) : undefined;
    const node = nodes?.[0]?.holder;
    const inModel = element ? this.models.within(attribute(element, 'model'), outer, element) : outer;
    const place = node && node !== outer.node ? { node } : inModel;
    const tag = parent ? `${parent.tag}/${item.tag}` : item.tag;
    const control = {
      template,
      tag,
      type: item.type,
      kind,
      parent,
      outer,
      place,
      isBound: !!nodes,
      node,
      isUnselected,
    };
    if (into.push(control) > LIMITS.tableItems) {
      throw pastLimit('tableItems', `tables give a page more than the limit of ${LIMITS.tableItems} items`, item);
    }
    if (this.helpOf(control))
      into.push({ ...control, tag: `${tag}/help`, type: 'help', kind: 'help', parent: control });
    if (kind === 'group') this.#contents(element, control, into);
    else if (kind === 'switch') this.#cases(control, into);
    else if (kind === 'repeat') {
      const rows = this.rowsOf(control);
      for (const [index, row] of rows.entries()) {
        this.expandRow(control, { node: row.holder, position: index + 1, size: rows.length }, into);
      }
    } else if (kind === 'select' || kind === 'select1') this.#choices(control, into);
    else if (showsImage(control))
      into.push({ ...control, tag: `${tag}/image`, type: 'data', kind: 'image', parent: control });
  }

  #contents(element: Option | undefined, container: Control, into: Control[]): void {
    for (const template of this.#templatesIn(element, container)) {
      this.#add(template, container, container.place, container.isUnselected, into);
    }
  }

  #templatesIn(element: Option | undefined, { template }: Control): readonly ItemTemplate[] {
    return element ? this.models.markup.contentsOf(element, template.item.page) : [];
  }

  #cases(pane: Control, into: Control[]): void {
    const cases = this.models.markup.children(pane.template.control, 'case');
    const named = (id: string | undefined) => cases.find((each) => id && attribute(each, 'id') === id);
    const selected =
      named(this.stateOf(pane)?.read().trim()) ??
      named(this.toggled.findLast(named)) ??
      cases.find((each) => /^(true|1)$/.test(attribute(each, 'selected') ?? '')) ??
      cases[0];
    // Cases may use the same sid. The selected case's item wins.
    const taken = new Set([GLOBAL, ...this.#templatesIn(selected, pane).map(({ item }) => item.tag)]);
    for (const each of cases) {
      for (const template of this.#templatesIn(each, pane)) {
        if (each !== selected && taken.has(template.item.tag)) continue;
        taken.add(template.item.tag);
        this.#add(template, pane, pane.place, pane.isUnselected || each !== selected, into);
      }
    }
  }

  #choices(owner: Control, into: Control[]): void {
    const choices = choicesOf(this, owner);
    if (owner.type !== 'combobox') {
      // A value that is not among the choices is added as one, so that it is printed.
      const strays = chosenValues(owner).filter((value) => !choices.some((choice) => choice.value === value));
      for (const value of strays) choices.push({ value, label: value, place: owner.place, isUnlisted: true });
    }
    const type = owner.type === 'checkgroup' ? 'check' : owner.type === 'radiogroup' ? 'radio' : 'cell';
    for (const [index, choice] of choices.entries()) {
      const tag = `${owner.tag}/${index + 1}`;
      into.push({ ...owner, tag, type, kind: 'choice', parent: owner, place: choice.place, choice });
    }
  }
}
