/** Calendars with Gregorian months and days that count years by era: Japanese, Buddhist and Republic of China. */
import type { CalendarDate } from '../dates.js';
import { dateFormatter, type Eras } from './date-names.js';

/** One Gregorian year in each supported era, used to ask `Intl` for the era's name and offset. */
const SAMPLE_YEARS = {
  japanese: [1900, 1920, 1950, 2000, 2020],
  buddhist: [2000],
  roc: [2000],
} as const;

export type EraCalendar = keyof typeof SAMPLE_YEARS;
export const ERA_CALENDARS = Object.keys(SAMPLE_YEARS) as EraCalendar[];

/** Before this year, `Intl` uses Julian dates in these calendars. */
const FIRST_YEAR = 1583;

export function erasOf(calendar: EraCalendar, tag: string): Eras {
  const partOf = (format: Intl.DateTimeFormat, type: string, { year, month, day }: CalendarDate): string =>
    format.formatToParts(Date.UTC(year, month - 1, day)).find((part) => part.type === type)?.value ?? '';
  const format = (locale: string, era: 'long' | 'narrow') => dateFormatter(locale, { calendar, era, year: 'numeric' });
  const own = format(tag, 'long');
  const spellings = [own, format(tag, 'narrow'), format('en', 'long')];
  const eras = SAMPLE_YEARS[calendar].map((year) => {
    const date = { year, month: 6, day: 1 };
    const names = spellings.map((each) => partOf(each, 'era', date));
    return { name: names[0] ?? '', names, offset: year - Number(partOf(own, 'year', date)) };
  });
  const byLength = eras
    .flatMap(({ names, offset }) => names.map((name) => ({ name: name.toLowerCase(), offset })))
    .sort((a, b) => b.name.length - a.name.length);
  return {
    of(date) {
      const name = date.year < FIRST_YEAR ? undefined : partOf(own, 'era', date);
      return eras.find((era) => era.name === name);
    },
    match: (text) => byLength.find(({ name }) => text.startsWith(name)),
  };
}
