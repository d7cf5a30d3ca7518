import { LRUCache } from 'lru-cache';
import { isCaching } from './cache.js';

/** How many lookups count as recent. */
const WINDOW = 200;

interface Entry<Value> {
  readonly value: Value;
  lastLookup: number;
}

/**
 * A cache of limited total size for values that are expensive to create, with two admission rules:
 *
 * - A key is admitted only when it was looked up recently too, so that keys that occur once cost nothing.
 * - An entry is evicted only when it has not been used recently and a new one needs the space. Otherwise, with more keys
 *   in rotation than fit, each would be evicted before its next use.
 */
export class AdmissionCache<Value> {
  readonly #entries: LRUCache<string, Entry<Value>>;
  /** The keys of the recent lookups, as a ring buffer. */
  readonly #recentKeys: string[] = [];
  #lookups = 0;

  constructor(maxSize: number, onEvict?: (value: Value) => void) {
    this.#entries = new LRUCache({ maxSize, dispose: ({ value }) => onEvict?.(value) });
  }

  /** Returns undefined, without calling `create`, if the key is neither cached nor admitted. */
  lookUp(key: string, size: number, create: () => Value): Value | undefined {
    if (!isCaching()) return undefined;
    this.#lookups++;
    const entry = this.#entries.get(key) ?? this.#admit(key, size, create);
    this.#recentKeys[this.#lookups % WINDOW] = key;
    if (entry) entry.lastLookup = this.#lookups;
    return entry?.value;
  }

  delete(key: string): void {
    this.#entries.delete(key);
  }

  #admit(key: string, size: number, create: () => Value): Entry<Value> | undefined {
    if (!this.#recentKeys.includes(key)) return undefined;
    const entries = this.#entries;
    while (entries.calculatedSize + size > entries.maxSize) {
      const [oldest] = entries.rvalues();
      if (!oldest || this.#lookups - oldest.lastLookup < WINDOW) return undefined;
      entries.pop();
    }
    const entry = { value: create(), lastLookup: this.#lookups };
    entries.set(key, entry, { size });
    return entry;
  }
}
