import { deflate } from '../platform/deflate.js';
import { createHash, hash } from '../platform/hashes.js';

/**
 * A value that pdfkit can serialise. A string becomes a name, and bytes become a hexadecimal string. An object is an
 * array, a date, a dictionary, a reference, or a result of `text` or `verbatim`.
 */
export type PdfValue = string | number | boolean | null | undefined | object;

/** An entry that is undefined is left out. */
export type Dictionary = Record<string, PdfValue>;

class Verbatim {
  constructor(readonly syntax: string) {}

  toString(): string {
    return this.syntax;
  }
}

// Without its own toStringTag, pdfkit would serialise it as a dictionary.
Object.defineProperty(Verbatim.prototype, Symbol.toStringTag, { value: 'Verbatim' });

/** Raw PDF syntax, written unchanged. Like content streams and tags, it holds one byte in each character. */
export function verbatim(syntax: string): PdfValue {
  return new Verbatim(syntax);
}

export function reference(id: number): PdfValue {
  return verbatim(`${id} 0 R`);
}

export function text(words: string): PdfValue {
  return verbatim(textString(words));
}

export function asciiString(ascii: string): PdfValue {
  return verbatim(literalString(ascii));
}

function literalString(ascii: string): string {
  return `(${ascii.replace(/[\\()]/g, '\\$&')})`;
}

/** Formats a number, rounded to `1 / precision` and without an exponent. */
export function real(value: number, precision = 1000): string {
  if (!(Math.abs(value) < 2 ** 31)) throw new RangeError(`${value} cannot be written as a number in a PDF`);
  return String(Math.round(value * precision) / precision);
}

/** Escapes a name, which pdfkit leaves to its caller. */
export function name(text: string): string {
  const bytes = Buffer.from(text).toString('latin1');
  return bytes.replace(/[^\w.+-]/g, (byte) => `#${hex(byte.charCodeAt(0), 2)}`);
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}

export function utf16Hex(text: string): string {
  return Buffer.from(text, 'utf16le').swap16().toString('hex');
}

/** PDF/A allows 32,767 bytes in a string, and a character takes two. */
export const LONGEST_STRING = 16_000;

/** ASCII that needs no escape. */
const PLAIN = /^[ -'*-[\]-~]*$/;

/**
 * Truncates text to PDF/A's limit, and replaces unsafe characters. In PDF, an escape character starts a language code.
 */
export function readableText(text: string): string {
  const kept = text.length > LONGEST_STRING ? `${text.slice(0, LONGEST_STRING - 1)}…` : text;
  return kept.replace(/[\0\x1b\p{Cs}]/gu, '\ufffd');
}

/** A PDF text string, as used for alternative text and titles. */
export function textString(text: string): string {
  if (text.length <= LONGEST_STRING && PLAIN.test(text)) return `(${text})`;
  const kept = readableText(text);
  return /[^ -~]/.test(kept) ? `<feff${utf16Hex(kept)}>` : literalString(kept);
}

/** A hash of `parts` as capital letters, for names that must be the same in every document. */
export function hashLetters(length: number, ...parts: (string | Uint8Array)[]): string {
  const sum = createHash('sha256');
  for (const part of parts) sum.update(part);
  return String.fromCharCode(
    ...sum
      .digest()
      .subarray(0, length)
      .map((byte) => 65 + (byte % 26)),
  );
}

/** An encoded stream. It refers to no other object, so many files can share it. */
export interface Stream {
  readonly dictionary: Dictionary;
  readonly bytes: Uint8Array;
  /** A hash of the bytes, used for the file identifier. */
  readonly digest: string;
}

export function storedStream(bytes: Uint8Array, dictionary: Dictionary = {}): Stream {
  return { dictionary, bytes, digest: hash('sha1', bytes, 'binary') };
}

export function deflatedStream(
  data: string | Uint8Array,
  dictionary: Dictionary = {},
  level = 6,
  huffmanOnly = false,
): Stream {
  return storedStream(deflate('zlib', bytesOf(data), { level, huffmanOnly }), {
    ...dictionary,
    Filter: 'FlateDecode',
  });
}

const FASTEST = 1;

/** In bytes. Compressing a shorter stream is slow for the little that it saves beside the file's fonts. */
const LEAST_COMPRESSED = 16_384;

/** A stream that differs in every record. Without `compress`, a short one is left uncompressed. */
export function recordStream(data: string | Uint8Array, dictionary: Dictionary, compress: boolean): Stream {
  return compress || data.length >= LEAST_COMPRESSED
    ? deflatedStream(data, dictionary, FASTEST)
    : storedStream(bytesOf(data), dictionary);
}

function bytesOf(data: string | Uint8Array): Uint8Array {
  return typeof data === 'string' ? Buffer.from(data, 'latin1') : data;
}

/** Compresses a table by the PNG predictor Up, which stores each byte as its difference from the row above. */
export function tableStream(table: Uint8Array, columns: number): Stream {
  const UP = 2;
  const rows = new Uint8Array(table.length + table.length / columns);
  for (let from = 0, to = 0; from < table.length; ) {
    rows[to++] = UP;
    for (const end = from + columns; from < end; from++)
      rows[to++] = (table[from] as number) - (from < columns ? 0 : (table[from - columns] as number));
  }
  return deflatedStream(rows, { DecodeParms: { Predictor: 10 + UP, Columns: columns } }, FASTEST);
}

/** Objects, packed into one stream. */
export interface ObjectStream {
  readonly ids: readonly number[];
  readonly stream: Stream;
}

export function objectStream(ids: readonly number[], bodies: readonly string[], compress: boolean): ObjectStream {
  let index = '';
  let offset = 0;
  for (let at = 0; at < bodies.length; at++) {
    index += `${ids[at]} ${offset} `;
    offset += (bodies[at] as string).length + 1;
  }
  const dictionary = { Type: 'ObjStm', N: bodies.length, First: index.length };
  return { ids, stream: recordStream(index + bodies.join('\n'), dictionary, compress) };
}
