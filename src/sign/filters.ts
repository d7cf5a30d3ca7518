import { type Form, GLOBAL, type Item, type Setting } from '../form/model.js';
import { hasCompute, listOf, optionText, textOf } from '../form/options.js';
import { findPage } from '../form/references.js';
import { prefixOf, xmlDocumentOf } from '../read/index.js';
import { signsResults } from './sign-format.js';

/** The options of a signature button that say what it signs. */
export const FILTER_OPTIONS = [
  'signpagerefs',
  'signnamespaces',
  'signitems',
  'signgroups',
  'signdatagroups',
  'signitemrefs',
  'signoptions',
  'signoptionrefs',
  'signinstance',
] as const;
export type FilterName = (typeof FILTER_OPTIONS)[number];

/** What the filters need to know of an item. */
export interface FilteredItem {
  readonly page: string;
  readonly tag: string;
  readonly type: string;
  readonly writtenType?: string;
  readonly start: number;
  readonly options: ReadonlyMap<string, Setting>;
}

interface Filter {
  readonly keeps: boolean;
  readonly names: ReadonlySet<string>;
}

/** Whether the filter is a `keep` or an `omit`; undefined for an absent or empty one, and for any other word. */
export function modeOf(filter: Setting | undefined): 'keep' | 'omit' | undefined {
  const word = listOf(filter)[0]?.toLowerCase();
  return word === 'keep' || word === 'omit' ? word : undefined;
}

/** Whether the filter keeps these names. Undefined when it lists none of them. */
function verdictIfListed(filter: Filter | undefined, ...names: string[]): boolean | undefined {
  return names.some((name) => filter?.names.has(name)) ? filter?.keeps : undefined;
}

/** Whether the filter keeps a name that it does not list. */
function verdictIfUnlisted(filter: Filter | undefined): boolean | undefined {
  return filter && !filter.keeps;
}

function passes(filter: Filter | undefined, name: string): boolean {
  return verdictIfListed(filter, name) ?? verdictIfUnlisted(filter) ?? true;
}

/**
 * What one signature covers. The narrowest filter that names a thing decides; where none names it, the broadest
 * filter that applies to it does. These rules are part of the signed text's version: see docs/guides/signatures.md.
 */
export class Coverage {
  /** References are relative to the page of the button, which the signature names. */
  readonly homePage: string;
  /** False under `cval="off"`: a compute is signed, but not its result. */
  readonly signsResults: boolean;
  readonly #form: Form;
  readonly #signature: Item;
  readonly #filters = new Map<FilterName, Filter>();
  readonly #signedPages = new Map<string, boolean>();

  constructor(form: Form, signature: Item) {
    this.#form = form;
    this.#signature = signature;
    this.signsResults = signsResults(optionText(signature, 'signformat'));
    const button = optionText(signature, 'signature').trim().split('.');
    this.homePage = (button.length > 1 && button[0]) || signature.page;
    for (const name of FILTER_OPTIONS) {
      const option = signature.options.get(name);
      const mode = modeOf(option);
      const names = listOf(option)
        .slice(1)
        .map((entry) => qualify(name, entry, this.homePage));
      if (mode) this.#filters.set(name, { keeps: mode === 'keep', names: new Set(names) });
    }
  }

  /** Whether this is the signature's own item, and no other with its tag. */
  isOwn({ page, tag, type, start }: FilteredItem): boolean {
    const own = this.#signature;
    return start === own.start && tag === own.tag && page === own.page && type === own.type;
  }

  /** Whether the item is signed as such. Single options can be signed without it. */
  item(item: FilteredItem): boolean {
    if (this.isOwn(item)) return true;
    const filters = this.#filters;
    const byReference = verdictIfListed(filters.get('signitemrefs'), `${item.page}.${item.tag}`);
    if (byReference !== undefined) return byReference;
    if (this.#onlyListsOptions) return false;
    if (item.page === GLOBAL) return true;
    if (item.type === GLOBAL && this.#form.language === 'ufdl' && this.#signsItemOn(item.page)) return true;
    if (!passes(filters.get('signpagerefs'), item.page)) return false;

    const byGroup = this.#groupsOf(item).map(([filter, names]) => ({
      filter,
      word: verdictIfListed(filter, ...names),
    }));
    if (byGroup.some(({ word }) => word !== undefined)) return byGroup.some(({ word }) => word);
    const byType = verdictIfListed(filters.get('signitems'), item.writtenType ?? item.type);
    if (byType !== undefined) return byType;
    if (!this.namespace(item.writtenType ?? item.type)) return false;
    return (
      verdictIfUnlisted(filters.get('signitems') ?? byGroup[0]?.filter) ??
      (filters.has('signpagerefs') || (verdictIfUnlisted(filters.get('signitemrefs')) ?? true))
    );
  }

  /** Also answers for an option that is absent: adding a covered option breaks the signature too. */
  option(item: FilteredItem, name: string, itemIsSigned = this.item(item)): boolean {
    if (this.isOwn(item)) return name !== 'mimedata';
    const byReference = verdictIfListed(this.#filters.get('signoptionrefs'), `${item.page}.${item.tag}.${name}`);
    if (byReference !== undefined) return byReference;
    const types = this.#filters.get('signoptions');
    return (
      itemIsSigned && (verdictIfListed(types, name) ?? (this.namespace(name) && (verdictIfUnlisted(types) ?? true)))
    );
  }

  /** Whether what the option holds is signed, and not just how it is computed. */
  result(item: Item, name: string): boolean {
    const option = item.options.get(name);
    return this.option(item, name) && (this.signsResults || !option || !hasCompute(option));
  }

  /** Whether the namespace filter lets a name through. XFDL's own names always pass, since they are what is printed. */
  namespace(name: string): boolean {
    const filter = this.#filters.get('signnamespaces');
    const source = this.#form.sources[0];
    if (!filter || !source || this.#form.language !== 'xfdl') return true;
    const uri = xmlDocumentOf(source).namespaces.get(prefixOf(name));
    return uri === undefined || passes(filter, uri);
  }

  page(tag: string): boolean {
    return passes(this.#filters.get('signpagerefs'), tag);
  }

  get #onlyListsOptions(): boolean {
    return this.#filters.size === 1 && this.#filters.get('signoptionrefs')?.keeps === true;
  }

  #signsItemOn(page: string): boolean {
    const signs = this.#signedPages.get(page) ?? findPage(this.#form, page)?.items.some((item) => this.item(item));
    this.#signedPages.set(page, signs ?? false);
    return signs ?? false;
  }

  /** The group filters that apply to the item, each with the item's groups of that kind. */
  #groupsOf(item: FilteredItem): [Filter, string[]][] {
    const found: [Filter, string[]][] = [];
    for (const option of ['group', 'datagroup'] as const) {
      const filter = this.#filters.get(`sign${option}s`);
      const setting = filter && item.options.get(option);
      if (!filter || textOf(setting).trim() === '') continue;
      const names = listOf(setting).filter(Boolean);
      found.push([filter, names.map((name) => qualify(`sign${option}s`, name, item.page))]);
    }
    return found;
  }
}

/** An entry with its page, and without XFDL's prefix. */
export function qualify(filter: FilterName, written: string, page: string): string {
  const entry = written.replace(/(^|\.)xfdl:/, '$1');
  const parts = entry.split('.').length;
  if (filter === 'signitemrefs' || filter === 'signgroups' || filter === 'signdatagroups') {
    return parts === 1 ? `${page}.${entry}` : entry;
  }
  if (filter === 'signoptionrefs') return parts === 2 ? `${page}.${entry}` : entry;
  return filter === 'signpagerefs' ? entry.replace(/\.global$/, '') : entry;
}
