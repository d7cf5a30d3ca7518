import { traitsOf } from './item-types.js';
import type { Item } from './model.js';
import { keyword, optionText } from './options.js';

/** The text that is printed over or beside an item as part of it. */
export function builtInLabelOf(item: Item): string {
  return traitsOf(item.type).hasBuiltInLabel && keyword(item, 'suppresslabel') !== 'on'
    ? optionText(item, 'label')
    : '';
}
