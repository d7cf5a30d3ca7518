/** A day of the Gregorian calendar. Months count from 1; a negative year is one before Christ. */
export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface TimeOfDay {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

export type DateTime = CalendarDate & TimeOfDay;

export const MIDNIGHT: TimeOfDay = { hour: 0, minute: 0, second: 0 };

export const MONTHS: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAYS: readonly string[] = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** The longest text that is parsed as a date or time. It bounds the work of the regular expressions here. */
export const LONGEST_DATE = 100;

export function digits(number: number, width: number): string {
  return String(Math.abs(number)).padStart(width, '0');
}

/** The position from 1 of the name that `word` spells, or shortens to three letters or more. */
export function nameNumber(names: readonly string[], word: string): number | undefined {
  const start = word.toLowerCase().replace(/\.$/, '');
  return (start.length >= 3 && names.findIndex((name) => name.toLowerCase().startsWith(start)) + 1) || undefined;
}

/** Two digits mean 1950 to 2049. The window does not slide, so that a form reads the same in any year. */
export function fullYear(text: string): number {
  const year = Number(text);
  return text.length > 2 ? year : year + (year < 50 ? 2000 : 1900);
}

/** Seconds since 1970 began in UTC, of a local time that is `utcOffset` minutes east of it. */
export function toSeconds({ year, month, day }: CalendarDate, time: TimeOfDay = MIDNIGHT, utcOffset = 0): number {
  // Date.UTC would move the years 0 to 99 into the 1900s.
  const midnight = new Date(0).setUTCFullYear(year < 0 ? year + 1 : year, month - 1, day) / 1000;
  return midnight + time.hour * 3600 + (time.minute - utcOffset) * 60 + time.second;
}

/** The local date and time at an instant. Undefined outside the years 1 to 9999. */
export function fromSeconds(seconds: number, utcOffset = 0): DateTime | undefined {
  const date = new Date((Math.floor(seconds) + utcOffset * 60) * 1000);
  const year = date.getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) return undefined;
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
  };
}

export function daysInMonth(year: number, month: number): number {
  return new Date(toSeconds({ year, month: month + 1, day: 0 }) * 1000).getUTCDate();
}

/** Sunday is 1. */
export function weekdayOf(date: CalendarDate): number {
  return new Date(toSeconds(date) * 1000).getUTCDay() + 1;
}

export function isRealDate({ year, month, day }: CalendarDate): boolean {
  return year !== 0 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}

/** Splits off a leading minus or a trailing era. */
export function splitEra(text: string): { rest: string; sign: 1 | -1; hasEra: boolean } {
  const [, minus, rest = '', era] = /^(-?)(.*?)\s*(b\.?c\.?(?:e\.?)?|a\.?d\.?)?$/is.exec(text.trim()) ?? [];
  return { rest, sign: minus || /^b/i.test(era ?? '') ? -1 : 1, hasEra: Boolean(minus || era) };
}

/** The order in which to read an ambiguous numeric date. */
export type DateOrder = 'ymd' | 'mdy' | 'dmy';

/** Reads `19980429`, `1998-04-29`, `4/29/98`, `29.04.1998`, `29th April 1998`, `Wed, Apr 29, 1998` and the like. */
export function parseDate(text: string, order?: DateOrder): CalendarDate | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const { rest, sign, hasEra } = splitEra(text.trim().replace(/[T ]00:00(:00(\.0+)?)?Z?$/, ''));
  if (/[^a-z\d\s,./'-]/i.test(rest)) return undefined;
  const words: string[] = rest.replace(/(?<=\d)(st|nd|rd|th)\b( of\b)?/gi, '').match(/\d+|[a-z]+/gi) ?? [];
  const weekday = nameNumber(WEEKDAYS, words[0] ?? '');
  const [year = '', month = '', day = ''] = arrange(weekday ? words.slice(1) : words, rest, order);
  if (!/^(\d\d|\d{4})$/.test(year) && !(hasEra && /^\d{1,4}$/.test(year))) return undefined;
  if (day.length > 2) return undefined;
  const date = {
    year: hasEra ? sign * Number(year) : fullYear(year),
    month: nameNumber(MONTHS, month) ?? Number(month),
    day: Number(day),
  };
  return isRealDate(date) && (!weekday || weekday === weekdayOf(date)) ? date : undefined;
}

/** The words of a date as year, month and day. */
function arrange(words: readonly string[], text: string, order: DateOrder | undefined): string[] {
  const [a = '', b = '', c = ''] = words;
  if (words.length === 1) return /^(\d{4}|\d\d)(\d\d)(\d\d)$/.exec(a)?.slice(1) ?? [];
  if (words.length !== 3) return [];
  if (/\D/.test(a)) return [c, a, b];
  if (a.length > 2 || Number(a) > 31 || (order === 'ymd' && c.length <= 2 && !/\D/.test(b))) return [a, b, c];
  if (/\D/.test(b)) return [c, b, a];
  if (order === 'mdy') return [c, a, b];
  return order === 'dmy' || Number(a) > 12 || text.includes('.') ? [c, b, a] : [c, a, b];
}

const TIME = /^(\d{1,2})(?:[:.]?(\d\d)(?:[:.]?(\d\d))?)?[\s:]*(?:([ap])\.?(?:m\.?)?)?$/i;

/** Reads `23:30`, `23.30`, `2330`, `09:39:16`, `11:30 P.M.`, `3:22:PM` and `3pm`. */
export function parseTime(text: string): TimeOfDay | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  const [, hours, minutes, seconds = '0', half] = TIME.exec(text.trim()) ?? [];
  if (!minutes && !half) return undefined;
  return timeOfDay(Number(hours), Number(minutes ?? 0), Number(seconds), half);
}

/** `half` starts with `a` or `p` when the hour is one of the 12-hour clock. */
export function timeOfDay(hour: number, minute: number, second: number, half?: string): TimeOfDay | undefined {
  if (minute > 59 || second > 59 || hour > (half ? 12 : 23)) return undefined;
  return { hour: half ? (hour % 12) + (/^p/i.test(half) ? 12 : 0) : hour, minute, second };
}
