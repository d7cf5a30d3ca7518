/** Finds options that name a missing item, page or group. `evaluate` reports broken references in computes. */

import { memoize } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { groupOf } from '../form/groups.js';
import { type ItemType, STANDARD_TYPES, traitsOf, typeNameOf } from '../form/item-types.js';
import { type Form, GLOBAL, type Item, type Option } from '../form/model.js';
import { standardOptions } from '../form/option-names.js';
import { elementOf, keyword, listOf, textOf } from '../form/options.js';
import { allItems, findPage, referenceTo, resolveNear } from '../form/references.js';
import { type Fault, severityIn } from './summary.js';

/** The name that does not resolve, the reason, and valid names to suggest instead. */
type BrokenReference = readonly [name: string, why: string, candidates?: () => Iterable<string>];

/** The types of item that an option can name, and what to call them. */
const TARGETS = new Map<string, readonly [accepts: (type: ItemType) => boolean, what: string]>([
  ['help', [(type) => type === 'help', 'help item']],
  ['data', [(type) => type === 'data', 'data item']],
  ['image', [(type) => type === 'data', 'data item']],
  ['itemlocation', [(type) => type === 'toolbar', 'toolbar']],
  ['next', [mayTakeFocus, 'input']],
  ['previous', [mayTakeFocus, 'input']],
]);

/** Nothing is known of a type that is not standard, so it may. */
function mayTakeFocus(type: ItemType): boolean {
  const { definedBy, input, isContainer } = traitsOf(type);
  return definedBy === undefined || input !== undefined || isContainer || type === 'button' || type === 'tablet';
}

const fullName = (item: Item, name: string): string => (name.includes('.') ? name : `${item.page}.${name}`);

/** The names that a reference may use, including those of items that enclosing a file or signing will add. */
const namesIn = memoize((form: Form) => {
  const items = allItems(form);
  const namedBy = (among: Item[], option: string): Set<string> =>
    new Set(among.flatMap((item) => listOf(item.options.get(option)).map((name) => fullName(item, name))));
  const enclosing = items.filter((item) => keyword(item, 'type') === 'enclose');
  const signing = items.filter((item) => keyword(item, 'type') === 'signature');
  return {
    itemsAddedLater: new Set([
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
  for (const [target, why, candidates] of brokenReferencesIn(form, item, name, at)) {
    const message = `${subject}: ${name} names ${quote(target)}, which is ${why}`;
    const fault = { severity: severityIn(form), code: 'broken-reference', message, at, subject };
    // Real XFDL forms have many broken references, so they are grouped by option and get no hint.
    yield form.language === 'ufdl'
      ? { ...fault, hint: () => didYouMean(target, candidates?.() ?? []) }
      : { ...fault, kind: name };
  }
}

function brokenReferencesIn(form: Form, item: Item, name: string, option: Option): BrokenReference[] {
  const list = listOf(option).filter(Boolean);
  const items = (targets: string[]): BrokenReference[] =>
    targets.flatMap((target) => brokenItemReference(form, item, name, target));
  const missing = (targets: string[], kind: 'datagroups' | 'groups'): BrokenReference[] => {
    const known = namesIn(form)[kind];
    const candidates = () => [...known].map((each) => each.replace(/.*\./, ''));
    return targets.flatMap((each) => (known.has(fullName(item, each)) ? [] : [[each, 'not in the form', candidates]]));
  };
  const unknown = (known: 'types' | 'options', what: string): BrokenReference[] =>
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
  // Design tools write the same filters and pictures into every XFDL form, so only UFDL is checked further.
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

function brokenItemReference(form: Form, item: Item, name: string, target: string): BrokenReference[] {
  // The form's own settings name the items of its first page.
  const from = item.page === GLOBAL ? (form.pages[0]?.global ?? item) : item;
  const found = resolveNear(form, from, target);
  const [accepts, what] = TARGETS.get(name) ?? [];
  if (found) return accepts?.(found.type) === false ? [[target, `no ${what}, but of type ${typeNameOf(found)}`]] : [];
  if (namesIn(form).itemsAddedLater.has(fullName(from, target))) return [];
  const page = findPage(form, target.includes('.') ? target.replace(/\..*/, '') : from.page);
  // In XFDL a url may name a page by its tag alone.
  if (findPage(form, target))
    return name === 'url' && form.language === 'xfdl' ? [] : [[target, `a page; write ${target}.${GLOBAL}`]];
  const candidates = (): string[] =>
    page?.items
      .filter(({ type }) => accepts?.(type) ?? true)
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
