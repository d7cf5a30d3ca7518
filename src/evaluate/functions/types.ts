import type { Setting } from '../../form/model.js';

/** What a function may ask of the form that calls it. A result must depend on nothing but this and the arguments. */
export interface CallContext {
  /** Milliseconds since 1970 began in UTC. A saved form keeps the stored result of a compute that asks for this. */
  now(): number;
  /** The form's time zone, in minutes east of UTC. */
  readonly utcOffset: number;
  /** A seeded number from 0 up to but not including 1. It counts as reading the clock. */
  random(): number;
  /** Reports an error at the calling compute. Keep arguments out of `reason`: they may be write-only. */
  complain(code: string, reason: string): void;
  /**
   * Counts work before it is done, at about one step per loop iteration. Throws once the form has used up its limit.
   */
  spend(steps: number): void;
  /**
   * The option that a reference such as `PAGE1.total.format` names, or undefined when there is none.
   * The calling compute runs again when that option changes.
   */
  read(reference: string): Setting | undefined;
}

/** A function that computes can call. By convention it gives the empty string when it has no result. */
export type FormFunction = (args: readonly string[], context: CallContext) => string;

/** Functions that a form calls as `name.function(...)`. */
export interface FunctionPackage {
  /** Holds an underscore, as in `acme_tax`: names without one belong to the language. */
  readonly name: string;
  readonly functions: Readonly<Record<string, FormFunction>>;
}
