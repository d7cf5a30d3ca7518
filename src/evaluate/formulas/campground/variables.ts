import { quote } from '../../../base/messages.js';
import { failFormula, wrongType } from '../fault.js';
import type { FormulaSession } from '../session.js';
import { as, fromUserValue, TYPE_NAMES, typeOf, type Value } from './values.js';

type VariableTable = Map<string, Value>;

class Globals {
  readonly table: VariableTable = new Map();

  constructor(session: FormulaSession) {
    for (const [name, value] of Object.entries(session.options.globals ?? {})) {
      // Lists are for XFL, which shares the option.
      if (!Array.isArray(value)) this.table.set(name.toUpperCase(), fromUserValue(value, session));
    }
  }
}

/** The variables in scope. A sub-expression can change outer variables, and its own are discarded when it ends. */
export class Variables {
  readonly #session: FormulaSession;
  /** The innermost first, the globals last. */
  readonly #tables: VariableTable[];

  constructor(session: FormulaSession) {
    this.#session = session;
    this.#tables = [new Map(), session.state(Globals).table];
  }

  /** How many sub-expressions are running. */
  get depth(): number {
    return this.#tables.length - 2;
  }

  get(name: string): Value | undefined {
    const key = name.toUpperCase();
    return this.#tables.find((table) => table.has(key))?.get(key);
  }

  names(): string[] {
    return this.#tables.flatMap((table) => [...table.keys()]);
  }

  set(name: string, value: Value, scope: 'nearest' | 'global'): Value {
    if (!/^\p{L}[\p{L}\p{M}\p{N}_]*$/u.test(name)) {
      failFormula(
        `${quote(name)} cannot be the name of a variable`,
        'start with a letter, then use letters and digits',
      );
    }
    const key = name.toUpperCase();
    const tables = scope === 'global' ? this.#tables.slice(-1) : this.#tables;
    const table = tables.find((each) => each.has(key)) ?? tables[0];
    const before = table?.get(key);
    const type = before === undefined ? 'any' : typeOf(before);
    if (type !== 'any' && typeOf(value) !== 'any' && typeOf(value) !== type) {
      wrongType(`the variable ${quote(name)} holds ${TYPE_NAMES[type]}, and cannot take ${TYPE_NAMES[typeOf(value)]}`);
    }
    table?.set(key, as(type, value, this.#session));
    return value;
  }

  inSubExpression<T>(work: () => T): T {
    this.#tables.unshift(new Map());
    try {
      return work();
    } finally {
      this.#tables.shift();
    }
  }
}
