import type { FormulaSession } from '../../session.js';
import type { Machine } from '../machine.js';
import type { SyntaxNode } from '../syntax.js';
import { asText, elementOrLast, lengthOf, type Scalar, type Value } from '../values.js';

export const MANY = Number.POSITIVE_INFINITY;

/** The least and the most parameters, and the function. */
type FunctionEntry<Context, Argument> = readonly [number, number, (context: Context, ...args: Argument[]) => Value];

/** Functions of values. */
export type Functions = Readonly<Record<string, FunctionEntry<FormulaSession, Value>>>;

/** Functions that evaluate their own parameters, or that need variables and fields. */
export type ControlFunctions = Readonly<Record<string, FunctionEntry<Machine, SyntaxNode>>>;

/** A function of single values, applied to lists pair by pair. */
export function pairwise(
  least: number,
  most: number,
  run: (session: FormulaSession, ...args: Scalar[]) => Scalar,
): Functions[string] {
  return [
    least,
    most,
    (session, ...args) => {
      const length = args.reduce((longest, list) => Math.max(longest, list.length), 1);
      return Array.from({ length }, (_, index) => {
        const scalars = args.map((list) => elementOrLast(list, index));
        session.spendOnText(lengthOf(scalars));
        spendOnSearch(session, lengthOf(scalars.slice(0, 1)), lengthOf(scalars.slice(1)));
        return run(session, ...scalars);
      });
    },
  ];
}

/** Counts the work of trying each element of one list with each of another. */
export function spendOnPairs(session: FormulaSession, a: Value, b: Value): void {
  session.spend(Math.ceil(((a.length + lengthOf(a) / 32) * b.length + (lengthOf(b) / 32) * a.length) / 4));
  spendOnSearch(session, lengthOf(a), lengthOf(b));
}

/** At worst, looking for one text in another takes the product of their lengths. */
export function spendOnSearch(session: FormulaSession, length: number, soughtLength: number): void {
  session.spend(Math.floor((length * soughtLength) / 512));
}

/** Whether a list of keywords holds this one. */
export function hasKeyword(keywords: Value | undefined, keyword: string): boolean {
  return keywords?.some((each) => asText(each).toLowerCase() === `[${keyword}]`) ?? false;
}
