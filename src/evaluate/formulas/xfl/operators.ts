import type { Num } from '../../numbers.js';
import { wrongType } from '../fault.js';
import { Handle } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { compareText, divide, Field, finite, isNum, Moment, ONE, withoutGuardDigits, ZERO } from '../values.js';
import {
  asMoment,
  asNumber,
  asNumberOrDate,
  asText,
  elementOrLast,
  fromBoolean,
  reserve,
  type Scalar,
  spendOnValue,
  typeOf,
  Unavailable,
  type Value,
} from './values.js';

type Combine = (a: Scalar, b: Scalar, session: FormulaSession) => Scalar;

/** Applies an arithmetic or comparison operator pairwise or, with a leading *, to every combination of elements. */
export function operate(written: string, left: Value, right: Value, session: FormulaSession): Value {
  const permuted = written.length > 1 && written.startsWith('*');
  const operator = permuted ? written.slice(1) : written;
  const count = permuted ? left.length * right.length : Math.max(left.length, right.length);
  reserve(count, session);
  const combine = ARITHMETIC.get(operator);
  const results: Scalar[] = [];
  for (let index = 0; index < count; index++) {
    const a = elementOrLast(left, permuted ? Math.floor(index / right.length) : index);
    const b = elementOrLast(right, permuted ? index % right.length : index);
    if (combine) results.push(combine(a, b, session));
    // A comparison of lists holds when it holds for any pair.
    else if (holds(operator, a, b, session)) return fromBoolean(true);
  }
  return combine ? spendOnValue(results, session) : fromBoolean(false);
}

function add(a: Scalar, b: Scalar, session: FormulaSession): Scalar {
  if (typeof a === 'string' || typeof b === 'string') return join(asText(a), asText(b), session);
  if (a instanceof Field && b instanceof Field) {
    if (a.isBlank && b.isBlank) return new Field(a.name, a.text + b.text);
    if (![a, b].every((field) => isAmount(field) || field.isBlank)) return join(a.text, b.text, session);
  }
  const [x, y] = [numberOrMoment(a, session), numberOrMoment(b, session)];
  if (x instanceof Moment) return later(x, asNumber(y));
  return y instanceof Moment ? later(y, x) : finite(x.plus(y));
}

function isAmount(scalar: Scalar): boolean {
  return scalar instanceof Field && (scalar.isQuantity || scalar.isUnparsedAmount);
}

function looksLikeDate(scalar: Scalar): boolean {
  return scalar instanceof Field && scalar.looksLikeDate;
}

function join(a: string, b: string, session: FormulaSession): string {
  session.spendOnText(a.length + b.length);
  return a + b;
}

/** The difference of two dates is in seconds, and so is a number subtracted from a date. */
function subtract(a: Scalar, b: Scalar, session: FormulaSession): Scalar {
  const [x, y] = [numberOrMoment(a, session), numberOrMoment(b, session)];
  if (!(x instanceof Moment)) return finite(x.minus(asNumber(y)));
  // An empty field subtracted from a date is a missing date, not 0 seconds, so this throws.
  if (b instanceof Field && b.isBlank) asMoment(b, session);
  return y instanceof Moment ? ZERO.plus(x.seconds - y.seconds) : later(x, y.negated());
}

function later(moment: Moment, seconds: Num): Moment {
  const moved = moment.seconds + seconds.trunc().toNumber();
  return new Moment(moved, moment.hasDate, moment.hasTime || moved % 86_400 !== 0);
}

function numberOrMoment(scalar: Scalar, session: FormulaSession): Num | Moment {
  if (scalar instanceof Moment) return scalar;
  return (scalar instanceof Field && !scalar.number && session.moment(scalar.dateText)) || asNumber(scalar);
}

const ARITHMETIC: ReadonlyMap<string, Combine> = new Map<string, Combine>([
  ['+', add],
  ['-', subtract],
  ['*', (a, b) => finite(asNumber(a).times(asNumber(b)))],
  [
    '/',
    (a, b, session) => {
      session.spend(5);
      return divide(asNumber(a), asNumber(b));
    },
  ],
]);

function holds(operator: string, a: Scalar, b: Scalar, session: FormulaSession): boolean {
  if (operator === '=') return equal(a, b, session);
  if (operator === '!=' || operator === '<>' || operator === '><' || operator === '=!') return !equal(a, b, session);
  const order = compare(a, b, session);
  return order === 0 ? operator.includes('=') : operator.includes(order < 0 ? '<' : '>');
}

/** Values of different types are unequal, so that `x = ""` can be asked of anything. */
export function equal(a: Scalar, b: Scalar, session: FormulaSession): boolean {
  const [x, y] = coercePair(a, b, session);
  if (typeof x === 'string' && typeof y === 'string') {
    session.spendOnText(Math.min(x.length, y.length));
    return x === y;
  }
  if (x instanceof Handle && y instanceof Handle) return x.target === y.target;
  return x === y || orderOf(x, y) === 0;
}

let collator: Intl.Collator | undefined;

export function compare(a: Scalar, b: Scalar, session: FormulaSession): number {
  if (looksLikeDate(a) && looksLikeDate(b)) return orderOf(asMoment(a, session), asMoment(b, session)) ?? 0;
  if (isAmount(a) && isAmount(b)) return asNumber(a).comparedTo(asNumber(b));
  const [x, y] = coercePair(a, b, session);
  if (typeof x === 'string' && typeof y === 'string') {
    session.spendOnText(8 * Math.min(x.length, y.length, 100_000));
    collator ??= new Intl.Collator('en');
    return collator.compare(x, y) || compareText(x, y);
  }
  if (isNum(x) && b instanceof Field) return orderOf(x, isNum(y) ? y : asNumber(b)) ?? 0;
  if (isNum(y) && a instanceof Field) return orderOf(isNum(x) ? x : asNumber(a), y) ?? 0;
  if (a instanceof Unavailable || b instanceof Unavailable) asMoment(a instanceof Unavailable ? a : b, session);
  return orderOf(x, y) ?? wrongType(`${typeOf(x)} cannot be compared with ${typeOf(y)}`);
}

function orderOf(x: Scalar, y: Scalar): number | undefined {
  if (isNum(x) && isNum(y)) return withoutGuardDigits(x).comparedTo(withoutGuardDigits(y));
  if (!(x instanceof Moment && y instanceof Moment)) return undefined;
  // Only the parts that both have are compared.
  const [hasDate, hasTime] = [x.hasDate && y.hasDate, x.hasTime && y.hasTime];
  if (!hasDate && !hasTime) return undefined;
  const secondsOf = (moment: Moment): number => new Moment(moment.seconds, hasDate, hasTime).seconds;
  return x.hasDate === y.hasDate && x.hasTime === y.hasTime ? x.seconds - y.seconds : secondsOf(x) - secondsOf(y);
}

/** Gives a field the type of what it is compared with. Two fields are numbers or dates when both are. */
function coercePair(a: Scalar, b: Scalar, session: FormulaSession): [Scalar, Scalar] {
  if (!(a instanceof Field)) return [a, b instanceof Field ? coerceField(b, a, session) : b];
  if (!(b instanceof Field)) return [coerceField(a, b, session), b];
  const [x, y] = [asNumberOrDate(a, session), asNumberOrDate(b, session)];
  if (typeOf(x) === typeOf(y)) return [x, y];
  return (isNum(x) && b.isBlank) || (isNum(y) && a.isBlank) ? [x, y] : [a.text, b.text];
}

function coerceField(field: Field, other: Scalar, session: FormulaSession): Scalar {
  if (other instanceof Moment && field.looksLikeDate) return asMoment(field, session);
  if (other instanceof Moment) return session.moment(field.dateText) ?? field.text;
  if (!isNum(other) || field.isBlank) return field.text;
  return field.number ?? (field.text === 'on' ? ONE : field.text === 'off' ? ZERO : field.text);
}
