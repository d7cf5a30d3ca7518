import { fatal } from '../base/messages.js';
import { chooseRadios } from '../form/groups.js';
import type { Form, Item, Option, Setting, SettledForm } from '../form/model.js';
import { isOn } from '../form/options.js';
import { allItems, findItem } from '../form/references.js';
import { type Edit, holdsTheSame, type SaveWording, type Speller } from './edits.js';

/** A viewer's state, which is never saved. */
const TRANSIENT: ReadonlySet<string> = new Set(
  `activated dirtyflag focused focuseditem keypress mouseover printing triggeritem
    xformsenabled xformsreadonly xformsrequired xformsvalid`.split(/\s+/),
);

/** The edits that make a form's source hold what was filled in and what its computes came to. */
export function editsToStore(read: Form, settled: SettledForm, speller: Speller, { code }: SaveWording): Edit[] {
  const { instances } = settled;
  if (instances) {
    const settings = read.pages.map(
      ({ global }) => [global, findItem(settled, global.page, global.tag) ?? global] as const,
    );
    const skips = (name: string) => TRANSIENT.has(name) || name === 'xformsmodels';
    return [[read.global, settled.global] as const, ...settings, ...instances.written(code)]
      .flatMap(([item, result]) => editsOfItem(item, result, speller, skips))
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
    // A radio that is on only by default will be so again.
    const isDefault = item.type === 'radio' && !isOn(item) && isOn(result) && isOn(byDefault[index] ?? item);
    return editsOfItem(item, result, speller, (name) => TRANSIENT.has(name) || (isDefault && name === 'value'));
  });
}

function editsOfItem(item: Item, result: Item, speller: Speller, skips: (name: string) => boolean): Edit[] {
  const edits: Edit[] = [];
  const added: Setting[] = [];
  for (const [name, now] of result.options) {
    if (skips(name)) continue;
    const before = item.options.get(name);
    if (before) edits.push(...editsOfOption(before, now, speller));
    else added.push(now);
  }
  for (const [name, before] of item.options) if (!result.options.has(name)) edits.push({ ...before, text: '' });
  if (added.length > 0) edits.push(speller.addOptions(item, added));
  return edits;
}

function editsOfOption(before: Option, now: Option, speller: Speller): Edit[] {
  if (before.compute) {
    if (!now.compute) return [speller.replace(before, now)];
    return holdsTheSame(before, now) ? [] : [speller.storeResult(before, now)];
  }
  // Element by element, so that the attributes and computes of those that did not change are kept.
  const [old = [], elements = []] = [before.elements, now.elements];
  const last = old.at(-1);
  if (last && old.every(({ name }, index) => name === elements[index]?.name)) {
    const edits = old.flatMap((element, index) => editsOfOption(element, elements[index] ?? element, speller));
    const added = elements.slice(old.length);
    return added.length > 0 ? [...edits, speller.addElementsAfter(last, added)] : edits;
  }
  return holdsTheSame(before, now) ? [] : [speller.replace(before, now)];
}
