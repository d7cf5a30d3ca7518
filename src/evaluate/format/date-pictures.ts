import type { PartName } from '../date-parts.js';
import {
  type DateOrder,
  type DateTime,
  digits,
  fullYear,
  isRealDate,
  MIDNIGHT,
  timeOfDay,
  toSeconds,
  weekdayOf,
} from '../dates.js';
import { type DateNames, ENGLISH } from './date-names.js';

/** A value of any date or time type. The parts that its type lacks come from `DEFAULT_PARTS`. */
export interface DateValue extends DateTime {
  /** Sunday is 1. Only set when it is not that of the date. */
  readonly weekday?: number;
}

/** Defaults for missing parts: January of a leap year, so that any day and month are valid. */
export const DEFAULT_PARTS: DateValue = { year: 2000, month: 1, day: 1, ...MIDNIGHT };

/** A run of one pattern letter, or fixed text. */
type DatePictureToken = { readonly letter: string; readonly count: number } | string;
export type DatePicture = readonly DatePictureToken[];

/** Unicode's date letters, as in `dd.MM.yyyy`. Undefined when it has one that is not supported. */
export function unicodePicture(pattern: string): DatePicture | undefined {
  const tokens = [...pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')+)'|''|./gsu)].map(
    ([run, letter, quoted]): DatePictureToken => {
      if (letter) return { letter: letter === 'Y' ? 'y' : letter, count: run.length };
      return (quoted ?? run).replaceAll("''", "'");
    },
  );
  return tokens.every((token) => typeof token === 'string' || 'GyMdDEeaHhKkms'.includes(token.letter))
    ? tokens
    : undefined;
}

/**
 * Parses a UFDL `presentation`: Y, M and D in either case. Everything else is literal text, even words such as `day`.
 */
export function ufdlPicture(pattern: string): DatePicture {
  return (pattern.match(/[a-z]+|[^a-z]+/gi) ?? []).flatMap((word): DatePictureToken[] => {
    if (!/^[ymd]+$/i.test(word)) return [word];
    return (word.toLowerCase().match(/y+|m+|d+/g) ?? []).map((run) => {
      if (run[0] === 'd') return { letter: run.length > 2 ? 'E' : 'd', count: run.length };
      return { letter: run[0] === 'm' ? 'M' : 'y', count: run.length };
    });
  });
}

export function dateOrderOf(picture: DatePicture): DateOrder | undefined {
  const letters = picture.map((token) => (typeof token === 'string' ? '' : token.letter)).join('');
  const order = letters.replace(/[^yMd]/g, '').toLowerCase();
  return order === 'ymd' || order === 'mdy' || order === 'dmy' ? order : undefined;
}

/** Whether a picture shows this part. Seconds always count as shown, since omitted seconds are read as 0. */
export function showsPart(picture: DatePicture, part: PartName): boolean {
  const letters = { year: 'y', month: 'MD', day: 'dD', weekday: 'Ee', hour: 'HhKk', minute: 'm', second: '' }[part];
  return letters === '' || picture.some((token) => typeof token !== 'string' && letters.includes(token.letter));
}

export function showsEra(picture: DatePicture): boolean {
  return picture.some((token) => typeof token !== 'string' && token.letter === 'G');
}

export function writePicture(picture: DatePicture, moment: DateValue, names = ENGLISH): string {
  const inDate = names !== ENGLISH && showsPart(picture, 'day');
  const era = names.eras && showsEra(picture) ? names.eras.of(moment) : undefined;
  const write = (letter: string, count: number): string => {
    if (era && letter === 'G') return era.name;
    if (era && letter === 'y') return digits(moment.year - era.offset, Math.min(count, 2));
    return writeField(letter, count, moment, names, inDate);
  };
  const text = picture.map((token) => (typeof token === 'string' ? token : write(token.letter, token.count))).join('');
  return moment.year < 0 && !showsEra(picture) ? `${text} B.C.` : text;
}

function writeField(letter: string, count: number, moment: DateValue, names: DateNames, inDate: boolean): string {
  const { year, month, day, hour, minute, second } = moment;
  switch (letter) {
    case 'G':
      return year < 0 ? 'BC' : 'AD';
    case 'y':
      return digits(count === 2 ? year % 100 : year, count);
    case 'M':
      return count > 2 ? names.months.write(month, count > 3, inDate) : digits(month, count);
    case 'd':
      return digits(day, count);
    case 'D':
      return digits((toSeconds(moment) - toSeconds({ year, month: 1, day: 0 })) / 86_400, count);
    case 'E':
      return names.weekdays.write(moment.weekday ?? weekdayOf(moment), count > 3, inDate);
    case 'e':
      return digits(moment.weekday ?? weekdayOf(moment), count);
    case 'a':
      return hour < 12 ? 'AM' : 'PM';
    case 'H':
      return digits(hour, count);
    case 'k':
      return digits(hour || 24, count);
    case 'h':
      return digits(hour % 12 || 12, count);
    case 'K':
      return digits(hour % 12, count);
    default:
      return digits(letter === 'm' ? minute : second, count);
  }
}

/** Each field's text, a name as its number, when `text` has the picture's shape. It never backtracks. */
function splitFields(picture: DatePicture, text: string, names: DateNames): Map<string, string> | undefined {
  const fields = new Map<string, string>();
  const isNumeric = (token: DatePictureToken | undefined): boolean =>
    typeof token === 'object' && !'GEa'.includes(token.letter) && !(token.letter === 'M' && token.count > 2);
  const eras = showsEra(picture) ? names.eras : undefined;
  // Japanese has a word for the first year of an era.
  let rest = (eras ? text.replace('元年', '1年') : text).toLowerCase();
  for (const [at, token] of picture.entries()) {
    if (typeof token === 'object' && (token.letter === 'E' || (token.letter === 'M' && token.count > 2))) {
      const name = (token.letter === 'E' ? names.weekdays : names.months).match(rest);
      if (!name) return undefined;
      fields.set(token.letter, String(name.number));
      // The full stop after an abbreviated name may also be the picture's next literal.
      const next = picture[at + 1];
      const sharesPoint =
        typeof next === 'string' && next[0] === '.' && rest[name.length - 1] === '.' && rest[name.length] !== '.';
      rest = rest.slice(name.length - Number(sharesPoint));
      continue;
    }
    let field: string | undefined;
    if (typeof token === 'string') field = rest.startsWith(token.toLowerCase()) ? token : undefined;
    else if (!isNumeric(token)) field = (token.letter === 'G' && eras?.match(rest)?.name) || /^[a-z]+/.exec(rest)?.[0];
    else if (eras && token.letter === 'y' && !isNumeric(picture[at + 1])) field = /^\d{1,4}/.exec(rest)?.[0];
    else {
      const most = token.letter === 'y' && token.count !== 2 ? 4 : Math.max(token.count, token.letter === 'D' ? 3 : 2);
      field = /^\d+/.exec(rest)?.[0].slice(0, isNumeric(picture[at + 1]) ? token.count : most);
      if (field && field.length < token.count) return undefined;
    }
    if (!field) return undefined;
    if (typeof token !== 'string') fields.set(token.letter, field);
    rest = rest.slice(field.length);
  }
  return rest === '' ? fields : undefined;
}

/** Reads what `writePicture` wrote. */
export function readPicture(picture: DatePicture, text: string, names = ENGLISH): DateValue | undefined {
  const fields = splitFields(picture, text, names);
  if (!fields) return undefined;
  const number = (letter: string, otherwise: number): number => Number(fields.get(letter) ?? otherwise);
  const [era = 'ad', half] = ['G', 'a'].map((letter) => fields.get(letter));
  const offset = names.eras?.match(fields.get('G') ?? '')?.offset;
  if ((offset === undefined && !/^(ad|bc)$/.test(era)) || (half && !/^[ap]m$/.test(half))) return undefined;

  const written = fields.get('y') ?? String(DEFAULT_PARTS.year);
  const year = offset === undefined ? fullYear(written) * (era === 'bc' ? -1 : 1) : Number(written) + offset;
  const date = { year, month: number('M', 1), day: number('d', 1) };
  if (fields.has('D')) {
    const day = new Date(toSeconds({ year, month: 1, day: number('D', 1) }) * 1000);
    Object.assign(date, { month: day.getUTCMonth() + 1, day: day.getUTCDate() });
    if (day.getUTCFullYear() !== year) return undefined;
  }
  const clockHour = fields.get('h') ?? fields.get('K');
  const hour = clockHour ? Number(clockHour) : fields.get('k') === '24' ? 0 : number('H', number('k', 0));
  const time = timeOfDay(hour, number('m', 0), number('s', 0), clockHour && half);
  if (!time || !isRealDate(date)) return undefined;

  if (!fields.has('E') && !fields.has('e')) return { ...date, ...time };
  const weekday = number('E', number('e', 0));
  const isWholeDate = fields.has('y') && fields.has('M') && fields.has('d');
  return (isWholeDate ? weekday === weekdayOf(date) : weekday >= 1 && weekday <= 7)
    ? { ...date, ...time, weekday }
    : undefined;
}
