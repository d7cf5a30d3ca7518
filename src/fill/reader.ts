import { isDeepStrictEqual } from 'node:util';
import { LIMITS } from '../base/limits.js';
import { memoize } from '../base/memoize.js';
import { fatal, quote, type Report } from '../base/messages.js';
import type { Form } from '../form/model.js';
import type { Host } from '../platform/host.js';
import type { DataPairs, DataRecord, DataValue } from './data.js';
import { type EnclosureOptions, enclosureAt } from './enclosures.js';
import { DATES, Evidence, isOpen, type Notation, type NotationOptions, NUMBERS, type Readings } from './notation.js';
import { dateOfSerial, hasLostDigits, isOverflow, isSpreadsheetError, withoutMidnight } from './spreadsheet-text.js';
import { stateOfData } from './switches.js';
import { type Target, Targets } from './targets.js';
import { TypedValue } from './typed-value.js';

/** Where values come from, and what the form takes them for. */
export interface Origin extends Omit<Target, 'name' | 'place'> {
  /** A column's heading, or the name in a record. */
  readonly heading: string;
  /** It is a column of a file of records, where a value in doubt fails its record. Any other is taken with a warning. */
  readonly isColumn?: boolean;
}

type ReadingOptions = NotationOptions & EnclosureOptions & { host?: Host };

/** The one place where a value, as people and their programs write it, becomes one that the form reads as it was meant. */
export class ValueReader {
  readonly #targets: Targets;
  readonly #options: ReadingOptions;
  readonly #numbers: Evidence;
  readonly #dates: Evidence;

  constructor(targets: Targets, options: ReadingOptions, hasSemicolons = false) {
    const { decimal, dateOrder } = options;
    this.#options = options;
    this.#targets = targets;
    this.#numbers = new Evidence(NUMBERS, decimal, hasSemicolons);
    this.#dates = new Evidence(DATES, dateOrder, false);
  }

  /** Learns from a value how the others are written. */
  observe(origin: Origin, value: unknown): void {
    if (origin.table && Array.isArray(value))
      this.#inRows(origin.table, value, (...cell) => void this.observe(...cell));
    if (typeof value !== 'string' || value === '' || isSpreadsheetError(value)) return;
    const { heading, kind } = origin;
    if (kind === 'number' || kind === 'operand')
      this.#numbers.observe(heading, narrowed(origin, value), kind === 'number');
    if (kind === 'date' || (kind === 'operand' && this.#dates.asked))
      this.#dates.observe(heading, narrowed(origin, value), kind === 'date');
  }

  read(origin: Origin, value: DataValue | TypedValue, report: Report): DataValue {
    if (origin.kind === 'file' && typeof value === 'string' && value.trim() !== '')
      return enclosureAt(value.trim(), this.#options);
    if (typeof value === 'string')
      return value && toEnter(origin, value, this.#readText(origin, value, report), report);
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
    if (value.isMoment) return value.exact;
    const { shown, exact } = value;
    if (kind === 'time') return shown;
    const text = Number(shown) === Number(exact) ? shown : exact;
    return kind === 'date' ? this.#readText(origin, text, report) : spelledFor(origin, text);
  }

  #readText(origin: Origin, given: string, report: Report): string {
    const { heading, kind } = origin;
    const text = narrowed(origin, given);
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
      return serial ?? decide(this.#dates, origin, origin.hasTime ? text : withoutMidnight(text), report);
    }
    if (kind === 'operand' && this.#dates.asked && this.#dates.isUniform(heading)) {
      return decide(this.#dates, origin, withoutMidnight(text), report);
    }
    const isNumber = kind === 'number' || (kind === 'operand' && this.#numbers.isUniform(heading));
    return isNumber && /[.,]|\de/i.test(text) ? decide(this.#numbers, origin, text, report) : text;
  }

  /** A table's rows, with `change` applied to each member that names an item of a row. XForms judges the others. */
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

/** A list with its JSON numbers as text, at any depth. */
function untyped<Value>(value: Value, depth = 0): Value {
  // `fill` refuses what is deeper.
  if (depth > LIMITS.nesting) return value;
  if (value instanceof TypedValue) return value.exact as Value;
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, untyped(each, depth + 1)])) as Value;
  return Array.isArray(value) ? (value.map((each) => untyped(each, depth + 1)) as Value) : value;
}

const targetsOf = memoize((form: Form) => new Targets(form));

/** One record, under the names that `fill` knows and with its values read. */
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

/** A value that fails its format is printed as entered. So it keeps its spelling, or else the change is reported. */
function toEnter(origin: Origin, given: string, respelt: string, report: Report): string {
  const { format, isSecret } = origin;
  if (respelt === given || !format?.present(respelt).problem) return respelt;
  const meansTheSame = isDeepStrictEqual(format.meaningOf(given, given), format.meaningOf(respelt, respelt));
  // Few fonts have full-width digits.
  if (meansTheSame && narrowed(origin, given) === given) return given;
  const change = isSecret ? 'in another spelling' : `as ${quote(respelt)}`;
  report.warning('filled-value-changed', `${subjectOf(origin, given)} was entered ${change}`);
  return respelt;
}

/** The number or the date, written so that its item cannot mistake it. What is neither stays, for the form to judge. */
function decide(evidence: Evidence, origin: Origin, text: string, report: Report): string {
  const { notation, asked } = evidence;
  const readings = notation.readings(text);
  if (readings.size === 0) return text;
  const way = evidence.wayOf(origin.heading, text, readings, origin.hasDecimalComma);
  const reading = way === undefined ? undefined : readings.get(way);
  if (!origin.isColumn) return decideAlone(evidence, origin, text, readings, reading, report);
  if (reading !== undefined) return spelledFor(origin, reading);
  if (asked) throw fatal('bad-value', `${subjectOf(origin, text)} does not fit ${notation.flag} ${asked}`);
  if (!notation.usual.some((each) => readings.has(each))) return text;
  throw fatal(notation.code, `${subjectOf(origin, text)} ${doubtOf(notation, origin, readings)}`, {
    hint: hintFor(notation),
  });
}

/** A value that stands alone is never refused: without a flag, the item's own way of reading it comes first. */
function decideAlone(
  evidence: Evidence,
  origin: Origin,
  text: string,
  readings: Readings,
  reading: string | undefined,
  report: Report,
): string {
  const { notation, asked } = evidence;
  const { format, isSecret, heading } = origin;
  const meaningOf = (each: string) => format && notation.meaning(format, each);
  const own = meaningOf(text);
  const spelled = reading === undefined ? undefined : spelledFor(origin, reading);
  if (spelled !== undefined) {
    // The form's patterns and computes see the value as it was typed, wherever that does no harm.
    if (own === undefined ? !format && /[^-+\d.: ]/.test(spelled) : own === meaningOf(spelled)) return text;
    if (asked || own === undefined) return spelled;
  }
  if (!asked && own === undefined && !notation.usual.some((each) => readings.has(each))) return text;

  const isOverruled = spelled !== undefined && evidence.isProven(heading) && isOpen(notation, readings);
  const unpadded = (each: string) => each.replace(/\b0+(?=\d)/g, '');
  // Whoever writes a value just as its item shows it follows the form.
  if (!asked && !isOverruled && own !== undefined && unpadded(format?.present(text).text ?? '') === unpadded(text)) {
    return text;
  }
  const result = isOverruled ? spelled : text;
  const meaning = meaningOf(result);
  const doubt = asked ? `does not fit ${notation.flag} ${asked}` : doubtOf(notation, origin, readings);
  const outcome = meaning === undefined || isSecret ? '' : `, and was read as ${notation.inWords(meaning)}`;
  report.warning(notation.code, `${subjectOf(origin, text)} ${doubt}${outcome}`, { hint: hintFor(notation) });
  return result;
}

/** East Asian keyboards type digits and signs at full width. */
function narrowed({ kind }: Origin, text: string): string {
  const isReckoned = kind === 'number' || kind === 'date' || kind === 'time';
  return isReckoned && /[０-９]/.test(text) ? text.replace(/[！-～]/g, (wide) => wide.normalize('NFKC')) : text;
}

/** Where the comma is an item's decimal sign, it would take the point of `1.234` for a thousands separator. */
function spelledFor({ hasDecimalComma }: Origin, plain: string): string {
  return hasDecimalComma && /\.\d{3}$|[^-\d.]/.test(plain) ? plain.replace('.', ',') : plain;
}

function placeOf({ heading, isColumn }: Origin): string {
  return `${isColumn ? 'in the column' : 'for'} ${quote(heading)}`;
}

function subjectOf(origin: Origin, text: string): string {
  return `${origin.isSecret ? 'the value' : quote(text)} ${placeOf(origin)}`;
}

function doubtOf(notation: Notation, { isSecret }: Origin, readings: Readings): string {
  const each = notation.usual.flatMap((way) => readings.get(way) ?? []).map(notation.inWords);
  return isSecret || each.length < 2 ? notation.doubt : `could be ${each.join(' or ')}`;
}

function hintFor({ usual, flag }: Notation): string {
  return `say which with ${usual.map((way) => `${flag} ${way}`).join(' or ')}`;
}
