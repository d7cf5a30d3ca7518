import { fatal, quote, type Source, type Span } from '../base/messages.js';
import { GLOBAL, type Option, type Setting } from '../form/model.js';
import { type Includes, parseDirective, Scanner } from '../read/index.js';
import {
  type Edit,
  type EditBuilder,
  endBefore,
  insertion,
  removal,
  separatorBefore,
  separatorWithin,
} from './edits.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

function ufdlString(text: string): string {
  const octal = (character: string) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${text.replace(/["\\\0-\x1f]/g, (character) => ESCAPES[character] ?? octal(character))}"`;
}

function serialise({ name, literal, elements }: Setting, separator = ' '): string {
  const pieces = name === 'mimedata' ? (literal.match(/.{1,64}/gs) ?? ['']) : [literal];
  const value = elements
    ? `[${elements.map((element) => serialise(element)).join(', ')}]`
    : pieces.map(ufdlString).join(separator === ' ' ? separator : `${separator}  `);
  return name === '' ? value : `${name} = ${value}`;
}

function serialiseOptions(options: readonly Setting[], separator: string): string {
  return options.map((option) => `${separator}${serialise(option, separator)};`).join('');
}

function scannerAt({ source, start }: Span): Scanner {
  const scanner = new Scanner(source);
  scanner.resumeAt(start);
  return scanner;
}

function replaceOption(option: Option, setting: Setting): Edit {
  return { ...option, text: serialise({ ...setting, name: option.name }) };
}

export const UFDL_EDITS: EditBuilder = {
  storeResult(option, result) {
    // A formula's start value can only be a string, so an array result replaces the formula.
    if (result.elements) return replaceOption(option, result);
    const scanner = scannerAt(option);
    if (option.name !== '') scanner.next();
    const start = scanner.consumed;
    const text = `<${ufdlString(result.literal)}>`;
    if (!scanner.accept('<')) return insertion(start, option.name === '' ? `${text} = ` : text);
    scanner.expectString('');
    return { start, end: scanner.token.start + 1, text };
  },

  replace: replaceOption,

  addElementsAfter: (last, elements) =>
    insertion(last.end, elements.map((element) => `, ${serialise(element)}`).join('')),

  addOptions(item, options) {
    if (item.page === GLOBAL) return insertion(item.source.text.length, `${serialiseOptions(options, '\n')}\n`);
    // Insert after the last semicolon, or a page's opening brace. Just before the closing brace could be inside a
    // comment.
    const scanner = scannerAt(item);
    while (!scanner.accept('{')) scanner.next();
    if (item.tag !== GLOBAL) while (!scanner.at('}') && scanner.token.kind !== 'end') scanner.next();
    return insertion(scanner.consumed, serialiseOptions(options, separatorWithin(item)));
  },

  addItemAfter(neighbour, type, tag, options) {
    const outer = separatorBefore(neighbour);
    const text = `${outer}${tag} = new ${type} {${serialiseOptions(options, separatorWithin(neighbour))}${outer}}`;
    return insertion(endBefore(neighbour.source, neighbour.end), text);
  },

  rename(definition, tag) {
    if (!/^[\p{L}_][\p{L}\p{N}_$]*$/u.test(tag)) throw fatal('cannot-save', `${quote(tag)} cannot be a tag in UFDL`);
    const { start, text } = scannerAt(definition).token;
    return { start, end: start + text.length, text: tag };
  },

  remove({ source, start, end }) {
    const last = endBefore(source, end);
    const scanner = scannerAt({ source, start: last, end });
    return removal({ source, start, end: scanner.accept(';') ? scanner.consumed : last });
  },

  replaceElements: ({ start }, { end }, elements) => ({
    start,
    end,
    text: elements.map((element) => (typeof element === 'string' ? element : serialise(element))).join(', '),
  }),

  endOfContent: ({ source, end }) => source.text.lastIndexOf('}', end - 1),
};

/** The source with the text of each include in place of its directive. */
export function withIncludes(source: Source, includes: Includes): string {
  const scanner = new Scanner(source);
  let text = '';
  let copied = 0;
  while (scanner.token.kind !== 'end') {
    const { start } = scanner.token;
    if (!scanner.at('#')) {
      scanner.next();
      continue;
    }
    const included = parseDirective(scanner, includes);
    if (!included) continue;
    text += `${source.text.slice(copied, start)}${withIncludes(included, includes)}\n`;
    copied = scanner.consumed;
  }
  includes.leave();
  return text + source.text.slice(copied);
}
