import { quote } from '../../../base/messages.js';
import { type Num, numberText } from '../../numbers.js';
import { FormulaFault, wrongType } from '../fault.js';
import type { FormulaValue } from '../options.js';
import { fromUser, Handle, toUser } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { Field, isNum, Moment, ONE, ZERO } from '../values.js';

/** Null is `@Nothing`. A keyword such as `[OK]` is text. */
export type Scalar = string | Num | Moment | Field | Handle | null;

/** Every value is a list, of at least one element. */
export type Value = readonly Scalar[];

/** The value of an undefined name. It reads as empty text, but not as the number 0, which would hide a misspelling. */
export class Unavailable extends Field {
  constructor(name: string) {
    super(name, '');
  }

  override refuse(wanted: string): never {
    return wrongType(`expected ${wanted}, but ${quote(this.name)} is no field or variable`);
  }
}

export const BLANK: Value = [''];
export const TRUE: Value = [ONE];
export const FALSE: Value = [ZERO];
export const NOTHING: Value = [null];
export const UNAVAILABLE: Value = [new Unavailable('@Unavailable')];

const LONGEST_LIST = 1_000_000;

export function fromBoolean(condition: boolean): Value {
  return condition ? TRUE : FALSE;
}

export function toList(elements: readonly Scalar[]): Value {
  return elements.length > 0 ? elements : BLANK;
}

export function first(value: Value): Scalar {
  return value[0] ?? null;
}

/** In a pairwise operation, the shorter list is extended with its last element. */
export function elementOrLast(value: Value, index: number): Scalar {
  return value[Math.min(index, value.length - 1)] ?? null;
}

export function isUnavailable(value: Value): boolean {
  return value.length === 1 && value[0] instanceof Unavailable;
}

export function isEmptyText(scalar: Scalar): boolean {
  return (scalar instanceof Field ? scalar.text : scalar) === '';
}

export function typeOf(scalar: Scalar): string {
  if (typeof scalar === 'string' || scalar instanceof Field) return 'text';
  return isNum(scalar) ? 'a number' : scalar instanceof Moment ? 'a date' : 'an object';
}

function refuse(wanted: string, scalar: Scalar, hint: string): never {
  if (scalar instanceof Field) scalar.refuse(wanted);
  return wrongType(`expected ${wanted}, not ${typeOf(scalar)}`, hint);
}

export function asText(scalar: Scalar): string {
  if (typeof scalar === 'string') return scalar;
  return scalar instanceof Field ? scalar.text : refuse('text', scalar, 'convert it with @Text');
}

/** An empty field counts as 0, as it does in a form's own computes. */
export function asNumber(scalar: Scalar): Num {
  if (isNum(scalar)) return scalar;
  const isField = scalar instanceof Field && !(scalar instanceof Unavailable);
  const number = isField ? (scalar.isBlank ? ZERO : scalar.number) : undefined;
  return number ?? refuse('a number', scalar, 'convert it with @TextToNumber');
}

export function asInteger(scalar: Scalar): number {
  return asNumber(scalar).trunc().toNumber();
}

export function asMoment(scalar: Scalar, session: FormulaSession): Moment {
  const moment = scalar instanceof Field ? session.moment(scalar.dateText) : scalar;
  return moment instanceof Moment ? moment : refuse('a date', scalar, 'convert it with @TextToTime');
}

export function asObject(value: Value): Value {
  const scalar = first(value);
  return scalar === null || scalar instanceof Handle
    ? value
    : refuse('an object', scalar, 'make one with @CreateObject');
}

export function isTrue(value: Value): boolean {
  return value.some((scalar) => (scalar instanceof Field ? scalar.truth : undefined) ?? !asNumber(scalar).isZero());
}

/** A field as the number or date that it spells, if it does. */
export function asNumberOrDate(scalar: Scalar, session: FormulaSession): Scalar {
  if (!(scalar instanceof Field)) return scalar;
  return (
    (scalar.isQuantity ? scalar.number : /\d\D+\d/.test(scalar.dateText) && session.moment(scalar.dateText)) ||
    scalar.text
  );
}

/** How a result is written. */
export function resultText(scalar: Scalar): string {
  if (scalar instanceof Handle) return wrongType('an object cannot be written as text', 'use one of its properties');
  if (scalar === null) return '';
  return isNum(scalar) ? numberText(scalar) : scalar instanceof Moment ? scalar.iso : asText(scalar);
}

/** Call before making a list of `count` elements, to hold it to the limits. */
export function reserve(count: number, session: FormulaSession, perStep = 1): void {
  if (count > LONGEST_LIST)
    throw new FormulaFault('formula-limit', `a list grows past the limit of ${LONGEST_LIST} elements`);
  session.spend(Math.ceil(count / perStep));
}

export function lengthOf(value: Value): number {
  let length = 0;
  for (const scalar of value) {
    length += typeof scalar === 'string' ? scalar.length : scalar instanceof Field ? scalar.text.length : 0;
  }
  return length;
}

export function spendOnValue(value: Value, session: FormulaSession): Value {
  reserve(value.length, session);
  session.spendOnText(lengthOf(value));
  return value;
}

export function fromUserValue(value: unknown, session: FormulaSession): Value {
  if (value === undefined) return BLANK;
  const elements = (Array.isArray(value) ? Array.from(value) : [value]).map((element) => fromUser(element, session));
  return toList(elements.map((element) => (typeof element === 'boolean' ? (element ? ONE : ZERO) : element)));
}

export function toUserValue(value: Value, session: FormulaSession): FormulaValue {
  const elements = value.map((scalar) => (scalar instanceof Unavailable ? undefined : toUser(scalar, session)));
  return elements.length === 1 ? elements[0] : elements;
}
