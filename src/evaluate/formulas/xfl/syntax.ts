import type { Source, Span } from '../../../base/messages.js';
import { type FormulaToken, tokenize } from '../tokens.js';
import type { Value } from './values.js';

export type SyntaxNode =
  | Constant
  | Name
  | CallNode
  | BlockNode
  | Chain
  | UnaryNode
  | Subscript
  | Member
  | AssignmentNode
  | DefineNode
  | Declaration;

interface HasSpan {
  readonly at: Span;
}

export interface Constant extends HasSpan {
  readonly kind: 'constant';
  readonly value: Value;
}

/** `name` is as written, without its @. `key` is its upper-case form, for lookups. */
export interface Identifier {
  readonly name: string;
  readonly key: string;
}

/** The keywords before a name. */
export type NameQualifier = 'any' | 'field' | 'default' | 'global' | 'object' | 'global object';

export interface Name extends HasSpan, Identifier {
  readonly kind: 'name';
  readonly place: NameQualifier;
  /** Written `name?`. */
  readonly searches: boolean;
}

export interface CallNode extends HasSpan, Identifier {
  readonly kind: 'call';
  readonly args: readonly SyntaxNode[];
  readonly original: boolean;
}

export interface BlockNode extends HasSpan {
  readonly kind: 'block';
  readonly statements: readonly SyntaxNode[];
}

/** Operators of one precedence, left to right. It is flat so that a sum of any length needs no deep stack. */
export interface Chain extends HasSpan {
  readonly kind: 'chain';
  readonly first: SyntaxNode;
  readonly rest: readonly { readonly operator: string; readonly at: Span; readonly operand: SyntaxNode }[];
}

export interface UnaryNode extends HasSpan {
  readonly kind: 'unary';
  readonly operator: string;
  readonly operand: SyntaxNode;
}

export interface Subscript extends HasSpan {
  readonly kind: 'subscript';
  readonly list: SyntaxNode;
  readonly index: SyntaxNode;
}

export interface Member extends HasSpan {
  readonly kind: 'member';
  readonly object: SyntaxNode;
  readonly name: string;
  readonly args: readonly SyntaxNode[];
}

export interface AssignmentNode extends HasSpan {
  readonly kind: 'assignment';
  readonly target: Name | Member;
  /** Set when only one element is written. */
  readonly index: SyntaxNode | undefined;
  readonly value: SyntaxNode;
}

export interface DefineNode extends HasSpan, Identifier {
  readonly kind: 'define';
  readonly parameters: readonly Identifier[];
  readonly body: SyntaxNode;
}

export type Declaration = HasSpan &
  Identifier &
  ({ readonly kind: 'label' | 'undefine' } | { readonly kind: 'alias'; readonly target: AliasTarget });

export interface AliasTarget extends Identifier {
  /** Written with its @. */
  readonly isFunction: boolean;
}

export function identifier(text: string): Identifier {
  const name = text.replace(/^@/, '');
  return { name, key: name.toUpperCase() };
}

export type TokenKind = 'text' | 'number' | 'name' | 'function' | 'bracketed' | 'mark';

const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ['name', /[\p{L}_$~][\p{L}\p{M}\p{N}_$~]*/uy],
  ['function', /@[\p{L}\p{M}\p{N}_$]+/uy],
  ['number', /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy],
  ['text', /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|\{[^}]*\}/sy],
  ['mark', /:=|\*?(?:<>|><|!=|=!|<=|>=|=<|=>|[-+*/=<>])|[:;()\]&|!?.]/y],
];
const AFTER_OPERAND = [...PATTERNS, ['mark', /\[/y] as const];
const BEFORE_OPERAND = [...PATTERNS, ['bracketed', /\[[^\]]*\]/y] as const];

export function endsOperand(token: FormulaToken<TokenKind> | undefined): boolean {
  return token !== undefined && (token.kind !== 'mark' || ')]?'.includes(token.text));
}

/** A bracket after an operand opens a subscript, and anywhere else a date or a keyword. */
export function tokensOf(source: Source): FormulaToken<TokenKind>[] {
  return tokenize<TokenKind>(
    source,
    (previous) => (endsOperand(previous) ? AFTER_OPERAND : BEFORE_OPERAND),
    (character) => {
      if (character === ',') return 'separate parameters with ; and list elements with :';
      return character === '[' ? 'a date reads [2025-03-31]' : 'text goes between "…", \'…\' or {…}';
    },
  );
}
