/** XML elements that were parsed before, found again by their exact text. */

import { FormError, Report, type Source } from '../../base/messages.js';
import type { Expression } from '../../form/expression.js';
import { readXfdl, type TidyTree, tidy, XFDL_STEPS, type XfdlSteps } from '../xfdl/index.js';
import { type Element, XmlParser } from '../xfdl/xml.js';
import { detached, KnownTexts, type Lesson } from './known-texts.js';
import { type ComputeSyntax, compactor, copyOf, type Pattern, parsesAlike, patternOf, shareItem } from './patterns.js';

/** A pattern, and the whole text that it was learned from. */
type Found = readonly [pattern: Pattern, text: string];

/** In a shorter element, parsing all is as quick as looking for the parts that are known. */
const LEAST_TO_SEARCH = 300;
const START_TAG = /[ \t\r\n]*(<([^\s<>/!?]+)[^<>]*>)/y;

export class KnownElements implements XfdlSteps {
  readonly #elements = new KnownTexts<Found>();
  readonly #computes = new KnownTexts<Expression>();

  tidyTree(source: Source): TidyTree {
    if (this.#elements.isEmpty) return XFDL_STEPS.tidyTree(source);
    try {
      const [parser, syntaxes] = [new XmlParser(source), new Set<ComputeSyntax>()];
      this.#adoptKnownParts(parser, syntaxes);
      const tree = tidy(parser.finish());
      if ([...syntaxes].every((syntax) => tree.itemsStandAlone && parsesAlike(syntax, tree.prefixes))) return tree;
    } catch (error) {
      // Where saxes notices a fault depends on the stretches in which it gets the text.
      if (!(error instanceof FormError)) throw error;
    }
    return XFDL_STEPS.tidyTree(source);
  }

  computeParser(prefixes: ReadonlySet<string>): (text: string) => Expression {
    const [known, parse] = [this.#computes.in(dialectOfComputes(prefixes)), XFDL_STEPS.computeParser(prefixes)];
    return (text) => known?.get(text) ?? parse(text);
  }

  /** The source must be one that was read without a fatal error. */
  learn(source: Source): Lesson[] {
    const parser = new XmlParser(source);
    const parsed = parser.finish();
    // As a prefix of XFDL, this would hide declarations from `patternOf`.
    if (parser.dialect.includes(' xmlns')) return [];
    const [dialect, root] = [dialectOf(parser, parsed.root), patternOf(parsed.root, parsed.computes)];
    const tree = tidy(parsed);
    const computeParser = (prefixes: ReadonlySet<string>) => this.computeParser(prefixes);
    const { pages } = readXfdl(source, new Report(), { tidyTree: () => tree, computeParser });

    const syntax = { prefixes: tree.prefixes, text: [...new Set(tree.computes.values())].join('\n') };
    const items = new Map(tree.itemsStandAlone ? pages.flatMap(({ items }) => items.map((it) => [it.start, it])) : []);
    const compact = compactor();
    const elements: [string, Found][] = [];
    const collect = ({ elements: children = [], start, end, depth }: Pattern): void => {
      for (const child of end - start < LEAST_TO_SEARCH && depth > 1 ? [] : children) {
        const item = items.get(child.start);
        if (item) shareItem(child, item, syntax, compact);
        elements.push([source.text.slice(child.start, child.end), [child, source.text]]);
        collect(child);
      }
    };
    collect(root);
    const computes = [...tree.computes].flatMap(([{ compute }, text]) => (compute ? [[text, compute] as const] : []));
    return [this.#elements.learn(dialect, elements), this.#computes.learn(dialectOfComputes(tree.prefixes), computes)];
  }

  /**
   * Just after a tag, the parser is within no comment or the like. If the very text of a known element follows, parsing
   * would give that element again. So the search for its end may be crude: a wrong guess is a text that nobody knows.
   */
  #adoptKnownParts(parser: XmlParser, syntaxes: Set<ComputeSyntax>): void {
    const { text } = parser.source;
    const parseUpTo = (end: number): void => parser.write(detached(text.slice(parser.at, end)));
    const parseTag = (): boolean => {
      const end = text.indexOf('>', parser.at) + 1;
      if (end > 0) parseUpTo(end);
      return end > 0;
    };
    while (!parser.openAfterTag) if (!parseTag()) return;
    const known = this.#elements.in(dialectOf(parser, parser.openAfterTag[0] as Element));

    let [last, lastText]: Found | [undefined, ''] = [undefined, ''];
    const adopt = ([pattern, itsText]: Found, start: number, open: readonly Element[]): boolean => {
      if (pattern.depth !== open.length || (pattern.item && open[1]?.name !== 'page')) return false;
      parser.adopt(copyOf(pattern, start - pattern.start, parser, syntaxes));
      [last, lastText] = [pattern, itsText];
      return true;
    };
    // Searching may cost a few passes over the text, and no more, however its tags are written.
    for (let allowance = 16 * text.length; known && allowance > 0; ) {
      const open = parser.openAfterTag;
      START_TAG.lastIndex = parser.at;
      const [, tag, name] = (open && START_TAG.exec(text)) || [];
      if (!open || tag === undefined) {
        if (parseTag()) continue;
        return;
      }
      const endOfTag = START_TAG.lastIndex;
      const start = endOfTag - tag.length;
      const next = (last as Pattern | undefined)?.next;
      last = undefined;
      const isNext = next && text.slice(start, start + next.end - next.start) === lastText.slice(next.start, next.end);
      if (isNext && adopt([next, lastText], start, open)) continue;

      const closing = tag.endsWith('/>') ? '' : `</${name}>`;
      const at = indexOfTag(text, closing, endOfTag);
      const end = at < 0 ? text.length : at + closing.length;
      allowance -= end - start;
      const found = known.get(text.slice(start, end));
      if (found && adopt(found, start, open)) continue;
      const isItem = open.length === 2 && open[1]?.name === 'page';
      parseUpTo(at >= 0 && (isItem || end - start < LEAST_TO_SEARCH) ? end : endOfTag);
    }
  }
}

/** `indexOf`, but it looks for the tag's name: a search that starts with `<` stops at every tag on its way. */
function indexOfTag(text: string, closing: string, from: number): number {
  if (closing === '') return from;
  const name = closing.slice(2);
  let at = text.indexOf(name, from + 2);
  while (at >= 0 && !text.startsWith('</', at - 2)) at = text.indexOf(name, at + 1);
  return at < 0 ? at : at - 2;
}

/** The locale goes into each item's format. */
const dialectOf = (parser: XmlParser, root: Element): string => `${parser.dialect}\n${root.attributes?.['xml:lang']}`;
const dialectOfComputes = (prefixes: ReadonlySet<string>): string => [...prefixes].sort().join(' ');
