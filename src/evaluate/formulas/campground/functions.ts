import { quote } from '../../../base/messages.js';
import { Num, numberText, PI, parseNumber } from '../../numbers.js';
import { failFormula, unavailable } from '../fault.js';
import { entryOf, Handle } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { Field, finite, isNum, Moment, withoutGuardDigits } from '../values.js';
import type { Evaluator } from './evaluator.js';
import {
  as,
  CurrentRecord,
  columnName,
  dateIn,
  dateText,
  fieldOf,
  missingField,
  type RecordValue,
  resultText,
  type Type,
  toUserValue,
  type Value,
  type ValueOf,
} from './values.js';

export interface BuiltIn {
  /** A parameter that is `unknown` takes every value; one that is `any` takes all but an unknown one. */
  readonly parameters: readonly Type[];
  readonly least: number;
  /** Past the list of parameters, its last type repeats. */
  readonly most: number;
  /** `last` is the type of the last argument; `branches` that of the second and third, which must agree. */
  readonly result: Type | 'last' | 'branches';
  /** It is a cast: it accepts a value of unknown type. */
  readonly casts?: boolean;
  /** Absent for a function that only Campground Master itself can perform. */
  readonly run?: (evaluator: Evaluator, ...args: never[]) => Value;
}

type Arguments<Types extends readonly Type[]> = { [At in keyof Types]: ValueOf[Types[At]] };

function define<const Types extends readonly Type[]>(
  parameters: Types,
  result: BuiltIn['result'],
  run?: (evaluator: Evaluator, ...args: Arguments<Types>) => Value,
  more: Partial<BuiltIn> = {},
): BuiltIn {
  return { parameters, result, least: parameters.length, most: parameters.length, run: run as BuiltIn['run'], ...more };
}

const MANY = { most: Number.POSITIVE_INFINITY };

const cast = (type: Type): BuiltIn => define([type], type, (_, value) => value, { casts: true });
const currentRecord = (table: string): BuiltIn => define([], 'record', () => new CurrentRecord(table));
const datePart = (part: 'year' | 'month' | 'day'): BuiltIn =>
  define(['date'], 'number', (_, date) => new Num(date.parts[part]));

function field(type: Type): BuiltIn {
  return define(['record', 'text'], type, ({ session }, record, name) => {
    const value = fieldOf(record, name, session);
    return type === 'text' ? plainText(value, session) : as(type, value, session);
  });
}

function plainText(value: Value, session: FormulaSession): string {
  return value instanceof Moment ? dateText(value, session) : resultText(value, session);
}

function setField({ session }: Evaluator, record: RecordValue, name: string, value: Value): boolean {
  if (record === null) return failFormula(`the null record has no field ${quote(name)}`);
  if (record instanceof Handle) record.set(name, toUserValue(value, session));
  else {
    const text = value instanceof Moment ? value.iso : resultText(value, session);
    session.setField(columnName(record, name, session) ?? missingField(name, session), [new Field(name, text)]);
  }
  return true;
}

const macro = define(['text'], 'unknown', ({ session, evaluateQuoted }, name) =>
  evaluateQuoted([entryOf(session.options.macros, name) ?? unavailable(`there is no macro ${quote(name)}`, 'macros')]),
);

function withDecimals(number: Num, decimals: Num | undefined): string {
  return decimals
    ? withoutGuardDigits(number).toDecimalPlaces(placesOf(decimals)).toFixed(placesOf(decimals))
    : numberText(number);
}

function placesOf(decimals: Num): number {
  return decimals.clamp(0, 60).trunc().toNumber();
}

function isEmpty(value: Value): boolean {
  if (value instanceof Field) return value.isBlank;
  return typeof value === 'string' ? value.trim() === '' : isNum(value) ? value.isZero() : !value;
}

const countOf = (number: Num): number => Math.max(0, number.trunc().toNumber());

const DEFINITIONS: Readonly<Record<string, BuiltIn>> = {
  iif: define(['boolean', 'unknown', 'unknown'], 'branches', (_, condition, yes, no) => (condition ? yes : no)),
  iifq: define(['boolean', 'text', 'text'], 'unknown', ({ evaluateQuoted }, condition, yes, no) =>
    evaluateQuoted([condition ? yes : no]),
  ),
  Eval: define(['unknown'], 'last', (_, ...values) => values.at(-1) ?? null, MANY),
  EvalQ: define(['text'], 'unknown', ({ evaluateQuoted }, ...texts) => evaluateQuoted(texts), MANY),
  Macro: macro,
  CallScript: macro,
  SetVar: define(['text', 'unknown'], 'last', ({ variables }, name, value) => variables.set(name, value, 'nearest')),
  SetVarGlobal: define(['text', 'unknown'], 'last', ({ variables }, name, value) =>
    variables.set(name, value, 'global'),
  ),

  N: cast('number'),
  C: cast('text'),
  D: cast('date'),
  L: cast('boolean'),
  R: cast('record'),

  ThisResv: currentRecord('Resv'),
  ThisCust: currentRecord('Cust'),
  ThisSite: currentRecord('Site'),
  NullRecord: define([], 'record', () => null),
  FieldText: field('text'),
  FieldNumber: field('number'),
  FieldDate: field('date'),
  FieldBool: field('boolean'),
  FieldValue: field('any'),
  SetFieldValue: define(['record', 'text', 'unknown'], 'boolean', setField),
  ThisListRec: define(['number'], 'record'),
  MessageBox: define(['text', 'unknown'], 'any', undefined, { least: 1, ...MANY }),

  Upper: define(['text'], 'text', (_, text) => text.toUpperCase()),
  Lower: define(['text'], 'text', (_, text) => text.toLowerCase()),
  Trim: define(['text'], 'text', (_, text) => text.trim()),
  Len: define(['text'], 'number', (_, text) => new Num([...text].length)),
  Left: define(['text', 'number'], 'text', (_, text, count) => [...text].slice(0, countOf(count)).join('')),
  Right: define(['text', 'number'], 'text', (_, text, count) =>
    countOf(count) === 0 ? '' : [...text].slice(-countOf(count)).join(''),
  ),
  Empty: define(['any'], 'boolean', (_, value) => isEmpty(value)),

  Str: define(['number', 'number'], 'text', (_, number, decimals) => withDecimals(number, decimals), { least: 1 }),
  Percent: define(
    ['number', 'number'],
    'text',
    (_, number, decimals) => `${withDecimals(finite(number.times(100)), decimals)}%`,
    { least: 1 },
  ),
  Val: define(
    ['text'],
    'number',
    (_, text) => parseNumber(text.trim() || '0') ?? failFormula('the text is not a number'),
  ),
  Pi: define([], 'number', () => PI),
  Abs: define(['number'], 'number', (_, number) => number.abs()),
  Int: define(['number'], 'number', (_, number) => withoutGuardDigits(number).trunc()),
  Round: define(
    ['number', 'number'],
    'number',
    (_, number, decimals) => withoutGuardDigits(number).toDecimalPlaces(decimals ? placesOf(decimals) : 0),
    { least: 1 },
  ),

  Today: define([], 'date', ({ session }) => new Moment(session.now().seconds, true, false)),
  Now: define([], 'date', ({ session }) => session.now()),
  DateToText: define(['date'], 'text', ({ session }, date) => dateText(date, session, !date.hasDate)),
  TimeToText: define(['date'], 'text', (_, date) => date.clock),
  TextToDate: define(
    ['text'],
    'date',
    ({ session }, text) => dateIn(text, session) ?? failFormula('the text is not a date'),
  ),
  Year: datePart('year'),
  Month: datePart('month'),
  Day: datePart('day'),
};

/** The built-in functions, by upper-case name. */
export const FUNCTIONS: ReadonlyMap<string, BuiltIn & { name: string }> = new Map(
  Object.entries(DEFINITIONS).map(([name, definition]) => [name.toUpperCase(), { ...definition, name }]),
);

export function parameterType({ parameters }: BuiltIn, index: number): Type {
  return parameters[Math.min(index, parameters.length - 1)] ?? 'unknown';
}
