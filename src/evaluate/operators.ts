import type { ArithmeticOperator, RelationalOperator } from '../form/expression.js';
import { compareParts, DATE_PARTS, plainParts } from './date-parts.js';
import type { Formatted } from './format/index.js';
import { Num, numberText, parseNumber } from './numbers.js';

/** Text, a formatted value, or a number that keeps its full precision until the expression ends. */
export type Operand = string | Formatted | Num;

export function isFormatted(operand: Operand): operand is Formatted {
  return typeof operand !== 'string' && 'literal' in operand;
}

/** Receives the reason why an operation has no result. The operation then gives the empty string. */
export interface Listener {
  complain(code: string, reason: string): void;
}

export function operandText(operand: Operand): string {
  return typeof operand === 'string' ? operand : isFormatted(operand) ? operand.literal : numberText(operand);
}

/** Real forms mostly compare with small counts. A `Num` never changes, so these can be shared. */
const SMALL_NUMBERS: ReadonlyMap<string, Num> = new Map(
  Array.from({ length: 102 }, (_, at) => [`${at - 1}`, new Num(at - 1)]),
);

export function asNumber(operand: Operand): Num | undefined {
  if (typeof operand === 'string') return SMALL_NUMBERS.get(operand) ?? parseNumber(operand);
  return isFormatted(operand) ? parseNumber(operand.number ?? operand.literal) : operand;
}

export function isEmpty(operand: Operand): boolean {
  return typeof operand === 'string' && operand.trim() === '';
}

/** Both operands as numbers, where an empty one counts as 0 beside a number. */
function asNumbers(left: Operand, right: Operand): [Num, Num] | undefined {
  const a = asNumber(left);
  const b = asNumber(right);
  if (a) return b ? [a, b] : isEmpty(right) ? [a, new Num(0)] : undefined;
  return b && isEmpty(left) ? [new Num(0), b] : undefined;
}

/** Short enough for a sum of two to be exact in floating point. */
const SHORT_INTEGER = /^-?\d{1,15}$/;

const METHODS = { '+': 'plus', '-': 'minus', '*': 'times', '/': 'dividedBy', '%': 'modulo', '^': 'toPower' } as const;

/**
 * Concatenates. Adding blanks keeps a number's or date's meaning, and a date followed by a time means that date and
 * time.
 */
export function join(left: Operand, right: Operand): Operand {
  const literal = operandText(left) + operandText(right);
  if (!isFormatted(left)) return isFormatted(right) && isEmpty(left) ? { ...right, literal } : literal;
  if (!isFormatted(right)) return isEmpty(right) ? { ...left, literal } : literal;
  const [day, time] = [left.date, right.date];
  const isMoment = day?.day && day.hour === undefined && time?.hour !== undefined && !time.day;
  return isMoment ? { literal, date: { ...day, ...time } } : literal;
}

export function calculate(operator: ArithmeticOperator, left: Operand, right: Operand, listener: Listener): Operand {
  if (
    typeof left === 'string' &&
    typeof right === 'string' &&
    SHORT_INTEGER.test(left || right) &&
    SHORT_INTEGER.test(right || left)
  ) {
    if (operator === '+') return String(Number(left) + Number(right));
    if (operator === '-') return String(Number(left) - Number(right));
  }
  const numbers = asNumbers(left, right);
  if (!numbers) {
    if (operator === '+') return operandText(left) + operandText(right);
    if (!isEmpty(left) || !isEmpty(right))
      listener.complain('not-a-number', `${operator} needs a number on both sides`);
    return '';
  }
  const [a, b] = numbers;
  const result = a[METHODS[operator]](b);
  if (result.isFinite()) return result;
  if (b.isZero()) listener.complain('division-by-zero', 'division by zero');
  else listener.complain('not-a-number', `the result of ${operator} is too large, or is no real number`);
  return '';
}

export function negate(operand: Operand, listener: Listener): Operand {
  return isEmpty(operand) ? '' : calculate('-', '0', operand, listener);
}

/** Equal as numbers or as text. Unlike `==`, it never takes an empty value for 0. */
export function isSame(left: Operand, right: Operand): boolean {
  return isEmpty(left) || isEmpty(right) ? operandText(left) === operandText(right) : compare('==', left, right);
}

/** Compares two dates or times. One of them may be plain text if it is unambiguous. Undefined for other operands. */
function orderInTime(left: Operand, right: Operand): number | undefined {
  const [a, b] = [isFormatted(left) ? left.date : undefined, isFormatted(right) ? right.date : undefined];
  if (!a && !b) return undefined;
  const [leftText, rightText] = [operandText(left), operandText(right)];
  // Equal texts are equal even if their hidden seconds differ, but not if their centuries do.
  if (leftText === rightText && (!a || !b || DATE_PARTS.every((part) => a[part] === b[part]))) return 0;
  const [first, second] = [a ?? plainParts(leftText), b ?? plainParts(rightText)];
  return first && second && compareParts(first, second);
}

export function compare(operator: RelationalOperator, left: Operand, right: Operand): boolean {
  const [a, b] = [operandText(left), operandText(right)];
  const numbers = a === b ? undefined : asNumbers(isFormatted(left) ? left : a, isFormatted(right) ? right : b);
  const order = orderInTime(left, right) ?? (numbers ? numbers[0].comparedTo(numbers[1]) : a < b ? -1 : a > b ? 1 : 0);
  switch (operator) {
    case '<':
      return order < 0;
    case '>':
      return order > 0;
    case '<=':
      return order <= 0;
    case '>=':
      return order >= 0;
    case '==':
      return order === 0;
    case '!=':
      return order !== 0;
  }
}

export function isTrue(operand: Operand): boolean {
  if (operand === '1' || operand === '0') return operand === '1';
  const number = asNumber(operand);
  return number ? !number.isZero() : !/^(|off|false)$/i.test(operandText(operand).trim());
}

export function truth(condition: boolean): string {
  return condition ? '1' : '0';
}
