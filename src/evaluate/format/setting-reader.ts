import type { Setting } from '../../form/model.js';
import { changesNoPrint } from '../../form/option-table.js';
import { elementOf, textOf } from '../../form/options.js';

/** Reads the elements of a setting by name, and tracks which were never read. */
export class SettingReader {
  readonly #taken = new Set<Setting>();
  /** The parents that `take` has been called on. */
  readonly #opened = new Set<Setting>();

  take(parent: Setting | undefined, name: string): Setting | undefined {
    const element = elementOf(parent, name);
    if (parent) this.#opened.add(parent);
    if (element) this.#taken.add(element);
    return element;
  }

  /** The path of each non-empty element that was not taken, except those that `isHarmless` accepts. */
  unread(setting: Setting, path: string, isHarmless: (element: Setting) => boolean): string[] {
    if (!this.#opened.has(setting)) return [];
    if (!setting.elements) return setting.literal.trim() === '' ? [] : [`this form of ${path}`];
    return setting.elements.flatMap((element, index) => {
      const inner = element.name === '' ? `${path}[${index}]` : `${path}.${element.name}`;
      if (this.#taken.has(element)) return this.unread(element, inner, isHarmless);
      return changesNoPrint(element.name) || isHarmless(element) || !/[^\s,]/.test(textOf(element)) ? [] : inner;
    });
  }
}
