import { Num, PI, parseNumber, sixDecimals } from '../numbers.js';
import { type Definitions, type FunctionDefinition, fail, filled, integerArgument, numberArgument } from './define.js';

/** 171! is past the range of the draft's `float`. */
const LARGEST_FACTORIAL = 170;
/** Past this, a double no longer holds an angle to six decimals. */
const LARGEST_ANGLE = 1e9;
/** What a series in decimal arithmetic costs, in steps. */
const SERIES_STEPS = 500;

function inexact(result: Num | number): string {
  const number = new Num(result);
  if (number.isNaN()) fail('has no real result for this number');
  return number.isFinite() ? sixDecimals(number) : fail('has a result past the limit of 1e308');
}

function unary(compute: (number: Num) => string): FunctionDefinition {
  return [1, 1, ([text]) => compute(numberArgument(text))];
}

function ofAngle(compute: (radians: number) => number): FunctionDefinition {
  return unary((angle) =>
    angle.abs().gt(LARGEST_ANGLE) ? fail('needs an angle of at most 1e9') : inexact(compute(angle.toNumber())),
  );
}

function logarithm(text: string): number {
  const number = numberArgument(text);
  if (number.lte(0)) fail('needs a number above 0');
  // Near 1, the difference holds digits that the number as a double has lost.
  return number.gt(0.5) && number.lt(2) ? Math.log1p(number.minus(1).toNumber()) : Math.log(number.toNumber());
}

function growth(rate: string, periods: string): Num {
  return numberArgument(rate).plus(1).toPower(integerArgument(periods));
}

function factorial(number: Num): string {
  if (number.lt(0)) fail('needs a number of at least 0');
  if (number.gt(LARGEST_FACTORIAL)) fail(`needs a number within the limit of ${LARGEST_FACTORIAL}`);
  let product = 1n;
  for (let factor = BigInt(number.toFixed()); factor > 1n; factor--) product *= factor;
  return String(product);
}

function fromBase(text: string, base: number): string {
  if (base < 2 || base > 36) fail('needs a base from 2 to 36');
  const [, sign = '', numerals = ''] = /^([+-]?)([\da-z]{1,1024})$/i.exec(text.trim()) ?? fail('needs a whole number');
  let sum = 0n;
  for (const numeral of numerals) {
    const digit = Number.parseInt(numeral, base);
    if (Number.isNaN(digit)) fail('was given a digit that its base does not have');
    sum = sum * BigInt(base) + BigInt(digit);
  }
  return parseNumber(sign + sum)?.toFixed() ?? fail('has a result past the limit of 1e308');
}

/** The functions of the UFDL draft, section 7.2, and `decimal`. */
export const MATH_FUNCTIONS: Definitions = {
  abs: unary((number) => number.abs().toFixed()),
  acos: unary((number) => inexact(Math.acos(number.toNumber()))),
  annuity: [
    2,
    2,
    ([rate, periods], context) => {
      context.spend(SERIES_STEPS);
      const discount = new Num(1).dividedBy(growth(rate, periods));
      const interest = numberArgument(rate);
      return interest.isZero() ? fail('needs a rate other than 0') : inexact(Num.sub(1, discount).dividedBy(interest));
    },
  ],
  asin: unary((number) => inexact(Math.asin(number.toNumber()))),
  atan: unary((number) => inexact(Math.atan(number.toNumber()))),
  ceiling: unary((number) => number.ceil().toFixed()),
  compound: [
    2,
    2,
    ([rate, periods], context) => {
      context.spend(SERIES_STEPS);
      return inexact(growth(rate, periods));
    },
  ],
  cos: ofAngle(Math.cos),
  decimal: [2, 2, ([text, base]) => fromBase(filled(text), integerArgument(base).toNumber())],
  deg2rad: unary((degrees) => inexact(degrees.times(PI).dividedBy(180))),
  exp: [
    1,
    1,
    ([text], context) => {
      context.spend(SERIES_STEPS);
      return inexact(numberArgument(text).clampedTo(-1000, 1000).exp());
    },
  ],
  fact: [1, 1, ([text]) => factorial(integerArgument(text))],
  floor: unary((number) => number.floor().toFixed()),
  ln: [1, 1, ([text]) => inexact(logarithm(text))],
  log: [
    1,
    2,
    ([text, base]) => inexact(logarithm(text) / (logarithm(base.trim() || '10') || fail('needs a base other than 1'))),
  ],
  mod: [
    2,
    2,
    ([text, divisor]) => {
      const remainder = numberArgument(text).modulo(numberArgument(divisor));
      if (remainder.isNaN()) fail('needs a divisor other than 0');
      return remainder.decimalPlaces() > 6 ? remainder.toFixed() : sixDecimals(remainder);
    },
  ],
  pi: [0, 0, () => PI.toFixed(11)],
  power: [
    2,
    2,
    ([text, exponent], context) => {
      const [base, power] = [numberArgument(text), numberArgument(exponent)];
      if (base.isZero() && power.lt(0)) fail('cannot raise 0 to a negative power');
      context.spend(SERIES_STEPS);
      return inexact(base.toPower(power));
    },
  ],
  rad2deg: unary((radians) => inexact(radians.times(180).dividedBy(PI))),
  rand: [
    2,
    2,
    ([lower, upper], context) => {
      const [low, high] = [integerArgument(lower), integerArgument(upper)];
      if (high.lt(low)) fail('needs its lower limit first');
      return high.minus(low).plus(1).times(context.random()).floor().plus(low).toFixed();
    },
  ],
  round: [
    2,
    2,
    ([text, place]) => {
      const [number, unit] = [numberArgument(text), numberArgument(place)];
      return unit.eq(`1e${unit.e}`) ? number.toNearest(unit).toFixed() : fail('needs a power of 10, such as 0.01');
    },
  ],
  sin: ofAngle(Math.sin),
  sqrt: unary((number) => inexact(number.sqrt())),
  // Angles have six decimals, so anything this close to a right angle counts as one.
  tan: ofAngle((radians) => (Math.abs(Math.cos(radians)) < 5e-7 ? Number.NaN : Math.tan(radians))),
};
