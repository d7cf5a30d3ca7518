/** Warns of options that an item sets and formpress ignores. form/option-table.ts lists the supported ones. */

import { formatOf } from '../../evaluate/index.js';
import { isContainerType } from '../../form/item-types.js';
import type { Item, Option } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import { changesNoPrint, isSet, syntaxOf, type Unread, unreadIn } from '../../form/option-table.js';
import { isSwitch, keyword, optionText, settingOf, shownValue } from '../../form/options.js';
import { isRightToLeft } from '../text/shape.js';
import type { OptionReader } from './option-reader.js';
import { takesPadding } from './padding.js';

/**
 * Options for bidirectional text, each with a test of whether ignoring a setting would change how a paragraph looks.
 */
const BIDI_OPTIONS: ReadonlyMap<string, (setting: string, paragraph: string) => boolean> = new Map([
  ['direction', (setting, text) => setting === (isRightToLeft(text) ? 'ltr' : 'rtl')],
  ['orderingscheme', (setting, text) => setting === 'visual' && /[\p{Script=Arabic}\p{Script=Hebrew}]/u.test(text)],
  ['numericshaping', (setting, text) => setting !== 'nominal' && /\d/.test(text)],
]);

/**
 * Whether the warnings of `noteUnsupported` depend on the item's value: it has an option for bidirectional text, or a
 * format that is partly unsupported or faulty.
 */
export function warningsDependOnValue(item: Item): boolean {
  for (const name of BIDI_OPTIONS.keys()) if (item.options.has(name)) return true;
  const format = formatOf(settingOf(item, 'format'));
  return !!format && format.unread.length + format.faultsInPrint.length > 0;
}

/** The warning for an unsupported option or attribute. */
export function unreadText({ path, attribute }: Omit<Unread, 'at'>): string {
  return `${attribute ? `the attribute ${attribute} of ${path}` : path} is not supported, so the print may differ`;
}

/** Warns of every ignored option that could affect the item's print. `variables` are names that computes use. */
export function noteUnsupported(reader: OptionReader, variables: readonly string[]): void {
  const { item } = reader;
  const isVariable = (path: string): boolean => variables.includes(path.slice(path.lastIndexOf('.') + 1));
  // Check the option that instances share first. Nearly all are supported, and this avoids copying them.
  for (const [name, shared] of MovedOptions.originalsOf(item.options)) {
    if (unreadOf(item, name, shared).length === 0) continue;
    for (const unread of unreadOf(item, name, item.options.get(name) as Option)) {
      if (unread.words) reader.reject(unread.at, unread.words.join(' or '));
      else if (!isVariable(unread.path))
        reader.note('warning', 'unsupported-option', `: ${unreadText(unread)}`, unread.at);
    }
  }

  const format = formatOf(settingOf(item, 'format'));
  if (!format || format.unread.length + format.faultsInPrint.length === 0) return;
  if (isSwitch(item) || optionText(item, 'value').trim() === '') return;
  const at = item.options.get('format');
  for (const path of format.unread)
    if (!isVariable(path)) reader.note('warning', 'unsupported-option', `: ${unreadText({ path })}`, at);
  for (const fault of format.faultsInPrint)
    reader.note('warning', 'bad-setting', `.format: ${fault}, so the print may differ`, at);
}

const NONE: readonly Unread[] = [];

function unreadOf(item: Item, name: string, option: Option): readonly Unread[] {
  const syntax = name === 'padding' && !takesPadding(item.type) ? undefined : syntaxOf(name);
  if (syntax) return unreadIn(option, syntax);
  if (changesNoPrint(name) || !isSet(option) || isSafeToIgnore(item, name)) return NONE;
  return [{ path: name, at: option }];
}

function isSafeToIgnore(item: Item, name: string): boolean {
  const differs = BIDI_OPTIONS.get(name);
  if (!differs) return false;
  const setting = keyword(item, name);
  // A page's or container's setting affects texts that are not available here, so only the defaults are safe.
  if (item.type === 'global' || isContainerType(item.type)) return /^(ltr|logical|nominal|inherit)$/.test(setting);
  const paragraphs = `${optionText(item, 'label')}\n${shownValue(item)}`.split('\n');
  return setting === 'inherit' || !paragraphs.some((text) => text.trim() !== '' && differs(setting, text));
}
