import type { Option } from './model.js';
import { MovedOptions } from './moved-options.js';
import { copyOf, DerivedOptions, type OptionMap } from './option-map.js';

/** A view of an item's options with a new `value`. It avoids copying the map for each filled item of each record. */
export class OptionsWithValue extends DerivedOptions {
  readonly #others: OptionMap;
  readonly #value: Option;

  constructor(options: OptionMap, value: Option) {
    super();
    this.#others = OptionsWithValue.basisOf(options);
    this.#value = value;
  }

  /** True when both share all options except `value`, ignoring spans. Equal but unshared options give false. */
  static shareOthers(a: OptionMap, b: OptionMap): boolean {
    const [one, other] = [OptionsWithValue.basisOf(a), OptionsWithValue.basisOf(b)];
    return MovedOptions.originalsOf(one) === MovedOptions.originalsOf(other);
  }

  /** The options as they were before `value` was replaced. */
  static basisOf(options: OptionMap): OptionMap {
    return options instanceof OptionsWithValue ? options.#others : options;
  }

  get size(): number {
    return this.#others.size + (this.#others.has('value') ? 0 : 1);
  }

  get(name: string): Option | undefined {
    return name === 'value' ? this.#value : this.#others.get(name);
  }

  has(name: string): boolean {
    return name === 'value' || this.#others.has(name);
  }

  protected toMap(): Map<string, Option> {
    return copyOf(this.#others).set('value', this.#value);
  }
}
