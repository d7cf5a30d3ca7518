/** A mistyped entry in a signature filter silently changes what is signed, so each entry is looked up in the form. */

import { memoize } from '../base/memoize.js';
import { FormError, quote, type Span, shortList } from '../base/messages.js';
import { nearest } from '../base/suggest.js';
import { STANDARD_TYPES, typeNameOf } from '../form/item-types.js';
import { type Form, GLOBAL, type Item, type Setting } from '../form/model.js';
import { standardOptions } from '../form/option-names.js';
import { listOf, textOf } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import { xmlDocumentOf } from '../read/index.js';
import { FILTER_OPTIONS, type FilterName, modeOf, qualify } from './filters.js';
import { pathsToNothing } from './instances.js';
import { nestedSignatureItems } from './nested.js';
import { isSignatureButton } from './signatures.js';

export interface FilterFault {
  readonly message: string;
  readonly hint?: string | undefined;
  readonly at: Span;
  /** The filter, as `PAGE.ITEM.OPTION`. */
  readonly subject: string;
  /** Whether less seems to be signed than was meant. False where the entry may just name an item that was deleted. */
  readonly signsLess: boolean;
}

const MOST_NAMED = 8;
const KINDS: Record<FilterName, string> = {
  signpagerefs: 'page of the form',
  signnamespaces: 'namespace of the form',
  signitems: 'item type',
  signgroups: 'group of the form',
  signdatagroups: 'datagroup of the form',
  signitemrefs: 'item of the form',
  signoptions: 'option name',
  signoptionrefs: 'option of an item of the form',
  signinstance: "path to any of the form's data",
};

/** What the entries of each filter can name. An option reference is an item's and an option's name. */
const namesIn = memoize((form: Form) => {
  const items = [...allItems(form), ...nestedSignatureItems(form)];
  const referencesIn = (option: string, among = items) =>
    among
      .filter(({ options }) => options.has(option))
      .flatMap(({ options, page }) => listOf(options.get(option)).map((name) => qualify('signitemrefs', name, page)));
  const { source } = form.global;
  return {
    signpagerefs: new Set([GLOBAL, ...form.positions.keys()]),
    signnamespaces: new Set(form.language === 'xfdl' ? declaredNamespaces(source) : []),
    signitems: new Set([GLOBAL, 'richtext', ...STANDARD_TYPES, ...items.map((item) => typeNameOf(item))]),
    signgroups: new Set(referencesIn('group')),
    signdatagroups: new Set(referencesIn('datagroup')),
    // Signing adds the items that a button names.
    signitemrefs: new Set([
      ...items.map(referenceTo),
      ...['signature', 'signatureimage'].flatMap((option) => referencesIn(option, items.filter(isSignatureButton))),
    ]),
    signoptions: new Set([...standardOptions(form), ...items.flatMap(({ options }) => [...options.keys()])]),
  };
});

function declaredNamespaces(source: Span['source']): string[] {
  const { root, namespaces } = xmlDocumentOf(source);
  const onRoot = Object.entries(root.attributes).filter(([name]) => /^xmlns(:|$)/.test(name));
  return [...namespaces.values(), ...onRoot.map(([, uri]) => uri)];
}

/** For a signature button, or for a signature item with the page of its button. */
export function filterFaults(form: Form, owner: Item, page = owner.page): FilterFault[] {
  return FILTER_OPTIONS.flatMap((filter) => {
    const at = owner.options.get(filter);
    if (!at || textOf(at).trim() === '') return [];
    const [name, mode] = [`${referenceTo(owner)}.${filter}`, modeOf(at)];
    if (!mode) return { message: `${name} must start with "keep" or "omit"`, subject: name, at, signsLess: false };
    let unknownEntries: UnknownEntry[];
    try {
      unknownEntries =
        filter === 'signinstance'
          ? pathsToNothing(form, at).map((entry) => ({ entry }))
          : unknownEntriesIn(form, filter, at, page);
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      return { message: `${referenceTo(owner)}.${error.message}`, subject: name, at, signsLess: false };
    }
    const misspelt = unknownEntries.filter(({ meant }) => meant);
    // Designers copy one `omit` list into every form. An entry there that names nothing leaves nothing unsigned.
    const named =
      mode === 'keep' || filter === 'signinstance' ? [...new Set([...misspelt, ...unknownEntries])] : misspelt;
    if (named.length === 0) return [];
    const entries = named.map(({ entry }) => quote(entry));
    const mayBeStale =
      filter.endsWith('refs') && misspelt.length === 0 && unknownEntries.length < listOf(at).length - 1;
    return {
      message: `${name} ${mode}s what is no ${KINDS[filter]}: ${shortList(entries, MOST_NAMED)}`,
      hint: misspelt[0] && `did you mean ${misspelt[0].meant}?`,
      subject: name,
      at,
      signsLess: mode === 'keep' && !mayBeStale,
    };
  });
}

/** A filter whose entries are names, not paths. */
type NameFilter = Exclude<FilterName, 'signinstance'>;

/** An entry that names nothing, and the name that it seems to misspell. */
interface UnknownEntry {
  readonly entry: string;
  readonly meant?: string | undefined;
}

const stemOf = (word: string) => word.replace(/\d+/g, '');
const stemsOf = memoize((names: ReadonlySet<string>) => new Set([...names].map(stemOf)));

function unknownEntriesIn(form: Form, filter: NameFilter, at: Setting, page: string): UnknownEntry[] {
  const entries = new Set(
    listOf(at)
      .slice(1)
      .filter(Boolean)
      .map((written) => qualify(filter, written, page)),
  );
  return [...entries].flatMap((entry) => {
    const [word, known] = partToLookUp(form, filter, entry);
    if (known.has(word)) return [];
    // If the form has FIELD9, a missing FIELD8 was more likely deleted than misspelt.
    if (stemsOf(known).has(stemOf(word))) return { entry };
    const unlisted = [...known].filter((each) => !entries.has(each));
    return { entry, meant: nearest(word, unlisted) };
  });
}

function partToLookUp(form: Form, filter: NameFilter, entry: string): [string, ReadonlySet<string>] {
  const names = namesIn(form);
  if (filter !== 'signoptionrefs') return [entry, names[filter]];
  const [page, tag, ...option] = entry.split('.');
  const item = tag === undefined ? entry : `${page}.${tag}`;
  return names.signitemrefs.has(item) ? [option.join('.'), names.signoptions] : [item, names.signitemrefs];
}

/** The faults in the filters of the whole form, which `check` reports. */
export function faultsOfAllFilters(form: Form): FilterFault[] {
  const buttons = allItems(form).filter(isSignatureButton);
  return buttons.flatMap((button) => filterFaults(form, button));
}
