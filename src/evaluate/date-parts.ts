import { type DateTime, digits, MONTHS, parseDate, parseTime, WEEKDAYS, weekdayOf } from './dates.js';

/** The parts that a date or time value has. A time has no year, and `March 2024` has no day. */
export interface DateParts extends Partial<DateTime> {
  readonly weekday?: number;
  /** The text omits some of these parts, as `MMdd` omits the year. Such values are compared as text. */
  readonly isPartlyShown?: boolean;
}
export type PartName = keyof DateTime | 'weekday';

export const DATE_PARTS: readonly PartName[] = ['year', 'month', 'day'];
export const TIME_PARTS: readonly PartName[] = ['hour', 'minute', 'second'];
const ALL_PARTS: readonly PartName[] = [...DATE_PARTS, ...TIME_PARTS, 'weekday'];

export function sameParts(a: DateParts | undefined, b: DateParts | undefined): boolean {
  return a === b || (!!a && !!b && ALL_PARTS.every((name) => a[name] === b[name]));
}

/** Only the named parts, or undefined if one is unknown. A complete date implies its weekday and a time of midnight. */
export function pickParts(parts: DateParts, names: readonly PartName[]): DateParts | undefined {
  const { year, month, day } = parts;
  const picked: Partial<Record<PartName, number>> = {};
  for (const name of names) {
    let part = parts[name];
    if (part === undefined && year && month && day) {
      if (name === 'weekday') part = weekdayOf({ year, month, day });
      else if (names.includes('day')) part = 0;
    }
    if (part === undefined) return undefined;
    picked[name] = part;
  }
  return picked;
}

const yearText = (year: number): string => (year < 0 ? '-' : '') + digits(year, 4);

/** A complete date, a time or both in ISO 8601. Undefined for a partial date. */
export function isoText({ year, month, day, hour, minute = 0, second = 0 }: DateParts): string | undefined {
  const time = hour === undefined ? undefined : [hour, minute, second].map((part) => digits(part, 2)).join(':');
  if (!year || !month || !day) return year || month || day ? undefined : time;
  return `${yearText(year)}-${digits(month, 2)}-${digits(day, 2)}${time ? `T${time}` : ''}`;
}

/**
 * A complete date in ISO 8601, for XForms data. Undefined if the text is like `20240305`, which is already unambiguous
 * and which forms take substrings of.
 */
export function dataText(date: DateParts | undefined, literal: string): string | undefined {
  const iso = date?.day ? isoText(date) : undefined;
  return iso?.replaceAll('-', '') === literal ? undefined : iso;
}

/** The date with a month name, a four-digit year and A.M. or P.M., so that it parses the same in any date order. */
export function wordedText({ year, month, day, weekday, hour, minute = 0, second = 0 }: DateParts): string {
  const era = year && `${digits(year, 4)}${year < 0 ? ' B.C.' : ''}`;
  const time =
    hour !== undefined && `${isoText({ hour: hour % 12 || 12, minute, second })} ${hour < 12 ? 'A' : 'P'}.M.`;
  return [weekday && WEEKDAYS[weekday - 1], day, month && MONTHS[month - 1], era, time].filter(Boolean).join(' ');
}

/** The date or time in a text that has only one reading, such as `20240305`, `5 March 2024` or `9:30`. */
export function plainParts(text: string): DateParts | undefined {
  if (/^\d{4}(\d{4}|-\d\d-\d\d)$/.test(text) || (/[a-z]{3}/i.test(text) && /\d{4}/.test(text))) return parseDate(text);
  return text.includes(':') ? parseTime(text) : undefined;
}

/** Below 0 when `a` is earlier. Undefined when the two are not of one kind, as a time and a date are not. */
export function compareParts(a: DateParts, b: DateParts): number | undefined {
  if (a.isPartlyShown || b.isPartlyShown) return undefined;
  const isDated = (parts: DateParts): boolean => DATE_PARTS.every((name) => parts[name] !== undefined);
  const haveDates = isDated(a) && isDated(b);
  if (!haveDates && ALL_PARTS.some((name) => (a[name] === undefined) !== (b[name] === undefined))) return undefined;
  return ALL_PARTS.map((name) => (a[name] ?? 0) - (b[name] ?? 0)).find(Boolean) ?? 0;
}
