import { LIMITS } from '../../base/limits.js';
import { matchesTemplate } from '../format/index.js';
import { type Definitions, type FunctionDefinition, fail, integerArgument } from './define.js';

const SURROGATE = /[\ud800-\udfff]/;

/** The text indexed by code points, so that no function splits a surrogate pair. */
export function charactersOf(text: string): { length: number; slice(from: number, to?: number): string } {
  if (!SURROGATE.test(text)) return text;
  const characters = [...text];
  return { length: characters.length, slice: (from, to) => characters.slice(from, to).join('') };
}

const lengthOf = (text: string): number => charactersOf(text).length;

function position(text: string, offset: number): number {
  return offset < 0 ? -1 : lengthOf(text.slice(0, offset));
}

/** A first and a last position as the bounds of a slice of the text. */
function bounds(text: string, first: string, last: string): [number, number] | undefined {
  if (text === '') return undefined;
  const [start, end] = [integerArgument(first).toNumber(), integerArgument(last).toNumber()];
  // Not an error: forms cut at `strstr(...) - 1`, and rely on an empty result when nothing was found.
  if (start > end) return undefined;
  return [Math.max(start, 0), Math.min(Math.max(end + 1, 0), lengthOf(text))];
}

/** UFDL's `replace` overwrites characters, and so never changes the length. */
function replace(emptyDeletes: boolean): FunctionDefinition {
  return [
    4,
    4,
    ([text, first, last, replacement]) => {
      const range = bounds(text, first, last);
      if (!range) return '';
      const [start, end] = range;
      const room = Math.max(end - start, 0);
      const written = charactersOf(replacement).slice(0, room);
      const covered = emptyDeletes && replacement === '' ? room : lengthOf(written);
      return charactersOf(text).slice(0, start) + written + charactersOf(text).slice(start + covered);
    },
  ];
}

/** XFDL forms delete text by replacing it with nothing. */
export const XFDL_REPLACE: FunctionDefinition = replace(true);

function countWrappedLines(text: string, width: number): number {
  let lines = 0;
  for (const paragraph of text.split(/\r\n?|\n/)) {
    let column = 0;
    lines++;
    for (const [run] of paragraph.matchAll(/[ \t]+|[^ \t]+/g)) {
      const length = lengthOf(run);
      if (run[0] === ' ' || run[0] === '\t' || column + length <= width) column += length;
      else {
        const breaks = Math.floor((length - 1) / width);
        lines += breaks + (column > 0 ? 1 : 0);
        column = length - breaks * width;
      }
    }
  }
  return lines;
}

function urlDecode(text: string): string {
  return text.replaceAll('+', ' ').replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      // Not UTF-8. Programs of UFDL's time escaped Latin-1.
      return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString('latin1');
    }
  });
}

/** `orientation` is where the text stands in the result, and so which part of a longer one is kept. */
const pad: FunctionDefinition = [
  2,
  4,
  ([text, width, orientation, filler], context) => {
    const length = integerArgument(width).toNumber();
    const side = ['left', 'center', 'right'].indexOf(orientation.trim().toLowerCase() || 'left');
    if (length < 0 || length > LIMITS.computedLength) fail(`needs a length from 0 to ${LIMITS.computedLength}`);
    if (side < 0) fail('needs left, center or right as its orientation');
    context.spend(Math.floor(length / 100));
    const room = length - lengthOf(text);
    const before = Math.floor((Math.abs(room) * side) / 2);
    if (room < 0) return charactersOf(text).slice(before, before + length);
    const [character = ' '] = filler;
    return character.repeat(before) + text + character.repeat(room - before);
  },
];

/** The functions of the UFDL draft, section 7.1, and XFDL's additions. */
export const STRING_FUNCTIONS: Definitions = {
  countLines: [
    2,
    2,
    ([text, width]) => {
      const columns = integerArgument(width).toNumber();
      return columns > 0 ? countWrappedLines(text, columns) : fail('needs a width of at least 1');
    },
  ],
  replace: replace(false),
  strlen: [1, 1, ([text]) => lengthOf(text)],
  strmatch: [
    2,
    2,
    ([template, text], context) => {
      context.spend(Math.floor((template.length * text.length) / 100));
      return matchesTemplate(template, text) ? 1 : 0;
    },
  ],
  strpbrk: [
    2,
    2,
    ([text, characters]) => {
      const present = new Set(text);
      const found = [...characters].find((character) => present.has(character));
      return found === undefined ? -1 : position(text, text.indexOf(found));
    },
  ],
  strrstr: [
    2,
    2,
    ([text, part], context) => {
      // `lastIndexOf` can take quadratic time.
      context.spend(Math.floor((text.length * part.length) / 1000));
      return position(text, text.lastIndexOf(part));
    },
  ],
  strstr: [2, 2, ([text, part]) => position(text, text.indexOf(part))],
  substr: [
    3,
    3,
    ([text, first, last]) => {
      const range = bounds(text, first, last);
      return range ? charactersOf(text).slice(...range) : '';
    },
  ],
  tolower: [1, 1, ([text]) => text.toLowerCase()],
  toupper: [1, 1, ([text]) => text.toUpperCase()],
  trim: [1, 1, ([text]) => text.trim()],
  URLDecode: [1, 1, ([text]) => urlDecode(text)],
  // Converting to UTF-8 and back replaces lone surrogates, on which `encodeURIComponent` throws.
  URLEncode: [1, 1, ([text]) => encodeURIComponent(Buffer.from(text).toString())],

  pad,
  countChars: [1, 1, ([text]) => lengthOf(text)],
  countWords: [1, 1, ([text]) => text.match(/\S+/g)?.length ?? 0],
};
