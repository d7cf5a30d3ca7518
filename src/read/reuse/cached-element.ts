/** The form in which XML elements are cached, and how they are copied into the tree of another file. */

import { interned } from '../../base/memoize.js';
import { GLOBAL, type Item, type Option } from '../../form/model.js';
import { MovedOptions } from '../../form/moved-options.js';
import type { Element, XmlParser, XmlTree } from '../xfdl/xml.js';
import { isShareable, type SharedItem } from './parse-cache.js';

type Declaration = readonly [prefix: string, namespace: string];

/** A parsed element, with its position in the file that it came from. */
export interface CachedElement extends Pick<Element, 'name' | 'literal' | 'attributes' | 'start' | 'end'> {
  /** The number of its ancestors. */
  readonly depth: number;
  readonly computeText: string | undefined;
  elements: readonly CachedElement[] | undefined;
  declarations: readonly Declaration[] | undefined;
  /** For an item of a page: its options as they were read. They replace `elements`. */
  item: (SharedItem & { readonly computes: ComputeSyntax }) | undefined;
  /** Its next sibling, which is tried first because it is likely to follow in other files too. */
  next: CachedElement | undefined;
}

/** The namespace prefixes with which a form's computes were parsed, and the text of all those computes. */
export interface ComputeSyntax {
  readonly prefixes: ReadonlySet<string>;
  readonly text: string;
}

/** `once` interns a string. */
export function toCachedElement(
  element: Element,
  computes: XmlTree['computes'],
  once: Interner,
  depth = 0,
): CachedElement {
  const { name, literal, attributes, start, end } = element;
  const elements = element.elements?.map((child) => toCachedElement(child, computes, once, depth + 1));
  elements?.forEach((child, at) => {
    child.next = elements[at + 1];
  });
  let declarations: Declaration[] | undefined;
  for (const attribute in attributes) {
    if (!attribute.startsWith('xmlns:')) continue;
    declarations ??= [];
    declarations.push([attribute.slice(6), attributes[attribute] ?? '']);
  }
  return {
    name: once(name),
    literal,
    attributes: attributes?.sid === undefined ? attributes : { ...attributes, sid: once(attributes.sid) },
    start,
    end,
    depth,
    computeText: computes.get(element),
    elements,
    declarations,
    item: undefined,
    next: undefined,
  };
}

type Interner = (text: string) => string;

/** Like `interned`, but faster for the strings that a form repeats. */
export function interner(): Interner {
  const texts = new Map<string, string>();
  return (text) => {
    let known = texts.get(text);
    if (known === undefined) {
      known = interned(text);
      texts.set(known, known);
    }
    return known;
  };
}

/** Copies an option compactly: strings are interned, and arrays have no spare capacity. */
function compacted(option: Option, once: Interner): Option {
  const elements = option.elements?.map((element) => compacted(element, once));
  return { ...option, name: once(option.name), literal: once(option.literal), elements };
}

function collectDeclarations({ declarations, elements }: CachedElement, all: Declaration[]): Declaration[] {
  if (declarations) for (const declaration of declarations) all.push(declaration);
  if (elements) for (const element of elements) collectDeclarations(element, all);
  return all;
}

/** Replaces a cached element's children with the item that was read from them, if that item is valid on any page. */
export function cacheItem(cached: CachedElement, item: Item, computes: ComputeSyntax, once: Interner): void {
  if (!cached.attributes?.sid || cached.name === GLOBAL || cached.computeText !== undefined) return;
  if (!isShareable(item.options, cached.elements?.length ?? 0)) return;
  const declarations = collectDeclarations(cached, []);
  cached.declarations = declarations.length > 0 ? declarations : undefined;
  cached.elements = undefined;
  const options = new Map<string, Option>();
  for (const option of item.options.values()) options.set(once(option.name), compacted(option, once));
  cached.item = { options, start: item.start, computes };
}

/**
 * Copies a cached element into another file, `shift` characters further on. It registers namespaces and computes with
 * the parser in the order that parsing would, and adds to `syntaxes` those that the copied items depend on.
 */
export function copyOf(cached: CachedElement, shift: number, parser: XmlParser, syntaxes: Set<ComputeSyntax>): Element {
  const { elements, computeText, declarations, item } = cached;
  const element: Element = {
    name: cached.name,
    literal: cached.literal,
    elements: undefined,
    compute: undefined,
    attributes: cached.attributes,
    source: parser.source,
    start: cached.start + shift,
    end: cached.end + shift,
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

/** Whether the computes would parse the same with another set of namespace prefixes. */
export function parsesTheSame({ prefixes, text }: ComputeSyntax, others: ReadonlySet<string>): boolean {
  const differs = (prefix: string): boolean => prefixes.has(prefix) !== others.has(prefix);
  return ![...prefixes, ...others].some((prefix) => differs(prefix) && text.includes(`${prefix}:`));
}
