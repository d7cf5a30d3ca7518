import { BoundedCache } from '../base/cache.js';
import type { Box } from '../document.js';
import type { Color } from '../form/colors.js';
import { sameElements } from '../layout/index.js';
import { createHash } from '../platform/hashes.js';

/** Where a rule applies: on the exact view, on the reflowed one, or on the exact one when more contrast is asked for. */
export type Medium = 'exact' | 'reflowed' | 'contrast';

/** What one class or id declares, as CSS for each medium. */
export interface Rule extends Readonly<Record<Medium, string>> {
  readonly name: string;
}

/** Rules in the order of their use. A set stands for its members. */
type UsedRules = readonly (Rule | ReadonlySet<Rule>)[];

/** The CSS of some rules for each medium, and their names. */
interface JoinedRules extends Readonly<Record<Medium, string>> {
  readonly names: ReadonlySet<string>;
}

/** Each rule is written once, and not at all if `written` names it. */
function joinRules(used: UsedRules, written?: ReadonlySet<string>): JoinedRules {
  const names = new Set<string>();
  const [exact, reflowed, contrast]: [string[], string[], string[]] = [[], [], []];
  const add = (rule: Rule): void => {
    if (names.has(rule.name) || written?.has(rule.name)) return;
    names.add(rule.name);
    if (rule.exact) exact.push(rule.exact);
    if (rule.reflowed) reflowed.push(rule.reflowed);
    if (rule.contrast) contrast.push(rule.contrast);
  };
  for (const each of used) {
    if ('name' in each) add(each);
    else each.forEach(add);
  }
  return { names, exact: exact.join('\n'), reflowed: reflowed.join('\n'), contrast: contrast.join('\n') };
}

const MAX_CACHED_CLASSES = 20_000;

/** Names classes by what they declare, so that the markup of an item does not depend on the items before it. */
export class Classes {
  readonly #rules = new BoundedCache<string, Rule>(MAX_CACHED_CLASSES);
  /** The key is a numeric hash of the position, because formatting numbers as text is slow. */
  readonly #textPlaces = new BoundedCache<number, { left: number; top: number; pitch: number; rule: Rule }>(
    MAX_CACHED_CLASSES,
  );

  #last: { used: UsedRules; joined: JoinedRules } | undefined;

  /** Cached `joinRules`, for the last document. */
  joined(used: UsedRules): JoinedRules {
    if (!this.#last || !sameElements(used, this.#last.used)) this.#last = { used, joined: joinRules(used) };
    return this.#last.joined;
  }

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
  readonly #ofForm: UsedRules[number][] = [];
  /** These come last, so that the rules before them are the same in most records. */
  readonly #ofValues: UsedRules[number][] = [];
  #used = this.#ofForm;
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
    this.#used.push(rule);
    return rule.name;
  }

  /** Adds rules from `listing`, which must not change afterwards. */
  useAll(rules: ReadonlySet<Rule>): void {
    for (const list of this.#lists) for (const rule of rules) list.add(rule);
    this.#used.push(rules);
  }

  /** Runs `work`, whose rules depend on the values of fields. */
  forValues(work: () => void): void {
    this.#used = this.#ofValues;
    work();
    this.#used = this.#ofForm;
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

  /** `short` may replace the longest text with a placeholder. */
  view(
    short: (text: string) => string,
  ): Record<Medium | 'sheets', string> & { papers: { name: string; size: string }[] } {
    const form = this.classes.joined(this.#ofForm);
    const values = joinRules(this.#ofValues, form.names);
    const lines = (first: string, second: string): string => (first && second ? `${first}\n${second}` : first + second);
    return {
      sheets: [...this.#sheets].join('\n'),
      exact: lines(short(form.exact), values.exact),
      reflowed: lines(form.reflowed, values.reflowed),
      contrast: lines(form.contrast, values.contrast),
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
