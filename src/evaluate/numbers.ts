import { Decimal } from 'decimal.js';

/** Sums, differences and products are exact up to this many digits. */
const PRECISION = 60;
/** Significant digits kept of a result that has no exact decimal form, such as a third. */
const INEXACT_DIGITS = 15;
/** Multiplying takes the square of this in time, and no result could show more. */
const MOST_DIGITS_READ = 400;

/** Decimal arithmetic over the range of the draft's `float`. */
export const Num: Decimal.Constructor = Decimal.clone({
  precision: PRECISION,
  rounding: Decimal.ROUND_HALF_UP,
  maxE: 308,
  minE: -308,
});
export type Num = Decimal;

/** At the full precision of 60 digits, so that results are rounded only when they are converted to text. */
export const PI = new Num('3.14159265358979323846264338327950288419716939937510582097494');

/** No exponents: `12E4` on a form is a part number. */
export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;

export function parseNumber(text: string): Num | undefined {
  const trimmed = text.trim();
  if (!DECIMAL.test(trimmed)) return undefined;
  const number = new Num(trimmed);
  if (!number.isFinite()) return undefined;
  return trimmed.length > MOST_DIGITS_READ ? number.toSignificantDigits(MOST_DIGITS_READ) : number;
}

/** Whether `parseNumber` would give a number. A text too short to overflow is not parsed. */
export function isNumber(text: string): boolean {
  return text.length <= Num.maxE ? DECIMAL.test(text.trim()) : parseNumber(text) !== undefined;
}

export function numberText(number: Num): string {
  const inexact = number.precision() > PRECISION - 10 && !number.isInteger();
  return (inexact ? number.toSignificantDigits(Math.max(INEXACT_DIGITS, number.e + 7)) : number).toFixed();
}

/** A function's inexact result: six decimals, or none when it is whole to that precision. */
export function sixDecimals(number: Num): string {
  const rounded = number.toDecimalPlaces(6);
  return rounded.isInteger() ? rounded.toFixed() : rounded.toFixed(6);
}
