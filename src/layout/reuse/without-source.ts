/** An item that is cached between files must not refer to its source, or the whole file would stay in memory. */

import type { Span } from '../../base/messages.js';
import type { Item, Option } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import { OptionsWithValue } from '../../form/with-value.js';

export const NO_SPAN: Span = { source: { name: '', text: '' }, start: 0, end: 0 };

/** A copy of the item without source positions, for comparing with other items. */
export function withoutSource(item: Item): Item {
  return { ...item, options: optionsWithoutSource(item.options), ...NO_SPAN };
}

function optionsWithoutSource(options: Item['options']): Item['options'] {
  const others = OptionsWithValue.basisOf(options);
  if (others !== options)
    return new OptionsWithValue(optionsWithoutSource(others), copyOf(options.get('value') as Option));
  if (options instanceof MovedOptions) return MovedOptions.originalsOf(options);
  const copy = new Map<string, Option>();
  for (const [name, option] of options) copy.set(name, copyOf(option));
  return copy;
}

function copyOf({ name, literal, elements, compute, attributes }: Option): Option {
  const { source, start, end } = NO_SPAN;
  return { name, literal, elements: elements?.map(copyOf), compute, attributes, source, start, end };
}
