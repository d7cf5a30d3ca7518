import { LIMITS } from '../../base/limits.js';
import type { Source } from '../../base/messages.js';
import type { CallContext, FunctionPackage } from '../functions/index.js';
import { limitFault } from './fault.js';
import type { FormulaOptions } from './options.js';
import { type Field, Moment, parseMoment } from './values.js';

/** The items of a form or the columns of a row. */
export interface FieldSource {
  /** The name matches in any case. A field with several values gives each. */
  get(name: string): readonly Field[] | undefined;
  names(): readonly string[];
}

export interface FormulaEnvironment extends Pick<CallContext, 'now' | 'utcOffset' | 'random'> {
  readonly fields: FieldSource;
  readonly options: FormulaOptions;
  readonly packages?: readonly FunctionPackage[] | undefined;
  /** Counts work towards a wider limit too, and throws when that is used up. */
  spend?(steps: number): void;
}

export interface Language {
  /** Throws a `FormulaFault` for what can be found wrong without running. A result is a list of texts. */
  compile(source: Source, options: FormulaOptions): (session: FormulaSession) => string[];
  /** The same formula, laid out. */
  format?(source: Source, options: FormulaOptions): string;
}

const CHARACTERS_PER_STEP = 32;

/** Holds the global variables, the changed fields and the step count of one record, or of one call in a form. */
export class FormulaSession {
  readonly options: FormulaOptions;
  /** Fields that formulas have set, as text, under their names in capitals. Undefined for one that they deleted. */
  readonly written = new Map<string, { name: string; values: readonly Field[] | undefined }>();
  readonly #states = new Map<unknown, unknown>();
  #steps = 0;

  constructor(readonly environment: FormulaEnvironment) {
    this.options = environment.options;
  }

  /** The session's one instance of a language's state, which is shared by its formulas. */
  state<T>(State: new (session: FormulaSession) => T): T {
    if (!this.#states.has(State)) this.#states.set(State, new State(this));
    return this.#states.get(State) as T;
  }

  field(name: string): readonly Field[] | undefined {
    const written = this.written.size > 0 ? this.written.get(name.toUpperCase()) : undefined;
    return written ? written.values : this.environment.fields.get(name);
  }

  setField(name: string, values: readonly Field[] | undefined): void {
    this.written.set(name.toUpperCase(), { name, values });
  }

  fieldNames(): string[] {
    const names = new Map(this.environment.fields.names().map((name) => [name.toUpperCase(), name]));
    for (const [key, { name, values }] of this.written) {
      if (values) names.set(key, names.get(key) ?? name);
      else names.delete(key);
    }
    this.spend(names.size);
    return [...names.values()];
  }

  now(): Moment {
    return new Moment(this.environment.now() / 1000 + this.environment.utcOffset * 60, true, true);
  }

  moment(text: string): Moment | undefined {
    this.spend(10);
    return parseMoment(text, this.options.dateOrder, this.environment.utcOffset);
  }

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > LIMITS.steps) {
      throw limitFault('steps', `the formula takes more than the limit of ${LIMITS.steps} steps`);
    }
    this.environment.spend?.(steps);
  }

  /** Call before making a text of this length: it spends steps on it, and throws when the text would be too long. */
  spendOnText(length: number): void {
    if (length > LIMITS.computedLength) {
      throw limitFault('computedLength', `a value grows past the limit of ${LIMITS.computedLength} characters`);
    }
    if (length >= CHARACTERS_PER_STEP) this.spend(Math.floor(length / CHARACTERS_PER_STEP));
  }
}
