/**
 * Caches parsed text from one file to the next. Saved instances of a form share nearly all of their text, so parts that
 * were parsed before are copied to their new positions, and only the rest is parsed. With or without the cache, `read`
 * gives an equal `Form` and the same messages.
 */

import { FormError, type Source } from '../../base/messages.js';
import { FamilyCache } from '../../form/family.js';
import { UfdlCache } from './ufdl-cache.js';
import { XfdlCache } from './xfdl-cache.js';

/** Pass the same cache to each `read` of many files. All the calls must have the same limits. */
export class ReadCache {
  /** Set it where the next file is known to be followed by more instances of its form. */
  moreFollow = false;
  readonly #xfdl = new FamilyCache<XfdlCache>();
  readonly #ufdl = new FamilyCache<UfdlCache>();

  xfdl(source: Source): XfdlCache | undefined {
    try {
      return this.#xfdl.get(source, this.moreFollow, () => new XfdlCache(source));
    } catch (error) {
      // Reading without the cache reports the fault.
      if (error instanceof FormError) return undefined;
      throw error;
    }
  }

  ufdl(source: Source): UfdlCache | undefined {
    return this.#ufdl.get(source, this.moreFollow, () => new UfdlCache());
  }
}
