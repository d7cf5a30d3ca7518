import { quote } from '../../base/messages.js';
import { Num } from '../numbers.js';
import { failFormula } from './fault.js';
import type { FormulaValue } from './options.js';
import type { FormulaSession } from './session.js';
import { Field, finite, isNum, Moment } from './values.js';

/** Looks a name up among the own keys of a user's table, ignoring case and a leading @. */
export function entryOf<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  const key = table && registeredKeyOf(table, name);
  return key === undefined ? undefined : table?.[key];
}

export function registeredKeyOf(table: object, name: string): string | undefined {
  if (Object.hasOwn(table, name)) return name;
  const wanted = name.toUpperCase();
  return Object.keys(table).find((key) => key.replace(/^@/, '').toUpperCase() === wanted);
}

/** Runs a user's code, whose errors become faults of the formula. */
export function guarded<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return failFormula(`${name} failed with ${quote(error instanceof Error ? error.message : String(error), 200)}`);
  }
}

const HIDDEN = /^(constructor|prototype|__.*__)$/i;

/** A user's object. A formula sees its own properties and what its `class` declares, and nothing of JavaScript's. */
export class Handle {
  constructor(readonly target: object) {}

  has(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  /** Reads a property or calls a method. */
  use(name: string, args: readonly FormulaValue[] = []): unknown {
    const key = this.#find(name)?.key ?? failFormula(`the object has no member ${quote(name)}`);
    const member: unknown = guarded(key, () => Reflect.get(this.target, key));
    if (typeof member === 'function') return guarded(key, () => Reflect.apply(member, this.target, args));
    return args.length === 0 ? member : failFormula(`${key} is a property, and takes no parameters`);
  }

  set(name: string, value: FormulaValue): void {
    const { key, property } = this.#find(name) ?? failFormula(`the object has no member ${quote(name)}`);
    if (typeof property?.value === 'function' || !guarded(key, () => Reflect.set(this.target, key, value))) {
      failFormula(`${key} cannot be changed`);
    }
  }

  #find(name: string): { key: string; property: PropertyDescriptor | undefined } | undefined {
    if (HIDDEN.test(name)) return undefined;
    const wanted = name.toUpperCase();
    let keys = Object.keys(this.target);
    for (let owner = this.target; ; keys = Object.getOwnPropertyNames(owner)) {
      const key = keys.includes(name) ? name : keys.find((each) => each.toUpperCase() === wanted);
      if (key !== undefined) return { key, property: Object.getOwnPropertyDescriptor(owner, key) };
      owner = Object.getPrototypeOf(owner);
      if (!owner || !Object.hasOwn(owner, 'constructor') || !/^class\b/.test(String(owner.constructor))) {
        return undefined;
      }
    }
  }
}

/** A value from a user's code, converted for either language. Null stands for no value. */
export type UserValue = string | boolean | Num | Moment | Handle | null;

export function fromUser(value: unknown, session: FormulaSession): UserValue {
  if (value === null || value === undefined) return null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return finite(new Num(String(value)));
  if (value instanceof Date) {
    const seconds = Math.floor(value.getTime() / 1000) + session.environment.utcOffset * 60;
    return new Moment(seconds, true, seconds % 86_400 !== 0);
  }
  if (value instanceof Promise) {
    value.catch(() => {});
    return failFormula('a registered function gave a promise', 'formulas cannot wait: fetch what they need beforehand');
  }
  if (typeof value !== 'object' || Array.isArray(value) || value === globalThis || value === process) {
    return failFormula('a registered function or object gave a value that formulas cannot use');
  }
  return new Handle(value);
}

export function toUser(value: UserValue | Field, session: FormulaSession): FormulaValue {
  if (value instanceof Field) return value.text;
  if (value instanceof Handle) return value.target;
  if (value instanceof Moment) return new Date((value.seconds - session.environment.utcOffset * 60) * 1000);
  return isNum(value) ? value.toNumber() : value;
}
