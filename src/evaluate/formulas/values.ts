import { quote } from '../../base/messages.js';
import {
  type DateOrder,
  type DateTime,
  digits,
  fromSeconds,
  LONGEST_DATE,
  parseDate,
  parseTime,
  toSeconds,
} from '../dates.js';
import { Num, parseNumber } from '../numbers.js';
import { failFormula, wrongType } from './fault.js';

export const DAY = 86_400;
/** Joins the elements of a list that goes into one item. */
export const LIST_SEPARATOR = '; ';
const DATE_ORDER_HINT = 'where the day comes first, say so with --date-order dmy or formulas.dateOrder';
export const ZERO = new Num(0);
export const ONE = new Num(1);

/** A date, a time of day or both, in the form's time zone. */
export class Moment {
  /** Seconds since 1970 began in that time zone. A time alone is on 1 January 1970. */
  readonly seconds: number;
  readonly parts: DateTime;

  constructor(
    seconds: number,
    readonly hasDate: boolean,
    readonly hasTime: boolean,
  ) {
    const timeOfDay = ((Math.floor(seconds) % DAY) + DAY) % DAY;
    this.seconds = (hasDate ? Math.floor(seconds) - timeOfDay : 0) + (hasTime ? timeOfDay : 0);
    this.parts = fromSeconds(this.seconds) ?? failFormula('a date falls outside the years 1 to 9999');
  }

  /** `2025-03-31`, `14:30:00` or both. */
  get iso(): string {
    const { year, month, day } = this.parts;
    const date = `${digits(year, 4)}-${digits(month, 2)}-${digits(day, 2)}`;
    return this.hasDate ? (this.hasTime ? `${date} ${this.clock}` : date) : this.clock;
  }

  get clock(): string {
    const { hour, minute, second } = this.parts;
    return [hour, minute, second].map((part) => digits(part, 2)).join(':');
  }
}

const WITH_TIME = /^(?:(.*?)(?:T|,? +))?(\d\d?:\d\d(?::\d\d)?)(?:\.\d+)?( ?[ap]\.?m\.?)? ?(Z|[+-]\d\d:?\d\d)?$/i;

/** Reads a date, a time or both. One that names its offset is moved to the form's time zone. */
export function parseMoment(given: string, order: DateOrder | undefined, utcOffset = 0): Moment | undefined {
  const text = given.trim();
  if (text.length > LONGEST_DATE) return undefined;
  const [, dateText = '', clock, half = '', zone] = WITH_TIME.exec(text) ?? ['', text];
  // Use one order for all values: if 13/4 were read day first, 12/4 in the same column would be silently misread.
  const date = parseDate(dateText, order ?? (dateText.includes('.') ? 'dmy' : 'mdy'));
  const time = clock === undefined ? undefined : parseTime(clock + half);
  if ((dateText !== '' && !(date && date.year > 0)) || (clock !== undefined && !time) || (!date && !time)) {
    return undefined;
  }
  const shift = zone === undefined ? 0 : utcOffset - minutesOf(zone);
  return new Moment(toSeconds(date ?? { year: 1970, month: 1, day: 1 }, time) + shift * 60, !!date, !!time);
}

function minutesOf(zone: string): number {
  return /z/i.test(zone) ? 0 : Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(-2)));
}

/** What an item or a column holds. It is text that becomes a number or a date where one is needed. */
export class Field {
  readonly name: string;
  readonly text: string;
  /** The number behind a formatted amount such as `$1,200.50`. */
  readonly #amount: string | undefined;
  #number: Num | false | undefined;
  /** The text, or for a formatted date the same day in a spelling that cannot be misread. */
  readonly dateText: string;

  constructor(name: string, text: string, amount?: string, dateText = text) {
    this.name = name;
    this.text = text;
    this.dateText = dateText;
    this.#amount = amount;
  }

  /** Throws a type error. `wanted` is the expected type, such as "a number". */
  refuse(wanted: string): never {
    const hint = wanted === 'a date' && this.looksLikeDate ? DATE_ORDER_HINT : undefined;
    return wrongType(
      `expected ${wanted}, but ${quote(this.name)} ${this.isBlank ? 'is empty' : 'holds something else'}`,
      hint,
    );
  }

  get isBlank(): boolean {
    return this.text.trim() === '';
  }

  get number(): Num | undefined {
    this.#number ??= parseNumber(this.#amount ?? this.text) ?? false;
    return this.#number || undefined;
  }

  /** Whether it counts as a number where nothing else tells. `007` and `+4930123` are codes, not quantities. */
  get isQuantity(): boolean {
    return (this.#amount !== undefined || !/^\s*(0\d|\+)/.test(this.text)) && this.number !== undefined;
  }

  /**
   * An amount such as `1,200` or `$5` that is not parsed as a number, but must not be concatenated or sorted as text.
   */
  get isUnparsedAmount(): boolean {
    return !this.number && /^(?=.*[,$€£])[-$€£ ]{0,3}\d(?:[.,]?\d){0,30}[$€£ ]{0,2}$/.test(this.text);
  }

  /** Whether it has the shape of a date, valid or not. Such a field is never sorted as text. */
  get looksLikeDate(): boolean {
    return /^\s*\d\d?([-/.])\d\d?\1\d{4}\b/.test(this.dateText);
  }

  /** The state of a check box, or a column of yes and no. */
  get truth(): boolean | undefined {
    const word = this.text.trim();
    if (/^(on|true|yes|y|t|\.t\.)$/i.test(word)) return true;
    if (/^(|off|false|no|n|f|\.f\.)$/i.test(word)) return false;
    const { number } = this;
    return number && !number.isZero();
  }
}

export function isNum(value: unknown): value is Num {
  return value instanceof Num;
}

export function finite(number: Num): Num {
  return number.isFinite() ? number : failFormula('the result is too large, or is no real number');
}

export function divide(a: Num, b: Num, method: 'dividedBy' | 'modulo' = 'dividedBy'): Num {
  return b.isZero() ? failFormula('division by zero') : finite(a[method](b));
}

/** Rounds to 50 of the 60 digits that quotients carry, so that a third times three equals 1. */
export function withoutGuardDigits(number: Num): Num {
  return number.precision() > 50 && !number.isInteger() ? number.toSignificantDigits(50) : number;
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
