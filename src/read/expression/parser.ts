import { FormError } from '../../base/messages.js';
import type { Expression, Operator, Reference, ReferenceStep } from '../../form/expression.js';
import { Scanner, type XfdlSyntax } from './scanner.js';

type Parse = (scanner: Scanner) => Expression;

/** Parses text that is one whole expression. Throws a syntax error otherwise. */
export function parseWholeExpression(name: string, text: string, xfdl?: XfdlSyntax): Expression {
  const scanner = new Scanner({ name, text }, xfdl);
  const expression = parseExpression(scanner);
  if (scanner.token.kind !== 'end') throw scanner.unexpected('an operator', 'join text with +.');
  return expression;
}

/**
 * Parses a reference given as text, as to `set`. It cannot hold `a ? b:c`, so every colon follows a namespace prefix.
 */
export function parseReference(text: string): Reference | undefined {
  try {
    const expression = parseWholeExpression('', text, { prefixes: { has: () => true } });
    return expression.kind === 'reference' ? expression : undefined;
  } catch (error) {
    if (error instanceof FormError) return undefined;
    throw error;
  }
}

export function parseExpression(scanner: Scanner): Expression {
  return scanner.nested(() => {
    const branches = [];
    let last = parseOr(scanner);
    while (scanner.accept('?')) {
      branches.push({ condition: last, result: parseExpression(scanner) });
      scanner.expect(':', 'a decision reads: comparison ? result : other result');
      last = parseOr(scanner);
    }
    return branches.length === 0 ? last : { kind: 'decision', branches, otherwise: last };
  });
}

// From the tightest binding to the loosest, as in section 2.4l of the UFDL specification.
const parsePower = operation(['^'], prefixed('-', parseOperand));
const parseProduct = operation(['*', '/', '%'], prefixed('-', parsePower));
const parseSum = operation(['+', '-', '+.'], parseProduct);
const parseComparison = operation(['<', '>', '<=', '>=', '==', '!='], parseSum);
const parseAnd = operation(['&&'], prefixed('!', parseComparison));
const parseOr = operation(['||'], parseAnd);

function operation(operators: readonly Operator[], parseTighter: Parse): Parse {
  return (scanner) => {
    const first = parseTighter(scanner);
    const atOperator = (): boolean =>
      scanner.token.kind === 'symbol' && operators.includes(scanner.token.text as Operator);
    if (!atOperator()) return first;
    const rest = [];
    while (atOperator()) rest.push({ operator: scanner.next().text as Operator, operand: parseTighter(scanner) });
    return { kind: 'operation', first, rest: trimmed(rest) };
  };
}

/** A copy without the spare capacity that `push` leaves, which adds up over a form's many computes. */
function trimmed<T>(list: T[]): T[] {
  return list.slice();
}

function prefixed(operator: '-' | '!', parseTighter: Parse): Parse {
  const parse: Parse = (scanner) =>
    scanner.accept(operator)
      ? { kind: 'unary', operator, operand: scanner.nested(() => parse(scanner)) }
      : parseTighter(scanner);
  return parse;
}

function parseOperand(scanner: Scanner): Expression {
  const { kind } = scanner.token;
  if (kind === 'string') return { kind: 'literal', text: scanner.expectString('') };
  if (kind === 'number') return { kind: 'literal', text: scanner.next().text };
  if (kind === 'word' || (scanner.xfdl && scanner.at('.'))) return parseReferenceOrCall(scanner);
  if (scanner.at('!')) return prefixed('!', parseOperand)(scanner);
  if (!scanner.accept('(')) {
    const hint = scanner.at('[')
      ? 'an array cannot be part of an operation or a decision; decide each element instead'
      : 'write a quoted string such as "12", or a reference such as total.value';
    throw scanner.unexpected('a value', hint);
  }
  const inner = parseExpression(scanner);
  scanner.expect(')', 'every ( needs its )');
  return inner;
}

function parseReferenceOrCall(scanner: Scanner): Expression {
  const { start } = scanner.token;
  const first = parseStep(scanner);
  if (first.up === 0 && first.indexes.length === 0 && scanner.accept('(')) {
    const args = [];
    if (!scanner.at(')')) {
      do args.push(parseExpression(scanner));
      while (scanner.accept(','));
    }
    scanner.expect(')', 'separate parameters with commas, and close the call with )');
    return { kind: 'call', name: first.names.join('.'), args };
  }
  const steps = [first];
  while (scanner.accept('->')) steps.push(parseStep(scanner));
  return { kind: 'reference', steps: trimmed(steps), text: scanner.source.text.slice(start, scanner.consumed) };
}

function parseStep(scanner: Scanner): ReferenceStep {
  let dots = 0;
  while (scanner.xfdl && scanner.accept('.')) dots++;
  const names = [];
  if (dots === 0) {
    do names.push(scanner.expectWord('a name', 'a reference reads: page.item.option'));
    while (scanner.accept('.'));
  }
  const indexes = [];
  while (scanner.at('[')) indexes.push(parseIndex(scanner));
  return { names: trimmed(names), up: Math.max(0, dots - 1), indexes };
}

/** An XML name can hold characters that are operators elsewhere, so an index is read as raw text. */
const INDEX = /\[\s*["']?([\p{L}\p{N}_$:.-]+)["']?\s*\]/uy;

function parseIndex(scanner: Scanner): number | string {
  INDEX.lastIndex = scanner.token.start;
  const index = INDEX.exec(scanner.source.text)?.[1];
  if (index === undefined) {
    scanner.next();
    throw scanner.unexpected('a position or a name, then "]"', 'an element is picked as in size[0] or format[range]');
  }
  scanner.resumeAt(INDEX.lastIndex);
  return /^\d+$/.test(index) ? Number(index) : index;
}
