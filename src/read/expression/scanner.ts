import { LIMITS, pastLimit } from '../../base/limits.js';
import { type FormError, quote, type Source, type Span, syntaxError } from '../../base/messages.js';

interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'symbol' | 'end';
  /** For a string, its value with the escapes resolved. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** What XFDL adds to the expression syntax: single quotes, `and`, `or`, and names with these namespace prefixes. */
export interface XfdlSyntax {
  readonly prefixes: { has(prefix: string): boolean };
}

const SPACE = /[\s\x1a]+|\/\/[^\r\n]*/y;
const NUMBER = /\d+(?:\.\d+)?(?![\p{L}\p{N}_$])/uy;
const WORD = /[\p{L}\p{N}_$]+/uy;
const SYMBOL = /->|\+\.|[<>=!]=|&&|\|\||[-+*/%^<>!?:=.,;()[\]{}#]/y;
const ESCAPE = /\\(?:x([0-9a-fA-F]{2})|([0-3][0-7]{2})|([\s\S]))/g;
const NAMED_ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };
const WORD_OPERATORS: ReadonlyMap<string, string> = new Map([
  ['and', '&&'],
  ['or', '||'],
]);

export const nestsTooDeep = (at: Span): FormError =>
  pastLimit('nesting', `nesting goes deeper than the limit of ${LIMITS.nesting}`, at);

/** Splits UFDL, or one XFDL compute, into tokens on demand. */
export class Scanner {
  token: Token;
  /** Where the last consumed token ended. */
  consumed = 0;
  #depth = 0;

  constructor(
    readonly source: Source,
    readonly xfdl?: XfdlSyntax,
  ) {
    this.token = this.#scan(0);
  }

  next(): Token {
    const { token } = this;
    this.consumed = token.end;
    this.token = this.#scan(token.end);
    return token;
  }

  /** The token after the current one. */
  peek(): Token {
    return this.#scan(this.token.end);
  }

  /** Goes on from an offset inside the current token. */
  resumeAt(offset: number): void {
    this.consumed = offset;
    this.token = this.#scan(offset);
  }

  at(symbol: string): boolean {
    return this.token.kind === 'symbol' && this.token.text === symbol;
  }

  accept(symbol: string): boolean {
    const found = this.at(symbol);
    if (found) this.next();
    return found;
  }

  expect(symbol: string, hint: string): void {
    if (this.accept(symbol)) return;
    // Report a missing terminator at the end of the previous token, not on the line of the next.
    const gap = this.source.text.slice(this.consumed, this.token.start);
    throw this.unexpected(`"${symbol}"`, hint, /[\r\n]/.test(gap) ? this.consumed : this.token.start);
  }

  expectWord(what: string, hint: string): string {
    if (this.token.kind !== 'word') throw this.unexpected(what, hint);
    return this.next().text;
  }

  /** One or more quoted strings, joined. */
  expectString(hint: string): string {
    if (this.token.kind !== 'string') throw this.unexpected('a quoted string', hint);
    let text = '';
    while (this.token.kind === 'string') text += this.next().text;
    return text;
  }

  unexpected(expected: string, hint: string, offset = this.token.start): FormError {
    const { kind, text } = this.token;
    const end = this.xfdl ? 'the end of the compute' : 'the end of the file';
    const found = kind === 'end' ? end : kind === 'string' ? 'a quoted string' : quote(text);
    return syntaxError(`expected ${expected} but found ${found}`, this.span(offset, offset + 1), hint);
  }

  span(start: number, end = this.consumed): Span {
    return { source: this.source, start, end };
  }

  /** Runs a parse that can recurse, within the nesting limit. */
  nested<T>(parse: () => T): T {
    if (++this.#depth > LIMITS.nesting) throw nestsTooDeep(this.span(this.token.start));
    const result = parse();
    this.#depth--;
    return result;
  }

  #scan(from: number): Token {
    const { text } = this.source;
    const start = this.#skipSpace(from);
    const first = text[start];
    if (first === undefined) return { kind: 'end', text: '', start, end: start };
    if (first === '"' || (first === "'" && this.xfdl)) return this.#string(start, first);

    const isLetter = (first >= 'a' && first <= 'z') || (first >= 'A' && first <= 'Z');
    const symbol = !isLetter && this.#match(SYMBOL, start);
    if (symbol) return { kind: 'symbol', text: symbol, start, end: start + symbol.length };
    const number = !isLetter && this.#match(NUMBER, start);
    if (number) return { kind: 'number', text: number, start, end: start + number.length };
    const word = this.#match(WORD, start);
    if (word) return this.#word(start, word);

    const hint = /['‘’“”]/.test(first) ? 'strings take straight double quotes' : 'text belongs inside double quotes';
    const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
    throw syntaxError(`unexpected character ${quote(character)}`, this.span(start, start + 1), hint);
  }

  #skipSpace(from: number): number {
    const { text } = this.source;
    for (let at = from; ; ) {
      while (text[at] === ' ') at++;
      if (text.charCodeAt(at) > 0x20 && text.charCodeAt(at) < 0x7f && text[at] !== '/') return at;
      const space = this.#match(SPACE, at);
      if (space) at += space.length;
      else if (!text.startsWith('/*', at)) return at;
      else {
        const end = text.indexOf('*/', at + 2);
        if (end < 0) throw syntaxError('this comment never ends', this.span(at, at + 2), 'close it with */');
        at = end + 2;
      }
    }
  }

  #word(start: number, word: string): Token {
    let end = start + word.length;
    const operator = this.xfdl && WORD_OPERATORS.get(word);
    if (operator) return { kind: 'symbol', text: operator, start, end };
    // Only a declared prefix joins with a colon: `a ? b:c` is a decision.
    for (let part = word; this.xfdl?.prefixes.has(part) && this.source.text[end] === ':'; ) {
      part = this.#match(WORD, end + 1) ?? '';
      if (part === '') break;
      end += 1 + part.length;
    }
    return { kind: 'word', text: this.source.text.slice(start, end), start, end };
  }

  #string(start: number, mark: string): Token {
    const { text } = this.source;
    let end = start + 1;
    for (; text[end] !== mark; end += text[end] === '\\' ? 2 : 1) {
      if (end >= text.length || (!this.xfdl && (text[end] === '\n' || text[end] === '\r'))) {
        const hint = `close it with ${mark} on the same line; write a line break as \\n`;
        throw syntaxError('this string never ends', this.span(start, start + 1), hint);
      }
    }
    const written = text.slice(start + 1, end);
    if (!written.includes('\\')) return { kind: 'string', text: written, start, end: end + 1 };
    const value = written.replace(ESCAPE, (_, hex?: string, octal?: string, other = '') => {
      const digits = hex ?? octal;
      return digits ? String.fromCharCode(Number.parseInt(digits, hex ? 16 : 8)) : (NAMED_ESCAPES[other] ?? other);
    });
    return { kind: 'string', text: value, start, end: end + 1 };
  }

  #match(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.test(this.source.text) ? this.source.text.slice(at, pattern.lastIndex) : undefined;
  }
}
