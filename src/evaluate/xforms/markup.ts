import { type Message, Report } from '../../base/messages.js';
import { STANDARD_TYPES, traitsOf, typeNameOf } from '../../form/item-types.js';
import { type Form, type Item, type Option, XFORMS_NAMESPACE } from '../../form/model.js';
import { keyword } from '../../form/options.js';
import { allItems, referenceTo } from '../../form/references.js';
import { createNestedItem } from '../../read/index.js';
import type { AttributeName } from './vocabulary.js';

/** An item as written in the form. Inside a repeat, it is instantiated once for each row. */
export interface ItemTemplate {
  readonly item: Item;
  /** Its XForms option, such as `xforms:input`. `kind` is that option's local name. */
  readonly control: Option | undefined;
  readonly kind: string;
  /** Its options, without the XForms ones. */
  readonly options: ReadonlyMap<string, Option>;
}

const CONTROLS: ReadonlySet<string> = new Set(STANDARD_TYPES.flatMap((type) => traitsOf(type).controls));

function canContain(item: Item, control: string): boolean {
  // XFDL's custom items have a namespace prefix.
  if (item.type === 'custom' && !typeNameOf(item).includes(':')) return false;
  return traitsOf(item.type).controls.some((each) => each === control);
}

/** Finds the XForms elements in a form, whatever their prefix. One instance is shared by all records. */
export class Markup {
  readonly form: Form;
  readonly namespaces: ReadonlyMap<string, string>;
  /** Collects messages about the markup. It is replaced for each record. */
  report = new Report();
  readonly #templates = new Map<Item, ItemTemplate>();
  readonly #contents = new Map<Option, { templates: readonly ItemTemplate[]; messages: readonly Message[] }>();
  readonly #names = new Map<string, string>();
  #repeats: readonly Option[] | undefined;

  constructor(form: Form) {
    this.form = form;
    this.namespaces = form.xformsNamespaces ?? new Map();
  }

  /** The local name of an XForms element; the empty string for any other. */
  kindOf({ name }: Option): string {
    let kind = this.#names.get(name);
    if (kind === undefined) {
      const [prefix = '', local = ''] = name.split(':');
      kind = prefix === 'xforms' || this.namespaces.get(prefix) === XFORMS_NAMESPACE ? local : '';
      this.#names.set(name, kind);
    }
    return kind;
  }

  isControl(kind: string): boolean {
    return CONTROLS.has(kind);
  }

  children(parent: Option | undefined, kind: string): Option[] {
    return parent?.elements?.filter((element) => this.kindOf(element) === kind) ?? [];
  }

  child(parent: Option | undefined, kind: string): Option | undefined {
    return parent?.elements?.find((element) => this.kindOf(element) === kind);
  }

  repeatWithId(id: string): Option | undefined {
    const repeatsIn = (option: Option): Option[] => [
      ...(this.kindOf(option) === 'repeat' ? [option] : []),
      ...(option.elements?.flatMap(repeatsIn) ?? []),
    ];
    this.#repeats ??= allItems(this.form).flatMap(({ options }) => [...options.values()].flatMap(repeatsIn));
    return this.#repeats.find((repeat) => attribute(repeat, 'id') === id);
  }

  templateOf(item: Item): ItemTemplate {
    const template = this.#templates.get(item) ?? this.#read(item, this.report);
    this.#templates.set(item, template);
    return template;
  }

  /**
   * The items within a group, a case or a repeat. They are cached with their messages, which each call reports again.
   */
  contentsOf(container: Option, page: string): readonly ItemTemplate[] {
    let contents = this.#contents.get(container);
    if (!contents) {
      const report = new Report();
      const templates = (container.elements ?? []).flatMap((element) => {
        const kind = this.kindOf(element);
        if (kind === '') return this.#read(createNestedItem(page, element, report), report);
        if (this.isControl(kind))
          this.unsupported(`${element.name} outside an item is not supported, and is not printed`, element, report);
        return [];
      });
      contents = { templates, messages: report.messages };
      this.#contents.set(container, contents);
    }
    for (const message of contents.messages) this.report.include(message);
    return contents.templates;
  }

  unsupported(message: string, at: Option, report = this.report): void {
    report.warning('unsupported', message, { at });
  }

  #read(item: Item, report: Report): ItemTemplate {
    const own = [...item.options.values()].filter((option) => this.kindOf(option) !== '');
    const control = own.find((option) => canContain(item, this.kindOf(option)));
    const name = referenceTo(item);
    for (const option of own) {
      if (option === control) continue;
      this.unsupported(
        `${option.name} in the ${typeNameOf(item)} ${name} is not supported, and is ignored`,
        option,
        report,
      );
    }
    const enabled = item.options.get('xformsenabled');
    if (enabled && (enabled.compute || keyword(item, 'xformsenabled') === 'off')) {
      this.unsupported(`xformsenabled of ${name} is not supported: the item shows its data`, enabled, report);
    }
    const options = own.length === 0 ? item.options : new Map([...item.options].filter(([, it]) => !own.includes(it)));
    return { item, control, kind: control ? this.kindOf(control) : '', options };
  }
}

export function attribute(element: Option | undefined, name: AttributeName): string | undefined {
  return element?.attributes?.[name];
}

export function startIndexOf(repeat: Option): number {
  return Math.max(1, Number.parseInt(attribute(repeat, 'startindex') ?? '', 10) || 1);
}

/** The event that an action waits for, or another of its XML Events attributes. */
export function eventOf(
  { attributes = {} }: Option,
  part: 'event' | 'target' | 'propagate' = 'event',
): string | undefined {
  return Object.entries(attributes).find(([name]) => name.endsWith(`:${part}`))?.[1];
}
