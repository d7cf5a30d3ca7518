/** What a settled form holds, under the names and in the spelling that data gives it. */

import { formatOf } from '../evaluate/index.js';
import { choiceText, isComputed, unambiguous } from '../fill/index.js';
import { groupOf, radiosByGroup } from '../form/groups.js';
import { isInputType, traitsOf } from '../form/item-types.js';
import type { Form, Item } from '../form/model.js';
import { uniqueName, uniqueTag } from '../form/namesakes.js';
import { isOn, isWriteOnly, keyword, mayBeRichText, optionText, publicValue } from '../form/options.js';
import { findAtAnyDepth, findItem, referenceTo } from '../form/references.js';

export interface Field {
  /** `PAGE.ITEM`, `PAGE.GROUP` for radios, and `PAGE.TABLE/2/ITEM` within a table. A tag's second use is `PAGE.ITEM#2`. */
  readonly name: string;
  /** The value of a `table` is its number of rows. A `withheld` one has none. */
  readonly role: 'entered' | 'computed' | 'table' | 'withheld';
  readonly value: string;
  /** The name of the table in whose row it lies. */
  readonly table?: string | undefined;
  /** It has to be entered after all fields with a lower turn, since the form changes it when they are. */
  readonly turn?: number | undefined;
  readonly caption?: string | undefined;
  /** What someone typed into its field in a PDF, in their own spelling. */
  readonly typed?: string | undefined;
}

export interface ItemField extends Field {
  /** Several for a group of radios. */
  readonly items: readonly [Item, ...Item[]];
}

/** Whether the item is an input with one value. A table has rows instead. */
export const hasEnteredValue = ({ type }: Item): boolean => isInputType(type) && traitsOf(type).input !== 'rows';

/** A shorter secret may occur within other values by chance, so only an exact copy of it is withheld. */
const SHORTEST_SEARCHED_SECRET = 4;

/** In the order of the file. */
export function fieldsOf(form: Form): ItemField[] {
  const items = form.pages.flatMap((page) => page.items);
  const secrets = items.filter(isSecret).flatMap((item) => optionText(item, 'value').trim() || []);
  const copiesSecret = ({ role, value, items: [item] }: ItemField): boolean =>
    (role === 'computed' || !isTypedInto(item)) &&
    secrets.some((secret) => (secret.length < SHORTEST_SEARCHED_SECRET ? value === secret : value.includes(secret)));
  return items.flatMap((item) => {
    const field = fieldOf(form, item);
    if (!field) return [];
    const isWithheld = isSecret(item) || (field.role !== 'table' && copiesSecret(field));
    return { ...field, table: tableOf(form, item), ...(isWithheld && { role: 'withheld' as const, value: '' }) };
  });
}

const isSecret = (item: Item): boolean => isWriteOnly(item) || item.options.has('xforms:secret');

const isTypedInto = (item: Item): boolean =>
  item.type !== 'label' && keyword(item, 'editstate') !== 'readonly' && keyword(item, 'readonly') !== 'on';

const parentOf = (form: Form, { page, parent }: Item) => (parent === undefined ? parent : findItem(form, page, parent));

function tableOf(form: Form, item: Item): string | undefined {
  let outer = parentOf(form, item);
  while (outer && outer.type !== 'table') outer = parentOf(form, outer);
  return outer && referenceTo(outer);
}

function fieldOf(form: Form, item: Item): ItemField | undefined {
  const { type, page, tag } = item;
  if (traitsOf(type).input === 'rows') {
    let rows = 0;
    while (findItem(form, page, `${tag}/${rows + 1}`)) rows++;
    return { name: referenceTo(item), role: 'table', value: String(rows), items: [item] };
  }
  const role = roleOf(item);
  if (!role) return undefined;
  const parent = parentOf(form, item);
  if (parent && traitsOf(parent.type).input === 'group') return undefined;
  const radios = type === 'radio' ? radiosOf(form, item) : undefined;
  if (!radios) return { name: uniqueName(form, item), role, value: textIn(form, item, role), items: [item] };
  if (radios[0] !== item) return undefined;
  const chosen = radios.findLast(isOn);
  const value = chosen ? uniqueTag(form, chosen) : '';
  return { name: groupOf(item), role: radios.every(isComputed) ? 'computed' : 'entered', value, items: radios };
}

/** A read-only field counts as entered: a program or the form's `set` put its value there, and the blank lacks it. */
function roleOf(item: Item): 'entered' | 'computed' | undefined {
  if (item.type !== 'label' && !hasEnteredValue(item)) return undefined;
  const data = optionText(item, 'xforms:data');
  if (data === 'calculated' || isComputed(item)) return 'computed';
  return item.type !== 'label' || data === 'stored' ? 'entered' : undefined;
}

/** Undefined where data cannot name the group, as an input has taken its name. */
function radiosOf(form: Form, radio: Item): ItemField['items'] | undefined {
  const group = groupOf(radio);
  const radios = radiosByGroup(form).get(group) as ItemField['items'] | undefined;
  const [page = '', tag = ''] = group.split('.');
  const namesake = findAtAnyDepth(form, page, tag);
  return namesake && hasEnteredValue(namesake) && !radios?.includes(namesake) ? undefined : radios;
}

function textIn(form: Form, item: Item, role: Field['role']): string {
  const value = publicValue(item);
  if (item.options.has('xforms:control')) return value;
  switch (traitsOf(item.type).input) {
    case 'switch':
      return value;
    case 'cell':
      return choiceText(form, item);
    case 'text':
    case 'number':
    case 'group':
    case 'rows':
    case undefined:
      return plainTextIn(item, value, role);
  }
}

function plainTextIn(item: Item, value: string, role: Field['role']): string {
  const format = value === '' ? undefined : formatOf(item.options.get('format'));
  if (format?.isTyped) return role === 'computed' ? (item.formatted ?? value) : unambiguous(format, value);
  return (mayBeRichText(item) && item.formatted) || value;
}
