import { Num, PI } from '../../../numbers.js';
import type { FormulaSession } from '../../session.js';
import { divide, Field, finite, withoutGuardDigits, ZERO } from '../../values.js';
import { compare } from '../operators.js';
import { asNumber, asNumberOrDate, FALSE, type Scalar, TRUE, type Value } from '../values.js';
import { type Functions, MANY, pairwise } from './define.js';

/** Steps that a root or a whole power takes, as in a form's own computes. */
const COSTLY = 500;

function exact(run: (number: Num) => Num): Functions[string] {
  return pairwise(1, 1, (_, number) => run(withoutGuardDigits(asNumber(number))));
}

/** Notes computes these in binary floating point too. The 16th digit is noise, and is left out. */
function inexact(count: number, run: (...numbers: number[]) => number): Functions[string] {
  return pairwise(count, count, (session, ...args) => {
    session.spend(10);
    return finite(new Num(run(...args.map((each) => asNumber(each).toNumber())))).toSignificantDigits(15);
  });
}

/** `@Max` or `@Min`: of one list's elements, or pairwise over several lists. */
function extreme(sign: number): Functions[string] {
  const pick = (session: FormulaSession, ...scalars: Scalar[]): Scalar =>
    scalars.reduce((best, next) => (sign * compare(next, best, session) > 0 ? next : best));
  const ofPairs = pairwise(2, MANY, pick)[2];
  const ofList = (session: FormulaSession, list: Value): Scalar =>
    list.reduce((best, next) => pick(session, best, next));
  return [
    1,
    MANY,
    (session, list, ...others) =>
      (others.length > 0 ? ofPairs(session, list, ...others) : [ofList(session, list)]).map((scalar) =>
        scalar instanceof Field && scalar.isBlank ? ZERO : asNumberOrDate(scalar, session),
      ),
  ];
}

export const NUMBERS: Functions = {
  Abs: exact((number) => number.abs()),
  Sign: exact((number) => new Num(number.comparedTo(0))),
  Integer: exact((number) => number.trunc()),
  Round: pairwise(1, 2, (session, given, factor?: Scalar) => {
    session.spend(5);
    const number = withoutGuardDigits(asNumber(given));
    if (factor === undefined) return number.round();
    return finite(
      withoutGuardDigits(divide(number, asNumber(factor)))
        .round()
        .times(asNumber(factor)),
    );
  }),
  Modulo: pairwise(2, 2, (session, a, b) => {
    session.spend(20);
    return divide(withoutGuardDigits(asNumber(a)), asNumber(b), 'modulo');
  }),
  Power: pairwise(2, 2, (session, base, exponent) => {
    session.spend(asNumber(exponent).isInteger() ? COSTLY : 4 * COSTLY);
    return finite(asNumber(base).toPower(asNumber(exponent)));
  }),
  Sqrt: pairwise(1, 1, (session, number) => {
    session.spend(COSTLY);
    return finite(asNumber(number).squareRoot());
  }),
  Sum: [1, MANY, (_, ...lists) => [finite(lists.flat().reduce<Num>((sum, each) => sum.plus(asNumber(each)), ZERO))]],
  Max: extreme(1),
  Min: extreme(-1),
  FloatEq: [
    2,
    3,
    (session, a, b, range: Value = [new Num('0.0001')]) => {
      const gap = pairwise(3, 3, (_, x, y, most) => asNumber(x).minus(asNumber(y)).abs().minus(asNumber(most)));
      return gap[2](session, a, b, range).some((each) => asNumber(each).lessThan(0)) ? TRUE : FALSE;
    },
  ],
  Exp: inexact(1, Math.exp),
  Ln: inexact(1, Math.log),
  Log: inexact(1, Math.log10),
  Sin: inexact(1, Math.sin),
  Cos: inexact(1, Math.cos),
  Tan: inexact(1, Math.tan),
  ASin: inexact(1, Math.asin),
  ACos: inexact(1, Math.acos),
  ATan: inexact(1, Math.atan),
  ATan2: inexact(2, (x, y) => Math.atan2(y, x)),
  Pi: [0, 0, () => [PI]],
  Random: [
    0,
    0,
    (session) => {
      session.spend(20);
      return [new Num(session.environment.random())];
    },
  ],
  True: [0, 0, () => TRUE],
  Yes: [0, 0, () => TRUE],
  Success: [0, 0, () => TRUE],
  False: [0, 0, () => FALSE],
  No: [0, 0, () => FALSE],
};
