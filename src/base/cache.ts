/**
 * There are three kinds of cache:
 *
 * - same object: `memoize` (memoize.ts), whose key is an object's identity
 * - same text: `BoundedCache` (this file), whose key is a string or a number
 * - undo: `UndoLog` (evaluate/undo-log.ts), which returns an evaluated form to its state before a record
 *
 * No cache may change the output. `setCaching(false)` turns them all off, so that tests can check this.
 */

import { LRUCache } from 'lru-cache';
import { isCaching } from './cache-switch.js';

export { isCaching, setCaching } from './cache-switch.js';

/** Holds entries up to a total size of `capacity`, and evicts the least recently used. It stores nothing while caching is off. */
export class BoundedCache<Key extends string | number, Value> {
  /** Values are wrapped because lru-cache cannot store `undefined`. */
  readonly #entries: LRUCache<Key, { readonly value: Value }>;

  constructor(capacity: number) {
    // With `max` instead of `maxSize`, lru-cache would allocate room for every entry at once.
    this.#entries = new LRUCache({ maxSize: capacity });
  }

  get(key: Key): Value | undefined {
    return isCaching() ? this.#entries.get(key)?.value : undefined;
  }

  set(key: Key, value: Value, size = 1): Value {
    if (isCaching()) this.#entries.set(key, { value }, { size });
    return value;
  }

  /** Nothing is stored if `create` throws. */
  getOrCreate(key: Key, create: () => Value): Value {
    const entry = isCaching() ? this.#entries.get(key) : undefined;
    return entry ? entry.value : this.set(key, create());
  }
}

/** A small cache for values that have no key, and are found by comparing them one by one. */
export class SearchedCache<Value extends object> {
  readonly #entries: LRUCache<Value, Value>;

  constructor(capacity: number) {
    this.#entries = new LRUCache({ max: capacity });
  }

  /** Tries the most recently used first. */
  find(matches: (value: Value) => boolean): Value | undefined {
    return isCaching() ? this.#entries.find(matches) : undefined;
  }

  add(value: Value): Value {
    if (isCaching()) this.#entries.set(value, value);
    return value;
  }

  evict(matches: (value: Value) => boolean): void {
    for (const value of [...this.#entries.values()]) if (matches(value)) this.#entries.delete(value);
  }
}
