import { quote } from '../../../base/messages.js';
import { FormulaFault, failFormula, unavailable } from '../fault.js';
import type { FormulaDocument } from '../options.js';
import { guarded, Handle, registeredKeyOf } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { Field } from '../values.js';
import type { AliasTarget, DefineNode } from './syntax.js';
import { fromUserValue, isUnavailable, resultText, toUserValue, type Value } from './values.js';

/** The variables and objects of a routine, or the global ones, under their names in capitals. */
export class VariableScope {
  /** A variable may hold an error, which is raised when the variable is used. */
  readonly variables = new Map<string, Value | FormulaFault>();
  readonly objects = new Map<string, Value>();

  variable(key: string): Value | undefined {
    const value = this.variables.get(key);
    if (value instanceof FormulaFault) throw value;
    return value;
  }
}

/** The object `doc`, whose properties are the current fields. */
export const CURRENT_DOCUMENT = new Handle(Object.freeze({}));

/** The state shared by a session's XFL formulas: globals, definitions, aliases and fields. */
export class Memory {
  readonly globals = new VariableScope();
  /** By name, then by number of parameters. */
  readonly definitions = new Map<string, Map<number, DefineNode>>();
  readonly aliases = new Map<string, AliasTarget>();
  initialised = false;
  debugging = false;
  readonly #session: FormulaSession;
  /** The session stores a field as text. This keeps the typed value that a formula assigned, for reading it back. */
  readonly #typed = new WeakMap<readonly Field[], Value>();

  constructor(session: FormulaSession) {
    this.#session = session;
    for (const [name, given] of Object.entries(session.options.globals ?? {})) {
      const value = fromUserValue(given, session);
      this.globals[value[0] instanceof Handle ? 'objects' : 'variables'].set(name.toUpperCase(), value);
    }
  }

  field(name: string): Value | undefined {
    const values = this.#session.field(name);
    return values && (this.#typed.get(values) ?? values);
  }

  setField(name: string, value: Value): void {
    this.#session.spend(value.length);
    const values = value.map((scalar) => (scalar instanceof Field ? scalar : new Field(name, resultText(scalar))));
    this.#typed.set(values, value);
    this.#session.setField(name, isUnavailable(value) ? undefined : values);
  }

  document(id: string): FormulaDocument {
    const find = this.#session.options.document ?? unavailable('there are no other documents to read', 'document');
    return guarded('formulas.document', () => find(id)) ?? failFormula(`there is no document ${quote(id)}`);
  }

  fieldOf(document: FormulaDocument, name: string): Value | undefined {
    const key = registeredKeyOf(document, name);
    return key === undefined ? undefined : fromUserValue(document[key], this.#session);
  }

  setFieldOf(document: FormulaDocument, name: string, value: Value): void {
    const key = registeredKeyOf(document, name) ?? name;
    const property = { value: toUserValue(value, this.#session), writable: true, enumerable: true, configurable: true };
    guarded('@SetDocField', () => {
      // Plain assignment would take a new field called __proto__ for the prototype.
      if (Object.hasOwn(document, key)) document[key] = property.value;
      else Object.defineProperty(document, key, property);
    });
  }

  /** The operator `?`: looks for a field in one document after another. */
  search(name: string): Value | undefined {
    const session = this.#session;
    const { parent, document: find } = session.options;
    if (!parent && !find)
      unavailable(`${quote(name)} is not a field, and there are no other documents to search`, 'parent');
    const next = (document: FormulaDocument): FormulaDocument | undefined => {
      if (parent) return guarded('formulas.parent', () => parent(document, name));
      const id = resultText(this.fieldOf(document, '$Ref')?.[0] ?? '');
      return id === '' ? undefined : this.document(id);
    };
    const fields = session.fieldNames().map((each) => [each, toUserValue(this.field(each) ?? [], session)]);
    for (let document = next(Object.fromEntries(fields)); document; document = next(document)) {
      session.spend(1000);
      const value = this.fieldOf(document, name);
      if (value) return value;
    }
    return undefined;
  }
}
