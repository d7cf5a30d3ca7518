import { type DateOrder, daysInMonth, fullYear, type ValueFormat } from '../evaluate/index.js';
import { expandedNumber } from './spreadsheet-text.js';

type DecimalSign = 'point' | 'comma';

export interface NotationOptions {
  /** The data's decimal sign, for numbers that are ambiguous. */
  decimal?: DecimalSign | undefined;
  /** The order of day, month and year in the data, for dates that are ambiguous. */
  dateOrder?: DateOrder | undefined;
}

/** The normalised value of a text under each convention (decimal sign or date order) in which it is valid. */
export type Readings<Convention = string> = ReadonlyMap<Convention, string>;

/** Digits with separators, between signs such as `-`, `(`, `$`, `EUR` and `%`. */
const NUMBER = /^([-+−(\p{Sc}\s]*(?:[A-Z]{3}\s)?)((?:\d[\d.,'’\s]*|[.,]\d*)?\d)([)%\p{Sc}\s]*(?:\s[A-Z]{3})?)$/u;
const grouped = (mark: string, sign: string) =>
  new RegExp(`^(\\d*|[1-9]\\d{0,2}(?:${mark}\\d\\d)*(?:${mark}\\d{3})+)(?:${sign}(\\d+))?$`);
const DIGITS = { point: grouped("[,'’\\s]", '\\.'), comma: grouped("[.'’\\s]", ',') };

/** The normalised number for each decimal sign with which the text is valid. */
function numberReadings(text: string): Map<DecimalSign, string> {
  const readings = new Map<DecimalSign, string>();
  const [, before = '', digits, after = ''] = (text.length < 100 && NUMBER.exec(text)) || [];
  const expanded = digits ? undefined : expandedNumber(text);
  if (expanded && !text.includes(',')) readings.set('point', expanded);
  if (expanded && !text.includes('.')) readings.set('comma', expanded);
  for (const sign of digits ? (['point', 'comma'] as const) : []) {
    const [, whole, fraction] = DIGITS[sign].exec(digits ?? '') ?? [];
    if (whole === undefined || (sign === 'comma' && before.includes('$') && readings.size > 0)) continue;
    readings.set(sign, `${before}${whole.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}${after}`);
  }
  return readings;
}

/** The number in a normalised amount, such as `-$1200.50` or `(30)`. Undefined for any other text. */
export function numberIn(text: string): string | undefined {
  const [, before = '', digits = ''] = NUMBER.exec(text.trim()) ?? [];
  return /^\d*\.?\d+$/.test(digits) ? (/[-−(]/.test(before) ? '-' : '') + digits : undefined;
}

const DATE = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)((?:,? \d\d?:\d\d.*)?)$/;

function isoDate(year: number, month: number, day: number): string {
  return `${String(year).padStart(4, '0')}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
}

/** The ISO 8601 date for each order in which the text is valid. */
function dateReadings(text: string): Map<DateOrder, string> {
  const readings = new Map<DateOrder, string>();
  const [, a, , b = '', c = '', time = ''] = DATE.exec(text) ?? [];
  if (a === undefined) return readings;
  const orders = { dmy: [c, b, a], mdy: [c, a, b], ymd: [a, b, c] } as const;
  for (const [order, [digits, month, day]] of Object.entries(orders)) {
    const year = fullYear(digits);
    if (digits.length < 2 || +month < 1 || +month > 12 || +day < 1 || +day > daysInMonth(year, +month)) continue;
    readings.set(order as DateOrder, isoDate(year, +month, +day) + time.replace(',', ''));
  }
  return readings;
}

/** A kind of value that has competing conventions: numbers (decimal point or comma) or dates (day or month first). */
export interface Notation<Convention extends string = string> {
  readings(text: string): Readings<Convention>;
  /** The normalised value that an item's format reads from the text. */
  meaning(format: ValueFormat, text: string): string | undefined;
  /** Words a normalised value for a message. */
  inWords(plain: string): string;
  /** The conventions that are considered when no flag names one. */
  readonly usual: readonly Convention[];
  /** The convention to assume when the file gives no evidence. Undefined if none is safe. */
  fallback(text: string, expectsComma: boolean): Convention | undefined;
  readonly code: string;
  readonly flag: string;
  readonly ambiguity: string;
}

export const NUMBERS: Notation<DecimalSign> = {
  readings: numberReadings,
  meaning: (format, text) => format.readNumber(text),
  inWords: (plain) => plain,
  usual: ['point', 'comma'],
  // 1.234 has a decimal point, unless the file or the item uses a decimal comma.
  fallback: (text, expectsComma) => (expectsComma || text.includes(',') ? undefined : 'point'),
  code: 'ambiguous-number',
  flag: '--decimal',
  ambiguity: 'could have a decimal sign or a thousands separator',
};

export const DATES: Notation<DateOrder> = {
  readings: dateReadings,
  meaning(format, text) {
    const date = format.readDate(text);
    return date && isoDate(date.year, date.month, date.day);
  },
  inWords(plain) {
    const date = new Date(plain.slice(0, 10));
    return Number.isNaN(date.getTime())
      ? plain
      : date.toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
  },
  usual: ['dmy', 'mdy'],
  fallback: (text) => (/^\d+\./.test(text) ? 'dmy' : undefined),
  code: 'ambiguous-date',
  flag: '--date-order',
  ambiguity: 'could have its day or its month first',
};

/** Whether the usual conventions give different values, so that the text is ambiguous. */
export function readingsDiffer({ usual }: Notation, readings: Readings): boolean {
  const [one, other] = usual.map((convention) => readings.get(convention));
  return one !== undefined && other !== undefined && one !== other;
}

/** Infers a file's decimal sign or date order from those of its values that are unambiguous. */
export class NotationDetector {
  /** For each column, the conventions that an unambiguous value has shown. */
  readonly #proven = new Map<string, Set<string>>();
  readonly #provenAnywhere = new Set<string>();
  /** Columns that also hold values of another kind. */
  readonly #mixed = new Set<string>();

  constructor(
    readonly notation: Notation,
    readonly asked: string | undefined,
    readonly hasSemicolons: boolean,
  ) {}

  /**
   * `isDeclared`: the column's item has a number or date format. Only then does it count as evidence for other columns.
   */
  observe(column: string, text: string, isDeclared: boolean): void {
    const readings = this.notation.readings(text);
    if (readings.size === 0) this.#mixed.add(column);
    const [convention, other] = this.notation.usual.filter((each) => readings.has(each));
    if (!convention || other) return;
    this.#proven.set(column, (this.#proven.get(column) ?? new Set<string>()).add(convention));
    if (isDeclared) this.#provenAnywhere.add(convention);
  }

  isUniform(column: string): boolean {
    return !this.#mixed.has(column);
  }

  /** Whether the evidence shows exactly one convention for the column. */
  isProven(column: string): boolean {
    return this.#conventionsOf(column).size === 1;
  }

  /** The convention in which to read a value. Undefined if that cannot be decided. */
  conventionOf(column: string, text: string, readings: Readings, expectsComma = false): string | undefined {
    const { notation, asked } = this;
    if (asked !== undefined) return asked;
    if (!readingsDiffer(notation, readings)) return notation.usual.find((convention) => readings.has(convention));
    const [proven, contrary] = this.#conventionsOf(column);
    return contrary ? undefined : (proven ?? notation.fallback(text, this.hasSemicolons || expectsComma));
  }

  #conventionsOf(column: string): ReadonlySet<string> {
    return this.#proven.get(column) ?? this.#provenAnywhere;
  }
}
