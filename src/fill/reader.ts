import { isDeepStrictEqual } from 'node:util';
import { LIMITS } from '../base/limits.js';
import { memoize } from '../base/memoize.js';
import { fatal, quote, type Report } from '../base/messages.js';
import type { Form } from '../form/model.js';
import type { Host } from '../platform/host.js';
import type { DataPairs, DataRecord, DataValue } from './data.js';
import { type EnclosureOptions, enclosureAt } from './enclosures.js';
import {
  DATES,
  type Notation,
  NotationDetector,
  type NotationOptions,
  NUMBERS,
  type Readings,
  readingsDiffer,
} from './notation.js';
import { dateOfSerial, hasLostDigits, isOverflow, isSpreadsheetError, withoutMidnight } from './spreadsheet-text.js';
import { stateOfData } from './switches.js';
import { type Target, Targets } from './targets.js';
import { TypedValue } from './typed-value.js';

/** A column or a name in a record, with what is known of the item that it fills. */
export interface Origin extends Omit<Target, 'name' | 'place'> {
  /** A column's heading, or the name in a record. */
  readonly heading: string;
  /**
   * True for a column of a batch's data, where an ambiguous value fails its record. Elsewhere it only gets a warning.
   */
  readonly isColumn?: boolean;
}

type ReadingOptions = NotationOptions & EnclosureOptions & { host?: Host };

/**
 * Normalises data values (numbers, dates, switches, file names) so that the form reads them as they were meant. Every
 * command uses it.
 */
export class ValueReader {
  readonly #targets: Targets;
  readonly #options: ReadingOptions;
  readonly #numbers: NotationDetector;
  readonly #dates: NotationDetector;

  constructor(targets: Targets, options: ReadingOptions, hasSemicolons = false) {
    const { decimal, dateOrder } = options;
    this.#options = options;
    this.#targets = targets;
    this.#numbers = new NotationDetector(NUMBERS, decimal, hasSemicolons);
    this.#dates = new NotationDetector(DATES, dateOrder, false);
  }

  /** Records the value as evidence of the data's decimal sign and date order. */
  observe(origin: Origin, value: unknown): void {
    if (origin.table && Array.isArray(value))
      this.#inRows(origin.table, value, (...cell) => void this.observe(...cell));
    if (typeof value !== 'string' || value === '' || isSpreadsheetError(value)) return;
    const { heading, kind } = origin;
    if (kind === 'number' || kind === 'operand')
      this.#numbers.observe(heading, toHalfWidth(origin, value), kind === 'number');
    if (kind === 'date' || (kind === 'operand' && this.#dates.asked))
      this.#dates.observe(heading, toHalfWidth(origin, value), kind === 'date');
  }

  read(origin: Origin, value: DataValue | TypedValue, report: Report): DataValue {
    if (origin.kind === 'file' && typeof value === 'string' && value.trim() !== '')
      return enclosureAt(value.trim(), this.#options);
    if (typeof value === 'string')
      return value && textToEnter(origin, value, this.#readText(origin, value, report), report);
    if (value instanceof TypedValue) return this.#readTyped(origin, value, report);
    if (typeof value === 'number' && /^-?[\d.]+$/.test(String(value))) {
      return this.#readTyped(origin, new TypedValue(String(value)), report);
    }
    if (!Array.isArray(value)) return value;
    if (!origin.table) return untyped(value);
    const rows = this.#inRows(origin.table, value, (cell, each) => {
      const state = cell.kind === 'switch' && typeof each === 'string' ? stateOfData(each) : undefined;
      return state ?? this.read(cell, each, report);
    });
    return untyped(rows);
  }

  #readTyped(origin: Origin, value: TypedValue, report: Report): string {
    const { kind } = origin;
    if (kind === 'text' || kind === 'switch') return value.shown;
    if (value.isDateTime) return value.exact;
    const { shown, exact } = value;
    if (kind === 'time') return shown;
    const text = Number(shown) === Number(exact) ? shown : exact;
    return kind === 'date' ? this.#readText(origin, text, report) : withDecimalSignOf(origin, text);
  }

  #readText(origin: Origin, given: string, report: Report): string {
    const { heading, kind } = origin;
    const text = toHalfWidth(origin, given);
    if (isSpreadsheetError(text) || ((kind === 'number' || kind === 'date') && isOverflow(text))) {
      const message = `${subjectOf(origin, text)} is a spreadsheet's error, not a value`;
      const hint = 'mend the cell in the spreadsheet, and export it again';
      if (origin.isColumn) throw fatal('bad-value', message, { hint });
      report.warning('spreadsheet-error', message, { hint });
      return text;
    }
    if (hasLostDigits(text)) {
      report.warning('digits-lost', `a value ${placeOf(origin)} is a spreadsheet's short form of a long number`, {
        hint: 'format the column as text, and export it again',
      });
    }
    if (kind === 'date') {
      const serial = dateOfSerial(text);
      if (serial) report.warning('serial-date', `a number ${placeOf(origin)} was read as a spreadsheet's date`);
      return serial ?? disambiguate(this.#dates, origin, origin.hasTime ? text : withoutMidnight(text), report);
    }
    if (kind === 'operand' && this.#dates.asked && this.#dates.isUniform(heading)) {
      return disambiguate(this.#dates, origin, withoutMidnight(text), report);
    }
    const isNumber = kind === 'number' || (kind === 'operand' && this.#numbers.isUniform(heading));
    return isNumber && /[.,]|\de/i.test(text) ? disambiguate(this.#numbers, origin, text, report) : text;
  }

  /** Applies `change` to each member of each row that names an item. The XForms stage checks the other members. */
  #inRows(table: string, rows: readonly (DataValue | DataRecord)[], change: ValueConversion): DataValue {
    return rows.map((row) => {
      if (typeof row !== 'object' || !row || Array.isArray(row) || row instanceof Date) return row;
      const members: [string, DataValue][] = row instanceof Map ? [...row] : Object.entries(row);
      const changed = members.map(([key, value]) => {
        const target = this.#targets.inRow(table, key);
        return [key, target ? change({ ...target, heading: `${table}/${key}` }, value) : value] as const;
      });
      return row instanceof Map ? (new Map(changed) as unknown as DataRecord) : Object.fromEntries(changed);
    });
  }
}

type ValueConversion = (origin: Origin, value: DataValue) => DataValue;

/** Replaces each `TypedValue` in a list with its text, at any depth. */
function untyped<Value>(value: Value, depth = 0): Value {
  // `fill` reports the error for deeper nesting.
  if (depth > LIMITS.nesting) return value;
  if (value instanceof TypedValue) return value.exact as Value;
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, untyped(each, depth + 1)])) as Value;
  return Array.isArray(value) ? (value.map((each) => untyped(each, depth + 1)) as Value) : value;
}

const targetsOf = memoize((form: Form) => new Targets(form));

/** Resolves one record's headings to the names that `fill` takes, and normalises its values. */
export function readRecord(
  form: Form,
  data: Iterable<readonly [string, DataValue | TypedValue]>,
  options: ReadingOptions,
  report: Report,
): DataPairs {
  const given = [...data];
  if (given.length === 0) return [];
  const targets = targetsOf(form);
  const reader = new ValueReader(targets, options);
  const members = given.map(([heading, value]) => ({ origin: { ...targets.find(heading), heading }, value }));
  const earlier = new Map<string, string>();
  for (const { origin, value } of members) {
    reader.observe(origin, value);
    const other = earlier.get(origin.name) ?? origin.heading;
    if (other !== origin.heading) {
      const both = `${quote(other)} and ${quote(origin.heading)}`;
      report.warning('repeated-name', `${both} name the same thing; the last one counts`);
    }
    earlier.set(origin.name, origin.heading);
  }
  return members.map(({ origin, value }) => [origin.name, reader.read(origin, value, report)] as const);
}

/**
 * Chooses between the given text and the normalised one. A value that fails its format is printed as entered, so it
 * must either stay as given or have the change reported.
 */
function textToEnter(origin: Origin, given: string, normalised: string, report: Report): string {
  const { format, isSecret } = origin;
  if (normalised === given || !format?.present(normalised).problem) return normalised;
  const meansTheSame = isDeepStrictEqual(format.meaningOf(given, given), format.meaningOf(normalised, normalised));
  // Few fonts have full-width digits.
  if (meansTheSame && toHalfWidth(origin, given) === given) return given;
  const change = isSecret ? 'in another spelling' : `as ${quote(normalised)}`;
  report.warning('filled-value-changed', `${subjectOf(origin, given)} was entered ${change}`);
  return normalised;
}

/** Rewrites a number or a date so that its item cannot misread it. Other text is returned unchanged. */
function disambiguate(detector: NotationDetector, origin: Origin, text: string, report: Report): string {
  const { notation, asked } = detector;
  const readings = notation.readings(text);
  if (readings.size === 0) return text;
  const convention = detector.conventionOf(origin.heading, text, readings, origin.hasDecimalComma);
  const reading = convention === undefined ? undefined : readings.get(convention);
  if (!origin.isColumn) return disambiguateSingle(detector, origin, text, readings, reading, report);
  if (reading !== undefined) return withDecimalSignOf(origin, reading);
  if (asked) throw fatal('bad-value', `${subjectOf(origin, text)} does not fit ${notation.flag} ${asked}`);
  if (!notation.usual.some((each) => readings.has(each))) return text;
  throw fatal(notation.code, `${subjectOf(origin, text)} ${ambiguityOf(notation, origin, readings)}`, {
    hint: hintFor(notation),
  });
}

/**
 * The same for a value outside a batch, which is never rejected. Without a flag, the item's own format decides first.
 */
function disambiguateSingle(
  detector: NotationDetector,
  origin: Origin,
  text: string,
  readings: Readings,
  reading: string | undefined,
  report: Report,
): string {
  const { notation, asked } = detector;
  const { format, isSecret, heading } = origin;
  const meaningOf = (each: string) => format && notation.meaning(format, each);
  const own = meaningOf(text);
  const spelled = reading === undefined ? undefined : withDecimalSignOf(origin, reading);
  if (spelled !== undefined) {
    // Keep the text as typed if the item reads it correctly, since the form's patterns and computes may rely on it.
    if (own === undefined ? !format && /[^-+\d.: ]/.test(spelled) : own === meaningOf(spelled)) return text;
    if (asked || own === undefined) return spelled;
  }
  if (!asked && own === undefined && !notation.usual.some((each) => readings.has(each))) return text;

  const isOverruled = spelled !== undefined && detector.isProven(heading) && readingsDiffer(notation, readings);
  const unpadded = (each: string) => each.replace(/\b0+(?=\d)/g, '');
  // A value that is written exactly as its item would show it follows the form's convention, and needs no warning.
  if (!asked && !isOverruled && own !== undefined && unpadded(format?.present(text).text ?? '') === unpadded(text)) {
    return text;
  }
  const result = isOverruled ? spelled : text;
  const meaning = meaningOf(result);
  const ambiguity = asked ? `does not fit ${notation.flag} ${asked}` : ambiguityOf(notation, origin, readings);
  const outcome = meaning === undefined || isSecret ? '' : `, and was read as ${notation.inWords(meaning)}`;
  report.warning(notation.code, `${subjectOf(origin, text)} ${ambiguity}${outcome}`, { hint: hintFor(notation) });
  return result;
}

/** Converts the full-width digits and signs of East Asian keyboards to ASCII, in numbers, dates and times. */
function toHalfWidth({ kind }: Origin, text: string): string {
  const isNumeric = kind === 'number' || kind === 'date' || kind === 'time';
  return isNumeric && /[０-９]/.test(text) ? text.replace(/[！-～]/g, (wide) => wide.normalize('NFKC')) : text;
}

/** Writes `1.234` as `1,234` for an item with a decimal comma, which would take the point for a thousands separator. */
function withDecimalSignOf({ hasDecimalComma }: Origin, plain: string): string {
  return hasDecimalComma && /\.\d{3}$|[^-\d.]/.test(plain) ? plain.replace('.', ',') : plain;
}

function placeOf({ heading, isColumn }: Origin): string {
  return `${isColumn ? 'in the column' : 'for'} ${quote(heading)}`;
}

function subjectOf(origin: Origin, text: string): string {
  return `${origin.isSecret ? 'the value' : quote(text)} ${placeOf(origin)}`;
}

function ambiguityOf(notation: Notation, { isSecret }: Origin, readings: Readings): string {
  const each = notation.usual.flatMap((convention) => readings.get(convention) ?? []).map(notation.inWords);
  return isSecret || each.length < 2 ? notation.ambiguity : `could be ${each.join(' or ')}`;
}

function hintFor({ usual, flag }: Notation): string {
  return `say which with ${usual.map((convention) => `${flag} ${convention}`).join(' or ')}`;
}
