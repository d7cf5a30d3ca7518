import type { Item, Option } from '../../form/model.js';

/** The options of an item, and where that item started. */
export type SharedItem = Pick<Item, 'options' | 'start'>;

const MAX_OPTIONS = 200;

/** Whether an item's options can be cached: all were parsed, none is repeated, and a linear search of them is cheap. */
export function isShareable(options: Item['options'], written: number): boolean {
  const isFaulty = ({ isUnparsed, elements }: Option): boolean => isUnparsed || (elements?.some(isFaulty) ?? false);
  return options.size === written && written <= MAX_OPTIONS && ![...options.values()].some(isFaulty);
}

/** Removes the entries that one call of `add` made. */
export type Evict = () => void;

/** Maps source text to what it was parsed to. The `dialect` is a second key, for all else that parsing depends on. */
export class ParseCache<Value> {
  readonly #dialects = new Map<string, Map<string, Value>>();
  readonly #batches = new Set<readonly [dialect: string, pairs: readonly (readonly [string, Value])[]]>();

  get isEmpty(): boolean {
    return this.#dialects.size === 0;
  }

  in(dialect: string): ReadonlyMap<string, Value> | undefined {
    return this.#dialects.get(dialect);
  }

  add(dialect: string, pairs: readonly (readonly [string, Value])[]): Evict {
    const batch = [dialect, [...new Map(pairs)]] as const;
    this.#batches.add(batch);
    this.#index(...batch);
    return () => {
      // Rebuild the map from the other forms: they may share keys with this one, and a key that is a slice of this file
      // would keep the whole file in memory.
      this.#batches.delete(batch);
      this.#dialects.delete(dialect);
      for (const other of this.#batches) if (other[0] === dialect) this.#index(...other);
    };
  }

  #index(dialect: string, pairs: readonly (readonly [string, Value])[]): void {
    const entries = this.#dialects.get(dialect) ?? new Map();
    this.#dialects.set(dialect, entries);
    for (const [text, value] of pairs) entries.set(text, value);
  }
}

/** Copies a string. In V8 a slice keeps its whole parent string in memory, and a copy does not. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}
