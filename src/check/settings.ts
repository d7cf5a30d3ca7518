/** Settings that an option cannot hold. Layout reports the colours and numbers that it cannot read. */

import { quote } from '../base/messages.js';
import { didYouMean, meantBy } from '../base/suggest.js';
import { traitsOf } from '../form/item-types.js';
import type { Form, Item, Option } from '../form/model.js';
import { elementOf, isSwitch, listOf, switchState, textOf } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { type Fault, faultIn, severityIn } from './summary.js';

/** What is wrong with a setting, in words that follow the item's name. */
interface SettingProblem {
  readonly text: string;
  readonly hint?: string | undefined;
  readonly at?: Fault['at'];
}
type Rule = (option: Option, item: Item, form: Form) => Iterable<SettingProblem>;

const SWITCH = ['on', 'off'];
const FILTER = ['keep', 'omit'];

/** Options that hold one of a few words. */
const KEYWORDS: ReadonlyMap<string, readonly string[]> = new Map([
  ['active', SWITCH],
  ['visible', SWITCH],
  ['printvisible', SWITCH],
  ['display', SWITCH],
  ['focused', SWITCH],
  ['mouseover', SWITCH],
  ['activated', [...SWITCH, 'maybe']],
  ['editstate', ['readonly', 'writeonly', 'readwrite']],
  ['justify', ['left', 'right', 'center', 'lead', 'trail', 'start', 'end']],
  ['scrollhoriz', ['never', 'always', 'wordwrap']],
  ['scrollvert', ['never', 'always', 'fixed']],
]);

const TASKS = 'link replace submit done pagedone cancel save select enclose extract remove display print signature';
const XFDL_TASKS = `${TASKS} saveform saveas refresh`;
const TASK_GUESSES = { cancel: 'close exit quit', signature: 'sign', pagedone: 'next goto page', submit: 'send' };

/** The tasks that an item type cannot perform. */
const TASKS_DENIED: ReadonlyMap<string, RegExp> = new Map([
  ['action', /^(select|enclose|extract|remove|signature)$/],
  ['cell', /^signature$/],
]);

const EFFECTS = ['plain', 'bold', 'italic', 'underline'];
const MIME_TYPES = ['application/uwi_form', 'application/x-www-form-urlencoded'];
/** The specification's "short int". */
const LARGEST_SHORT = 255;

const hintAmong = (word: string, words: readonly string[]): string =>
  meantBy(word, words.includes('cancel') ? TASK_GUESSES : {}) ??
  didYouMean(word, words) ??
  `use one of ${words.join(', ')}`;

function wordsFor({ language }: Form, item: Item, name: string): readonly string[] | undefined {
  if (name === 'type') return (language === 'ufdl' ? TASKS : XFDL_TASKS).split(' ');
  return name === 'value' && isSwitch(item) ? SWITCH : KEYWORDS.get(name);
}

/** For a standard option that is not empty. */
export function* settingFaults(form: Form, item: Item, name: string, option: Option): Generator<Fault> {
  const subject = referenceTo(item);
  const text = textOf(option).trim();
  const words = wordsFor(form, item, name);
  if (words && !words.includes((name === 'value' && switchState(text)) || text.toLowerCase())) {
    yield {
      severity: 'error',
      code: 'bad-setting',
      message: `${subject}: ${name} cannot be ${quote(text)}, so its default is used`,
      at: name === 'value' ? item : option,
      subject,
      kind: `${name} ${text}`,
      hint: hintAmong(text, words),
    };
  }
  const rule = RULES.get(name) ?? (form.language === 'ufdl' ? UFDL_RULES.get(name) : undefined);
  for (const { text: kind, hint, at = option } of rule?.(option, item, form) ?? []) {
    yield faultIn(item, kind, { severity: severityIn(form), code: 'bad-setting', at, hint });
  }
}

/** `editstate = readonly;` refers to an option that is not set, so it comes out empty with no other message. */
export function unquotedWord(form: Form, item: Item, name: string, at: Option): Fault | undefined {
  const word = at.compute?.kind === 'reference' ? at.compute.text : '';
  if (!wordsFor(form, item, name)?.includes(word) || item.options.has(word)) return undefined;
  const subject = referenceTo(item);
  const message = `${subject}: ${word} is read as a reference, so ${name} is empty`;
  const hint = form.language === 'ufdl' ? `write ${name} = "${word}";` : `write <${name}>${word}</${name}>`;
  return { severity: severityIn(form), code: 'bad-setting', message, at, subject, hint };
}

function* oneOf(what: string, word: string, words: readonly string[]): Generator<SettingProblem> {
  if (word === '' || words.includes(word.toLowerCase())) return;
  yield { text: `${what} cannot be ${quote(word)}`, hint: hintAmong(word, words) };
}

const isWhole = (text: string, least: number, most: number): boolean =>
  /^[+-]?\d+$/.test(text) && Number(text) >= least && Number(text) <= most;

function* size(option: Option, { type }: Item, { language }: Form): Generator<SettingProblem> {
  const isNamed = elementOf(option, 'width') ?? elementOf(option, 'height');
  const parts = isNamed ? ['width', 'height'].map((name) => textOf(elementOf(option, name)).trim()) : listOf(option);
  const text = `size cannot be ${quote(parts.join(', '))}`;
  const zeros = parts.filter((part) => part !== '' && Number(part) === 0).length;
  if (parts.length !== 2) yield { text, hint: 'give a width in characters and a height in lines' };
  else if (language === 'ufdl' && parts.some((part) => part !== '' && !isWhole(part, 0, LARGEST_SHORT)))
    yield { text, hint: `size counts whole characters, up to ${LARGEST_SHORT}; for pixels, use itemlocation's extent` };
  else if (type === 'line' && zeros !== 1 && !parts.includes(''))
    yield { text: `${text} for a line`, hint: 'make the height 0 for a level line, or the width 0 for an upright one' };
  else if (type !== 'line' && zeros > 0)
    yield { text: `${text}, so the default is used in place of 0`, hint: 'only a line has a size of 0' };
}

function* effects(option: Option): Generator<SettingProblem> {
  const isNamed = elementOf(option, 'fontname') ?? elementOf(option, 'size');
  const parts = option.elements?.filter(({ name }, index) => (isNamed ? name === 'effect' : index > 1)) ?? [];
  for (const word of parts.flatMap((part) => textOf(part).split(/[\s,]+/))) {
    if (word.toLowerCase() !== 'italics') yield* oneOf(`an effect in ${option.name}`, word, EFFECTS);
  }
}

function* task(option: Option, { type }: Item): Generator<SettingProblem> {
  const word = textOf(option).trim().toLowerCase();
  if (TASKS_DENIED.get(type)?.test(word)) yield { text: `no ${type} can be of type ${word}`, hint: 'use a button' };
}

function* delay(option: Option): Generator<SettingProblem> {
  const [repeat = '', seconds = ''] = listOf(option);
  yield* oneOf('the first element of delay', repeat, ['once', 'repeat']);
  if (seconds !== '' && !isWhole(seconds, /^repeat$/i.test(repeat) ? 0 : -1, Number.POSITIVE_INFINITY))
    yield { text: `delay cannot be ${quote(seconds)} seconds`, hint: 'give whole seconds; -1 goes only with once' };
}

function* printSettings(option: Option, _: Item, { language }: Form): Generator<SettingProblem> {
  const dialog = elementOf(option, 'dialog');
  const part = (name: string): string => textOf(elementOf(dialog, name)).trim();
  yield* oneOf('the first element of the list of pages', listOf(elementOf(option, 'pages'))[0] ?? '', FILTER);
  yield* oneOf("the print dialog's active", part('active'), SWITCH);
  yield* oneOf('orientation', part('orientation'), ['portrait', 'landscape']);
  if (part('copies') !== '' && !isWhole(part('copies'), 1, Number.POSITIVE_INFINITY))
    yield { text: `copies cannot be ${quote(part('copies'))}`, hint: 'give a whole number from 1 up' };
  if (language !== 'ufdl') return;
  for (const { name } of option.elements ?? []) {
    if (DIALOG_PARTS.includes(name))
      yield { text: `printsettings ignores ${name} here`, hint: `write dialog = [${name} = …]` };
    else if (name !== '' && !PRINT_PARTS.includes(name))
      yield { text: `printsettings has no element ${name}`, hint: hintAmong(name, PRINT_PARTS.slice(0, 2)) };
  }
  for (const { name } of dialog?.elements ?? []) yield* oneOf('an element of dialog', name, DIALOG_PARTS);
}

const DIALOG_PARTS = ['active', 'orientation', 'copies', 'printpages'];
/** The first two are UFDL's. The others are XFDL's, which formpress honours in UFDL too. */
const PRINT_PARTS = `pages dialog header footer border pagelayout singlelinefieldsaslines scrollbarsonfields
  radiosaschecks radioswithoutvalues printorientation`.split(/\s+/);

function* location(option: Option): Generator<SettingProblem> {
  const entries = option.elements?.some(({ elements }) => elements) ? option.elements : [option];
  for (const [index, at] of entries.entries()) {
    const [modifier, ...args] = listOf(at);
    if (modifier === 'within' && index > 0) yield { text: 'within must be the first entry of itemlocation', at };
    if (modifier === 'absolute' && args.some((arg) => Number(arg) < 0))
      yield { text: 'an absolute position cannot be negative', hint: 'only offset takes negative numbers', at };
    const most = /^(absolute|offset|extent|align\w+between)$/.test(modifier ?? '') ? 2 : 1;
    if (/^(a|be|ex|offset|within)/.test(modifier ?? '') && args.slice(most).some(Boolean)) {
      const text = `itemlocation ignores ${quote(args.slice(most).join(', '))} after ${modifier}`;
      yield { text, hint: 'give each modifier an array of its own: [["after", "NAME"], ["offset", "10", "0"]]', at };
    }
  }
}

const pixels: Rule = (option) =>
  isWhole(textOf(option).trim(), 0, LARGEST_SHORT)
    ? []
    : [{ text: `${option.name} cannot be ${quote(textOf(option))}`, hint: `give whole pixels, 0 to ${LARGEST_SHORT}` }];

const coordinates: Rule = (option) =>
  listOf(option).length === 2 && listOf(option).every((each) => isWhole(each, 0, 1000))
    ? []
    : [{ text: `coordinates cannot be ${quote(textOf(option))}`, hint: 'give two numbers from 0 to 1000' }];

const editState: Rule = (option, { type }) =>
  /^writeonly$/i.test(textOf(option).trim()) && traitsOf(type).input !== 'text'
    ? [{ text: `a ${type} cannot be writeonly, so its value is shown`, hint: 'only a field or a combobox hides it' }]
    : [];

const mimeType: Rule = (option) => oneOf(option.name, textOf(option).replace(/;.*/s, '').trim(), MIME_TYPES);
const filter: Rule = (option) => oneOf(`the first element of ${option.name}`, listOf(option)[0] ?? '', FILTER);

const RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ['size', size],
  ['fontinfo', effects],
  ['labelfontinfo', effects],
  ['printsettings', printSettings],
  ['delay', delay],
  ...['datagroups', 'groups', 'itemrefs', 'items', 'optionrefs', 'options'].map(
    (what) => [`transmit${what}`, filter] as const,
  ),
]);

/** Rules for UFDL only, since XFDL allows more values in these options. */
const UFDL_RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ['type', task],
  ['itemlocation', location],
  ['borderwidth', pixels],
  ['labelborderwidth', pixels],
  ['thickness', pixels],
  ['coordinates', coordinates],
  ['editstate', editState],
  ['saveformat', mimeType],
  ['transmitformat', mimeType],
]);
