/** Reads UFDL: pages and items as `tag = new type { … }`, options as `name = value;`, and `#include`. */

import { quote, type Report, type Source, type Span, syntaxError } from '../../base/messages.js';
import { type Conventions, type Form, GLOBAL, type Item, type Option, type Page } from '../../form/model.js';
import type { MovedOptions } from '../../form/moved-options.js';
import { optionText } from '../../form/options.js';
import { Scanner } from '../expression/scanner.js';
import { createItem, createPage, pagePositions, reportReserved } from '../form-builder.js';
import type { Includes } from '../includes.js';
import { parseSetting, parseStartValue } from './options.js';

/** `tag = new type {`, with the options and definitions up to its `}`. The form itself is one with no tag. */
export interface UfdlDefinition extends Span {
  readonly tag: string;
  readonly type: string;
  readonly options: Option[];
  /** For a cached item: its options, in place of `options`. */
  readonly moved?: MovedOptions;
  readonly children: UfdlDefinition[];
  end: number;
}

/** A cache of items. On a hit it returns the item that parsing would give, and moves the scanner past it. */
interface Shortcut {
  take(scanner: Scanner): UfdlDefinition | undefined;
}

export function readUfdl(source: Source, includes: Includes, report: Report, shortcut?: Shortcut): Form {
  const root = parseDefinitions(source, includes, shortcut);
  const global = createItem(GLOBAL, GLOBAL, GLOBAL, root.options, root, report);
  const pages = root.children.map((page) => toPage(page, report));
  const positions = pagePositions(pages, root);
  const version = versionOf(global, report);
  const sources = [source, ...includes.sources];
  return {
    language: 'ufdl',
    version,
    locale: '',
    conventions: conventionsOf(version),
    global,
    pages,
    positions,
    sources,
  };
}

function toPage(page: UfdlDefinition, report: Report): Page {
  const items = page.children.map((item) =>
    createItem(page.tag, item.tag, item.type, item.moved ?? item.options, item, report),
  );
  for (const item of items) if (item.tag === 'page' || item.tag === 'new') reportReserved(item, report);
  return createPage(createItem(page.tag, GLOBAL, GLOBAL, page.options, page, report), items, page, report);
}

const LATEST_VERSION = '4.0.1';

function versionOf(global: Item, report: Report): string {
  const version = optionText(global, 'version').trim();
  if (/^\d+(\.\d+){0,2}$/.test(version)) return version;
  const fault = version === '' ? 'the form states no version' : `${quote(version)} is no version number`;
  report.error('version', `${fault}; it was read as UFDL ${LATEST_VERSION}`, {
    at: global.options.get('version') ?? global,
    hint: `start the form with: version = "${LATEST_VERSION}";`,
  });
  return LATEST_VERSION;
}

function conventionsOf(version: string): Conventions {
  return {
    radioSelectsLast: true,
    opaqueLabels: version.localeCompare('4.0.1', 'en', { numeric: true }) < 0,
    labelsUsePageFont: false,
    boxesLieBeneath: false,
    whitePaper: false,
    imageReplacesText: true,
    blanksMakeZero: false,
    defaultOrientation: 'portrait',
  };
}

/** Parses the text of one complete item, which must have no includes. */
export function parseItem(text: string): UfdlDefinition {
  const { children } = parseDefinitions({ name: '', text: `p = new page {${text}}` });
  return children[0]?.children[0] as UfdlDefinition;
}

/** Includes are textual, so a definition may open in one file and close in another. */
function parseDefinitions(source: Source, includes?: Includes, shortcut?: Shortcut): UfdlDefinition {
  const root: UfdlDefinition = {
    tag: '',
    type: 'form',
    options: [],
    children: [],
    source,
    start: 0,
    end: source.text.length,
  };
  const open: UfdlDefinition[] = [root];
  const scanners = [new Scanner(source)];

  for (let scanner = scanners.at(-1); scanner; scanner = scanners.at(-1)) {
    const current = open.at(-1) ?? root;
    if (scanner.token.kind === 'end') {
      scanners.pop();
      includes?.leave();
    } else if (includes && scanner.at('#')) {
      const included = parseDirective(scanner, includes);
      if (included) scanners.push(new Scanner(included));
    } else if (current !== root && scanner.accept('}')) {
      if (scanner.source === current.source) current.end = scanner.consumed;
      open.pop();
    } else if (!scanner.accept(';')) {
      const known = current.type === 'page' ? shortcut?.take(scanner) : undefined;
      const definition = known ? undefined : parseStatement(scanner, current);
      if (known) current.children.push(known);
      if (definition) open.push(definition);
    }
  }

  const unclosed = open.at(-1) ?? root;
  if (unclosed === root) return root;
  throw syntaxError(`the ${unclosed.type} ${unclosed.tag} is never closed`, unclosed, 'add the missing }');
}

/** Reads `#include` or `#optinclude`, and enters its file. Undefined for an optional one that is missing. */
export function parseDirective(scanner: Scanner, includes: Includes): Source | undefined {
  const hint = 'the directives are #include "file" and #optinclude "file"';
  const { start } = scanner.next();
  const directive = scanner.token.text;
  if (directive !== 'include' && directive !== 'optinclude') throw scanner.unexpected('include or optinclude', hint);
  scanner.next();
  if (scanner.token.kind !== 'string') throw scanner.unexpected('a quoted file name', hint);
  const name = scanner.next();
  // A file name has no escapes: its backslashes are Windows path separators.
  const file = scanner.source.text.slice(name.start + 1, name.end - 1);
  return includes.enter({ file, optional: directive === 'optinclude', at: scanner.span(start) });
}

/** Adds an option or a definition to `parent`. Returns the definition when one was opened. */
function parseStatement(scanner: Scanner, parent: UfdlDefinition): UfdlDefinition | undefined {
  const { start } = scanner.token;
  const hint = scanner.at('}') ? 'this } closes nothing' : 'write option = value; or tag = new type { … }';
  const name = scanner.expectWord('a name', hint);
  const stored = parseStartValue(scanner);
  if (scanner.at('-')) throw scanner.unexpected('"="', 'a name holds only letters, digits, _ and $');
  scanner.expect('=', scanner.at('.') ? 'an option can only be set inside its own item' : hint);

  if (scanner.token.kind !== 'word' || scanner.token.text !== 'new') {
    const option = parseSetting(scanner, name, start, stored);
    if (!scanner.accept(';')) scanner.expect(';', hintAfter(option, scanner));
    parent.options.push(option);
    return undefined;
  }

  scanner.next();
  const type = scanner.expectWord('a type', 'write new page, new label, new field and so on');
  const definition = {
    tag: name,
    type,
    options: [],
    children: [],
    source: scanner.source,
    start,
    end: scanner.consumed,
  };
  checkNesting(definition, parent);
  scanner.expect('{', 'the options of a page or an item go between braces');
  parent.children.push(definition);
  return definition;
}

/** A hint for a missing semicolon. A definition without its `new` is parsed as an option that refers to its type. */
function hintAfter({ name, compute }: Option, scanner: Scanner): string {
  const word = compute?.kind === 'reference' ? compute.text : '';
  if (/^new$/i.test(word)) return 'write new in lower case';
  if (word !== '' && scanner.at('{')) return `new is missing: write ${name} = new ${word.replace(/^new_?/, '')} { … }`;
  return scanner.at('{') ? `write ${name} = new type { … }` : 'end each option with a semicolon';
}

function checkNesting(child: UfdlDefinition, parent: UfdlDefinition): void {
  if (parent.tag === '') {
    if (child.type === 'page') return;
    throw syntaxError(`the item ${child.tag} is outside any page`, child, 'put it inside tag = new page { … }');
  }
  if (parent.type === 'page' && child.type !== 'page') return;
  const hint = `is the } that closes ${parent.tag} missing?`;
  throw syntaxError(`the ${child.type} ${child.tag} is inside the ${parent.type} ${parent.tag}`, child, hint);
}
