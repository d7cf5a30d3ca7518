import { LIMITS } from '../base/limits.js';
import { memoize } from '../base/memoize.js';
import { fatal, quote, type Report } from '../base/messages.js';
import type { Form } from '../form/model.js';
import { isDeepStrictEqual } from '../platform/equality.js';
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
import { stateOfData, yesNoLetter } from './switches.js';
import { type Target, Targets } from './targets.js';
import { TypedValue } from './typed-value.js';

/** A column or a name in a record, with what is known of the item that it fills. */
export interface ValueSource extends Omit<Target, 'name' | 'place'> {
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
  observe(source: ValueSource, value: unknown): void {
    if (source.table && Array.isArray(value))
      this.#inRows(source.table, value, (...cell) => void this.observe(...cell));
    if (typeof value !== 'string' || value === '' || isSpreadsheetError(value)) return;
    const { heading, kind } = source;
    if (kind === 'number' || kind === 'operand')
      this.#numbers.observe(heading, toHalfWidth(source, value), kind === 'number');
    if (kind === 'date' || (kind === 'operand' && this.#dates.asked))
      this.#dates.observe(heading, toHalfWidth(source, value), kind === 'date');
  }

  read(source: ValueSource, value: DataValue | TypedValue, report: Report): DataValue {
    if (source.kind === 'file' && typeof value === 'string' && value.trim() !== '')
      return enclosureAt(value.trim(), this.#options);
    if (source.isYesNoBox && typeof value === 'boolean') return value ? 'Y' : 'N';
    if (typeof value === 'string')
      return value && textToEnter(source, value, this.#readText(source, value, report), report);
    if (value instanceof TypedValue) return this.#readTyped(source, value, report);
    if (typeof value === 'number' && /^-?[\d.]+$/.test(String(value))) {
      return this.#readTyped(source, new TypedValue(String(value)), report);
    }
    if (!Array.isArray(value)) return value;
    if (!source.table) return untyped(value);
    const rows = this.#inRows(source.table, value, (cell, each) => {
      const state = cell.kind === 'switch' && typeof each === 'string' ? stateOfData(each) : undefined;
      return state ?? this.read(cell, each, report);
    });
    return untyped(rows);
  }

  #readTyped(source: ValueSource, value: TypedValue, report: Report): string {
    const { kind } = source;
    if (source.isYesNoBox) return yesNoLetter(value.shown);
    if (kind === 'text' || kind === 'switch') return value.shown;
    if (value.isDateTime) return value.exact;
    const { shown, exact } = value;
    if (kind === 'time') return shown;
    const text = Number(shown) === Number(exact) ? shown : exact;
    return kind === 'date' ? this.#readText(source, text, report) : withDecimalSignOf(source, text);
  }

  #readText(source: ValueSource, given: string, report: Report): string {
    const { heading, kind } = source;
    const text = toHalfWidth(source, given);
    if (isSpreadsheetError(text) || ((kind === 'number' || kind === 'date') && isOverflow(text))) {
      const message = `${subjectOf(source, text)} is a spreadsheet's error, not a value`;
      const hint = 'mend the cell in the spreadsheet, and export it again';
      if (source.isColumn) throw fatal('bad-value', message, { hint });
      report.warning('spreadsheet-error', message, { hint });
      return text;
    }
    if (hasLostDigits(text)) {
      report.warning('digits-lost', `a value ${placeOf(source)} is a spreadsheet's short form of a long number`, {
        hint: 'format the column as text, and export it again',
      });
    }
    if (source.isYesNoBox) return yesNoLetter(text);
    if (kind === 'date') {
      const serial = dateOfSerial(text);
      if (serial) report.warning('serial-date', `a number ${placeOf(source)} was read as a spreadsheet's date`);
      return serial ?? disambiguate(this.#dates, source, source.hasTime ? text : withoutMidnight(text), report);
    }
    if (kind === 'operand' && this.#dates.asked && this.#dates.isUniform(heading)) {
      return disambiguate(this.#dates, source, withoutMidnight(text), report);
    }
    const isNumber = kind === 'number' || (kind === 'operand' && this.#numbers.isUniform(heading));
    return isNumber && /[.,]|\de/i.test(text) ? disambiguate(this.#numbers, source, text, report) : text;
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

type ValueConversion = (source: ValueSource, value: DataValue) => DataValue;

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
  const members = given.map(([heading, value]) => ({ source: { ...targets.find(heading), heading }, value }));
  const earlier = new Map<string, string>();
  for (const { source, value } of members) {
    reader.observe(source, value);
    const other = earlier.get(source.name) ?? source.heading;
    if (other !== source.heading) {
      const both = `${quote(other)} and ${quote(source.heading)}`;
      report.warning('repeated-name', `${both} name the same thing; the last one counts`);
    }
    earlier.set(source.name, source.heading);
  }
  return members.map(({ source, value }) => [source.name, reader.read(source, value, report)] as const);
}

/**
 * Chooses between the given text and the normalised one. A value that fails its format is printed as entered, so it
 * must either stay as given or have the change reported.
 */
function textToEnter(source: ValueSource, given: string, normalised: string, report: Report): string {
  const { format, isSecret } = source;
  if (normalised === given || !format?.present(normalised).problem) return normalised;
  const meansTheSame = isDeepStrictEqual(format.meaningOf(given, given), format.meaningOf(normalised, normalised));
  // Few fonts have full-width digits.
  if (meansTheSame && toHalfWidth(source, given) === given) return given;
  const change = isSecret ? 'in another spelling' : `as ${quote(normalised)}`;
  report.warning('filled-value-changed', `${subjectOf(source, given)} was entered ${change}`);
  return normalised;
}

/** Rewrites a number or a date so that its item cannot misread it. Other text is returned unchanged. */
function disambiguate(detector: NotationDetector, source: ValueSource, text: string, report: Report): string {
  const { notation, asked } = detector;
  const readings = notation.readings(text);
  if (readings.size === 0) return text;
  const convention = detector.conventionOf(source.heading, text, readings, source.hasDecimalComma);
  const reading = convention === undefined ? undefined : readings.get(convention);
  if (!source.isColumn) return disambiguateSingle(detector, source, text, readings, reading, report);
  if (reading !== undefined) return withDecimalSignOf(source, reading);
  if (asked) throw fatal('bad-value', `${subjectOf(source, text)} does not fit ${notation.flag} ${asked}`);
  if (!notation.usual.some((each) => readings.has(each))) return text;
  throw fatal(notation.code, `${subjectOf(source, text)} ${ambiguityOf(notation, source, readings)}`, {
    hint: hintFor(notation),
  });
}

/**
 * The same for a value outside a batch, which is never rejected. Without a flag, the item's own format decides first.
 */
function disambiguateSingle(
  detector: NotationDetector,
  source: ValueSource,
  text: string,
  readings: Readings,
  reading: string | undefined,
  report: Report,
): string {
  const { notation, asked } = detector;
  const { format, isSecret, heading } = source;
  const meaningOf = (each: string) => format && notation.meaning(format, each);
  const own = meaningOf(text);
  const spelled = reading === undefined ? undefined : withDecimalSignOf(source, reading);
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
  const ambiguity = asked ? `does not fit ${notation.flag} ${asked}` : ambiguityOf(notation, source, readings);
  const outcome = meaning === undefined || isSecret ? '' : `, and was read as ${notation.inWords(meaning)}`;
  report.warning(notation.code, `${subjectOf(source, text)} ${ambiguity}${outcome}`, { hint: hintFor(notation) });
  return result;
}

/** Converts the full-width digits and signs of East Asian keyboards to ASCII, in numbers, dates and times. */
function toHalfWidth({ kind }: ValueSource, text: string): string {
  const isNumeric = kind === 'number' || kind === 'date' || kind === 'time';
  return isNumeric && /[０-９]/.test(text) ? text.replace(/[！-～]/g, (wide) => wide.normalize('NFKC')) : text;
}

/** Writes `1.234` as `1,234` for an item with a decimal comma, which would take the point for a thousands separator. */
function withDecimalSignOf({ hasDecimalComma }: ValueSource, plain: string): string {
  return hasDecimalComma && /\.\d{3}$|[^-\d.]/.test(plain) ? plain.replace('.', ',') : plain;
}

function placeOf({ heading, isColumn }: ValueSource): string {
  return `${isColumn ? 'in the column' : 'for'} ${quote(heading)}`;
}

function subjectOf(source: ValueSource, text: string): string {
  return `${source.isSecret ? 'the value' : quote(text)} ${placeOf(source)}`;
}

function ambiguityOf(notation: Notation, { isSecret }: ValueSource, readings: Readings): string {
  const each = notation.usual.flatMap((convention) => readings.get(convention) ?? []).map(notation.inWords);
  return isSecret || each.length < 2 ? notation.ambiguity : `could be ${each.join(' or ')}`;
}

function hintFor({ usual, flag }: Notation): string {
  return `say which with ${usual.map((convention) => `${flag} ${convention}`).join(' or ')}`;
}
