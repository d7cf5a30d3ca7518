import { type DateOrder, MONTHS, WEEKDAYS } from '../dates.js';
import { type DateNames, dateFormatter, dateNamesOf } from './date-names.js';
import { type DatePicture, dateOrderOf } from './date-pictures.js';
import { knownTag } from './locales.js';

/** How dates are written in a locale. */
export interface DateLocale {
  readonly names: DateNames;
  /** The order of an all-numeric date. */
  readonly order: DateOrder | undefined;
  readonly long: DatePicture;
  readonly full: DatePicture;
  /** Translates a date's month and weekday names to English for `parseDate`. Undefined if the text names no month. */
  inEnglish(text: string): string | undefined;
}

const LETTERS: Readonly<Record<string, string>> = { era: 'G', year: 'y', month: 'M', day: 'd', weekday: 'E' };

export function pictureOf(
  tag: string,
  dateStyle: 'short' | 'medium' | 'long' | 'full',
  calendar = 'gregory',
): DatePicture {
  // The sample date has a one-digit day and month, which shows whether the locale pads them.
  return dateFormatter(tag, { dateStyle, calendar })
    .formatToParts(Date.UTC(2023, 0, 2))
    .map(({ type, value }) => {
      const letter = LETTERS[type];
      if (!letter) return value.replace(/\s/g, ' ');
      return { letter, count: /^\d+$/.test(value) ? value.length : dateStyle === 'medium' ? 3 : 4 };
    });
}

/** Undefined for a locale that is not known. */
export function dateLocaleOf(locale: string): DateLocale | undefined {
  const tag = knownTag(locale);
  if (!tag) return undefined;
  const names = dateNamesOf(tag);
  const [long, full] = [pictureOf(tag, 'long'), pictureOf(tag, 'full')];
  const fixedText = [...long, ...full].filter((token) => typeof token === 'string').join(' ');
  const fillers = new Set(fixedText.toLowerCase().match(/\p{L}+/gu));

  const inEnglish = (text: string): string | undefined => {
    let hasMonth = false;
    // Strip ordinal suffixes, as in 1er, 1º and 4th.
    const words = text
      .toLowerCase()
      .replace(/(?<=\d)(er|º|°|st|nd|rd|th)(?!\p{L})/gu, '')
      .match(/[\d:]+|[\p{L}\p{M}]+/gu);
    // Work backwards, since a leading weekday may have the same abbreviation as a month: `mar` in Spanish.
    const translated = (words ?? []).reverse().map((word) => {
      const month = hasMonth ? undefined : names.months.match(word);
      hasMonth ||= month !== undefined;
      if (month) return MONTHS[month.number - 1];
      return fillers.has(word) ? '' : (WEEKDAYS[(names.weekdays.match(word)?.number ?? 0) - 1] ?? word);
    });
    return hasMonth ? translated.reverse().join(' ') : undefined;
  };
  return { names, order: dateOrderOf(pictureOf(tag, 'short')), long, full, inEnglish };
}
