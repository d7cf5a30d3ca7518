import { quote } from '../../base/messages.js';
import type { Setting } from '../../form/model.js';
import { changesNoPrint } from '../../form/option-table.js';
import { listOf, textOf } from '../../form/options.js';
import { ERA_CALENDARS, type EraCalendar } from './calendars.js';
import { currencySign } from './locales.js';
import { SettingReader } from './setting-reader.js';

const TYPES = [
  'string',
  'integer',
  'float',
  'dollar',
  'currency',
  'date',
  'date_time',
  'day_of_week',
  'month',
  'day_of_month',
  'year',
  'time',
  'void',
] as const;
const STYLES = ['numeric', 'short', 'medium', 'long', 'full'] as const;
const ROUNDINGS = ['up', 'down', 'half_up', 'half_down', 'half_even', 'floor', 'ceiling'] as const;

export type FormatStyle = (typeof STYLES)[number];
export type Rounding = (typeof ROUNDINGS)[number];
export type Affixes = readonly [prefix: string, suffix: string];

/** A parsed `format` option, from either syntax: UFDL's flags or XFDL 7's named settings. */
export interface Rules {
  type: (typeof TYPES)[number];
  /** It uses XFDL 7's named settings, whose defaults differ from those of UFDL's flags. */
  named: boolean;
  /** What is wrong with the settings that say how a value is shown. */
  faults: string[];
  /** What is wrong with those that only check it. */
  checkFaults: string[];
  /** The paths of the settings that nothing reads. */
  unread: string[];
  /** The form's locale, unless it is US English. The read stage copies it into each format. */
  locale?: string;

  letterCase?: 'upper' | 'lower' | 'title' | 'none';
  style?: FormatStyle;
  /** Undefined for the Gregorian calendar. */
  calendar?: EraCalendar;
  /** A date pattern in UFDL's `presentation` letters or, from XFDL 7, a Unicode date or number pattern. */
  picture?: string;
  patternRefs?: string[];
  grouping?: string;
  decimalPoint?: string;
  negative?: Affixes;
  currency?: string;
  fractionDigits?: number;
  significantDigits?: number;
  pad?: number;
  padCharacter?: string;
  rounding?: Rounding;

  mandatory?: boolean;
  checks?: 'fail' | 'ignore' | 'none';
  ignoreCase?: boolean;
  range?: string[];
  length?: string[];
  templates?: string[];
  patterns?: string[];
  /** Separators that input may use besides those of the presentation. */
  inputGroupings?: string[];
  inputDecimalPoints?: string[];
  message?: string;
}

const FLAGS: ReadonlyMap<string, Partial<Rules>> = new Map<string, Partial<Rules>>([
  ['comma_delimit', { grouping: ',' }],
  ['space_delimit', { grouping: ' ' }],
  ['bracket_negative', { negative: ['(', ')'] }],
  ['add_ds', { currency: '$' }],
  ['upper_case', { letterCase: 'upper' }],
  ['lower_case', { letterCase: 'lower' }],
  ['title_case', { letterCase: 'title' }],
  ['short', { style: 'short' }],
  ['long', { style: 'long' }],
  ['numeric', { style: 'numeric' }],
  ['optional', { mandatory: false }],
  ['mandatory', { mandatory: true }],
  ['case_insensitive', { ignoreCase: true }],
  ['fail_checks', { checks: 'fail' }],
  ['ignore_checks', { checks: 'ignore' }],
  ['void', {}],
  ['', {}],
]);

/** The most that `pad`, `fractiondigits` and `significantdigits` may ask for. */
const MOST_DIGITS = 308;

export function readRules(format: Setting): Rules {
  const elements = format.elements ?? [{ ...format, name: '' }];
  const named = elements.some(
    ({ name, elements: inner }) =>
      name === 'datatype' || name === 'constraints' || (name === 'presentation' && inner?.[0]?.name),
  );
  const rules: Rules = { type: 'string', named, faults: [], checkFaults: [], unread: [] };
  if (named) readNamed(format, rules);
  else readFlags(elements, rules, true);
  return rules;
}

/** Reads the flags of the UFDL draft, section 5.15. */
function readFlags(elements: readonly Setting[], rules: Rules, outermost: boolean): void {
  for (const [index, element] of elements.entries()) {
    const { name } = element;
    const word = element.literal.trim().toLowerCase();
    const isFirst = outermost && index === 0;
    const type = isFirst ? TYPES.find((each) => each === word) : undefined;
    if (name === 'range' || name === 'length') rules[name] = listOf(element);
    else if (name === 'template') rules.templates = textsOf(element);
    else if (name === 'message') rules.message = textOf(element);
    else if (name === 'presentation') rules.picture = textOf(element).trim();
    else if (element.elements) {
      if (name === '') readFlags(element.elements, rules, isFirst);
      else noteUnread(element, rules);
    } else if (type) rules.type = type;
    else if (FLAGS.has(word)) Object.assign(rules, FLAGS.get(word));
    else if (name === '' || isFirst) rules.faults.push(`${quote(word)} is no ${isFirst ? 'data type' : 'flag'}`);
    else noteUnread(element, rules);
  }
  if (rules.type !== 'dollar') rules.currency = undefined;
  if (rules.type !== 'string') rules.letterCase = undefined;
  if (rules.type !== 'date') rules.picture = undefined;
}

/**
 * Settings that cannot affect the print: `keepformatindata` applies to submitted data, and the others only validate.
 */
function isUnprinted({ name, literal }: Setting): boolean {
  if (name === '') return /^\s*(optional|mandatory)\s*$/i.test(literal);
  return /^(keepformatindata|mandatory|message|length|range)$/.test(name);
}

function noteUnread(element: Setting, rules: Rules): void {
  if (!changesNoPrint(element.name) && !isUnprinted(element) && textOf(element).trim() !== '')
    rules.unread.push(`format.${element.name}`);
}

function readNamed(format: Setting, rules: Rules): void {
  const reader = new SettingReader();
  const presentation = reader.take(format, 'presentation');
  const constraints = reader.take(format, 'constraints');
  const text = (parent: Setting | undefined, name: string): string | undefined =>
    textOf(reader.take(parent, name)).trim() || undefined;
  const oneOf = <W extends string>(parent: Setting | undefined, name: string, words: readonly W[]): W | undefined => {
    const word = text(parent, name)?.toLowerCase();
    const found = words.find((each) => each === word);
    const faults = parent === constraints ? rules.checkFaults : rules.faults;
    if (word && !found) faults.push(`${quote(word)} is no setting of ${name}`);
    return found;
  };
  const count = (name: string): number | undefined => {
    const given = text(presentation, name);
    if (given === undefined) return undefined;
    if (/^\d+$/.test(given) && Number(given) <= MOST_DIGITS) return Number(given);
    rules.faults.push(`${name} is not a whole number within the limit of ${MOST_DIGITS}`);
    return undefined;
  };
  const bounds = (name: string): string[] | undefined => {
    const pair = reader.take(constraints, name);
    if (!pair?.elements) return undefined;
    return pair.elements[0]?.name ? [text(pair, 'min') ?? '', text(pair, 'max') ?? ''] : listOf(pair);
  };

  rules.locale = text(format, 'locale');
  rules.type = oneOf(format, 'datatype', TYPES) ?? 'string';
  rules.letterCase = oneOf(presentation, 'casetype', ['upper', 'lower', 'title', 'none']);
  rules.style = oneOf(presentation, 'style', STYLES);
  rules.rounding = oneOf(presentation, 'round', ROUNDINGS);
  const calendar = oneOf(presentation, 'calendar', ['gregorian', ...ERA_CALENDARS]);
  rules.calendar = calendar === 'gregorian' ? undefined : calendar;
  rules.picture = text(presentation, 'pattern');
  rules.patternRefs = textsOf(reader.take(presentation, 'patternrefs'));
  rules.fractionDigits = count('fractiondigits');
  rules.significantDigits = count('significantdigits') || undefined;
  rules.pad = count('pad');
  rules.padCharacter = [...textOf(reader.take(presentation, 'padcharacter'))][0];
  rules.decimalPoint = text(presentation, 'decimalseparator');
  rules.grouping = separator(textOf(reader.take(presentation, 'groupingseparator')));
  rules.negative = negativeAffixes(reader.take(presentation, 'negativeindicator'), reader, rules);
  const locale = text(presentation, 'currencylocale');
  const showsCurrency = oneOf(presentation, 'showcurrency', ['on', 'off']) !== 'off';
  if (rules.type === 'currency' || rules.type === 'dollar') {
    const sign = currencySign(locale ?? rules.locale ?? 'en-US');
    if (locale && !sign) rules.faults.push(`the currency of ${quote(locale)} is not known`);
    rules.currency = showsCurrency ? sign : '';
  }

  rules.mandatory = oneOf(constraints, 'mandatory', ['on', 'off']) === 'on';
  rules.ignoreCase = oneOf(constraints, 'casesensitive', ['on', 'off']) !== 'on';
  rules.checks = oneOf(constraints, 'checks', ['fail', 'ignore', 'none']);
  rules.range = bounds('range');
  rules.length = bounds('length');
  rules.message = text(constraints, 'message');
  rules.patterns = textsOf(reader.take(constraints, 'patterns'));
  rules.inputGroupings = textsOf(reader.take(constraints, 'groupingseparators'));
  rules.inputDecimalPoints = textsOf(reader.take(constraints, 'decimalseparators'));
  // With patterns present, or without a wildcard, a template is only the prompt that an empty field shows.
  const templates = textsOf(reader.take(constraints, 'template'));
  if (rules.patterns.length === 0) rules.templates = templates.filter((template) => /[?*#%@!]/.test(template));
  rules.unread = reader.unread(format, 'format', isUnprinted);
}

/** A setting's entries, untrimmed and without the empty ones. */
function textsOf(setting: Setting | undefined): string[] {
  if (!setting?.elements) return setting?.literal.trim() ? [setting.literal] : [];
  return setting.elements.map(textOf).filter((text) => text !== '');
}

function separator(text: string): string | undefined {
  const word = text.trim().toLowerCase();
  if (word === 'none') return '';
  if (word === 'space') return ' ';
  return text.length === 1 ? text : text.trim() || undefined;
}

function negativeAffixes(indicator: Setting | undefined, reader: SettingReader, rules: Rules): Affixes | undefined {
  if (indicator?.elements) {
    const affixes = [textOf(reader.take(indicator, 'prefix')), textOf(reader.take(indicator, 'suffix'))] as const;
    return affixes.join('').trim() === '' ? undefined : affixes;
  }
  const word = textOf(indicator).trim();
  if (/^(\(\s*\)|bracket|paren)/i.test(word)) return ['(', ')'];
  if (!/^(-|minus|)$/i.test(word)) rules.faults.push(`${quote(word)} is no setting of negativeindicator`);
  return undefined;
}
