/** Caches parsed UFDL items by their exact text. */
import type { Form } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import type { Scanner } from '../expression/scanner.js';
import { parseItem, type UfdlDefinition } from '../ufdl/index.js';
import { isShareable, type SharedItem } from './parse-cache.js';

/** Matches one item. It stops at the first brace, so that no text is searched twice. */
const ITEM = /[\p{L}\p{N}_$]+\s*=\s*new\s[^{};]*\{[^{}]*\}/uy;

export class UfdlCache {
  #items: ReadonlyMap<string, SharedItem & Pick<UfdlDefinition, 'tag' | 'type'>> | undefined;

  /** Returns the item that starts at the scanner's token, if it is cached, and moves the scanner past it. */
  take(scanner: Scanner): UfdlDefinition | undefined {
    const entries = this.#items;
    if (!entries) return undefined;
    const { source } = scanner;
    const { start } = scanner.token;
    ITEM.lastIndex = start;
    const text = ITEM.exec(source.text)?.[0] ?? '';
    const item = entries.get(text);
    if (!item) return undefined;
    const [moved, end] = [new MovedOptions(item.options, source, start - item.start), start + text.length];
    scanner.resumeAt(end);
    return { tag: item.tag, type: item.type, options: [], moved, children: [], source, start, end };
  }

  /** Caches the items of the first form that it is given. */
  add({ pages }: Form): void {
    if (this.#items) return;
    const texts = pages.flatMap(({ items }) => items.map(({ source, start, end }) => source.text.slice(start, end)));
    // Skip items that include another file or end in one: their text does not describe them fully.
    const whole = texts.filter((text) => text.endsWith('}') && !text.includes('include'));
    const items = whole.flatMap((text) => {
      const { tag, type, start, options: list } = parseItem(text);
      const options = new Map(list.map((option) => [option.name, option]));
      return isShareable(options, list.length) ? [[text, { tag, type, start, options }] as const] : [];
    });
    this.#items = new Map(items);
  }
}
