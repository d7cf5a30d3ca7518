import { fatal } from '../base/messages.js';
import { chooseRadios } from '../form/groups.js';
import {
  type Form,
  GLOBAL,
  type Item,
  type Option,
  type Setting,
  type SettledForm,
  XFORMS_NAMESPACE,
} from '../form/model.js';
import { hasCompute, isOn } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import { prefixOf } from '../read/index.js';
import { applyEdits, type Edit, type EditBuilder, type SaveWording, sameContents } from './edits.js';
import { editsOfPages } from './structure.js';

/** Options that describe a viewer's state. They are never saved. */
const TRANSIENT: ReadonlySet<string> = new Set(
  `activated dirtyflag focused focuseditem keypress mouseover printing triggeritem
    xformsenabled xformsreadonly xformsrequired xformsvalid`.split(/\s+/),
);

/** The edits that write filled values, compute results, and added or removed items into the form's source text. */
export function editsToStore(read: Form, settled: SettledForm, builder: EditBuilder, { code }: SaveWording): Edit[] {
  const { instances } = settled;
  const changes = new OptionChanges(read, builder);
  const skips = (name: string) => TRANSIENT.has(name) || (!!instances && name === 'xformsmodels');
  // Items with XForms are stored without the options that follow from their data.
  const written = instances?.written(code) ?? [];
  // `settled` may come from another reading of the file, so items are matched by their place in it.
  const writtenStarts = new Set(written.map(([{ start }]) => start));
  const isControl = (name: string) =>
    name.startsWith('xforms:') || read.xformsNamespaces?.get(prefixOf(name)) === XFORMS_NAMESPACE;
  const defaults = new Set(
    allItems(chooseRadios(read, () => {})).flatMap((each) => (isRadioOn(each) ? each.start : [])),
  );

  const editsOfItem = (item: Item, result: Item): Edit[] => {
    if (result === item) return [];
    const isCopy = referenceTo(result) !== referenceTo(item);
    if (!isCopy && writtenStarts.has(item.start)) return [];
    if (isCopy && instances && item.tag !== GLOBAL && [...item.options.keys()].some(isControl)) {
      throw fatal(code, `${referenceTo(result)} is a copy of an item with XForms, which formpress cannot store`);
    }
    // Don't save a radio that is on only by default: it gets the same default when the form is opened.
    const isDefault = !isCopy && defaults.has(item.start) && !isOn(item) && isRadioOn(result);
    return changes.ofItem(item, result, (name) => skips(name) || (isDefault && name === 'value'));
  };
  return [
    ...editsOfItem(read.global, settled.global),
    ...editsOfPages(read, settled, builder, editsOfItem),
    ...written.flatMap(([item, result]) => changes.ofItem(item, result, skips)),
    ...(instances?.replacements(code) ?? []),
  ];
}

const isRadioOn = (item: Item): boolean => item.type === 'radio' && isOn(item);

/** Compares options as they were read with their settled versions. */
class OptionChanges {
  readonly #read: Form;
  readonly #builder: EditBuilder;
  #byStart: Map<number, Option> | undefined;

  constructor(read: Form, builder: EditBuilder) {
    this.#read = read;
    this.#builder = builder;
  }

  ofItem(item: Item, result: Item, skips: (name: string) => boolean): Edit[] {
    const edits: Edit[] = [];
    const added: Setting[] = [];
    for (const [name, now] of result.options) {
      if (skips(name)) continue;
      const before = item.options.get(name);
      if (before) edits.push(...this.#ofOption(before, now));
      else added.push(now);
    }
    for (const [name, before] of item.options) if (!result.options.has(name)) edits.push(this.#builder.remove(before));
    if (added.length > 0) edits.push(this.#builder.addOptions(item, added));
    return edits;
  }

  #ofOption(before: Option, now: Option): Edit[] {
    const builder = this.#builder;
    if (before.compute) {
      if (!now.compute) return [builder.replace(before, now)];
      return sameContents(before, now) ? [] : [builder.storeResult(before, now)];
    }
    // Element by element, so that the attributes and computes of those that did not change are kept.
    const [old = [], elements = []] = [before.elements, now.elements];
    const [first, last] = [old[0], old.at(-1)];
    const hasMoved = (element: Option, index: number) => element.start !== old[index]?.start && hasMarkup(element);
    if (first && last && (elements.some(hasMoved) || (elements.length < old.length && elements.some(hasMarkup)))) {
      return [
        builder.replaceElements(
          first,
          last,
          elements.map((element) => this.#copyOf(element)),
        ),
      ];
    }
    if (last && old.every(({ name }, index) => name === elements[index]?.name)) {
      const edits = old.flatMap((element, index) => this.#ofOption(element, elements[index] ?? element));
      const added = elements.slice(old.length);
      return added.length > 0 ? [...edits, builder.addElementsAfter(last, added)] : edits;
    }
    return sameContents(before, now) ? [] : [builder.replace(before, now)];
  }

  /** An element that `duplicate` or `destroy` has moved, written out from the text of its original. */
  #copyOf(element: Option): Setting | string {
    if (!hasMarkup(element)) return element;
    const within = (option: Option): Option[] => [option, ...(option.elements?.flatMap(within) ?? [])];
    this.#byStart ??= new Map(
      allItems(this.#read).flatMap(({ options }) => [...options.values()].flatMap(within).map((it) => [it.start, it])),
    );
    const original = this.#byStart.get(element.start);
    if (!original) return element;
    return applyEdits(original.source, this.#ofOption(original, element), original.start, original.end);
  }
}

/** Whether it holds a compute or an attribute, which only its own text can carry. */
function hasMarkup(option: Option): boolean {
  return hasCompute(option) || Object.keys(option.attributes ?? {}).length > 0 || !!option.elements?.some(hasMarkup);
}
