/** Functions take and return text. This module carries the number or date behind a formatted text through a call. */
import type { Call } from '../form/expression.js';
import { DATE_PARTS, isoText, pickParts, plainParts, TIME_PARTS } from './date-parts.js';
import { formatOf } from './format/index.js';
import { type CallContext, NUMERIC_FUNCTIONS } from './functions/index.js';
import { isFormatted, type Operand, operandText } from './operators.js';

/** Functions that change their argument's text but not the number or date that it means. */
export const RESPELLING_FUNCTIONS: ReadonlySet<string> = new Set(['trim', 'toupper', 'tolower']);
/** Functions whose result has the argument's meaning only if they left its text intact. */
export const CUTTING_FUNCTIONS: ReadonlySet<string> = new Set(['pad', 'substr', 'replace']);

/** A built-in function may be called with its package or without. */
export function nameOfCall({ name }: Call): string {
  return name.startsWith('system.') ? name.slice('system.'.length) : name;
}

function formatAt(reference: string | undefined, context: CallContext) {
  return reference ? formatOf(context.read(reference), context.utcOffset) : undefined;
}

/** The arguments as text. Formatted numbers and dates are rewritten in the notation that the function parses. */
export function argumentsFor(name: string, operands: readonly Operand[], context: CallContext): string[] {
  const texts = operands.map(operandText);
  if (!operands.some(isFormatted)) return texts;
  const meanings = operands.map((operand) => (isFormatted(operand) ? operand : undefined));
  if (NUMERIC_FUNCTIONS.has(name)) return texts.map((text, at) => meanings[at]?.number ?? text);
  const [first, second] = meanings;
  const [text = '', other = '', ...rest] = texts;
  if ((name === 'formatString' || name === 'isValidFormat') && first) {
    return texts.with(0, formatAt(other, context)?.spell(first, false) ?? text);
  }
  if (name !== 'dateToSeconds' || texts.length > 4) return texts;
  const date = first?.date && pickParts(first.date, DATE_PARTS);
  const timed = other.trim() === '' ? first?.date : second?.date;
  const time = isoText((timed && pickParts(timed, TIME_PARTS)) ?? {}) ?? other;
  return date ? [isoText(date) ?? text, time] : [text, time, ...rest];
}

/** A function's result, with its number or date attached where that is known. */
export function resultOfCall(
  name: string,
  literal: string,
  [first]: readonly Operand[],
  [text = '', reference]: readonly string[],
  context: CallContext,
): Operand {
  if (literal === '') return literal;
  if (name === 'date') return { literal, date: plainParts(literal) };
  if (name === 'formatString') {
    const meaning = formatAt(reference, context)?.meaningOf(text, literal);
    if (meaning) return { literal, ...meaning };
  } else if (CUTTING_FUNCTIONS.has(name)) {
    if (literal.trim() !== text.trim()) return literal;
  } else if (!RESPELLING_FUNCTIONS.has(name)) return literal;
  return first && isFormatted(first) ? { ...first, literal } : literal;
}
