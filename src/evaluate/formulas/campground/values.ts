import { quote } from '../../../base/messages.js';
import { didYouMean } from '../../../base/suggest.js';
import { type Num, numberText } from '../../numbers.js';
import { failFormula, wrongType } from '../fault.js';
import type { FormulaValue } from '../options.js';
import { fromUser, Handle, toUser, type UserValue } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { Field, isNum, LIST_SEPARATOR, type Moment, parseMoment, ZERO } from '../values.js';

/** A field is `any`: it takes the type that is needed. An `unknown` value must be cast before it is used. */
export type Type = 'number' | 'text' | 'boolean' | 'date' | 'record' | 'any' | 'unknown';

/** The current row or form, as a record of one table. */
export class CurrentRecord {
  constructor(readonly table: string) {}
}

export type RecordValue = CurrentRecord | Handle | null;
export type Value = UserValue | Field | CurrentRecord;

export interface ValueOf {
  number: Num;
  text: string;
  boolean: boolean;
  date: Moment;
  record: RecordValue;
  any: Value;
  unknown: Value;
}

export const TYPE_NAMES: Readonly<Record<Type, string>> = {
  number: 'a number',
  text: 'text',
  boolean: '.T. or .F.',
  date: 'a date',
  record: 'a record',
  any: 'a field',
  unknown: 'a value of unknown type',
};

export function typeOf(value: Value): Type {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'boolean';
  if (value === null || value instanceof Handle || value instanceof CurrentRecord) return 'record';
  return value instanceof Field ? 'any' : isNum(value) ? 'number' : 'date';
}

/** Whether the type is only known once the value is. */
export function isDynamic(type: Type): boolean {
  return type === 'any' || type === 'unknown';
}

export function dateIn(text: string, session: FormulaSession): Moment | undefined {
  session.spend(10);
  const { options, environment } = session;
  return parseMoment(text.replace(/^\{(.*)\}$/, '$1'), options.dateOrder ?? 'mdy', environment.utcOffset);
}

/** The value as this type. Only a field is converted; an empty one is 0 or .F. */
export function as<T extends Type>(type: T, value: Value, session: FormulaSession): ValueOf[T] {
  if (isDynamic(type) || typeOf(value) === type) return value as ValueOf[T];
  if (!(value instanceof Field)) return wrongType(`expected ${TYPE_NAMES[type]}, not ${TYPE_NAMES[typeOf(value)]}`);
  return (fieldAs(type, value, session) ?? value.refuse(TYPE_NAMES[type])) as ValueOf[T];
}

function fieldAs(type: Type, field: Field, session: FormulaSession): Value | undefined {
  if (type === 'text') return field.text;
  if (type === 'number') return field.isBlank ? ZERO : field.number;
  return type === 'boolean' ? field.truth : type === 'date' ? dateIn(field.dateText, session) : undefined;
}

export function dateText(
  { parts, hasDate, hasTime, clock }: Moment,
  session: FormulaSession,
  withTime = hasTime,
): string {
  const { year, month, day } = parts;
  const monthAndDay = session.options.dateOrder === 'dmy' ? `${day}/${month}` : `${month}/${day}`;
  return [hasDate && `${monthAndDay}/${String(year).padStart(4, '0')}`, withTime && clock].filter(Boolean).join(' ');
}

/** A value as Campground Master displays it raw. */
export function resultText(value: Value, session: FormulaSession): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? '.T.' : '.F.';
  if (value instanceof Field) return value.text;
  if (isNum(value)) return numberText(value);
  if (value === null) return '#0';
  if (value instanceof CurrentRecord) return `#${columnOf(value, 'ID', session)?.text ?? 1}`;
  if (value instanceof Handle) return `#${value.has('ID') ? String(value.use('ID')) : 1}`;
  return `{${dateText(value, session)}}`;
}

/** The name that a field of the current row has: with its table, or else without. */
export function columnName({ table }: CurrentRecord, name: string, session: FormulaSession): string | undefined {
  const names = [`${table}:${name}`, `${table}.${name}`, ...(name === 'ID' ? [`${table}_ID`] : []), name];
  return names.find((each) => session.field(each));
}

function columnOf(record: CurrentRecord, name: string, session: FormulaSession): Field | undefined {
  const column = columnName(record, name, session);
  return column === undefined ? undefined : fieldNamed(column, session);
}

export function fieldNamed(name: string, session: FormulaSession): Field | undefined {
  const values = session.field(name);
  return values && values.length > 1
    ? new Field(name, values.map(({ text }) => text).join(LIST_SEPARATOR))
    : values?.[0];
}

export function fieldOf(record: RecordValue, name: string, session: FormulaSession): Value {
  if (record === null) return failFormula(`the null record has no field ${quote(name)}`);
  if (record instanceof CurrentRecord) return columnOf(record, name, session) ?? missingField(name, session);
  const value = fromUser(record.use(name), session) ?? '';
  return typeof value === 'string' ? new Field(name, value) : value;
}

export function missingField(name: string, session: FormulaSession): never {
  return failFormula(`there is no field ${quote(name)}`, didYouMean(name, session.fieldNames()));
}

/** A user's function that returns nothing counts as having succeeded. */
export function fromUserValue(value: unknown, session: FormulaSession): Value {
  return value === undefined ? true : fromUser(value, session);
}

/** Converts a value for a user's function. The current record is passed as a copy of its fields. */
export function toUserValue(value: Value, session: FormulaSession): FormulaValue {
  if (!(value instanceof CurrentRecord)) return toUser(value, session);
  return Object.fromEntries(session.fieldNames().map((name) => [name, fieldNamed(name, session)?.text]));
}
