import { quote } from '../../base/messages.js';
import {
  DATE_PARTS,
  type DateParts,
  isoText,
  type PartName,
  pickParts,
  sameParts,
  TIME_PARTS,
  wordedText,
} from '../date-parts.js';
import {
  type DateOrder,
  digits,
  fromSeconds,
  fullYear,
  LONGEST_DATE,
  MIDNIGHT,
  parseDate,
  parseTime,
  splitEra,
  toSeconds,
} from '../dates.js';
import { erasOf } from './calendars.js';
import { dateLocaleOf, pictureOf } from './date-locales.js';
import { type CalendarNames, type DateNames, ENGLISH, numberOfName } from './date-names.js';
import {
  type DatePicture,
  type DateValue,
  DEFAULT_PARTS,
  dateOrderOf,
  readPicture,
  showsEra,
  showsPart,
  ufdlPicture,
  unicodePicture,
  writePicture,
} from './date-pictures.js';
import { knownTag } from './locales.js';
import type { FormatStyle, Rules } from './rules.js';
import type { DataType } from './types.js';

/** The settings with which a date's text is parsed. */
interface DateConventions {
  readonly order: DateOrder | undefined;
  readonly names: DateNames;
  readonly utcOffset: number;
}

interface DateKind {
  readonly noun: string;
  readonly parts: readonly PartName[];
  parse(text: string, reading: DateConventions): DateParts | undefined;
  /** Writes the value in one of UFDL's styles. The default is `medium`. */
  write(moment: DateValue, style: FormatStyle, names: DateNames): string;
  /** Pictures for the styles that differ in XFDL 7. */
  readonly named?: Partial<Record<FormatStyle, string>>;
}

const isLong = (style: FormatStyle) => style === 'long' || style === 'full';

function numberUpTo(most: number, text: string): number | undefined {
  return /^\d\d?$/.test(text) && Number(text) >= 1 && Number(text) <= most ? Number(text) : undefined;
}

function writeNamed(names: CalendarNames, number: number, style: FormatStyle): string {
  if (style === 'numeric' || style === 'short') return digits(number, style === 'numeric' ? 2 : 1);
  return names.write(number, isLong(style), false);
}

function writeDay({ day }: DateValue, style: FormatStyle): string {
  if (!isLong(style)) return digits(day, style === 'numeric' ? 2 : 1);
  return day + ((day < 11 || day > 13 ? ['st', 'nd', 'rd'][(day % 10) - 1] : undefined) ?? 'th');
}

function writeYear({ year }: DateValue, style: FormatStyle): string {
  if (style === 'numeric') return (year < 0 ? '-' : '') + digits(year, 4);
  return (style === 'short' ? `'${digits(year % 100, 2)}` : digits(year, 4)) + (year < 0 ? ' B.C.' : '');
}

function writeDate(moment: DateValue, style: FormatStyle): string {
  if (style === 'numeric' || style === 'short') {
    const parts = [writeYear(moment, 'numeric'), digits(moment.month, 2), digits(moment.day, 2)];
    return parts.join(style === 'short' ? '-' : '');
  }
  return `${writeDay(moment, style)} ${writeNamed(ENGLISH.months, moment.month, style)} ${writeYear(moment, style)}`;
}

/** No style has seconds, but a value that has some keeps them. */
function writeTime({ hour, minute, second }: DateValue, style: FormatStyle): string {
  const mark = style === 'numeric' ? '.' : ':';
  const rest = mark + digits(minute, 2) + (second ? mark + digits(second, 2) : '');
  if (isLong(style) || (style === 'medium' && hour > 12))
    return `${hour % 12 || 12}${rest} ${hour < 12 ? 'A.M.' : 'P.M.'}`;
  return hour + rest;
}

const DATE_TIME =
  /^(.*?)[T\s,]+(\d\d?:\d\d:\d\d(?=\.\d)|\d\d?[:.]\d\d(?:[:.]\d\d)?[\sapm.]*?)(?:(?<=:\d\d:\d\d)\.\d+)?\s*$/i;
const ZONE = /(?<=:\d\d(?:\.\d+)?\s?)(?:Z|([+-])([01]\d):?([0-5]\d))$/i;

/** A time with an explicit zone is converted to the form's time zone. */
function parseDateTime(text: string, { order, utcOffset }: DateConventions): DateParts | undefined {
  const [zone, sign = '+', hours = 0, minutes = 0] = ZONE.exec(text) ?? [];
  const local = zone ? text.slice(0, -zone.length) : text;
  const [, dateText = local, timeText] = DATE_TIME.exec(local) ?? [];
  const [date, time] = [parseDate(dateText, order), timeText ? parseTime(timeText) : MIDNIGHT];
  if (!date || !time) return undefined;
  if (!zone) return { ...date, ...time };
  return fromSeconds(toSeconds(date, time, Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes))), utcOffset);
}

const KINDS = {
  date: {
    noun: 'a date',
    parts: DATE_PARTS,
    parse: (text, { order }) => parseDate(text, order),
    write: writeDate,
    named: { long: 'd MMMM yyyy', full: 'EEEE, d MMMM yyyy' },
  },
  time: {
    noun: 'a time of day',
    parts: TIME_PARTS,
    parse: parseTime,
    write: writeTime,
    named: { medium: 'h:mm a', long: 'h:mm:ss a', full: 'h:mm:ss a' },
  },
  date_time: {
    noun: 'a date and time',
    parts: [...DATE_PARTS, ...TIME_PARTS],
    parse: parseDateTime,
    write: (moment, style) => `${writeDate(moment, style)} ${writeTime(moment, style)}`,
    named: { medium: 'd MMM yyyy h:mm a', long: 'd MMMM yyyy h:mm:ss a', full: 'EEEE, d MMMM yyyy h:mm:ss a' },
  },
  day_of_week: {
    noun: 'a day of the week',
    parts: ['weekday'],
    parse(text, { names }) {
      const weekday = numberOfName(names.weekdays, text) ?? numberUpTo(7, text);
      return weekday ? { weekday } : undefined;
    },
    write: ({ weekday = 0 }, style, names) => writeNamed(names.weekdays, weekday, style),
  },
  month: {
    noun: 'a month',
    parts: ['month'],
    parse(text, { names }) {
      const month = numberOfName(names.months, text) ?? numberUpTo(12, text);
      return month ? { month } : undefined;
    },
    write: ({ month }, style, names) => writeNamed(names.months, month, style),
  },
  day_of_month: {
    noun: 'a day of the month',
    parts: ['day'],
    parse(text) {
      const day = numberUpTo(31, text.replace(/(st|nd|rd|th)$/i, ''));
      return day ? { day } : undefined;
    },
    write: writeDay,
  },
  year: {
    noun: 'a year',
    parts: ['year'],
    parse(text) {
      const { rest, sign, hasEra } = splitEra(text);
      const number = /^'?(\d{1,4})$/.exec(rest)?.[1];
      const year = number && (hasEra ? sign * Number(number) : fullYear(number));
      return year ? { year } : undefined;
    },
    write: writeYear,
  },
} satisfies Record<string, DateKind>;

export function isDateType(type: string): type is keyof typeof KINDS {
  return Object.hasOwn(KINDS, type);
}

export function dateType(type: keyof typeof KINDS, rules: Rules, utcOffset: number): DataType {
  const kind: DateKind = KINDS[type];
  const { style = 'medium' } = rules;
  const own = rules.picture ? (rules.named ? unicodePicture : ufdlPicture)(rules.picture) : undefined;
  if (rules.picture && !own) rules.faults.push(`the date pattern ${quote(rules.picture)} is not supported`);
  const locale = rules.locale ? dateLocaleOf(rules.locale) : undefined;
  const { calendar } = rules;
  const tag = (calendar && knownTag(rules.locale ?? '')) || 'en-US';
  const plainNames = locale?.names ?? ENGLISH;
  const isDate = type === 'date' || type === 'date_time';
  const names = calendar && isDate ? { ...plainNames, eras: erasOf(calendar, tag) } : plainNames;
  const reading = { order: (own && dateOrderOf(own)) ?? locale?.order, names, utcOffset };
  const clock = (type === 'date_time' && unicodePicture(' HH:mm:ss')) || [];
  const local = isDate && locale ? { long: [...locale.long, ...clock], full: [...locale.full, ...clock] } : undefined;
  const withEra =
    isDate && calendar && !rules.picture
      ? [...pictureOf(tag, style === 'numeric' ? 'short' : style, calendar), ...clock]
      : undefined;
  const chosen = own ?? withEra ?? (isLong(style) ? local?.[style] : undefined);
  // A year needs its era, and a Gregorian year alone may span two eras.
  if (calendar && (type === 'year' || (own && showsPart(own, 'year'))) && !(isDate && own && showsEra(own)))
    rules.faults.push(`the ${calendar} calendar is supported only for a whole date with its era`);
  const pictures = [own, withEra, local?.long, local?.full].filter((picture) => picture !== undefined);
  const styled = (rules.named && kind.named?.[style]) || undefined;
  const [plainPicture, secondsPicture] = [styled, styled?.replace(/mm(?!:)/, 'mm:ss')].map((each) =>
    each ? unicodePicture(each) : undefined,
  );

  // The value stays as entered if its picture is unsupported, or if its style is a short one, on which locale data
  // disagree.
  const lacksNames = rules.locale !== undefined && !locale && /MMM|E/.test(rules.picture ?? '');
  const hasStyle =
    !rules.locale ||
    withEra ||
    style === 'numeric' ||
    (locale && (chosen || type === 'month' || type === 'day_of_week'));
  const staysAsEntered = own ? lacksNames : Boolean(rules.picture) || !hasStyle;

  const isPartlyShown = !!own && !kind.parts.every((part) => showsPart(own, part));

  const readPictured = (picture: DatePicture, text: string): DateParts | undefined => {
    const moment = readPicture(picture, text, names);
    if (!moment) return undefined;
    const time = kind.parts.includes('hour') ? TIME_PARTS : [];
    const shown = [...DATE_PARTS.filter((part) => showsPart(picture, part)), ...time];
    const isWhole = DATE_PARTS.every((part) => shown.includes(part));
    return pickParts(moment, showsPart(picture, 'weekday') && (!isWhole || !isDate) ? [...shown, 'weekday'] : shown);
  };
  const parseUncached = (text: string): DateParts | undefined => {
    if (text.length > LONGEST_DATE) return undefined;
    let pictured: DateParts | undefined;
    for (const picture of pictures) pictured ??= readPictured(picture, text);
    // `date()` gives 20111201, which DDMMYYYY would take for a day in the year 1201.
    if (pictured && !((pictured.year ?? DEFAULT_PARTS.year) <= 1231 && /^\d{8}$/.test(text))) return pictured;
    const english = isDate && names !== ENGLISH ? locale?.inEnglish(text) : undefined;
    return (english && kind.parse(english, reading)) || (kind.parse(text, reading) ?? pictured);
  };
  // Cache the last value, which is parsed several times in a row.
  let last: { value: string; parts: DateParts | undefined } | undefined;
  const parse = (value: string): DateParts | undefined => {
    if (last?.value !== value) last = { value, parts: parseUncached(value.trim()) };
    return last.parts;
  };
  const momentOf = (value: string): DateValue | undefined => {
    const parts = parse(value);
    return parts && { ...DEFAULT_PARTS, ...parts };
  };

  return {
    readDate: isDate ? momentOf : undefined,
    readParts(value) {
      const parts = parse(value);
      return parts && isPartlyShown ? { ...parts, isPartlyShown } : parts;
    },
    spellParts(given, literal) {
      const parts = pickParts(given, kind.parts);
      if (!parts) return undefined;
      if (sameParts(parse(literal), parts)) return literal;
      const iso = isoText(parts);
      return iso && sameParts(parse(iso), parts) ? iso : wordedText(parts);
    },
    read(value) {
      const moment = momentOf(value);
      if (!moment) {
        // Text that may be a date in an unknown language is accepted, and passes any range.
        const isForeign = staysAsEntered && rules.locale && /\p{L}/u.test(value) && !locale?.inEnglish(value);
        return isForeign ? { text: value, rank: Number.NaN } : `is not ${kind.noun}`;
      }
      const rank = type === 'day_of_week' ? (moment.weekday ?? 0) : toSeconds(moment, moment);
      if (staysAsEntered) {
        return {
          text: type === 'date_time' && ZONE.test(value.trim()) ? kind.write(moment, 'short', names) : value,
          rank,
        };
      }
      const picture = chosen ?? (moment.second ? secondsPicture : plainPicture);
      return { text: picture ? writePicture(picture, moment, names) : kind.write(moment, style, names), rank };
    },
  };
}
