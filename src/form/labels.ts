import type { Item } from './model.js';
import { nameSet } from './option-names.js';
import { keyword, optionText } from './options.js';

const LABELLED_TYPES = nameSet('check checkgroup combobox field list pane radio radiogroup slider spacer table');

/** The text that is printed over or beside an item as part of it. */
export function builtInLabelOf(item: Item): string {
  return LABELLED_TYPES.has(item.type) && keyword(item, 'suppresslabel') !== 'on' ? optionText(item, 'label') : '';
}
