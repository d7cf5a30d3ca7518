import { quote, type Source } from '../../../base/messages.js';
import type { DateOrder } from '../../dates.js';
import { Num } from '../../numbers.js';
import { badSyntax, withFaultsAt } from '../fault.js';
import { Cursor, type FormulaToken } from '../tokens.js';
import { parseMoment } from '../values.js';
import {
  type BlockNode,
  type Identifier,
  identifier,
  type NameQualifier,
  type SyntaxNode,
  type TokenKind,
  tokensOf,
} from './syntax.js';
import { BLANK, type Scalar } from './values.js';

const withPermuted = (operators: string): Set<string> =>
  new Set(operators.split(' ').flatMap((operator) => [operator, `*${operator}`]));

/** From the lowest precedence to the highest. As in Notes, & and | share a level, and : binds tighter than a sign. */
const LEVELS = [
  new Set(['&', '|']),
  withPermuted('= <> >< != =! < > <= >= =< =>'),
  withPermuted('+ -'),
  withPermuted('* /'),
  new Set([':']),
];
const COMPARISONS = 1;
const LISTS = 4;

/** The functions whose number of parameters is checked while parsing. */
const COUNTS: ReadonlyMap<string, readonly [(count: number) => boolean, string]> = new Map([
  ['IF', [(count: number) => count >= 3 && count % 2 === 1, '@If(condition; result; …; other result)']],
  ['FOR', [(count: number) => count >= 3, '@For(start; condition; increment; statement; …)']],
  ['WHILE', [(count: number) => count >= 2, '@While(condition; statement; …)']],
  ['DOWHILE', [(count: number) => count >= 2, '@DoWhile(statement; …; condition)']],
]);

export function parse(source: Source, dateOrder: DateOrder | undefined): BlockNode {
  return withFaultsAt({ source, start: 0, end: 0 }, () => new Parser(source, dateOrder).formula());
}

class Parser extends Cursor<TokenKind> {
  readonly #dateOrder: DateOrder | undefined;

  constructor(source: Source, dateOrder: DateOrder | undefined) {
    super(tokensOf(source));
    this.#dateOrder = dateOrder;
  }

  formula(): BlockNode {
    const { source } = this.peek();
    const statements = this.#statements();
    if (this.peek().kind !== 'end') {
      const hint = this.at(')') ? 'this ) closes nothing' : 'separate statements with ;';
      throw this.unexpected('an operator or ";"', hint);
    }
    return { kind: 'block', statements, at: { source, start: 0, end: source.text.length } };
  }

  /** Statements or parameters. Remarks are left out. */
  #statements(): SyntaxNode[] {
    const statements: SyntaxNode[] = [];
    do {
      if (/^rem$/i.test(this.peek().text) && this.peek(1).kind === 'text') {
        do this.next();
        while (this.peek().kind === 'text');
      } else if (!this.at(')') && this.peek().kind !== 'end') statements.push(this.#expression());
    } while (this.accept(';'));
    return statements;
  }

  #parenthesised(): SyntaxNode[] {
    if (!this.accept('(')) return [];
    const statements = this.#statements();
    this.expect(')', 'separate parameters with ; and close every ( with )');
    return statements;
  }

  #expression(): SyntaxNode {
    return this.nested(() => this.#chain(0));
  }

  #chain(level: number): SyntaxNode {
    const operators = LEVELS[level];
    if (!operators) return this.#operand();
    const start = this.peek();
    const first = this.#chain(level + 1);
    const rest = [];
    while (operators.has(this.peek().text)) {
      const at = this.next();
      rest.push({ operator: at.text, at, operand: this.#chain(level + 1) });
    }
    return rest.length === 0 ? first : { kind: 'chain', first, rest, at: this.since(start) };
  }

  #operand(): SyntaxNode {
    const start = this.peek();
    if (this.accept('!') || this.accept('-') || this.accept('+')) {
      const operand = this.nested(() => this.#chain(start.text === '!' ? COMPARISONS : LISTS));
      return { kind: 'unary', operator: start.text, operand, at: this.since(start) };
    }
    const node = this.#suffixed(this.#primary(), start);
    if (!this.at(':=')) {
      if (node.kind !== 'name' || node.place !== 'default') return node;
      throw this.unexpected('":="', 'it reads DEFAULT name := value');
    }
    const [target, index] = node.kind === 'subscript' ? [node.list, node.index] : [node];
    if (target.kind !== 'name' && target.kind !== 'member') {
      throw badSyntax('only a name, an element or a property can be assigned to', this.peek(), 'compare with =');
    }
    this.next();
    return { kind: 'assignment', target, index, value: this.#expression(), at: this.since(start) };
  }

  #suffixed(node: SyntaxNode, start: FormulaToken): SyntaxNode {
    if (this.accept('[')) {
      const index = this.#expression();
      this.expect(']', 'an element is picked as in list[2]');
      return this.nested(() => this.#suffixed({ kind: 'subscript', list: node, index, at: this.since(start) }, start));
    }
    if (!this.accept('.')) return node;
    const { name } = this.#identifier('a method or a property');
    const args = this.#parenthesised();
    return this.nested(() =>
      this.#suffixed({ kind: 'member', object: node, name, args, at: this.since(start) }, start),
    );
  }

  #primary(): SyntaxNode {
    const token = this.peek();
    if (this.at('(')) return { kind: 'block', statements: this.#parenthesised(), at: this.since(token) };
    if (token.kind === 'mark' || token.kind === 'end') {
      throw this.unexpected('a value', 'write text, a number, a name or a function');
    }
    this.next();
    if (token.kind === 'function') return this.#call(token, token);
    if (token.kind !== 'name') return { kind: 'constant', value: [this.#constant(token)], at: token };
    // A word is a keyword only before a name, so that a field may be called Label or Default.
    const statement = /name|function/.test(this.peek().kind) ? this.#afterKeyword(token) : undefined;
    return statement ?? (this.at('(') ? this.#call(token, token) : this.#name(token, identifier(token.text), 'any'));
  }

  #constant(token: FormulaToken<TokenKind>): Scalar {
    const { kind, text } = token;
    const inner = text.slice(1, -1);
    if (kind === 'text') return text.startsWith('{') ? inner : inner.replace(/\\(["'\\])/g, '$1');
    if (kind === 'number') {
      const number = new Num(text).toSignificantDigits();
      if (number.isFinite()) return number;
      throw badSyntax('this number is too large', token, 'numbers end at 1e308');
    }
    if (/^\s*[a-z]\w*\s*$/i.test(inner)) return `[${inner.trim()}]`;
    const moment = parseMoment(inner, this.#dateOrder);
    if (moment) return moment;
    throw badSyntax(`${quote(inner)} is not a date`, token, 'write [2025-03-31], [03/31/2025 14:30] or [14:30]');
  }

  #afterKeyword(start: FormulaToken): SyntaxNode | undefined {
    const keyword = start.text.toLowerCase();
    switch (keyword) {
      case 'global':
      case 'object': {
        const both = this.peek().text.toLowerCase() === (keyword === 'global' ? 'object' : 'global');
        const place = both && this.peek(1).kind === 'name' && this.next() ? 'global object' : keyword;
        return this.#name(start, this.#identifier('a name'), place);
      }
      case 'field':
      case 'default':
        return this.#name(start, this.#identifier('the name of a field'), keyword);
      case 'label':
      case 'undefine':
        return { kind: keyword, ...identifier(this.next().text), at: this.since(start) };
      case 'original':
        return this.#call(start, this.next());
      case 'call': {
        const blank = { kind: 'constant', value: BLANK, at: start } as const;
        return { kind: 'block', statements: [this.#expression(), blank], at: this.since(start) };
      }
      case 'alias':
        return this.#alias(start);
      case 'define':
        return this.#definition(start);
      default:
        return undefined;
    }
  }

  #alias(start: FormulaToken): SyntaxNode {
    const name = identifier(this.next().text);
    this.expect(':=', 'it reads ALIAS new := old');
    const isFunction = this.peek().kind === 'function';
    const target = isFunction ? identifier(this.next().text) : this.#identifier('a name or a function');
    return { kind: 'alias', ...name, target: { ...target, isFunction }, at: this.since(start) };
  }

  #definition(start: FormulaToken): SyntaxNode {
    const hint = 'it reads DEFINE name(parameter; …) := formula';
    const name = identifier(this.next().text);
    const parameters: Identifier[] = [];
    if (this.accept('(') && !this.accept(')')) {
      do parameters.push(this.#identifier('the name of a parameter'));
      while (this.accept(';'));
      this.expect(')', hint);
    }
    this.expect(':=', hint);
    return { kind: 'define', ...name, parameters, body: this.#expression(), at: this.since(start) };
  }

  #identifier(wanted: string): Identifier {
    if (this.peek().kind !== 'name') throw this.unexpected(wanted, 'a name starts with a letter, _ or $');
    return identifier(this.next().text);
  }

  #name(start: FormulaToken, name: Identifier, place: NameQualifier): SyntaxNode {
    return { kind: 'name', ...name, place, searches: this.accept('?'), at: this.since(start) };
  }

  #call(start: FormulaToken, token: FormulaToken): SyntaxNode {
    const { name, key } = identifier(token.text);
    const args = this.#parenthesised();
    const [fits, usage] = COUNTS.get(key) ?? [];
    if (fits && !fits(args.length)) {
      throw badSyntax(`@${name} cannot take ${args.length} parameters`, token, `it reads ${usage}`);
    }
    return { kind: 'call', name, key, args, original: start !== token, at: this.since(start) };
  }
}
