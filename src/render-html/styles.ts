import { BoundedCache } from '../base/cache.js';
import type { Box } from '../document.js';
import type { Color } from '../form/colors.js';
import { createHash } from '../platform/hashes.js';

/** Where a rule applies: on the exact view, on the reflowed one, or on the exact one when more contrast is asked for. */
export type Medium = 'exact' | 'reflowed' | 'contrast';

/** What one class or id declares, as CSS for each medium. */
export interface Rule extends Readonly<Record<Medium, string>> {
  readonly name: string;
}

const MAX_CACHED_CLASSES = 20_000;

/** Names classes by what they declare, so that the markup of an item does not depend on the items before it. */
export class Classes {
  readonly #rules = new BoundedCache<string, Rule>(MAX_CACHED_CLASSES);
  /** The key is a numeric hash of the position, because formatting numbers as text is slow. */
  readonly #textPlaces = new BoundedCache<number, { left: number; top: number; pitch: number; rule: Rule }>(
    MAX_CACHED_CLASSES,
  );

  ruleFor(exact: string, reflowed: string, contrast: string): Rule {
    const key = reflowed || contrast ? `${exact}|${reflowed}|${contrast}` : exact;
    const known = this.#rules.get(key);
    if (known) return known;
    const name = `s${createHash('sha256').update(key).digest('base64url').slice(0, 8)}`;
    const css = (declarations: string): string => declarations && `.${name}{${declarations}}`;
    const rule = { name, exact: css(exact), reflowed: css(reflowed), contrast: css(contrast) };
    this.#rules.set(key, rule);
    return rule;
  }

  textPlace(left: number, top: number, pitch: number): Rule {
    const key = left + 4099 * top + 1_000_003 * pitch;
    const cached = this.#textPlaces.get(key);
    if (cached?.left === left && cached.top === top && cached.pitch === pitch) return cached.rule;
    const rule = this.ruleFor(`left:${px(left)};top:${px(top)};line-height:${px(pitch)}`, '', '');
    this.#textPlaces.set(key, { left, top, pitch, rule });
    return rule;
  }
}

/**
 * The rules of one document. They hold only numbers, hex colours and names of our own, never text of the form. They are
 * rules and not `style` attributes so that the content security policy can name them all by one hash.
 */
export class Styles {
  readonly #rules: Record<Medium, string[]> = { exact: [], reflowed: [], contrast: [] };
  readonly #used = new Set<string>();
  readonly #papers = new Map<string, string>();
  readonly #sheets = new Set<string>();
  readonly #lists: Set<Rule>[] = [];

  constructor(readonly classes: Classes) {}

  /** The name of a class with these declarations. */
  classFor(exact: string, reflowed = ''): string {
    return this.use(this.classes.ruleFor(exact, reflowed, ''));
  }

  /** The name of a class for a sheet. It applies in both views, since a sheet cannot query its own container. */
  sheetClass(declarations: string, background: Color): string {
    const paper = cssColor(background);
    const shared = this.classes.ruleFor(`${declarations};--paper:${paper}`, '', '');
    this.#sheets.add(shared.exact);
    // A user's form.css.hbs may write only the rules of the two views.
    return `${shared.name} ${this.classFor(`${declarations};background:${paper}`)}`;
  }

  /** The name of a class that places a block of text within its item. */
  textPlace(left: number, top: number, pitch: number): string {
    return this.use(this.classes.textPlace(round(left), round(top), round(pitch)));
  }

  place(id: string, declarations: string): void {
    this.use({ name: id, exact: `#${id}{${declarations}}`, reflowed: '', contrast: '' });
  }

  /** Adds the rule to the document, and returns its name. */
  use(rule: Rule): string {
    for (const list of this.#lists) list.add(rule);
    if (this.#used.has(rule.name)) return rule.name;
    this.#used.add(rule.name);
    if (rule.exact) this.#rules.exact.push(rule.exact);
    if (rule.reflowed) this.#rules.reflowed.push(rule.reflowed);
    if (rule.contrast) this.#rules.contrast.push(rule.contrast);
    return rule.name;
  }

  /** Runs `work`, and adds the rules that it uses to `list`. */
  listing<T>(list: Set<Rule>, work: () => T): T {
    this.#lists.push(list);
    const result = work();
    this.#lists.pop();
    return result;
  }

  /** The name of an `@page` rule for paper of this size in points. */
  paper(width: number, height: number): string {
    const size = `${round(width)}pt ${round(height)}pt`;
    const name = this.#papers.get(size) ?? `paper${this.#papers.size}`;
    this.#papers.set(size, name);
    return name;
  }

  view(): Record<Medium | 'sheets', string> & { papers: { name: string; size: string }[] } {
    const { exact, reflowed, contrast } = this.#rules;
    return {
      sheets: [...this.#sheets].join('\n'),
      exact: exact.join('\n'),
      reflowed: reflowed.join('\n'),
      contrast: contrast.join('\n'),
      papers: [...this.#papers].map(([size, name]) => ({ name, size })),
    };
  }
}

export const round = (value: number, steps = 100): number => Math.round(value * steps) / steps;

export const px = (value: number): string => (round(value) ? `${round(value)}px` : '0');

/** The type lets any text follow the `#`, and a caller's own document may put some there. */
export const cssColor = (color: Color): Color => (/^#[0-9a-f]{6}$/i.test(color) ? color : '#000000');

export function position(box: Box, origin: Box): string {
  return `left:${px(box.x - origin.x)};top:${px(box.y - origin.y)};width:${px(box.width)};height:${px(box.height)}`;
}
