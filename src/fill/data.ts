import { LIMITS, pastLimit } from '../base/limits.js';
import { fatal, quote, type Report, type Source } from '../base/messages.js';
import { readNamedFile } from '../base/named-file.js';
import { scalar } from '../evaluate/index.js';
import type { Setting } from '../form/model.js';
import { EVENT_NAMES } from '../form/tasks.js';
import { isUtf8 } from '../platform/bytes.js';
import type { Host } from '../platform/host.js';
import { decodeText } from '../read/index.js';
import { type EnclosureOptions, enclosureOf } from './enclosures.js';
import type { NotationOptions } from './notation.js';
import { TypedValue } from './typed-value.js';
import { isUrlEncoded, parseUrlEncoded } from './url-encoded.js';

/** Text, or something that is written as text. `null` is empty. An array fills an option such as `bgcolor`, or a table's rows. */
export type DataValue =
  string | number | bigint | boolean | Date | null | undefined | readonly (DataValue | DataRecord)[];

/** Values by name. Nested objects give dotted names: `{ PAGE1: { NAME: 'Ada' } }` fills `PAGE1.NAME`. */
export interface DataRecord {
  readonly [name: string]: DataValue | DataRecord;
}

/** Names with their values, in the order in which they are entered. */
export type DataPairs = Iterable<readonly [name: string, value: DataValue]>;

export interface FillOptions extends NotationOptions, EnclosureOptions {
  /** The values to fill in, or a file of them, in JSON, URL-encoded or as an XForms instance: its path, or its bytes. */
  data?: DataRecord | DataPairs | string | { name: string; bytes: Uint8Array } | undefined;
  /** More values, entered after those of `data`. */
  set?: DataRecord | DataPairs | undefined;
  /** Buttons to press and cells to pick, as `ITEM` or `PAGE.ITEM`: in this order, and after all values and files. */
  press?: readonly string[] | undefined;
}

/**
 * The values of `data`, `set`, `enclose` and `press`, in that order. Numbers from a JSON file are `TypedValue`s until
 * `readRecord` converts them to text.
 */
export function readData(
  { data, set, enclose = {}, press = [] }: FillOptions,
  host: Host,
  report: Report,
): [string, DataValue][] {
  const isFile = typeof data === 'string' || (!!data && 'bytes' in data && data.bytes instanceof Uint8Array);
  const first = isFile ? parseFile(load(data as Parameters<typeof load>[0], host, report), report) : data;
  const files = Object.entries(enclose).flatMap(([name, given]) =>
    [given].flat().map((file) => [name, enclosureOf(file, host)] as const),
  );
  const presses = [press].flat().map((reference, at) => [`global.global.${EVENT_NAMES.press}${at + 1}`, reference]);
  return [first, set, files, presses].flatMap((record) => (record ? pairsOf(record as DataRecord | DataPairs) : []));
}

export function pairsOf(record: DataRecord | DataPairs, prefix = '', depth = 0): [string, DataValue][] {
  if (depth > LIMITS.nesting) throw tooDeep();
  const pairs = Symbol.iterator in record ? [...(record as DataPairs)] : Object.entries(record);
  return pairs.flatMap((pair): [string, DataValue][] => {
    if (!Array.isArray(pair) || pair.length !== 2) throw notOneRecord('the data');
    const [name, value] = pair;
    if (value === undefined) return [];
    const isValue = Array.isArray(value) || value instanceof Date || value instanceof TypedValue;
    const isRecord = typeof value === 'object' && value !== null && !isValue;
    return isRecord
      ? pairsOf(value as DataRecord, `${prefix}${name}.`, depth + 1)
      : [[prefix + name, value as DataValue]];
  });
}

/** Converts a data value to an option's setting. The result is always literal text, never a compute. */
export function toSetting(value: DataValue | DataRecord, name: string, depth = 0): Setting {
  if (depth > LIMITS.nesting) throw tooDeep();
  if (Array.isArray(value)) {
    return { name: '', literal: '', elements: value.map((element) => toSetting(element, name, depth + 1)) };
  }
  if (typeof value !== 'object' || !value || value instanceof Date) return scalar(textOfData(value as DataValue, name));
  const members: [string, DataValue][] = value instanceof Map ? [...value] : Object.entries(value);
  const elements = members
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => ({ ...toSetting(member, name, depth + 1), name: key }));
  return { name: '', literal: '', elements };
}

function textOfData(value: DataValue, name: string): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && Number.isFinite(value)) return withoutExponent(String(value));
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString().replace('T00:00:00.000Z', '');
  throw fatal('bad-value', `the value for ${quote(name)} is not text, a finite number, true, false or null`);
}

/** Writes `1.5e3` as `1500`, without rounding. Forms cannot read exponents. */
export function withoutExponent(number: string): string {
  const [, sign, whole, fraction = '', exponent] = /^(-?)(\d+)(?:\.(\d+))?e([+-]?\d{1,3})$/i.exec(number) ?? [];
  if (whole === undefined) return number;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, 1 - point)) + (whole + fraction).padEnd(point, '0');
  const cut = Math.max(1, point);
  return `${sign}${digits.slice(0, cut).replace(/^0+(?=\d)/, '')}${cut < digits.length ? '.' : ''}${digits.slice(cut)}`;
}

function load(file: string | { name: string; bytes: Uint8Array }, host: Host, report: Report): Source {
  const name = typeof file === 'string' ? file : file.name;
  const bytes = typeof file === 'string' ? readNamedFile(host, file) : file.bytes;
  if (!isUtf8(bytes) && !bytes.includes(0) && bytes[0] !== '<'.charCodeAt(0)) {
    report.warning('encoding', `${name} is not valid UTF-8, and was read as Windows-1252`, {
      hint: 'if letters look wrong, save it as UTF-8',
    });
  }
  return { name, text: decodeText(Buffer.from(bytes), name, report) };
}

/** The data name whose value is a whole XForms instance in XML. A space and a file name may follow it. */
export const INSTANCE = 'xforms:instance';

function parseFile(source: Source, report: Report): DataPairs {
  const [first = '', ...more] = source.text.trim().split(/[\r\n]+/, 2);
  if (isUrlEncoded(first)) {
    if (more.length === 0) return parseUrlEncoded(first, source.name, report);
    throw fatal('bad-data', `${source.name} has several lines, but a submission is one`, {
      hint: 'batch --data prints a log of submissions',
    });
  }
  return source.text.trimStart().startsWith('<')
    ? [[`${INSTANCE} ${source.name}`, source.text]]
    : parseJson(source, report);
}

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s,:"[\]{}]+|[[\]{}]/g;

/**
 * `JSON.parse` only validates here, because it would round long numbers, drop the 0 of `1.50` and hide a repeated name.
 */
function parseJson(source: Source, report: Report): DataPairs {
  const { name, text } = source;
  try {
    JSON.parse(text);
  } catch (error) {
    // Take only the position from the parser's message. The rest quotes the data, which may be write-only.
    const start = Number(
      /position (\d+)/.exec(String(error))?.[1] ?? (/^\s*[^\s[{]/.test(text) ? text.search(/\S/) : Number.NaN),
    );
    throw fatal('bad-data', `${name} is ${text.trim() === '' ? 'empty' : 'not valid JSON'}`, {
      at: Number.isNaN(start) ? undefined : { source, start, end: start },
      hint: 'write one object, as in {"NAME": "Ada", "PAGE1.AGE": 36}: in UTF-8, with text in double quotes, and with no comment or trailing comma',
    });
  }
  const tokens = text.matchAll(JSON_TOKEN);
  const next = (): string => tokens.next().value?.[0] ?? '';
  const parse = (token: string, depth: number): unknown => {
    if (depth > LIMITS.nesting) throw tooDeep();
    if (/^[-\d]/.test(token)) return new TypedValue(withoutExponent(token));
    if (token !== '{' && token !== '[') return JSON.parse(token);
    const members = new Map<string, unknown>();
    const elements: unknown[] = [];
    for (let inner = next(); inner !== '}' && inner !== ']'; inner = next()) {
      if (token === '[') elements.push(parse(inner, depth + 1));
      else {
        const key: string = JSON.parse(inner);
        if (members.has(key)) report.warning('repeated-name', `${name} gives ${quote(key)} twice; the last one counts`);
        members.set(key, parse(next(), depth + 1));
      }
    }
    return token === '[' ? elements : members;
  };
  const top = parse(next(), 0);
  const record = Array.isArray(top) && top.length === 1 ? top[0] : top;
  if (record instanceof Map) return record;
  throw notOneRecord(name);
}

function notOneRecord(name: string): Error {
  return fatal('bad-data', `${name} must be one object of names and values`, { hint: 'as in {"NAME": "Ada"}' });
}

function tooDeep(): Error {
  return pastLimit('nesting', `the data nests deeper than the limit of ${LIMITS.nesting}`);
}
