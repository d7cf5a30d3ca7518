import { LIMITS, pastLimit } from '../../base/limits.js';
import { badPdf, isCount, isDictionary, Name, PdfString, type PdfValue, Reference, Stream } from './objects.js';

const [REGULAR, SPACE, DELIMITER] = [0, 1, 2];
const KINDS = new Uint8Array(256);
for (const byte of Buffer.from('\0\t\n\f\r ')) KINDS[byte] = SPACE;
for (const byte of Buffer.from('()<>[]{}/%')) KINDS[byte] = DELIMITER;
const [LF, CR, PERCENT, OPEN, CLOSE, BACKSLASH] = Buffer.from('\n\r%()\\');
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
/** Keys whose value must be an integer. Some viewers ignore one that is written as `90.0`. */
const WHOLE = new Set([
  ...['Rotate', 'Count', 'F', 'Ff', 'Q', 'Flags', 'FirstChar', 'LastChar', 'Width', 'Height', 'BitsPerComponent'],
  ...['Length', 'N', 'First', 'Size', 'Prev', 'Predictor', 'Columns', 'Colors', 'K'],
  ...['FunctionType', 'PatternType', 'PaintType', 'TilingType', 'ShadingType'],
]);

export interface IndirectObject {
  readonly number: number;
  readonly generation: number;
  readonly value: PdfValue;
}

/** Reads values from a place in a file, or in an object stream. */
export class Parser {
  /** Describes the first syntax found that the standard forbids and that viewers interpret differently. */
  ambiguity: string | undefined;

  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  /** Skips white space and comments. */
  skipSpace(): void {
    const { bytes } = this;
    for (let inComment = false; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at] ?? 0;
      if (byte === PERCENT) inComment = true;
      else if (byte === LF || byte === CR) inComment = false;
      else if (!inComment && KINDS[byte] !== SPACE) return;
    }
  }

  /** Takes the keyword or delimiter if it comes next. */
  take(token: string): boolean {
    this.skipSpace();
    const end = this.at + token.length;
    for (let index = 0; index < token.length; index++) {
      if (this.bytes[this.at + index] !== token.charCodeAt(index)) return false;
    }
    if (KINDS[token.charCodeAt(0)] === REGULAR && KINDS[this.bytes[end] ?? 0] === REGULAR) return false;
    this.at = end;
    return true;
  }

  /** A whole number without a sign, as cross-reference data has them. */
  count(): number {
    this.skipSpace();
    const word = this.#word();
    if (!/^\d{1,15}$/.test(word)) throw this.#expected('a number');
    return Number(word);
  }

  value(depth = 0): PdfValue {
    if (depth > LIMITS.nesting) throw pastLimit('nesting', `the PDF's objects are nested over ${LIMITS.nesting} deep`);
    if (this.take('/')) return new Name(this.#name());
    if (this.take('<<')) return this.#dictionary(depth);
    if (this.take('[')) {
      const array = [];
      while (!this.take(']')) array.push(this.value(depth + 1));
      return array;
    }
    if (this.take('(')) return this.#literalString();
    if (this.take('<')) return this.#hexadecimalString();
    const word = this.#word();
    if (/^\d{1,10}$/.test(word)) return this.#reference(Number(word)) ?? Number(word);
    if (/^[+-]?(\d+(\.\d*)?|\.\d+)$/.test(word)) return Number(word);
    if (word === 'true' || word === 'false') return word === 'true';
    if (word === 'null') return null;
    throw this.#expected('a value');
  }

  /** `resolve` is for the length of a stream, which may be an object of its own. */
  indirectObject(resolve: (value: PdfValue) => PdfValue): IndirectObject {
    const [number, generation] = [this.count(), this.count()];
    if (!this.take('obj')) throw this.#expected('an object');
    let value = this.value();
    if (isDictionary(value) && this.take('stream')) {
      value = new Stream(value, this.#streamData(resolve(value.get('Length') ?? null)));
    }
    if (!this.take('endobj')) this.ambiguity ??= `object ${number} has no end`;
    return { number, generation, value };
  }

  #streamData(length: PdfValue): Buffer {
    if (this.bytes[this.at] === CR) this.at++;
    if (this.bytes[this.at] === LF) this.at++;
    else this.ambiguity ??= 'a stream does not start on a new line';
    const start = this.at;
    this.at += isCount(length) ? length : 0;
    if (!isCount(length) || !this.take('endstream'))
      throw badPdf(`the stream at byte ${start} is not as long as it says`);
    return this.bytes.subarray(start, start + length);
  }

  #dictionary(depth: number): PdfValue {
    const dictionary = new Map<string, PdfValue>();
    while (!this.take('>>')) {
      if (!this.take('/')) throw this.#expected('a key');
      const key = this.#name();
      if (dictionary.has(key)) this.ambiguity ??= 'a dictionary has a key twice';
      const start = this.at;
      const value = this.value(depth + 1);
      if (typeof value === 'number' && WHOLE.has(key) && this.bytes.subarray(start, this.at).includes('.')) {
        this.ambiguity ??= `/${key} has a decimal point`;
      }
      dictionary.set(key, value);
    }
    return dictionary;
  }

  #reference(number: number): Reference | undefined {
    const start = this.at;
    this.skipSpace();
    const generation = this.#word();
    if (/^\d{1,5}$/.test(generation) && this.take('R')) return new Reference(number, Number(generation));
    this.at = start;
    return undefined;
  }

  #word(): string {
    const start = this.at;
    while (this.at < this.bytes.length && KINDS[this.bytes[this.at] ?? 0] === REGULAR) this.at++;
    return this.bytes.toString('latin1', start, this.at);
  }

  #name(): string {
    return this.#word().replace(/#([\da-f]{2})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }

  #literalString(): PdfString {
    const start = this.at;
    for (let depth = 1; depth > 0; this.at++) {
      const byte = this.bytes[this.at];
      if (byte === undefined) throw this.#expected('the end of a string');
      if (byte === BACKSLASH) this.at++;
      else if (byte === OPEN) depth++;
      else if (byte === CLOSE) depth--;
    }
    const text = this.bytes
      .toString('latin1', start, this.at - 1)
      .replace(/\\(?:([0-7]{1,3})|\r\n?|\n|(.))|\r\n?/gs, (match, octal?: string, other?: string) => {
        if (octal) return String.fromCharCode(Number.parseInt(octal, 8) & 0xff);
        if (other) return ESCAPES[other] ?? other;
        return match.startsWith('\r') ? '\n' : '';
      });
    return new PdfString(Buffer.from(text, 'latin1'));
  }

  #hexadecimalString(): PdfString {
    const end = this.bytes.indexOf('>', this.at);
    const bytes = end < 0 ? undefined : fromHexadecimal(this.bytes.toString('latin1', this.at, end));
    if (!bytes) throw this.#expected('a hexadecimal string');
    this.at = end + 1;
    return new PdfString(bytes);
  }

  #expected(what: string): Error {
    return badPdf(this.at >= this.bytes.length ? 'it ends too early' : `${what} is missing at byte ${this.at}`);
  }
}

export function fromHexadecimal(text: string): Buffer | undefined {
  const digits = text.replace(/[\0\t\n\f\r ]+/g, '');
  return /[^\da-f]/i.test(digits) ? undefined : Buffer.from(digits.length % 2 ? `${digits}0` : digits, 'hex');
}
