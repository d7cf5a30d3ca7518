import type { Setting } from '../form/model.js';
import { textOf } from '../form/options.js';
import { sameParts } from './date-parts.js';
import type { Meaning } from './format/index.js';
import { isFormatted, type Operand, operandText } from './operators.js';

/** An option's value during evaluation. A formatted literal carries its number or date, which plain copies keep. */
export interface Value extends Setting, Meaning {}

export function scalar(literal: string): Value {
  return { name: '', literal, elements: undefined };
}

export const EMPTY = scalar('');

export function hasMeaning({ number, date }: Meaning): boolean {
  return number !== undefined || date !== undefined;
}

export function sameMeaning(a: Meaning, b: Meaning): boolean {
  return a.number === b.number && sameParts(a.date, b.date);
}

export function meaningful(literal: string, { number, date }: Meaning): Value {
  return { name: '', literal, elements: undefined, number, date };
}

export function operandOf(value: Value): Operand {
  return hasMeaning(value) ? value : textOf(value);
}

export function valueFrom(operand: Operand): Value {
  return isFormatted(operand) ? meaningful(operand.literal, operand) : scalar(operandText(operand));
}

export function sameValue(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a.isCorrection !== b.isCorrection) return false;
  if (!a.elements || !b.elements) return a.elements === b.elements && a.literal === b.literal && sameMeaning(a, b);
  const others = b.elements;
  return (
    a.elements.length === others.length &&
    a.elements.every((element, at) => element.name === others[at]?.name && sameValue(element, others[at]))
  );
}

/**
 * Finds an element by position or name. XML names also match without their prefix, to allow for a default namespace.
 */
export function elementAt<T extends { readonly name: string }>(
  list: readonly T[],
  index: number | string,
): T | undefined {
  if (typeof index === 'number') return list[index];
  for (const element of list) if (element.name === index) return element;
  const local = localName(index);
  return list.find(({ name }) => name.endsWith(local) && localName(name) === local);
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}
