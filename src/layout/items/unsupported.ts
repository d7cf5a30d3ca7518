/** Names what an item sets, and no stage acts on. form/option-table.ts says what is acted on. */

import { formatOf } from '../../evaluate/index.js';
import { isContainerType } from '../../form/item-types.js';
import type { Item, Option } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import { changesNoPrint, isSet, syntaxOf, type Unread, unreadIn } from '../../form/option-table.js';
import { isSwitch, keyword, optionText, settingOf, shownValue } from '../../form/options.js';
import { isRightToLeft } from '../text/shape.js';
import type { OptionReader } from './option-reader.js';
import { takesPadding } from './padding.js';

/** Options for text in two directions. Each says whether that setting of it would show a paragraph otherwise than we do. */
const TEXT_OPTIONS: ReadonlyMap<string, (setting: string, paragraph: string) => boolean> = new Map([
  ['direction', (setting, text) => setting === (isRightToLeft(text) ? 'ltr' : 'rtl')],
  ['orderingscheme', (setting, text) => setting === 'visual' && /[\p{Script=Arabic}\p{Script=Hebrew}]/u.test(text)],
  ['numericshaping', (setting, text) => setting !== 'nominal' && /\d/.test(text)],
]);

/**
 * Whether the warnings of `noteUnsupported` depend on the item's value: it has an option for bidirectional text, or a
 * format that is partly unsupported or faulty.
 */
export function warningsDependOnValue(item: Item): boolean {
  for (const name of TEXT_OPTIONS.keys()) if (item.options.has(name)) return true;
  const format = formatOf(settingOf(item, 'format'));
  return !!format && format.unread.length + format.faultsInPrint.length > 0;
}

/** What is said of something that is not read. */
export function unreadText({ path, attribute }: Omit<Unread, 'at'>): string {
  return `${attribute ? `the attribute ${attribute} of ${path}` : path} is not supported, so the print may differ`;
}

/** Names all in the item's options that could change its print, and is passed over. Computes read the `variables`. */
export function noteUnsupported(reader: OptionReader, variables: readonly string[]): void {
  const { item } = reader;
  const isVariable = (path: string): boolean => variables.includes(path.slice(path.lastIndexOf('.') + 1));
  // Nearly every option is in order, which the one that instances share tells without a copy being made.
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
  if (changesNoPrint(name) || !isSet(option) || leavesTextAlone(item, name)) return NONE;
  return [{ path: name, at: option }];
}

function leavesTextAlone(item: Item, name: string): boolean {
  const differs = TEXT_OPTIONS.get(name);
  if (!differs) return false;
  const setting = keyword(item, name);
  // The settings of a page or container reach texts that are not at hand here.
  if (item.type === 'global' || isContainerType(item.type)) return /^(ltr|logical|nominal|inherit)$/.test(setting);
  const paragraphs = `${optionText(item, 'label')}\n${shownValue(item)}`.split('\n');
  return setting === 'inherit' || !paragraphs.some((text) => text.trim() !== '' && differs(setting, text));
}
