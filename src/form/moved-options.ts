import { memoize } from '../base/memoize.js';
import type { Source } from '../base/messages.js';
import type { Item, Option } from './model.js';
import { DerivedOptions, type OptionMap } from './option-map.js';

/**
 * The options of an item whose source text was already parsed, at another offset or in another file. Each option is
 * copied with its new span only on first access.
 */
export class MovedOptions extends DerivedOptions {
  readonly #originals: OptionMap;
  readonly #source: Source;
  readonly #shift: number;
  #moved: Option[] | undefined;

  constructor(originals: OptionMap, source: Source, shift: number) {
    super();
    this.#originals = originals;
    this.#source = source;
    this.#shift = shift;
  }

  /**
   * The shared options, whose spans may point into another file. Items with the same source text return the same map.
   */
  static originalsOf(options: OptionMap): OptionMap {
    return options instanceof MovedOptions ? options.#originals : options;
  }

  get size(): number {
    return this.#originals.size;
  }

  get(name: string): Option | undefined {
    const original = this.#originals.get(name);
    if (!original) return undefined;
    this.#moved ??= [];
    for (const option of this.#moved) if (option.name === name) return option;
    const option = this.#move(original);
    this.#moved.push(option);
    return option;
  }

  has(name: string): boolean {
    return this.#originals.has(name);
  }

  override keys(): MapIterator<string> {
    return this.#originals.keys();
  }

  protected toMap(): Map<string, Option> {
    const copy = new Map<string, Option>();
    for (const name of this.keys()) copy.set(name, this.get(name) as Option);
    return copy;
  }

  #move({ name, literal, elements, compute, attributes, start, end }: Option): Option {
    return {
      name,
      literal,
      elements: elements?.map((element) => this.#move(element)),
      compute,
      attributes,
      source: this.#source,
      start: start + this.#shift,
      end: end + this.#shift,
    };
  }
}

const NO_NAMES: readonly string[] = [];

/** Makes a function that lists the names of an item's options that pass `test`, which must not depend on spans. */
export function optionFilter(test: (option: Option) => boolean): (item: Item) => readonly string[] {
  const namesIn = (options: OptionMap): readonly string[] => {
    const names: string[] = [];
    for (const [name, option] of options) if (test(option)) names.push(name);
    return names.length > 0 ? names : NO_NAMES;
  };
  const namesInShared = memoize(namesIn);
  return ({ options }) =>
    options instanceof MovedOptions ? namesInShared(MovedOptions.originalsOf(options)) : namesIn(options);
}
