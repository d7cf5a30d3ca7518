import { type CalendarDate, MONTHS, nameNumber, WEEKDAYS } from '../dates.js';

/** The names of the months, or of the weekdays from Sunday. */
export interface CalendarNames {
  /** `inDate` selects the form used next to a day number, which many languages inflect. */
  write(number: number, whole: boolean, inDate: boolean): string;
  /** Matches a name at the start of lower-case text. Gives its number, from 1, and the length matched. */
  match(text: string): { number: number; length: number } | undefined;
}

export interface Era {
  readonly name: string;
  /** The Gregorian year less the year of the era. */
  readonly offset: number;
}

export interface Eras {
  /** Undefined for a date before the first era, which is written as a Gregorian one. */
  of(date: CalendarDate): Era | undefined;
  /** Matches an era's name at the start of lower-case text. The result's `name` is the text matched. */
  match(text: string): Era | undefined;
}

export interface DateNames {
  /** Only for a calendar that is not the Gregorian one. They apply to a picture that shows the era. */
  readonly eras?: Eras;
  readonly months: CalendarNames;
  readonly weekdays: CalendarNames;
}

function englishNames(names: readonly string[]): CalendarNames {
  return {
    write: (number, whole) => (names[number - 1] ?? '').slice(0, whole ? undefined : 3),
    match(text) {
      const [word = ''] = /^\p{L}+/u.exec(text) ?? [];
      const number = nameNumber(names, word);
      return number ? { number, length: word.length } : undefined;
    },
  };
}

export const ENGLISH: DateNames = { months: englishNames(MONTHS), weekdays: englishNames(WEEKDAYS) };

/** Of the Gregorian calendar unless another is asked for, and in the digits 0 to 9, whatever is usual in the locale. */
export function dateFormatter(tag: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(tag, { calendar: 'gregory', ...options, numberingSystem: 'latn', timeZone: 'UTC' });
}

function localNames(
  tag: string,
  field: 'month' | 'weekday',
  days: readonly number[],
  english: CalendarNames,
): CalendarNames {
  const lists = (['short', 'long'] as const).map((width) => {
    const alone = dateFormatter(tag, { [field]: width });
    const inDate = dateFormatter(tag, { year: 'numeric', month: 'long', day: 'numeric', [field]: width });
    return days.map((day) => {
      const inflected = inDate.formatToParts(day).find(({ type }) => type === field)?.value ?? '';
      // Some languages write a date's month as a number even in its long form.
      return [alone.format(day), /\p{L}/u.test(inflected) ? inflected : alone.format(day)];
    });
  });
  const spellings = lists
    .flatMap((list) => list.flatMap((forms, at) => forms.map((form) => [form.toLowerCase(), at + 1] as const)))
    .flatMap(([name, number]) => [[name, number] as const, [name.replace(/\.$/, ''), number] as const])
    .sort(([a], [b]) => b.length - a.length);
  return {
    write: (number, whole, inDate) => lists[Number(whole)]?.[number - 1]?.[Number(inDate)] ?? '',
    match(text) {
      const [name, number] =
        spellings.find(([name]) => text.startsWith(name) && !/^\p{Ll}/u.test(text.slice(name.length))) ?? [];
      return name && number ? { number, length: name.length } : english.match(text);
    },
  };
}

/** English names are read in every language, since data and other items may be in English. */
export function dateNamesOf(tag: string): DateNames {
  if (/^en\b/i.test(tag)) return ENGLISH;
  // 2023 began on a Sunday.
  const months = MONTHS.map((_, at) => Date.UTC(2023, at, 15));
  const weekdays = WEEKDAYS.map((_, at) => Date.UTC(2023, 0, at + 1));
  return {
    months: localNames(tag, 'month', months, ENGLISH.months),
    weekdays: localNames(tag, 'weekday', weekdays, ENGLISH.weekdays),
  };
}

/** The number of the month or weekday whose name is the whole text. */
export function numberOfName(names: CalendarNames, text: string): number | undefined {
  const lower = text.toLowerCase();
  const found = names.match(lower);
  return found && /^\.?$/.test(lower.slice(found.length)) ? found.number : undefined;
}
