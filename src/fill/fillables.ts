import type { Document } from '../document.js';
import { formatOf } from '../evaluate/index.js';
import { labelOf } from '../form/choice-text.js';
import { walk } from '../form/expression.js';
import { groupOf, hasCells, radiosByGroup } from '../form/groups.js';
import { isContainerType, isInputType, traitsOf } from '../form/item-types.js';
import type { Item, SettledForm } from '../form/model.js';
import { isOn, keyword, listOf, publicValue } from '../form/options.js';
import { findAtAnyDepth, referenceTo, sidOf } from '../form/references.js';
import { type Choice, choiceOf, selectableCells } from './choices.js';

/** Something that a person could fill in. */
export interface Fillable {
  /** What to call it in data: the bare tag where no other page has it, else `PAGE.ITEM`. */
  name: string;
  /** `PAGE.ITEM`, or for radios `PAGE.GROUP`. */
  ref: string;
  type: 'field' | 'check' | 'radio' | 'popup' | 'list' | 'combobox' | 'checkgroup' | 'slider' | 'table';
  label: string;
  /** The words that are printed for it, which need not be its `label`. */
  caption?: string;
  /** For a radio group, the tag of the radio that is on. Masked when it is write-only. */
  value: string;
  /** The data type of its `format`. */
  format?: string;
  mandatory: boolean;
  /** The item is read-only in a viewer. Data can still fill it. Such an item is listed only if it is printed. */
  readOnly?: true;
  /** Whether it appears in the printed form. */
  printed?: boolean;
  /** Its position in a grid of inputs, counted from 1. Row numbers continue across pages that have the same columns. */
  cell?: { grid: number; column: number; row: number };
  choices?: Choice[];
  /** For a table: the inputs of one row. The table's `value` is its number of rows. */
  columns?: Fillable[];
}

/**
 * The inputs of a form in build order, without those that are signed, computed from others, or read-only and not
 * printed. An item that is printed is labelled with the name that it has in `document`.
 */
export function fillables(
  form: SettledForm,
  document?: Document,
  isSigned?: (item: Item, option: string) => unknown,
): Fillable[] {
  const groups = radiosByGroup(form);
  const drawn = new Map(document?.sheets.flatMap((sheet) => sheet.groups.map((group) => [group.ref, group] as const)));
  const nameOf = (item: Item): string => drawn.get(referenceTo(item))?.name ?? '';
  const describe = (item: Item, name: string): Fillable | undefined => {
    const { type } = item;
    if (!isInputType(type)) return undefined;
    const radios = type === 'radio' ? groups.get(groupOf(item)) : undefined;
    const members = radios ?? (traitsOf(type).input === 'group' ? within(item) : undefined);
    const cells = hasCells(item) ? selectableCells(form, item).map(choiceOf) : undefined;
    const choices =
      members?.map((member) => ({ ...choiceOf(member), label: labelOf(member) || nameOf(member) })) ?? cells;
    if (cells?.length === 0 && traitsOf(type).input === 'cell' && !item.options.has('xforms:control')) return undefined;
    const caption = radios ? undefined : drawn.get(referenceTo(item))?.printedCaption;
    const format = item.options.get('format');
    const dataType = listOf(format)[0];
    const rows = traitsOf(type).input === 'rows' ? within(item) : undefined;
    return {
      name,
      ref: radios ? groupOf(item) : referenceTo(item),
      type: type === 'radiogroup' ? 'radio' : type,
      label: radios ? '' : nameOf(item).replace(/\s+/g, ' ') || labelOf(item),
      ...(caption && { caption }),
      value: radios ? (radios.find(isOn)?.tag ?? '') : rows ? String(rows.length) : publicValue(item),
      ...(dataType && /^\w+$/.test(dataType) && { format: dataType }),
      mandatory: formatOf(format)?.mandatory || keyword(item, 'xforms:required') === 'on',
      ...(!takesInput(item) && { readOnly: true }),
      ...(choices && { choices }),
      ...(rows && { columns: inputsIn(rows.slice(0, 1)).flatMap((column) => describe(column, sidOf(column)) ?? []) }),
    };
  };

  const contents = new Map<string, Item[]>();
  for (const item of form.pages.flatMap(({ items }) => items)) {
    const container = `${item.page}.${item.parent}`;
    if (item.parent !== undefined && !contents.get(container)?.push(item)) contents.set(container, [item]);
  }
  const within = (container: Item): Item[] => contents.get(referenceTo(container)) ?? [];
  const inputsIn = (items: readonly Item[]): Item[] =>
    items.flatMap((item) => {
      if (item.parent === undefined && isSigned?.(item, 'value')) return [];
      if (isInputType(item.type)) return isOffered(item) ? item : [];
      return isContainerType(item.type) ? inputsIn(within(item)) : [];
    });
  // Printed read-only fields are listed too, because a viewer's buttons and dialogues often fill them.
  const isOffered = (item: Item): boolean =>
    takesInput(item) ||
    (drawn.has(referenceTo(item)) && !isComputed(item) && keyword(item, 'xforms:data') !== 'calculated');

  const found = new Map<string, Fillable>();
  for (const item of inputsIn(form.pages.flatMap(({ items }) => items.filter(({ parent }) => parent === undefined)))) {
    const isMember = item.type === 'radio' && groups.has(groupOf(item));
    const ref = isMember ? groupOf(item) : referenceTo(item);
    if (found.has(ref)) continue;
    const isShort = !isMember && findAtAnyDepth(form, item.page, sidOf(item)) === item;
    const tag = isShort ? sidOf(item) : ref.slice(ref.indexOf('.') + 1);
    const owners = form.pages.filter((page) => findAtAnyDepth(form, page.tag, tag) || groups.has(`${page.tag}.${tag}`));
    const fillable = describe(item, owners.length === 1 ? tag : ref);
    if (fillable) found.set(ref, fillable);
  }
  return [...found.values()];
}

export function takesInput(item: Item): boolean {
  if (!isInputType(item.type)) return false;
  if (keyword(item, 'editstate') === 'readonly' || keyword(item, 'readonly') === 'on') return false;
  return !isComputed(item);
}

/**
 * Whether the value is computed from other items. A compute that reads its own value only tidies the input, and does
 * not count.
 */
export function isComputed(item: Item): boolean {
  const compute = item.options.get('value')?.compute;
  if (!compute) return false;
  const own = ['value', item.tag, `${item.tag}.value`, `${referenceTo(item)}.value`];
  let readsItself = false;
  walk(compute, (part) => {
    readsItself ||= part.kind === 'reference' && own.includes(part.text);
  });
  return !readsItself;
}

/** A CSV header with a column for each input, including those in a table's first row. */
export function dataTemplate(list: readonly Pick<Fillable, 'name' | 'columns'>[]): string {
  return flatFillables(list)
    .filter(({ columns }) => !columns)
    .map(({ name }) => (/[",\r\n]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name))
    .join(',');
}

/** Each table is followed by the items of its first row, named as in `TABLE/1/NAME`. */
export function flatFillables<F extends Pick<Fillable, 'name' | 'columns'>>(list: readonly F[]): (F | Fillable)[] {
  return list.flatMap((each) => [
    each,
    ...flatFillables(each.columns?.map((column) => ({ ...column, name: `${each.name}/1/${column.name}` })) ?? []),
  ]);
}
