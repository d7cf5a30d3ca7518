/** Reads XFDL: parses the XML, normalises early versions and non-standard spellings, and builds the `Form`. */

import { FormError, fatal, locate, quote, type Report, type Source } from '../../base/messages.js';
import type { Expression } from '../../form/expression.js';
import {
  type Conventions,
  type Form,
  GLOBAL,
  type Item,
  type Option,
  type Page,
  XFORMS_NAMESPACE,
} from '../../form/model.js';
import { elementOf } from '../../form/options.js';
import { parseWholeExpression } from '../expression/parser.js';
import { checkType, createItem, createPage, pagePositions } from '../form-builder.js';
import { modernize } from './early.js';
import { addLocaleToFormats } from './locale.js';
import { splitOffPicture } from './page-picture.js';
import { correctQuirks, type Producer, producerOf, reportQuirks } from './producers.js';
import { standardizeSpelling } from './spelling.js';
import { type Element, XmlParser, type XmlTree } from './xml.js';

const CONVENTIONS: Conventions = {
  radioSelectsLast: false,
  opaqueLabels: false,
  labelsUsePageFont: true,
  boxesLieBeneath: true,
  whitePaper: true,
  imageReplacesText: false,
  blanksMakeZero: true,
  defaultOrientation: 'best-fit',
};

export interface TidyTree extends XmlTree {
  readonly version: string;
  /** Set where the program that wrote the file has known quirks. */
  readonly producer: Producer | undefined;
  /** Whether each item's options depend only on its own text, the locale and the prefixes, so that it can be cached. */
  readonly itemsStandAlone: boolean;
}

export function tidy(tree: XmlTree): TidyTree {
  const { root } = tree;
  const version = versionOf(tree, root.source.name);
  const isEarly = Number.parseFloat(version) < 6;
  if (isEarly) modernize(tree);
  const hasLooseNames = standardizeSpelling(tree);
  const producer = producerOf(root);
  if (producer) correctQuirks(root, producer);
  // `addLocaleToFormats` stops at an element with a `datatype`, so items beneath one get no locale.
  const stopsLocale = [root, ...(root.elements ?? [])].some((element) => elementOf(element, 'datatype'));
  return { ...tree, version, producer, itemsStandAlone: !isEarly && !producer && !hasLooseNames && !stopsLocale };
}

/** The slow steps. A caller may pass cached versions of them. */
export const XFDL_STEPS = {
  tidyTree: (source: Source): TidyTree => tidy(new XmlParser(source).finish()),
  /** Gives the function that parses the computes of one form. */
  computeParser(prefixes: ReadonlySet<string>): (text: string) => Expression {
    // Real forms repeat the same compute on every page.
    const parsed = new Map<string, Expression>();
    return (text) => {
      const expression = parsed.get(text) ?? parseWholeExpression('', text, { prefixes });
      parsed.set(text, expression);
      return expression;
    };
  },
};
export type XfdlSteps = typeof XFDL_STEPS;

export function readXfdl(source: Source, report: Report, steps = XFDL_STEPS): Form {
  const tree = steps.tidyTree(source);
  const { root, version, producer } = tree;
  if (producer) reportQuirks(root, producer, report);
  parseComputes(tree, steps.computeParser(tree.prefixes), report);
  addLocaleToFormats(root);

  const settings = elementOf(elementOf(root, 'globalpage'), GLOBAL);
  const global = createItem(GLOBAL, GLOBAL, GLOBAL, settings?.elements ?? [], settings ?? root, report);
  const pages = (root.elements ?? []).filter(({ name }) => name === 'page').map((page) => toPage(page, report));
  const positions = pagePositions(pages, root);

  const locale = root.attributes?.['xml:lang']?.trim() ?? '';
  const form: Form = {
    language: 'xfdl',
    version,
    locale,
    conventions: { ...CONVENTIONS, localeMirrors: Number.parseFloat(version) >= 7, ...producer?.conventions },
    global,
    pages,
    positions,
    sources: [source],
  };
  if (!usesXForms(form, tree)) return form;
  return { ...form, xformsNamespaces: new Map([['xml', 'http://www.w3.org/XML/1998/namespace'], ...tree.namespaces]) };
}

function usesXForms({ global, pages }: Form, { namespaces }: XmlTree): boolean {
  if (global.options.get('xformsmodels')?.elements) return true;
  const prefixes = [...namespaces].filter(([, uri]) => uri === XFORMS_NAMESPACE).map(([prefix]) => `${prefix}:`);
  const hasControl = ({ options }: Item) =>
    [...options.keys()].some((name) => prefixes.some((it) => name.startsWith(it)));
  return prefixes.length > 0 && pages.some(({ items }) => items.some(hasControl));
}

/** Creates an item within a pane or a table. Reading leaves these as elements of their container's option. */
export function createNestedItem(page: string, element: Option, report: Report): Item {
  const item = createItem(page, tagOf(element, report), element.name, element.elements ?? [], element, report);
  checkType(item, report);
  return item;
}

function versionOf({ root, namespace }: XmlTree, name: string): string {
  if (root.name !== 'XFDL') {
    throw fatal('not-a-form', `${name} is XML but not XFDL: its root element is ${quote(root.name)}`);
  }
  const version = /\/XFDL\/(\d[\d.]*)/i.exec(namespace)?.[1] ?? root.attributes?.version ?? '';
  if (Number.parseFloat(version) >= 4 || elementOf(root, 'globalpage')) return version;
  if (version === '') throw fatal('not-a-form', `${name} states no XFDL version`, { at: root });
  throw fatal('unsupported', `XFDL ${version} is not supported; versions from 4.0 on are`, { at: root });
}

function parseComputes({ computes }: XmlTree, parse: (text: string) => Expression, report: Report): void {
  for (const [element, text] of computes) {
    if (text.trim() === '') continue;
    try {
      element.compute = parse(text);
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      const { message, hint } = error.messages[0] ?? {};
      const compute = `the compute ${quote(text.trim().replace(/\s+/g, ' '))}`;
      Object.assign(element, { isUnparsed: true });
      // Evaluation reports it again if the print depends on its result, but cannot detect lost side effects such as
      // `set`.
      const harmless = !/\b(set|duplicate|destroy)\s*\(/.test(text);
      report.error('compute-syntax', `${compute} keeps its stored result: ${message}`, { at: element, hint, harmless });
    }
  }
}

function toPage(page: Element, report: Report): Page {
  const tag = tagOf(page, report);
  const settings = elementOf(page, GLOBAL);
  const { picture, rest } = splitOffPicture(page, tag);
  const items: Item[] = rest
    .filter((element) => element !== settings)
    .map((item) => createItem(tag, tagOf(item, report), item.name, item.moved ?? item.elements ?? [], item, report));
  const global = createItem(tag, GLOBAL, GLOBAL, settings?.elements ?? [], settings ?? page, report);
  return { ...createPage(global, items, page, report), ...(picture && { picture }) };
}

function tagOf(element: Option, report: Report): string {
  const sid = element.attributes?.sid;
  if (sid) return sid;
  const { line, column } = locate(element);
  const tag = `${element.name}_${line}_${column}`;
  if (!element.name.includes(':')) {
    report.error('missing-tag', `this ${element.name} has no sid, and was named ${tag}`, { at: element });
  }
  return tag;
}
