import { digits } from '../../../dates.js';
import { Num, numberText } from '../../../numbers.js';
import { failFormula } from '../../fault.js';
import type { FormulaSession } from '../../session.js';
import { DAY, Field, finite, isNum, Moment, withoutGuardDigits } from '../../values.js';
import { asNumberOrDate, asText, fromBoolean, resultText, type Scalar } from '../values.js';
import { type Functions, pairwise } from './define.js';

/**
 * Formats a number. The format has `G`, `F`, `S`, `C` or `%`, a count of decimals, `,` for thousands and `()` for
 * negatives.
 */
function formatNumber(given: Num, format: string): string {
  if (!/^[GFSC%,()\d\s]*$/.test(format))
    failFormula('this is no format for a number', 'write one such as "F2" or "C,2"');
  const number = withoutGuardDigits(format.includes('%') ? finite(given.times(100)) : given).abs();
  const stated = /\d+/.exec(format)?.[0] ?? (/[FSC]/.test(format) ? '2' : undefined);
  const decimals = stated === undefined || format.includes('G') ? undefined : Math.min(Number(stated), 60);
  let text = decimals === undefined ? numberText(number) : number.toFixed(decimals);
  if (format.includes('S'))
    text = number
      .toExponential(decimals)
      .replace(/e([+-])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`)
      .toUpperCase();
  else if (format.includes(',')) text = text.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  const isNegative = given.isNegative() && /[1-9]/.test(text);
  text = `${format.includes('C') ? '$' : ''}${text}${format.includes('%') ? '%' : ''}`;
  return isNegative ? (format.includes('(') ? `(${text})` : `-${text}`) : text;
}

/**
 * Formats a date or time. The format has `D0` to `D3` for the date, `T0` or `T1` for the time, and `S0` to `S3` for
 * which to show.
 */
function formatMoment(moment: Moment, format: string, session: FormulaSession): string {
  if (!/^([DS][0-3]|T[01]|Z[0-2]|\s)*$/.test(format))
    failFormula('this is no format for a date', 'write one such as "D0S0"');
  session.spend(10);
  const choice = (letter: string): string | undefined => format.split(letter)[1]?.[0];
  const { year, month, day, hour, minute, second } = moment.parts;
  const monthAndDay = [digits(month, 2), digits(day, 2)];
  if (session.options.dateOrder === 'dmy') monthAndDay.reverse();
  const hasYear = choice('D') !== '2' && !(choice('D') === '1' && year === session.now().parts.year);
  let date = [...(choice('D') === '3' ? [digits(month, 2)] : monthAndDay), ...(hasYear ? [digits(year, 4)] : [])].join(
    '/',
  );
  if (choice('S') === '3') {
    const daysAhead = Math.floor(moment.seconds / DAY) - Math.floor(session.now().seconds / DAY);
    date = ['Yesterday', 'Today', 'Tomorrow'][daysAhead + 1] ?? date;
  }
  const hasHalves = session.options.dateOrder !== 'dmy';
  const clock = [hasHalves ? hour % 12 || 12 : hour, minute, ...(choice('T') === '1' ? [] : [second])];
  const time = clock.map((part) => digits(part, 2)).join(':') + (hasHalves ? (hour < 12 ? ' AM' : ' PM') : '');
  return [moment.hasDate && choice('S') !== '1' && date, moment.hasTime && choice('S') !== '0' && time]
    .filter(Boolean)
    .join(' ');
}

function toText(session: FormulaSession, given: Scalar, givenFormat: Scalar = ''): string {
  const format = asText(givenFormat).toUpperCase();
  if (format.length > 20) failFormula('the format is too long');
  // Without a format a field stays as it is written, with its zeros.
  const value = given instanceof Field && format !== '' ? (given.number ?? asNumberOrDate(given, session)) : given;
  session.spend(format === '' ? 2 : 20);
  if (isNum(value)) return format === '' ? numberText(value) : formatNumber(value, format);
  return value instanceof Moment ? formatMoment(value, format, session) : resultText(value);
}

/** Notes reads the number at the start of a text, and ignores the rest. */
const LEADING_NUMBER =
  /^\s*(\()?([+-]?)\$?((?:\d{1,3}(?:,\d{3}){1,100}(?!\d)|\d{1,400})(?:\.\d{0,400})?|\.\d{1,400})(e[+-]?\d+)?(,\d|%)?/i;

function toNumber(session: FormulaSession, given: Scalar): Scalar {
  if (isNum(given)) return given;
  if (given instanceof Field && (given.number || given.isBlank)) return given.number ?? given;
  session.spend(5);
  const [, bracket, sign, mantissa, exponent = '', after] = LEADING_NUMBER.exec(asText(given)) ?? [];
  // 1,5 is one and a half in much of the world, and must not become 1.
  if (mantissa === undefined || after?.startsWith(',')) return failFormula('the text is not a number');
  const number = finite(new Num(mantissa.replaceAll(',', '') + exponent).times(after ? '0.01' : 1));
  return bracket || sign === '-' ? number.negated() : number;
}

function toMoment(session: FormulaSession, given: Scalar): Scalar {
  if (given instanceof Moment) return given;
  const text = asText(given).trim();
  if (text === '') return given;
  const offset = ['yesterday', 'today', 'tomorrow'].indexOf(text.toLowerCase());
  if (offset >= 0) return new Moment(session.now().seconds + (offset - 1) * DAY, true, false);
  return (
    session.moment(given instanceof Field ? given.dateText : text) ?? failFormula('the text is not a date or a time')
  );
}

function isAll(test: (scalar: Scalar) => boolean): Functions[string] {
  return [1, 1, (session, list) => fromBoolean(list.every((scalar) => test(asNumberOrDate(scalar, session))))];
}

export const CONVERSIONS: Functions = {
  Text: pairwise(1, 2, toText),
  TextToNumber: pairwise(1, 1, toNumber),
  ToNumber: pairwise(1, 1, toNumber),
  TextToTime: pairwise(1, 1, toMoment),
  ToTime: pairwise(1, 1, toMoment),
  IsText: isAll((scalar) => typeof scalar === 'string'),
  IsNumber: isAll(isNum),
  IsTime: isAll((scalar) => scalar instanceof Moment),
};
