import { traitsOf } from '../../form/item-types.js';
import type { Item } from '../../form/model.js';

/** Whether a text is the name that a design tool gave the item, such as `LABEL7`, and not something to read. */
export function isDefaultName({ type, tag, options }: Item, text: string): boolean {
  if (!traitsOf(type).isWording || options.get('value')?.compute) return false;
  const name = text.trim();
  return (
    name === tag.slice(tag.lastIndexOf('/') + 1) ||
    (/\d$/.test(name) && name.replace(/\d+$/, '') === type.toUpperCase())
  );
}
