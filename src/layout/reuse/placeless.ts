/** What is kept between files must not point into one, or the whole file would be kept with it. */

import type { Span } from '../../base/messages.js';
import type { Item, Option } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import { OptionsWithValue } from '../../form/with-value.js';

export const NOWHERE: Span = { source: { name: '', text: '' }, start: 0, end: 0 };

/** The item, only to be compared with others. */
export function placeless(item: Item): Item {
  return { ...item, options: placelessOptions(item.options), ...NOWHERE };
}

function placelessOptions(options: Item['options']): Item['options'] {
  const others = OptionsWithValue.basisOf(options);
  if (others !== options) return new OptionsWithValue(placelessOptions(others), copyOf(options.get('value') as Option));
  if (options instanceof MovedOptions) return MovedOptions.originalsOf(options);
  const copy = new Map<string, Option>();
  for (const [name, option] of options) copy.set(name, copyOf(option));
  return copy;
}

function copyOf({ name, literal, elements, compute, attributes }: Option): Option {
  const { source, start, end } = NOWHERE;
  return { name, literal, elements: elements?.map(copyOf), compute, attributes, source, start, end };
}
