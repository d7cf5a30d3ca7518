import { memoize } from '../base/memoize.js';
import { type FormError, fatal, quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { radiosByGroup } from '../form/groups.js';
import { traitsOf } from '../form/item-types.js';
import { type Form, type Item, isCustomName } from '../form/model.js';
import { findNumbered } from '../form/namesakes.js';
import { isKnownOption, standardOptions } from '../form/option-names.js';
import { findAtAnyDepth, findItem, findPage, referenceTo, sidOf } from '../form/references.js';
import { parseReference } from '../read/index.js';
import { INSTANCE } from './data.js';

/** What a name in the data stands for: an option of an item, a radio group, or where they share the name, both. */
export interface Slot {
  readonly item: Item | undefined;
  readonly option: string;
  readonly indexes: readonly (number | string)[];
  readonly radios: readonly Item[] | undefined;
  /** The other pages that have the same bare name. */
  readonly alsoOn: readonly string[];
  /** Set if the name stands for a whole XForms instance: its name in messages. */
  readonly instance?: string;
}

const slotsOf = memoize((_: Form) => new Map<string, Slot>());

/** Resolves `ITEM`, `PAGE.ITEM` or `PAGE.ITEM.OPTION`. Throws when the form has nothing of that name. */
export function slotFor(form: Form, name: string): Slot {
  const known = slotsOf(form);
  let slot = known.get(name);
  if (!slot) {
    slot = resolve(form, name);
    known.set(name, slot);
  }
  return slot;
}

function resolve(form: Form, name: string): Slot {
  if (name === INSTANCE || name.startsWith(`${INSTANCE} `)) {
    const instance = name.slice(INSTANCE.length + 1) || INSTANCE;
    if (form.xformsNamespaces)
      return { item: undefined, option: name, indexes: [], radios: undefined, alsoOn: [], instance };
    throw fatal('bad-data', `${instance} is XML, but the form has no XForms instance for it`, {
      hint: 'give the data as JSON',
    });
  }
  const bracket = name.includes('[') ? name.indexOf('[') : name.length;
  const indexes = bracket < name.length ? parseReference(`.${name.slice(bracket)}`)?.steps[0]?.indexes : [];
  const parts = name.slice(0, bracket).trim().split('.');
  const [first = '', second] = parts;
  const has = (page: string, tag: string): boolean =>
    itemNamed(form, page, tag) !== undefined || radiosByGroup(form).has(`${page}.${tag}`);

  const isQualified = second !== undefined && has(first, second);
  const [page, ...alsoOn] = isQualified ? [first] : form.pages.map(({ tag }) => tag).filter((tag) => has(tag, first));
  const [tag = '', option = 'value', ...rest] = isQualified ? parts.slice(1) : parts;
  // A URL-encoded submission writes `PAGE-ITEM`.
  const hyphenated =
    page === undefined &&
    form.pages.find(({ tag }) => first.startsWith(`${tag}-`) && has(tag, first.slice(tag.length + 1)));
  if (hyphenated) return resolve(form, `${hyphenated.tag}.${name.trim().slice(hyphenated.tag.length + 1)}`);
  if (page === undefined || !indexes || rest.length > 0) throw unknownName(form, name, parts);

  const item = itemNamed(form, page, tag);
  const radios = option === 'value' ? radiosByGroup(form).get(`${page}.${tag}`) : undefined;
  if (item && !item.options.has(option) && !isKnownOption(option) && !isCustomName(option)) {
    const hint = didYouMean(option, [...item.options.keys(), ...standardOptions(form)]);
    const reason = `${referenceTo(item)} has no option ${quote(option)}`;
    throw fatal('unknown-name', `${quote(name)} cannot be filled: ${reason}`, { hint });
  }
  if (!radios && !item) throw unknownName(form, name, parts);
  if (!radios && item && option === 'value' && !traitsOf(item.type).holdsValue) {
    throw fatal('unknown-name', `${quote(name)} cannot be filled: a ${item.type} item shows no value`);
  }
  return { item, option, indexes, radios, alsoOn };
}

/**
 * Finds an item by its tag or path. A path may omit panes, and may name a row that does not exist yet: `TABLE/7/NAME`.
 */
function itemNamed(form: Form, pageTag: string, tag: string): Item | undefined {
  const found = findAtAnyDepth(form, pageTag, tag) ?? findNumbered(form, pageTag, tag);
  if (found || !tag.includes('/')) return found;
  const [first = '', ...steps] = tag.split('/');
  let item = findAtAnyDepth(form, pageTag, first);
  // Items of any row are looked up in row 1. `actual` is the tag with the requested row numbers.
  let actual = item?.tag ?? '';
  for (const step of steps) {
    if (!item) return undefined;
    const outer = item.tag;
    const isRow = item.type === 'table' && /^[1-9]\d*$/.test(step);
    const within = (each: Item) => each.tag.startsWith(`${outer}/`) && sidOf(each) === step;
    item = findItem(form, pageTag, `${outer}/${isRow ? 1 : step}`) ?? findPage(form, pageTag)?.items.find(within);
    actual += isRow ? `/${step}` : item?.tag.slice(outer.length);
  }
  return item && { ...item, tag: actual };
}

function unknownName(form: Form, name: string, parts: readonly string[]): FormError {
  const items = form.pages.flatMap(({ items }) => items.filter(({ type }) => traitsOf(type).holdsValue));
  // The first of two equally close suggestions wins, so put labels last.
  const byInput = [...items.filter(({ type }) => type !== 'label'), ...items.filter(({ type }) => type === 'label')];
  const full = [...radiosByGroup(form).keys(), ...byInput.map(referenceTo)];
  const bare = (reference: string): string => reference.replace(/^.*[./]/, '');
  const [first = '', second] = parts;
  let hint = didYouMean(first, full.map(bare));
  if (second !== undefined) {
    const onPage = findPage(form, first) ? full.filter((each) => each.startsWith(`${first}.`)) : full;
    const elsewhere = full.find((each) => bare(each) === second);
    hint = elsewhere ? `did you mean ${elsewhere}?` : (didYouMean(`${first}.${second}`, onPage) ?? hint);
  }
  return fatal('unknown-name', `the form has nothing named ${quote(name)}`, {
    hint: hint ?? 'formpress inspect lists what can be filled',
  });
}
