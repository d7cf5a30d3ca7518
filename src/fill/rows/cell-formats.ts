import { dateFromSerial, format as formatted, getFormatFromId, isDateFormat } from 'numfmt';
import { attempt } from '../../base/attempt.js';
import { TypedValue } from '../index.js';
import { BrokenCell, type DataCell } from './row.js';

/** A spreadsheet keeps 15 digits, so that 0.1 + 0.2 is 0.3. */
const PLAIN = new Intl.NumberFormat('en', { useGrouping: false, maximumSignificantDigits: 15 });
const DAYS_TO_1904 = 1462;
const DAYS_TO_1970 = 25_569;
const DAYS_TO_10000 = 2_958_466;

/** The code of a number format. Built-in date formats that depend on the machine's locale become ISO 8601. */
function codeOf(format: string | number): string {
  if (typeof format === 'string') return format;
  if (format === 22) return 'yyyy-mm-dd hh:mm';
  const isRegional = (format >= 27 && format <= 36) || (format >= 50 && format <= 58);
  return format === 14 || isRegional ? 'yyyy-mm-dd' : format === 0 ? '@' : getFormatFromId(format) || '@';
}

/** The number in this format, or undefined if the format is not supported. */
function shownAs(code: string, number: number): string | undefined {
  return attempt(() => formatted(code, number).trim()) || undefined;
}

/** `format` is the text of a number format, or the number of a built-in one. */
export function numberCell(number: number, format: string | number, date1904: boolean): DataCell {
  const exact = Number.isSafeInteger(number) ? String(number) : PLAIN.format(number);
  const code = codeOf(format);
  if (/^(general|@)$/i.test(code)) return new TypedValue(exact);
  // A duration, `[h]:mm`, is no time of day.
  if (!isDateFormat(code) || /\[(h+|m+|s+)\]/i.test(code))
    return new TypedValue(exact, () => shownAs(code, Number(exact)));
  const serial = number + (date1904 ? DAYS_TO_1904 : 0);
  if (number < 0 || serial >= DAYS_TO_10000) return new BrokenCell('a date outside the calendar');
  const iso = isoOf(serial, code);
  return new TypedValue(iso, () => shownAs(code, serial), true);
}

/** A cell that is stored in ISO 8601, not as a count of days. */
export function isoCell(text: string, format: string | number): DataCell {
  const iso = text.replace(/T00:00(:00(\.0+)?)?Z?$/, '');
  const code = codeOf(format);
  const time = Date.parse(text.includes('T') ? text.replace(/Z?$/, 'Z') : text);
  const shown = isDateFormat(code) && !Number.isNaN(time) ? shownAs(code, time / 86_400_000 + DAYS_TO_1970) : undefined;
  return new TypedValue(iso, () => shown, true);
}

/** The date, the time or both, as far as the format shows them. */
function isoOf(serial: number, code: string): string {
  const parts = dateFromSerial(Math.round(serial * 86_400) / 86_400);
  const [year, month, day, hour, minute, second] = parts.map((part) => String(part).padStart(2, '0'));
  const date = `${year}-${month}-${day}`;
  const time = `${hour}:${minute}${second === '00' ? '' : `:${second}`}`;
  const letters = code.replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
  if (!/[hs]/i.test(letters)) return date;
  return /[dy]/i.test(letters) ? `${date} ${time}` : time;
}
