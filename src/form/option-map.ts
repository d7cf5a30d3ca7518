import type { Item, Option } from './model.js';

export type OptionMap = Item['options'];

/** Several times faster than `new Map(options)`. */
export function copyOf(options: OptionMap): Map<string, Option> {
  const copy = new Map<string, Option>();
  for (const [name, option] of options) copy.set(name, option);
  return copy;
}

/** A read-only view of another item's options. A real map is built only for iteration. */
export abstract class DerivedOptions implements OptionMap {
  abstract readonly size: number;
  abstract get(name: string): Option | undefined;
  abstract has(name: string): boolean;
  protected abstract toMap(): Map<string, Option>;

  forEach(visit: (option: Option, name: string, options: OptionMap) => void): void {
    for (const [name, option] of this) visit(option, name, this);
  }

  keys(): MapIterator<string> {
    return this.toMap().keys();
  }

  values(): MapIterator<Option> {
    return this.toMap().values();
  }

  entries(): MapIterator<[string, Option]> {
    return this.toMap().entries();
  }

  [Symbol.iterator](): MapIterator<[string, Option]> {
    return this.entries();
  }
}
