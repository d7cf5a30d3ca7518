import { fatal } from '../base/messages.js';
import { chooseRadios } from '../form/groups.js';
import type { Form, Item, Option, Setting, SettledForm } from '../form/model.js';
import { isOn } from '../form/options.js';
import { allItems, findItem } from '../form/references.js';
import { type Edit, type EditBuilder, type SaveWording, sameContents } from './edits.js';

/** Options that describe a viewer's state. They are never saved. */
const TRANSIENT: ReadonlySet<string> = new Set(
  `activated dirtyflag focused focuseditem keypress mouseover printing triggeritem
    xformsenabled xformsreadonly xformsrequired xformsvalid`.split(/\s+/),
);

/** The edits that write filled values and compute results into the form's source text. */
export function editsToStore(read: Form, settled: SettledForm, builder: EditBuilder, { code }: SaveWording): Edit[] {
  const { instances } = settled;
  if (instances) {
    const settings = read.pages.map(
      ({ global }) => [global, findItem(settled, global.page, global.tag) ?? global] as const,
    );
    const skips = (name: string) => TRANSIENT.has(name) || name === 'xformsmodels';
    return [[read.global, settled.global] as const, ...settings, ...instances.written(code)]
      .flatMap(([item, result]) => editsOfItem(item, result, builder, skips))
      .concat(instances.replacements(code));
  }
  const [items, results] = [allItems(read), allItems(settled)];
  const byDefault = allItems(chooseRadios(read, () => {}));
  if (items.length !== results.length || items.some((item, index) => item.tag !== results[index]?.tag)) {
    throw fatal(code, 'the computes of this form add or remove items, which formpress cannot store');
  }
  return items.flatMap((item, index) => {
    const result = results[index] ?? item;
    if (result === item) return [];
    // Don't save a radio that is on only by default: it gets the same default when the form is opened.
    const isDefault = item.type === 'radio' && !isOn(item) && isOn(result) && isOn(byDefault[index] ?? item);
    return editsOfItem(item, result, builder, (name) => TRANSIENT.has(name) || (isDefault && name === 'value'));
  });
}

function editsOfItem(item: Item, result: Item, builder: EditBuilder, skips: (name: string) => boolean): Edit[] {
  const edits: Edit[] = [];
  const added: Setting[] = [];
  for (const [name, now] of result.options) {
    if (skips(name)) continue;
    const before = item.options.get(name);
    if (before) edits.push(...editsOfOption(before, now, builder));
    else added.push(now);
  }
  for (const [name, before] of item.options) if (!result.options.has(name)) edits.push({ ...before, text: '' });
  if (added.length > 0) edits.push(builder.addOptions(item, added));
  return edits;
}

function editsOfOption(before: Option, now: Option, builder: EditBuilder): Edit[] {
  if (before.compute) {
    if (!now.compute) return [builder.replace(before, now)];
    return sameContents(before, now) ? [] : [builder.storeResult(before, now)];
  }
  // Element by element, so that the attributes and computes of those that did not change are kept.
  const [old = [], elements = []] = [before.elements, now.elements];
  const last = old.at(-1);
  if (last && old.every(({ name }, index) => name === elements[index]?.name)) {
    const edits = old.flatMap((element, index) => editsOfOption(element, elements[index] ?? element, builder));
    const added = elements.slice(old.length);
    return added.length > 0 ? [...edits, builder.addElementsAfter(last, added)] : edits;
  }
  return sameContents(before, now) ? [] : [builder.replace(before, now)];
}
