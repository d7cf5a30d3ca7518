import type { Source } from '../../base/messages.js';
import type { Clock } from '../clock.js';
import { type FunctionPackage, seededRandom } from '../functions/index.js';
import { orFormError } from './fault.js';
import { type FormulaLanguage, languageNamed } from './languages.js';
import type { FormulaOptions } from './options.js';
import { type FieldSource, FormulaSession } from './session.js';
import { Field, LIST_SEPARATOR } from './values.js';

/** A row's cells by column name. An array is a field with several values. */
export type CellsByColumn = ReadonlyMap<string, string | readonly string[]>;

export interface RowSettings {
  clock: Clock;
  formulas?: FormulaOptions | undefined;
  packages?: readonly FunctionPackage[] | undefined;
}

/** Both methods throw a `FormError` with the position of the fault. */
export interface Formula {
  /** The result as one text, for an item. */
  text(record: FormulaSession): string;
  /** The result's elements. */
  list(record: FormulaSession): string[];
}

/** Parses a formula once. Throws a `FormError` for a fault of syntax or, in Campground Master, of types. */
export function compileFormula(language: FormulaLanguage, source: Source, formulas: FormulaOptions = {}): Formula {
  const run = orFormError(() => languageNamed(language).compile(source, formulas));
  const list = (record: FormulaSession): string[] => orFormError(() => run(record));
  return { list, text: (record) => list(record).join(LIST_SEPARATOR) };
}

/** The formulas of one record share its globals, the fields that they set, and one step limit. */
export function startRecord(columns: CellsByColumn, { clock, formulas = {}, packages }: RowSettings): FormulaSession {
  let random: (() => number) | undefined;
  return new FormulaSession({
    fields: fieldsOf(columns),
    options: formulas,
    packages,
    now: () => clock.time,
    utcOffset: clock.utcOffset,
    random() {
      random ??= seededRandom(JSON.stringify([clock.time, ...columns]));
      return random();
    },
  });
}

function fieldsOf(columns: CellsByColumn): FieldSource {
  let inCapitals: CellsByColumn | undefined;
  return {
    names: () => [...columns.keys()],
    get(name) {
      let cell = columns.get(name);
      if (cell === undefined) {
        inCapitals ??= new Map([...columns].reverse().map(([column, value]) => [column.toUpperCase(), value]));
        cell = inCapitals.get(name.toUpperCase());
      }
      if (cell === undefined) return undefined;
      return typeof cell === 'string'
        ? [new Field(name, cell)]
        : (cell.length ? cell : ['']).map((text) => new Field(name, text));
    },
  };
}
