/** The `format` option: checks a value against its type and constraints, and gives the text that shows it. */

import { BoundedCache } from '../../base/cache.js';
import { memoize } from '../../base/memoize.js';
import { traitsOf } from '../../form/item-types.js';
import type { Item, Setting } from '../../form/model.js';
import { settingOf, textOf } from '../../form/options.js';
import { compileFormat } from './compile.js';
import { readRules } from './rules.js';
import type { Presented, ValueFormat } from './types.js';

export { matchesTemplate } from './templates.js';
export type { Formatted, Meaning, Presented, ValueFormat } from './types.js';

/** Forms repeat a few formats thousands of times, and a computed one is a new object in every record. */
const byContent = new BoundedCache<string, ValueFormat | undefined>(1000);

function contentOf({ name, literal, elements }: Setting): unknown[] {
  return [name, elements?.map(contentOf) ?? literal];
}

/** The compiled form of a `format` option whose computes are settled. Undefined for none and for `void`. */
export function formatOf(option: Setting | undefined, utcOffset = 0): ValueFormat | undefined {
  const format = option && inUtc(option);
  return utcOffset !== 0 && format?.inZone ? format.inZone(utcOffset) : format;
}

const inUtc = memoize((option: Setting): ValueFormat | undefined =>
  byContent.getOrCreate(JSON.stringify(contentOf(option)), () => {
    const rules = readRules(option);
    return rules.type === 'void' ? undefined : compileFormat(rules);
  }),
);

/** The value of a field, label or combobox under its format. That of a list or popup applies to its cells. */
export function presentItem(item: Item, utcOffset = 0): Presented | undefined {
  if (!traitsOf(item.type).formatsValue) return undefined;
  const value = item.options.get('value');
  return formatOf(settingOf(item, 'format'), utcOffset)?.present(textOf(value), value?.compute !== undefined);
}

export function isMandatory(item: Item): boolean {
  return formatOf(settingOf(item, 'format'))?.mandatory ?? false;
}
