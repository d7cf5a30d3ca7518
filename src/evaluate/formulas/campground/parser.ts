import { quote, type Source, type Span } from '../../../base/messages.js';
import type { DateOrder } from '../../dates.js';
import { parseNumber } from '../../numbers.js';
import { badSyntax, withFaultsAt } from '../fault.js';
import { Cursor, type FormulaToken, tokenize } from '../tokens.js';
import { parseMoment } from '../values.js';
import type { Value } from './values.js';

export type SyntaxNode = { readonly at: Span } & (
  | { readonly kind: 'constant'; readonly value: Value }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'field'; readonly table: string; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly SyntaxNode[] }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: SyntaxNode }
  | { readonly kind: 'chain'; readonly first: SyntaxNode; readonly rest: readonly ChainLink[] }
);

/** Operators of one precedence are a flat list, so that a sum of any length needs no deep stack. */
interface ChainLink {
  readonly operator: string;
  readonly at: Span;
  readonly operand: SyntaxNode;
}

type TokenKind = 'boolean' | 'number' | 'text' | 'date' | 'name' | 'mark';

const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ['boolean', /\.[TF]\./iy],
  ['number', /\d+(?:\.(?![TF]\.)\d*)?|\.\d+/iy],
  ['mark', /(?:AND|OR|NOT)(?![\p{L}\p{N}_])|&&|\|\||[<>=!]=|<>|[-+*/%^<>=!(),]/iuy],
  ['name', /\p{L}[\p{L}\p{M}\p{N}_]*(?::[\p{L}\p{M}\p{N}_]+)?/uy],
  ['text', /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'/sy],
  ['date', /\{[^}]*\}/y],
];

const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({ '||': 'OR', '&&': 'AND', '==': '=', '<>': '!=', '!': 'NOT' }),
);

/** From the lowest precedence to the highest. Campground Master's manual really does put >= and <= above > and <. */
const LEVELS = [['OR'], ['AND'], ['=', '!=', '>', '<'], ['>=', '<='], ['+', '-'], ['*', '/', '%'], ['^']];

/** The date notations that Campground Master's manual lists, each with an optional time, or a time alone. */
const DATE =
  /^(?:[a-z]{3} +\d\d?,? +\d{2,4}|(?:[a-z]{3}|[0-3]?\d)[-/.]\d\d?[-/.]\d{2,4}|\d{4}[-/.](?:[a-z]{3}|\d\d?)[-/.]\d\d?)(?: +\d\d?:.*)?$|^\d\d?:/i;

const ESCAPES: ReadonlyMap<string, string> = new Map(Object.entries({ r: '\r', n: '\n', t: '\t' }));

export function parse(source: Source, dateOrder: DateOrder = 'mdy'): SyntaxNode {
  return withFaultsAt({ source, start: 0, end: 0 }, () => new Parser(source, dateOrder).whole());
}

function hintFor(character: string): string {
  if (character === '{') return 'a date reads {3/25/2007}';
  return character === ';' ? 'separate parameters with commas' : 'text goes between "…" or \'…\'';
}

class Parser extends Cursor<TokenKind> {
  readonly #dateOrder: DateOrder;

  constructor(source: Source, dateOrder: DateOrder) {
    super(tokenize(source, () => PATTERNS, hintFor));
    this.#dateOrder = dateOrder;
  }

  whole(): SyntaxNode {
    const node = this.#chain(0);
    if (this.peek().kind === 'end') return node;
    if (this.at(',')) throw this.unexpected('an operator', 'write a number without commas, as in 10000');
    const hint = this.at(')') ? 'this ) closes nothing' : 'within text, put a backslash before its own kind of quote';
    throw this.unexpected('an operator', hint);
  }

  #operator(): string {
    const { kind, text } = this.peek();
    return kind === 'mark' ? (SYNONYMS.get(text) ?? text.toUpperCase()) : '';
  }

  #chain(level: number): SyntaxNode {
    const operators = LEVELS[level];
    if (!operators) return this.#operand();
    const start = this.peek();
    const first = this.#chain(level + 1);
    const rest: ChainLink[] = [];
    for (let operator = this.#operator(); operators.includes(operator); operator = this.#operator()) {
      rest.push({ operator, at: this.next(), operand: this.#chain(level + 1) });
    }
    return rest.length === 0 ? first : { kind: 'chain', first, rest, at: this.since(start) };
  }

  #operand(): SyntaxNode {
    const token = this.peek();
    const operator = this.#operator();
    if (operator === '+' || operator === '-' || operator === 'NOT') {
      this.next();
      if (operator !== 'NOT' && this.peek().start > token.end) {
        throw badSyntax('a sign must touch its value', token, `remove the space after ${operator}`);
      }
      return { kind: 'unary', operator, operand: this.nested(() => this.#operand()), at: this.since(token) };
    }
    if (this.accept('(')) {
      const inner = this.nested(() => this.#chain(0));
      this.expect(')', 'every ( needs its )');
      return inner;
    }
    if (token.kind === 'mark' || token.kind === 'end') {
      throw this.unexpected('a value', 'write a number, text, a date, a variable or a function');
    }
    this.next();
    return token.kind === 'name' ? this.#named(token) : { kind: 'constant', value: this.#constant(token), at: token };
  }

  #named(token: FormulaToken): SyntaxNode {
    const [name = '', field] = token.text.split(':');
    if (field !== undefined) return { kind: 'field', table: name, name: field, at: token };
    if (!this.at('(')) return { kind: 'variable', name, at: token };
    // Campground Master's manual forbids the space, but its own examples have one after SetVar.
    if (this.peek().start > token.end && !/^SetVar(Global)?$/i.test(name)) {
      throw badSyntax('the name of a function must touch its (', token, 'remove the space');
    }
    this.next();
    const args: SyntaxNode[] = [];
    if (!this.at(')')) {
      do args.push(this.nested(() => this.#chain(0)));
      while (this.accept(','));
    }
    this.expect(')', 'separate parameters with commas, and close the call with )');
    return { kind: 'call', name, args, at: this.since(token) };
  }

  #constant(token: FormulaToken<TokenKind>): Value {
    const { kind, text } = token;
    if (kind === 'boolean') return /t/i.test(text);
    if (kind === 'text')
      return text.slice(1, -1).replace(/\\(x[\da-fA-F]{2}|[rnt\\"'])/g, (_, code) => unescaped(code));
    if (kind === 'date') {
      const inner = text.slice(1, -1).trim();
      const isListed = DATE.test(inner) && !/^3[2-9]\D/.test(inner);
      const date = isListed ? parseMoment(inner, this.#dateOrder) : undefined;
      if (date) return date;
      throw badSyntax(`${quote(inner)} is not a date`, token, 'write {3/25/2007}, {Mar 25, 2007} or {2007/03/25}');
    }
    if (this.peek().start === token.end && /^e\d*$/i.test(this.peek().text)) {
      throw badSyntax('a number cannot have an exponent', token, 'write out its digits');
    }
    const number = parseNumber(text);
    if (number) return number;
    throw badSyntax('this number is too large', token, 'a number has at most 308 digits');
  }
}

function unescaped(code: string): string {
  return code.length > 1 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : (ESCAPES.get(code) ?? code);
}
