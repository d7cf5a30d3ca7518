/**
 * Forms often take a value in one item and print it in another. Equal text is no proof of that, as two amounts may be
 * equal by chance: a compute, a binding or a `set` must link the two items, and the other must show the value.
 */

import { memoize } from '../base/memoize.js';
import { Links, type Origin } from '../evaluate/index.js';
import type { Item, SettledForm } from '../form/model.js';
import { isSwitch, isWriteOnly, optionText } from '../form/options.js';
import { expectedTextOf, lettersOf } from './values.js';

const WORD_CHARACTER = /[\p{L}\p{N}]/u;
/** Separators between the parts of a value, which need not be printed. A leading sign is part of the value. */
const SEPARATORS = /^(?:(?![-+\u2212]\d)[^\p{L}\p{N}])*/u;
const INNER_SEPARATORS = /^[^\p{L}\p{N}]*/u;

/**
 * The text of a check or radio that is on. It cannot equal another text, since those have their line feeds replaced.
 */
const MARK = '\n';

/** The value as it is shown and as it is stored. A write-only value has no text, so it never matches. */
function textsOf(item: Item, form: SettledForm): string[] {
  if (isWriteOnly(item)) return [];
  if (isSwitch(item)) return [MARK];
  const texts = [expectedTextOf(form, item), optionText(item, 'value')].map((text) => text.replace(/\s+/g, ' ').trim());
  return [...new Set(texts)].filter((text) => text !== '');
}

type ItemsByText = ReadonlyMap<string, readonly Item[]>;

function itemsByText(items: readonly Item[], form: SettledForm): ItemsByText {
  const found = new Map<string, Item[]>();
  for (const item of items)
    for (const text of textsOf(item, form)) if (!found.get(text)?.push(item)) found.set(text, [item]);
  return found;
}

/** Most records change no label, and hand on the same array. */
const labelsByText = memoize(itemsByText);

/** The items of the printed pages that may show a copy. */
export interface Candidates {
  readonly values: readonly Item[];
  /** Page by page. */
  readonly labels: readonly (readonly Item[])[];
}

/** Finds the copies of values in one settled form. */
export class Copies {
  readonly #form: SettledForm;
  readonly #links: Links;
  readonly #isReadable: (item: Item) => boolean;
  readonly #originsOf = memoize((item: Item) => this.#links.originsOf(item));
  readonly #holders: readonly ItemsByText[];

  /** `isReadable` is called only for the candidates that show a copy. */
  constructor(form: SettledForm, { values, labels }: Candidates, isReadable: (item: Item) => boolean) {
    this.#form = form;
    this.#links = new Links(form);
    this.#isReadable = isReadable;
    this.#holders = [itemsByText(values, form), ...labels.map((items) => labelsByText(items, form))];
  }

  /** Whether the whole value can be read in one other item, which `accepts` may narrow down. */
  hasCopy(item: Item, accepts: (copy: Item) => boolean = () => true): boolean {
    const texts = textsOf(item, this.#form);
    const isCopy = (other: Item, isLinked: () => boolean): boolean =>
      other !== item && accepts(other) && isLinked() && this.#isReadable(other);
    const same = texts.flatMap((text) => this.#holders.flatMap((holders) => holders.get(text) ?? []));
    if (same.some((other) => isCopy(other, () => this.#areLinked(item, other)))) return true;
    return this.#holdersOf((shown) => texts.some((text) => shown !== text && holdsWords(shown, text))).some(([other]) =>
      isCopy(other, () => this.#flowsInto(item, other)),
    );
  }

  /** Whether items computed from the value together show all of it, such as the day, month and year of a date. */
  isShownInParts(item: Item): boolean {
    return textsOf(item, this.#form).some((whole) => {
      const parts = this.#holdersOf((shown) => shown !== whole && whole.includes(shown))
        .filter(([other]) => this.#flowsInto(item, other) && this.#isReadable(other))
        .map(([, part]) => part);
      return isMadeOf(whole, parts);
    });
  }

  /** Each candidate once, with the first of its texts that fits. */
  #holdersOf(fits: (text: string) => boolean): [Item, string][] {
    const found = new Map<Item, string>();
    for (const holders of this.#holders) {
      holders.forEach((items, text) => {
        if (text !== MARK && fits(text)) for (const item of items) if (!found.has(item)) found.set(item, text);
      });
    }
    return [...found];
  }

  #flowsInto(item: Item, other: Item): boolean {
    const [value, origins] = [this.#links.valueOf(item), this.#originsOf(other)];
    // An item that is bound to XForms data stands for that data.
    const isData = (source: Origin): boolean => !('item' in source) && origins.has(source);
    return origins.has(value) || this.#links.sourcesOf(value).some(isData);
  }

  /** True if one is computed from the other, both from a third with the same text, or both from the same sources. */
  #areLinked(a: Item, b: Item): boolean {
    const links = this.#links;
    // The commonest link is the cheapest to find.
    if (links.reads(a, b) || links.reads(b, a) || this.#flowsInto(a, b) || this.#flowsInto(b, a)) return true;
    const [text, ofB] = [lettersOf(optionText(a, 'value')), this.#originsOf(b)];
    for (const origin of this.#originsOf(a))
      if (ofB.has(origin) && lettersOf(links.textAt(origin)) === text) return true;
    const sourcesOf = (item: Item) => new Set(links.sourcesOf(links.valueOf(item)));
    const [these, those] = [sourcesOf(a), sourcesOf(b)];
    return these.size > 0 && these.size === those.size && [...these].every((source) => those.has(source));
  }
}

/** Whether the text holds these words, and not just as the inside of a longer word or number. */
function holdsWords(text: string, words: string): boolean {
  for (let at = text.indexOf(words); at >= 0; at = text.indexOf(words, at + 1)) {
    const [before, after] = [text.slice(Math.max(0, at - 2), at), text.slice(at + words.length, at + words.length + 2)];
    const joins = (edge: string, next: string) => WORD_CHARACTER.test(edge) && WORD_CHARACTER.test(next);
    const isInNumber = (/^\d/.test(words) && /\d[.,]$/.test(before)) || (/\d$/.test(words) && /^[.,]\d/.test(after));
    if (!isInNumber && !joins(words.charAt(0), before.slice(-1)) && !joins(words.slice(-1), after.charAt(0)))
      return true;
  }
  return false;
}

/** Whether the parts, each used once, make up the whole. Separators may be missing, since the form prints its own. */
function isMadeOf(whole: string, parts: readonly string[]): boolean {
  const unused = parts.toSorted((a, b) => b.length - a.length);
  for (let rest = whole; rest !== ''; ) {
    const at = unused.findIndex((part) => rest.startsWith(part));
    const separator = (rest === whole ? SEPARATORS : INNER_SEPARATORS).exec(rest)?.[0] ?? '';
    if (at < 0 && separator === '') return false;
    rest = rest.slice(at < 0 ? 1 : unused.splice(at, 1)[0]?.length);
  }
  return parts.length - unused.length > 1;
}
