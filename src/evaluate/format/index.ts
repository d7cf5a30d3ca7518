/** The `format` option: checks a value against its type and constraints, and gives the text that shows it. */

import { memoize } from '../../base/memoize.js';
import type { Item, Setting } from '../../form/model.js';
import { settingOf, textOf } from '../../form/options.js';
import { compileFormat } from './compile.js';
import { readRules } from './rules.js';
import type { Presented, ValueFormat } from './types.js';

export { matchesTemplate } from './templates.js';
export type { Formatted, Meaning, Presented, ValueFormat } from './types.js';

/** Forms repeat a few formats thousands of times, and a computed one is a new object in every record. */
const byContent = new Map<string, ValueFormat | undefined>();
const MOST_REMEMBERED = 1000;

function contentOf({ name, literal, elements }: Setting): unknown[] {
  return [name, elements?.map(contentOf) ?? literal];
}

/** The compiled form of a `format` option whose computes are settled. Undefined for none and for `void`. */
export function formatOf(option: Setting | undefined, utcOffset = 0): ValueFormat | undefined {
  const format = option && inUtc(option);
  return utcOffset !== 0 && format?.inZone ? format.inZone(utcOffset) : format;
}

const inUtc = memoize((option: Setting): ValueFormat | undefined => {
  const content = JSON.stringify(contentOf(option));
  if (!byContent.has(content)) {
    if (byContent.size >= MOST_REMEMBERED) byContent.clear();
    const rules = readRules(option);
    byContent.set(content, rules.type === 'void' ? undefined : compileFormat(rules));
  }
  return byContent.get(content);
});

/** The value of a field, label or combobox under its format. That of a list or popup applies to its cells. */
export function presentItem(item: Item, utcOffset = 0): Presented | undefined {
  if (item.type !== 'field' && item.type !== 'label' && item.type !== 'combobox') return undefined;
  const value = item.options.get('value');
  return formatOf(settingOf(item, 'format'), utcOffset)?.present(textOf(value), value?.compute !== undefined);
}

export function isMandatory(item: Item): boolean {
  return formatOf(settingOf(item, 'format'))?.mandatory ?? false;
}
