/** A family is a form together with its saved instances, which share nearly all of its text. */
import { BoundedCache } from '../base/cache.js';
import { memoize } from '../base/memoize.js';
import type { Source } from '../base/messages.js';
import { hash } from '../platform/hashes.js';

/** The forms of one publisher often begin with the same toolbar, so fewer tags would not tell them apart. */
const TAGS_SAMPLED = 100;
/** Finds where an item's tag is in XFDL, and in UFDL. */
const [XFDL_TAG, UFDL_TAG] = [/ sid=["']([^"'<>]{0,200})/g, /\n[ \t]*(\w{1,200})[ \t]*=[ \t]*new[ \t]+(\w+)/g];
/** Left out, since viewers add such items when a user signs or encloses a file. */
const ADDED_TYPE = /(^|[<:])(data|signature)$/;

/**
 * Guesses the family from the first tags in a form's text. Different forms may get the same key, so whatever is cached
 * under it must still be compared before it is used. `isFinal` says that more of the text would not change the key.
 */
export function familyIn(text: string): { key: string; isFinal: boolean } {
  const tags: string[] = [];
  for (const { 1: tag = '', 2: type, index } of text.matchAll(/^\W*</.test(text) ? XFDL_TAG : UFDL_TAG)) {
    if (tags.length === TAGS_SAMPLED) return { key: hash('sha1', tags.join(' '), 'base64'), isFinal: true };
    if (!ADDED_TYPE.test(type ?? text.slice(Math.max(0, index - 10), index))) tags.push(tag);
  }
  return { key: hash('sha1', tags.join(' '), 'base64'), isFinal: false };
}

const familyOf = memoize(({ text }: Source) => familyIn(text).key);

/** The limit of a `FamilyCache`, in the units of `cacheSizeOf`. A unit takes about ten bytes over all stages. */
export const FAMILY_CACHE_SIZE = 4_500_000;

/** The length of the form's text, plus a fixed overhead. A larger form has the cache to itself. */
export const cacheSizeOf = ({ text }: Source): number => Math.min(text.length + 25_000, FAMILY_CACHE_SIZE);

/** Holds a value for each of the latest families. */
export class FamilyCache<Value> {
  #entries = new BoundedCache<string, { value?: Value }>(FAMILY_CACHE_SIZE);

  /** A value only pays from its second use, so a new family gets none unless more of its instances are known to follow. */
  get(source: Source, moreFollow: boolean, create: () => Value): Value | undefined {
    const family = familyOf(source);
    const known = this.#entries.get(family);
    // Instances come in runs, so the earlier families are done with, and would only slow down garbage collection.
    if (moreFollow && !known) this.#entries = new BoundedCache(FAMILY_CACHE_SIZE);
    const entry = known ?? this.#entries.set(family, {}, cacheSizeOf(source));
    if (known || (moreFollow && this.#entries.get(family))) entry.value ??= create();
    return entry.value;
  }
}
