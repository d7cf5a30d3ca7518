/**
 * Caches parsed text from one file to the next. Saved instances of a form share nearly all of their text, so parts that
 * were parsed before are copied to their new positions, and only the rest is parsed. With or without the cache, `read`
 * gives an equal `Form` and the same messages.
 */

import { AdmissionCache } from '../../base/admission-cache.js';
import { cacheSizeOf, FAMILY_CACHE_SIZE, familyOf } from '../../form/family.js';
import type { Form } from '../../form/model.js';
import type { Evict } from './parse-cache.js';
import { UfdlCache } from './ufdl-cache.js';
import { XfdlCache } from './xfdl-cache.js';

/** Pass the same cache to each `read` of many files. All the calls must have the same limits. */
export class ReadCache {
  readonly xfdl = new XfdlCache();
  readonly ufdl = new UfdlCache();
  readonly #families = new AdmissionCache<Evict[]>(FAMILY_CACHE_SIZE, (evictions) => {
    for (const evict of evictions) evict();
  });

  /** Call it for each form that was read. The text is cached when a second instance of the form appears. */
  add(form: Form): void {
    this.#families.lookUp(familyOf(form), cacheSizeOf(form), () =>
      form.language === 'xfdl' ? this.xfdl.add(form.global.source) : this.ufdl.add(form),
    );
  }
}
