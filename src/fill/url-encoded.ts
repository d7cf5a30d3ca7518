/** Reads a URL-encoded submission, such as `NAME=Two+words&PAGE2-RUSH=on`. */
import iconv from 'iconv-lite';
import { memoize } from '../base/memoize.js';
import { quote, type Report, shortList } from '../base/messages.js';
import { scalar } from '../evaluate/index.js';
import { groupOf } from '../form/groups.js';
import { traitsOf } from '../form/item-types.js';
import type { Entry, Form, Item } from '../form/model.js';
import { occurrenceOf } from '../form/namesakes.js';
import { isOn, isSwitch, optionText, textOf } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { isSubmitter, isUrlEncodedItem } from '../form/tasks.js';
import { isUtf8 } from '../platform/bytes.js';

/** An option of the form's settings that is the first name of such a record. It tells `fill` what a missing name means. */
export const SUBMITTED = 'formpress:submitted';

const PAIR = /^[\p{L}\p{N}_%+./$-]+=[^\r\n]*$/u;

export function isUrlEncoded(line: string): boolean {
  const pairs = line.trim().split('&');
  return pairs[0] !== '' && pairs.every((pair) => pair === '' || PAIR.test(pair));
}

/** `name` is that of its file. */
export function parseUrlEncoded(line: string, name: string, report: Report): [string, string][] {
  const decode = (text: string): string =>
    text.replaceAll('+', ' ').replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
      const bytes = Buffer.from(escapes.replaceAll('%', ''), 'hex');
      if (isUtf8(bytes)) return bytes.toString();
      report.warning('encoding', `${name} has escapes that are not UTF-8, which were read as Windows-1252`);
      return iconv.decode(bytes, 'windows-1252');
    });
  const values = new Map([[`global.global.${SUBMITTED}`, 'on']]);
  for (const pair of line.trim().split('&').filter(Boolean)) {
    const at = pair.indexOf('=');
    const key = decode(pair.slice(0, at));
    if (values.has(key)) report.warning('repeated-name', `${name} gives ${quote(key)} twice; the last one counts`);
    values.set(key, decode(pair.slice(at + 1)).replaceAll('\r\n', '\n'));
  }
  return [...values];
}

/** The inputs that hold a value of their own in the blank form. */
const presetInputs = memoize((form: Form) =>
  form.pages.flatMap(({ items }) =>
    items.filter((item) => {
      const hasValue = isSwitch(item) ? isOn(item) : optionText(item, 'value') !== '';
      return hasValue && traitsOf(item.type).input && isUrlEncodedItem(item) && !item.options.get('value')?.compute;
    }),
  ),
);

const hasFilters = (item: Item): boolean =>
  [...item.options].some(([name, option]) => /^transmit(?!format).+/.test(name) && textOf(option).trim() !== '');

/**
 * A submission leaves out what is empty or off. These entries clear the preset values that `given` does not name. Where
 * the form has transmit filters, a filter may have left them out instead, so they stay, with a warning.
 */
export function entriesForOmitted(form: Form, given: readonly Entry[], report: Report): Entry[] {
  const named = new Set(given.map(({ page, tag }) => `${page}.${tag}`));
  const items = form.pages.flatMap((page) => page.items);
  const groups = new Set(items.filter((item) => item.type === 'radio' && named.has(referenceTo(item))).map(groupOf));
  const omitted = presetInputs(form).filter(
    (item) => !named.has(referenceTo(item)) && !(item.type === 'radio' && groups.has(groupOf(item))),
  );
  if (omitted.length > 0 && items.some((item) => isSubmitter(item) && hasFilters(item))) {
    const names = shortList(omitted.map(referenceTo), 5);
    report.warning('value-not-sent', `the submission lacks ${names}, so the form's own value stays`, {
      hint: 'it was either emptied, or left out by a transmit filter',
    });
    return [];
  }
  return omitted.map((item) => {
    const value = scalar(isSwitch(item) ? 'off' : '');
    return {
      page: item.page,
      tag: item.tag,
      occurrence: occurrenceOf(form, item),
      option: 'value',
      indexes: [],
      value,
    };
  });
}
