import type { Num } from '../../numbers.js';
import { wrongType } from '../fault.js';
import { Handle } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { compareText, DAY, divide, Field, finite, isNum, Moment, withoutGuardDigits, ZERO } from '../values.js';
import { as, CurrentRecord, dateIn, isDynamic, TYPE_NAMES, type Type, typeOf, type Value } from './values.js';

type OperatorTypes = readonly [left: Type, right: Type, result: Type];

const NUMBERS: OperatorTypes = ['number', 'number', 'number'];
const comparing = (...types: Type[]): OperatorTypes[] => types.map((type) => [type, type, 'boolean']);
const ORDERED = comparing('number', 'date', 'text');
const EQUATED = [...ORDERED, ...comparing('boolean', 'record')];

const SIGNATURES: ReadonlyMap<string, readonly OperatorTypes[]> = new Map<string, readonly OperatorTypes[]>([
  ['+', [NUMBERS, ['date', 'number', 'date'], ['number', 'date', 'date'], ['text', 'text', 'text']]],
  ['-', [NUMBERS, ['date', 'date', 'number'], ['date', 'number', 'date']]],
  ...['*', '/', '%', '^'].map((operator) => [operator, [NUMBERS]] as const),
  ...['<', '>', '<=', '>='].map((operator) => [operator, ORDERED] as const),
  ...['=', '!='].map((operator) => [operator, EQUATED] as const),
  ...['AND', 'OR'].map((operator) => [operator, comparing('boolean')] as const),
]);

export const CAST_HINT = 'say which type it has with N( ), C( ), D( ), L( ) or R( )';

function signaturesFor(operator: string, left: Type, right: Type): readonly [OperatorTypes, ...OperatorTypes[]] {
  if (left === 'unknown' || right === 'unknown') wrongType(`${operator} cannot take ${TYPE_NAMES.unknown}`, CAST_HINT);
  const [first, ...others] = (SIGNATURES.get(operator) ?? []).filter(
    ([a, b]) => (left === a || isDynamic(left)) && (right === b || isDynamic(right)),
  );
  const hint = left === 'text' || right === 'text' ? 'Str and DateToText make text; Val makes a number' : undefined;
  return [first ?? wrongType(`${operator} cannot take ${TYPE_NAMES[left]} and ${TYPE_NAMES[right]}`, hint), ...others];
}

export function resultType(operator: string, left: Type, right: Type): Type {
  const [[, , result], ...others] = signaturesFor(operator, left, right);
  return others.every((signature) => signature[2] === result) ? result : 'any';
}

/** Whether a field's own text looks like this type. A code such as 007 is no number beside another field. */
function suits(value: Value, type: Type, other: Value, session: FormulaSession): boolean {
  if (!(value instanceof Field) || type === 'text') return true;
  if (type === 'date') return value.looksLikeDate || (!value.isQuantity && !!dateIn(value.dateText, session));
  if (type !== 'number') return false;
  return other instanceof Field
    ? value.isQuantity || value.isUnparsedAmount || (value.isBlank && !other.isBlank)
    : !!value.number;
}

export function operate(operator: string, left: Value, right: Value, session: FormulaSession): Value {
  const signatures = signaturesFor(operator, typeOf(left), typeOf(right));
  const [leftType, rightType] =
    signatures.find(([a, b]) => suits(left, a, right, session) && suits(right, b, left, session)) ?? signatures[0];
  const [a, b] = [as(leftType, left, session), as(rightType, right, session)];
  if (typeof a === 'string' && typeof b === 'string') {
    session.spendOnText(a.length + b.length);
    if (operator === '+') return a + b;
  }
  if (operator === 'AND') return a && b;
  if (operator === 'OR') return a || b;
  if (!'+-*/%^'.includes(operator)) return holds(operator, orderOf(a, b));
  if (a instanceof Moment && b instanceof Moment) return divide(ZERO.plus(a.seconds - b.seconds), ZERO.plus(DAY));
  if (a instanceof Moment) return daysLater(a, (b as Num).times(operator === '-' ? -1 : 1));
  return b instanceof Moment ? daysLater(b, a as Num) : calculate(operator, a as Num, b as Num, session);
}

function daysLater({ seconds, hasDate, hasTime }: Moment, days: Num): Moment {
  return new Moment(seconds + days.times(DAY).round().toNumber(), hasDate, hasTime || !days.isInteger());
}

function calculate(operator: string, a: Num, b: Num, session: FormulaSession): Num {
  if (operator === '+') return finite(a.plus(b));
  if (operator === '-') return finite(a.minus(b));
  if (operator === '*') return finite(a.times(b));
  session.spend(operator === '^' ? 500 : 5);
  if (operator === '^') return finite(a.toPower(b));
  return operator === '/' ? divide(a, b) : divide(withoutGuardDigits(a), b, 'modulo');
}

/** Compares two values. Types without an order give 0 if they are equal, and otherwise 1. */
function orderOf(a: Value, b: Value): number {
  if (isNum(a) && isNum(b)) return withoutGuardDigits(a).comparedTo(withoutGuardDigits(b));
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  if (a instanceof Moment && b instanceof Moment) return a.seconds - b.seconds;
  if (a instanceof Handle && b instanceof Handle) return Number(a.target !== b.target);
  if (a instanceof CurrentRecord && b instanceof CurrentRecord) return Number(a.table !== b.table);
  return Number(a !== b);
}

function holds(operator: string, order: number): boolean {
  if (operator === '!=') return order !== 0;
  return order === 0 ? operator.includes('=') : operator.includes(order < 0 ? '<' : '>');
}
