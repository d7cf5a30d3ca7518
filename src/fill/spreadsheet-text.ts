/** Recognises what spreadsheets do to values in a text export: error codes, date serials, exponents. */
import { withoutExponent } from './data.js';

const ERRORS = `DIV/0! N/A NAME? NULL! NUM! REF! VALUE! SPILL! CALC! FIELD! BLOCKED! CONNECT! BUSY! UNKNOWN! ERROR!
  GETTING_DATA NV WERT! BEZUG! ZAHL! ÜBERLAUF! VALEUR! NOM? NOMBRE! NUL! ¡DIV/0! ¡VALOR! ¡REF! ¡NUM! ¡NULO! ¿NOMBRE? N/D
  VALOR! VALORE! NOME? RIF! NÚM! DEEL/0! WAARDE! VERW! NAAM? GETAL! N/B ДЕЛ/0! Н/Д ЗНАЧ! ССЫЛКА! ИМЯ? ЧИСЛО!`;
const ERROR_NAMES: ReadonlySet<string> = new Set(ERRORS.split(/\s+/));

/** Such as `#DIV/0!`, in the usual languages, and LibreOffice's `Err:502`. */
export function isSpreadsheetError(text: string): boolean {
  return text[0] === '#' ? ERROR_NAMES.has(text.slice(1)) : text.length === 7 && /^Err:5\d\d$/.test(text);
}

/** `###`, which a spreadsheet shows for a number or a date in a column that is too narrow. */
export const isOverflow = (text: string): boolean => text[0] === '#' && /^#{3,}$/.test(text);

/** Converts a date serial (days since 30 December 1899) to ISO 8601. No other date notation has five digits. */
export function dateOfSerial(text: string): string | undefined {
  if (!/^[1-7]\d{4}$/.test(text)) return undefined;
  return new Date(Date.UTC(1899, 11, 30 + Number(text))).toISOString().slice(0, 10);
}

/** Whether it is a number of 12 digits or more that a spreadsheet has rounded, such as `1.23457E+15`. */
export function hasLostDigits(text: string): boolean {
  if (text.at(-3) !== '+') return false;
  const [, fraction = '', exponent = 0] = /^-?\d[.,](\d+)E\+(\d\d)$/.exec(text) ?? [];
  return Number(exponent) > Math.max(10, fraction.length);
}

/** The plain number for `1.2345E+03` or `1,2345E+03`. Undefined for a code such as `12E4`. */
export function expandedNumber(text: string): string | undefined {
  if (!/^[-+]?\d+([.,]\d+e[-+]?|e[-+])\d{1,3}$/i.test(text)) return undefined;
  return withoutExponent(text.replace(',', '.').replace(/^\+/, ''));
}

const MIDNIGHT =
  /(?:T|,? )(?:0?0:00(?::00(?:[.,]0+)?)?|12:00(?::00)?\s?a\.?m\.?) ?(?:Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i;

/** Removes a time of midnight, in any time zone. Databases export plain dates with one. */
export function withoutMidnight(text: string): string {
  return text.length > 10 && text.length < 100 ? text.replace(MIDNIGHT, '') : text;
}
