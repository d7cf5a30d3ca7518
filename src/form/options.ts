import type { Span } from '../base/messages.js';
import { traitsOf } from './item-types.js';
import type { Item, Option, Setting } from './model.js';
import { MovedOptions } from './moved-options.js';

/** A setting as one string. A one-element array is its element; a longer one is joined with commas. */
export function textOf(setting: Setting | undefined): string {
  if (!setting) return '';
  return setting.elements ? setting.elements.map(textOf).join(',') : setting.literal;
}

/** A setting as a list of strings. A scalar is a list of one. */
export function listOf(setting: Setting | undefined): string[] {
  if (!setting) return [];
  return setting.elements ? setting.elements.map((element) => textOf(element).trim()) : [setting.literal.trim()];
}

export function elementOf<S extends { readonly name: string }>(
  setting: { readonly elements: readonly S[] | undefined } | undefined,
  name: string,
): S | undefined {
  return setting?.elements?.find((element) => element.name === name);
}

/** An option without its span. This is faster than `options.get` for an item whose options are shared. */
export function settingOf({ options }: Item, name: string): Setting | undefined {
  return MovedOptions.originalsOf(options).get(name);
}

export function optionText(item: Item, name: string): string {
  return textOf(settingOf(item, name));
}

/** An option that holds one of a few words, such as `on` or `center`. Real forms vary their case. */
export function keyword(item: Item, name: string): string {
  return optionText(item, name).trim().toLowerCase();
}

/** The option, unless it is absent or empty: a compute gives the empty string to ask for the default. */
export function givenOption(item: Item | undefined, name: string): Option | undefined {
  const option = item?.options.get(name);
  return option && textOf(option).trim() !== '' ? option : undefined;
}

/** A setting as an option without a compute, at a place in the source. */
export function plainOption(setting: Setting, at: Span): Option {
  const { source, start, end } = at;
  const elements = setting.elements?.map((element) => plainOption(element, at));
  const { name, literal } = setting;
  return { name, literal, elements, compute: undefined, attributes: undefined, source, start, end };
}

/** A copy of the item in which an option holds plain text. */
export function withLiteral(item: Item, name: string, literal: string): Item {
  const option = plainOption({ name, literal, elements: undefined }, item.options.get(name) ?? item);
  return { ...item, options: new Map(item.options).set(name, option) };
}

export function isSwitch(item: Pick<Item, 'type'>): boolean {
  return traitsOf(item.type).input === 'switch';
}

/** Whether the item's value names one of its cells, as that of a list or popup does. */
export function isChoice(item: Item): boolean {
  return traitsOf(item.type).input === 'cell';
}

export function isOn(item: Item): boolean {
  return switchState(optionText(item, 'value')) === 'on';
}

/** Whether the item's value must not appear in any output. */
export function isWriteOnly(item: Item): boolean {
  if (traitsOf(item.type).input !== 'text') return false;
  return keyword(item, 'editstate') === 'writeonly' || keyword(item, 'writeonly') === 'on';
}

export function mayBeRichText({ options, writtenType }: Item): boolean {
  return options.has('texttype') || options.has('rtf') || writtenType === 'richtext';
}

/** An item whose `display` is off is hidden, and takes no room. */
export function isDisplayed(item: Item): boolean {
  return keyword(item, 'display') !== 'off';
}

/** Whether the item's own options let it show on paper. Its container may still hide it. */
export function isPrintVisible(item: Item): boolean {
  return isDisplayed(item) && (keyword(item, 'printvisible') || keyword(item, 'visible')) !== 'off';
}

/** Whether the item lies in a case of a switch that is not selected. It then takes no part in layout. */
export function isUnselected(item: Item): boolean {
  return keyword(item, 'xforms:unselected') === 'on';
}

/** `on` or `off`, or undefined when the text is neither. */
export function switchState(text: string): string | undefined {
  const word = text.trim().toLowerCase();
  return /^(on|true|yes|x|1)$/.test(word) ? 'on' : /^(off|false|no|0|)$/.test(word) ? 'off' : undefined;
}

/** The item's value as it may be shown: with its default, and masked when it is write-only. */
export function publicValue(item: Item): string {
  const value = optionText(item, 'value');
  if (isWriteOnly(item)) return value.replace(/./gsu, '*');
  return (isSwitch(item) && switchState(value)) || value;
}

/** The text that stands for the item's value on the page. */
export function shownValue(item: Item): string {
  return item.formatted === undefined || isWriteOnly(item) ? publicValue(item) : item.formatted;
}

/** Whether the option, or any element of it, is computed. */
export function hasCompute(option: Option): boolean {
  return option.compute !== undefined || option.isUnparsed || (option.elements?.some(hasCompute) ?? false);
}
