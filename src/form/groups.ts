import { memoize } from '../base/memoize.js';
import { itemFilter } from './item-filter.js';
import { traitsOf } from './item-types.js';
import type { Form, Item } from './model.js';
import { isOn, optionText, withLiteral } from './options.js';
import { mapItems, resolveItem } from './references.js';

/** The item's group as `PAGE.GROUP`, or the empty string. */
export function groupOf(item: Item): string {
  const group = optionText(item, 'group').trim();
  return group === '' || group.includes('.') ? group : `${item.page}.${group}`;
}

const MEMBERS_ON = {
  cell: itemFilter(({ type }) => type === 'cell'),
  radio: itemFilter(({ type }) => type === 'radio'),
};

function membersByGroup(form: Form, type: 'cell' | 'radio'): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  const followsChoice = type === 'cell' && form.conventions.cellsFollowTheirChoice;
  for (const page of form.pages) {
    let groupOfChoice = '';
    for (const item of followsChoice ? page.items : MEMBERS_ON[type](page)) {
      if (hasCells(item)) groupOfChoice = groupOf(item);
      if (item.type !== type) continue;
      const group = groupOf(item) || groupOfChoice;
      if (group !== '' && !groups.get(group)?.push(item)) groups.set(group, [item]);
    }
  }
  return groups;
}

const cellsByGroup = memoize((form: Form) => membersByGroup(form, 'cell'));

/** The cells that populate a list, popup or combobox. */
export function cellsOf(form: Form, item: Item): readonly Item[] {
  return cellsByGroup(form).get(groupOf(item)) ?? [];
}

/** The radios of each group, by `PAGE.GROUP`. */
export const radiosByGroup = memoize(
  (form: Form): ReadonlyMap<string, readonly Item[]> => membersByGroup(form, 'radio'),
);

/** Whether the item offers cells to choose from. */
export function hasCells(item: Item): boolean {
  return traitsOf(item.type).hasCells;
}

/** The cell that a list's or popup's value names. A bare tag may belong to the page that holds the group. */
export function selectedCell(form: Form, item: Item, value = optionText(item, 'value').trim()): Item | undefined {
  // XForms keeps the data's own value in the item.
  if (item.options.has('xforms:control')) {
    return value === '' ? undefined : cellsOf(form, item).find((cell) => optionText(cell, 'xforms:value') === value);
  }
  const named = resolveItem(form, item.page, value);
  const cells = cellsOf(form, item);
  if (named && cells.includes(named)) return named;
  return cells.find((cell) => cell.tag === value) ?? (named?.type === 'cell' ? named : undefined);
}

/** The cells that are selected in a list which may have several. */
export function selectedCells(form: Form, item: Item): Item[] {
  const value = optionText(item, 'value').trim();
  const values = optionText(item, 'xforms:control') === 'select' ? value.split(/\s+/) : [value];
  return values.flatMap((each) => selectedCell(form, item, each) ?? []);
}

/**
 * Leaves one radio on in each group: the last that is on or, with `radioSelectsLast`, the last of all. `onCleared` is
 * called for each radio that is turned off. A group with a computed radio is not changed.
 */
export function chooseRadios<F extends Form>(form: F, onCleared: (radio: Item, chosen: Item) => void): F {
  const changed = new Map<Item, Item>();
  for (const radios of radiosByGroup(form).values()) {
    if (radios.some((radio) => radio.options.get('value')?.compute)) continue;
    const chosen = radios.findLast(isOn) ?? (form.conventions.radioSelectsLast ? radios.at(-1) : undefined);
    if (!chosen) continue;
    if (!isOn(chosen)) changed.set(chosen, withLiteral(chosen, 'value', 'on'));
    for (const radio of radios.filter((other) => other !== chosen && isOn(other))) {
      onCleared(radio, chosen);
      changed.set(radio, withLiteral(radio, 'value', 'off'));
    }
  }
  return changed.size === 0 ? form : mapItems(form, (item) => changed.get(item) ?? item);
}
