/** Options that name an item, a page or a group that is not there. References in computes are `evaluate`'s to report. */

import { memoize } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { groupOf } from '../form/groups.js';
import { STANDARD_TYPES, typeNameOf } from '../form/item-types.js';
import { type Form, GLOBAL, type Item, type Option } from '../form/model.js';
import { standardOptions } from '../form/option-names.js';
import { elementOf, keyword, listOf, textOf } from '../form/options.js';
import { allItems, findPage, referenceTo, resolveNear } from '../form/references.js';
import { type Fault, severityIn } from './summary.js';

/** A name that leads nowhere, why, and the names that would have done. */
type Stray = readonly [name: string, why: string, candidates?: () => Iterable<string>];

/** The types of item that an option can name, and what to call them. */
const TARGETS = new Map<string, readonly [RegExp, string]>([
  ['help', [/^help$/, 'help item']],
  ['data', [/^data$/, 'data item']],
  ['image', [/^data$/, 'data item']],
  ['itemlocation', [/^toolbar$/, 'toolbar']],
  ...['next', 'previous'].map(
    (name) => [name, [/^(?!(box|label|line|spacer|action|cell|data|help|signature|toolbar)$)/, 'input']] as const,
  ),
]);

const fullName = (item: Item, name: string): string => (name.includes('.') ? name : `${item.page}.${name}`);

/** What the form has, or gets when someone encloses a file or signs. */
const namesIn = memoize((form: Form) => {
  const items = allItems(form);
  const namedBy = (among: Item[], option: string): Set<string> =>
    new Set(among.flatMap((item) => listOf(item.options.get(option)).map((name) => fullName(item, name))));
  const enclosing = items.filter((item) => keyword(item, 'type') === 'enclose');
  const signing = items.filter((item) => keyword(item, 'type') === 'signature');
  return {
    laterItems: new Set([
      ...namedBy(enclosing, 'data'),
      ...namedBy(signing, 'signature'),
      ...namedBy(signing, 'signatureimage'),
    ]),
    datagroups: namedBy([...enclosing, ...items.filter(({ type }) => type === 'data')], 'datagroup'),
    groups: new Set(items.map(groupOf)),
    types: new Set([GLOBAL, ...STANDARD_TYPES, ...items.map((item) => typeNameOf(item))]),
    options: new Set([...standardOptions(form), ...items.flatMap(({ options }) => [...options.keys()])]),
  };
});

/** For a standard option that is not empty. */
export function* referenceFaults(form: Form, item: Item, name: string, at: Option): Generator<Fault> {
  const subject = referenceTo(item);
  for (const [target, why, candidates] of straysIn(form, item, name, at)) {
    const message = `${subject}: ${name} names ${quote(target)}, which is ${why}`;
    const fault = { severity: severityIn(form), code: 'broken-reference', message, at, subject };
    // Real XFDL forms are full of such leftovers.
    yield form.language === 'ufdl'
      ? { ...fault, hint: () => didYouMean(target, candidates?.() ?? []) }
      : { ...fault, kind: name };
  }
}

function straysIn(form: Form, item: Item, name: string, option: Option): Stray[] {
  const list = listOf(option).filter(Boolean);
  const items = (targets: string[]): Stray[] => targets.flatMap((target) => strayItem(form, item, name, target));
  const missing = (targets: string[], kind: 'datagroups' | 'groups'): Stray[] => {
    const known = namesIn(form)[kind];
    const candidates = () => [...known].map((each) => each.replace(/.*\./, ''));
    return targets.flatMap((each) => (known.has(fullName(item, each)) ? [] : [[each, 'not in the form', candidates]]));
  };
  const unknown = (known: 'types' | 'options', what: string): Stray[] =>
    list.slice(1).flatMap((word) => (namesIn(form)[known].has(word) ? [] : [[word, what, () => namesIn(form)[known]]]));

  switch (name) {
    case 'help':
    case 'next':
    case 'previous':
    case 'data':
      return items([textOf(option).trim()]);
    case 'url':
      return items(list.filter((url) => /^#[\w$]+\.[\w$]+$/.test(url) || isJump(item, url)).map((url) => url.slice(1)));
    case 'itemlocation':
      return items(toolbarsIn(option));
    case 'printsettings':
      return pagesIn(option).flatMap((tag) =>
        findPage(form, tag) ? [] : [[tag, 'no page', () => form.positions.keys()]],
      );
    case 'datagroup':
      return missing(list, 'datagroups');
  }
  // Design tools give XFDL forms the same filters and pictures, whatever each holds.
  if (form.language !== 'ufdl') return [];
  switch (name) {
    case 'image':
      // Layout reports the missing picture of any other item.
      return item.type === 'button' ? items(list) : [];
    case 'triggeritem':
      return items(list);
    case 'transmititemrefs':
      return items(list.slice(1));
    case 'transmitoptionrefs':
      return items(list.slice(1).map((reference) => reference.replace(/\.[^.]*$/, '')));
    case 'transmitgroups':
      return missing(list.slice(1), 'groups');
    case 'transmitdatagroups':
      return missing(list.slice(1), 'datagroups');
    case 'transmititems':
      return unknown('types', 'no item type');
    case 'transmitoptions':
      return unknown('options', 'no option');
    default:
      return [];
  }
}

const isJump = (item: Item, url: string): boolean => url.startsWith('#') && keyword(item, 'type') === 'pagedone';

function strayItem(form: Form, item: Item, name: string, target: string): Stray[] {
  // The form's own settings name the items of its first page.
  const from = item.page === GLOBAL ? (form.pages[0]?.global ?? item) : item;
  const found = resolveNear(form, from, target);
  const [types, what] = TARGETS.get(name) ?? [];
  if (found) return types?.test(found.type) === false ? [[target, `no ${what}, but of type ${typeNameOf(found)}`]] : [];
  if (namesIn(form).laterItems.has(fullName(from, target))) return [];
  const page = findPage(form, target.includes('.') ? target.replace(/\..*/, '') : from.page);
  // XFDL forms turn to a page by its bare tag too.
  if (findPage(form, target))
    return name === 'url' && form.language === 'xfdl' ? [] : [[target, `a page; write ${target}.${GLOBAL}`]];
  const candidates = (): string[] =>
    page?.items
      .filter(({ type }) => types?.test(type) ?? true)
      .map((each) => (target.includes('.') ? referenceTo(each) : each.tag)) ??
    form.pages.map(({ tag }) => `${tag}.${GLOBAL}`);
  return [[target, 'not in the form', candidates]];
}

function toolbarsIn(option: Option): string[] {
  return [option, ...(option.elements ?? [])].flatMap((entry) => {
    const [first = '', second = ''] = entry.elements?.[0]?.elements ? [] : listOf(entry);
    return (entry.name === 'within' ? first : first === 'within' && second) || [];
  });
}

function pagesIn(option: Option): string[] {
  const lists = option.elements?.filter((list) => list.name === '' && /^(keep|omit)$/i.test(listOf(list)[0] ?? ''));
  return listOf(elementOf(option, 'pages') ?? lists?.[0])
    .slice(1)
    .map((tag) => tag.replace(/\.global$/, ''))
    .filter((tag) => tag !== '' && tag !== 'void');
}
