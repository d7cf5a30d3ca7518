/** Caches parsed XML elements and computes by their exact text. */

import { FormError, Report, type Source } from '../../base/messages.js';
import type { Expression } from '../../form/expression.js';
import { readXfdl, type TidyTree, tidy, XFDL_STEPS, type XfdlSteps } from '../xfdl/index.js';
import { type Element, XmlParser } from '../xfdl/xml.js';
import {
  type CachedElement,
  type ComputeSyntax,
  cacheItem,
  copyOf,
  interner,
  parsesTheSame,
  toCachedElement,
} from './cached-element.js';
import { detached } from './parse-cache.js';

/** A cached element, and the whole text of the file that it came from. */
type CacheEntry = readonly [cached: CachedElement, text: string];

/** Below this length, parsing an element is as fast as searching it for cached children. */
const MIN_LENGTH_TO_SEARCH = 300;
const START_TAG = /[ \t\r\n]*(<([^\s<>/!?]+)[^<>]*>)/y;

export class XfdlCache implements XfdlSteps {
  readonly #elements = new Map<string, CacheEntry>();
  readonly #computes = new Map<string, Expression>();
  /** All besides their text that the elements depend on, and the same for the computes. */
  readonly #dialect: string | undefined;
  readonly #prefixes: string | undefined;

  /** Caches the elements of a file. Throws where reading it would. */
  constructor(source: Source) {
    const parser = new XmlParser(source);
    const parsed = parser.finish();
    // If `xmlns` itself is a prefix of XFDL, `toCachedElement` cannot see the namespace declarations.
    if (parser.dialect.includes(' xmlns')) return;
    this.#dialect = dialectOf(parser, parsed.root);
    const once = interner();
    const root = toCachedElement(parsed.root, parsed.computes, once);
    const tree = tidy(parsed);
    const { pages } = readXfdl(source, new Report(), { ...XFDL_STEPS, tidyTree: () => tree });

    const syntax = { prefixes: tree.prefixes, text: [...new Set(tree.computes.values())].join('\n') };
    const items = new Map(tree.itemsStandAlone ? pages.flatMap(({ items }) => items.map((it) => [it.start, it])) : []);
    const collect = ({ elements: children = [], start, end, depth }: CachedElement): void => {
      for (const child of end - start < MIN_LENGTH_TO_SEARCH && depth > 1 ? [] : children) {
        const item = items.get(child.start);
        if (item) cacheItem(child, item, syntax, once);
        this.#elements.set(source.text.slice(child.start, child.end), [child, source.text]);
        collect(child);
      }
    };
    collect(root);
    for (const [{ compute }, text] of tree.computes) if (compute) this.#computes.set(text, compute);
    this.#prefixes = keyOfPrefixes(tree.prefixes);
  }

  tidyTree(source: Source): TidyTree {
    if (this.#elements.size === 0) return XFDL_STEPS.tidyTree(source);
    try {
      const [parser, syntaxes] = [new XmlParser(source), new Set<ComputeSyntax>()];
      this.#parseWithCache(parser, syntaxes);
      const tree = tidy(parser.finish());
      if ([...syntaxes].every((syntax) => tree.itemsStandAlone && parsesTheSame(syntax, tree.prefixes))) return tree;
    } catch (error) {
      // The position that saxes gives for an error depends on how the text is split, so parse again without the cache.
      if (!(error instanceof FormError)) throw error;
    }
    return XFDL_STEPS.tidyTree(source);
  }

  computeParser(prefixes: ReadonlySet<string>): (text: string) => Expression {
    const parse = XFDL_STEPS.computeParser(prefixes);
    return keyOfPrefixes(prefixes) === this.#prefixes ? (text) => this.#computes.get(text) ?? parse(text) : parse;
  }

  /**
   * Feeds the file to the parser, and inserts cached elements instead of parsing their text.
   *
   * Directly after a tag, the parser is not inside a comment or a CDATA section, so the exact text of a cached element
   * would parse to that element again. The search for the end tag can be crude: a wrong guess is only a cache miss.
   */
  #parseWithCache(parser: XmlParser, syntaxes: Set<ComputeSyntax>): void {
    const { text } = parser.source;
    const parseUpTo = (end: number): void => parser.write(detached(text.slice(parser.at, end)));
    const parseTag = (): boolean => {
      const end = text.indexOf('>', parser.at) + 1;
      if (end > 0) parseUpTo(end);
      return end > 0;
    };
    while (!parser.openAfterTag) if (!parseTag()) return;
    if (dialectOf(parser, parser.openAfterTag[0] as Element) !== this.#dialect) return;

    let [last, lastText]: CacheEntry | [undefined, ''] = [undefined, ''];
    const adopt = ([cached, fileText]: CacheEntry, start: number, open: readonly Element[]): boolean => {
      if (cached.depth !== open.length || (cached.item && open[1]?.name !== 'page')) return false;
      parser.adopt(copyOf(cached, start - cached.start, parser, syntaxes));
      [last, lastText] = [cached, fileText];
      return true;
    };
    // Limits the search to a few passes over the text, even if end tags are missing.
    for (let budget = 16 * text.length; budget > 0; ) {
      const open = parser.openAfterTag;
      START_TAG.lastIndex = parser.at;
      const [, tag, name] = (open && START_TAG.exec(text)) || [];
      if (!open || tag === undefined) {
        if (parseTag()) continue;
        return;
      }
      const endOfTag = START_TAG.lastIndex;
      const start = endOfTag - tag.length;
      const next = (last as CachedElement | undefined)?.next;
      last = undefined;
      const isNext = next && text.slice(start, start + next.end - next.start) === lastText.slice(next.start, next.end);
      if (isNext && adopt([next, lastText], start, open)) continue;

      const closing = tag.endsWith('/>') ? '' : `</${name}>`;
      const at = indexOfTag(text, closing, endOfTag);
      const end = at < 0 ? text.length : at + closing.length;
      budget -= end - start;
      const found = this.#elements.get(text.slice(start, end));
      if (found && adopt(found, start, open)) continue;
      const isItem = open.length === 2 && open[1]?.name === 'page';
      parseUpTo(at >= 0 && (isItem || end - start < MIN_LENGTH_TO_SEARCH) ? end : endOfTag);
    }
  }
}

/** Like `indexOf`, but faster: it searches for the tag's name, since a search for `<` stops at every tag. */
function indexOfTag(text: string, closing: string, from: number): number {
  if (closing === '') return from;
  const name = closing.slice(2);
  let at = text.indexOf(name, from + 2);
  while (at >= 0 && !text.startsWith('</', at - 2)) at = text.indexOf(name, at + 1);
  return at < 0 ? at : at - 2;
}

/** The language is part of the key, because reading puts it into each item's format. */
const dialectOf = (parser: XmlParser, root: Element): string => `${parser.dialect}\n${root.attributes?.['xml:lang']}`;
const keyOfPrefixes = (prefixes: ReadonlySet<string>): string => [...prefixes].sort().join(' ');
