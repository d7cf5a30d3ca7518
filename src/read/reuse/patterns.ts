/** What is kept of the XML of a form, and how it is put into the tree of another file. */

import { interned } from '../../base/memoize.js';
import { GLOBAL, type Item, type Option } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import type { Element, XmlParser, XmlTree } from '../xfdl/xml.js';
import { isShareable, type SharedItem } from './known-texts.js';

type Declaration = readonly [prefix: string, namespace: string];

/** An element as the parser gave it, with its place in the text that it was learned from. */
export interface Pattern extends Pick<Element, 'name' | 'literal' | 'attributes' | 'start' | 'end'> {
  /** How many elements lie around it. */
  readonly depth: number;
  readonly computeText: string | undefined;
  elements: readonly Pattern[] | undefined;
  declarations: readonly Declaration[] | undefined;
  /** For an item of a page: what reading made of its elements, in their place. */
  item: (SharedItem & { readonly computes: ComputeSyntax }) | undefined;
  /** The element after it, which is likely to follow it again. */
  next: Pattern | undefined;
}

/** The prefixes under which a form's computes were parsed, and all their text. */
export interface ComputeSyntax {
  readonly prefixes: ReadonlySet<string>;
  readonly text: string;
}

export function patternOf(element: Element, computes: XmlTree['computes'], depth = 0): Pattern {
  const { name, literal, attributes, start, end } = element;
  const elements = element.elements?.map((child) => patternOf(child, computes, depth + 1));
  for (const [at, child] of elements?.entries() ?? []) child.next = elements?.[at + 1];
  const declared = Object.entries(attributes ?? {}).filter(([attribute]) => attribute.startsWith('xmlns:'));
  return {
    name: interned(name),
    literal,
    attributes: attributes?.sid === undefined ? attributes : { ...attributes, sid: interned(attributes.sid) },
    start,
    end,
    depth,
    computeText: computes.get(element),
    elements,
    declarations: declared.length > 0 ? declared.map(([attribute, uri]) => [attribute.slice(6), uri]) : undefined,
    item: undefined,
    next: undefined,
  };
}

type Compactor = (option: Option) => Option;

/** Makes copies that take less room: equal texts are one string, and no array has spare capacity. */
export function compactor(): Compactor {
  const texts = new Map<string, string>();
  const once = (text: string): string => {
    if (!texts.has(text)) texts.set(text, interned(text));
    return texts.get(text) as string;
  };
  const compact: Compactor = (option) => ({
    ...option,
    name: once(option.name),
    literal: once(option.literal),
    elements: option.elements?.map(compact),
  });
  return compact;
}

/** Puts the item that was made of a pattern in the place of its elements, if it would be an item on any page. */
export function shareItem(pattern: Pattern, item: Item, computes: ComputeSyntax, compact: Compactor): void {
  if (!pattern.attributes?.sid || pattern.name === GLOBAL || pattern.computeText !== undefined) return;
  if (!isShareable(item.options, pattern.elements?.length ?? 0)) return;
  const declarationsIn = ({ declarations = [], elements = [] }: Pattern): Declaration[] => [
    ...declarations,
    ...elements.flatMap(declarationsIn),
  ];
  pattern.declarations = declarationsIn(pattern);
  pattern.elements = undefined;
  const options = new Map([...item.options.values()].map(compact).map((option) => [option.name, option]));
  pattern.item = { options, start: item.start, computes };
}

/** Tells the parser what it would have noted on its way, in the same order, and `syntaxes` what the items rely on. */
export function copyOf(pattern: Pattern, shift: number, parser: XmlParser, syntaxes: Set<ComputeSyntax>): Element {
  const { elements, computeText, declarations, item } = pattern;
  const element: Element = {
    name: pattern.name,
    literal: pattern.literal,
    elements: undefined,
    compute: undefined,
    attributes: pattern.attributes,
    source: parser.source,
    start: pattern.start + shift,
    end: pattern.end + shift,
  };
  if (declarations) for (const [prefix, namespace] of declarations) parser.declare(prefix, namespace);
  if (computeText !== undefined) parser.computes.set(element, computeText);
  if (elements) element.elements = elements.map((child) => copyOf(child, shift, parser, syntaxes));
  if (item) {
    element.moved = new MovedOptions(item.options, parser.source, element.start - item.start);
    syntaxes.add(item.computes);
  }
  return element;
}

/** Whether the computes would parse alike under other prefixes. */
export function parsesAlike({ prefixes, text }: ComputeSyntax, others: ReadonlySet<string>): boolean {
  const differs = (prefix: string): boolean => prefixes.has(prefix) !== others.has(prefix);
  return ![...prefixes, ...others].some((prefix) => differs(prefix) && text.includes(`${prefix}:`));
}
