import { Decimal } from 'decimal.js';
import { createHash, hmac } from '../../platform/hashes.js';
import { elementsById } from './ids.js';
import type { DataNode } from './instance.js';
import { toPlain, toValue, type XPathResult, type XValue } from './xpath-package.js';

/** What the functions need from the form. */
export interface FormAccess {
  instance(id: string, from: DataNode): DataNode | undefined;
  repeatIndex(id: string): number;
  now(): number;
  random(): number;
  /** Minutes east of UTC. */
  readonly utcOffset: number;
}

export interface XPathCall {
  readonly form: FormAccess;
  /** The context node of the call, and that of the whole expression. */
  readonly node: DataNode;
  readonly current: DataNode;
  /** The context of the element that holds the expression. */
  readonly outer: DataNode;
}

type XPathFunction = readonly [least: number, most: number, run: (call: XPathCall, ...args: XValue[]) => XPathResult];

const DAY = 86_400_000;
const DATE_TIME = /^(-?\d{4,}-\d\d-\d\d)(?:T(\d\d:\d\d:\d\d(?:\.\d+)?))?(Z|[+-]\d\d:\d\d)?$/;
const DURATION = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const Exact = Decimal.clone({ precision: 40 });

function nodesOf(value: XValue): readonly DataNode[] {
  const plain = toPlain(value);
  if (typeof plain !== 'object') throw new Error('a function was given a value where it takes nodes');
  return plain;
}

const numbersOf = (value: XValue): number[] => nodesOf(value).map((node) => toValue(node.read()).numberValue());

/** Adds in decimal, so that a long column of amounts accumulates no rounding error. */
const sum = (numbers: readonly number[]): number =>
  numbers.reduce((all, each) => all.plus(each), new Exact(0)).toNumber();

function extreme(value: XValue, pick: (a: number, b: number) => number): number {
  const numbers = numbersOf(value);
  return numbers.length === 0 ? Number.NaN : numbers.reduce((a, b) => pick(a, b));
}

/** Milliseconds since 1970 of an `xsd:date` or `xsd:dateTime`. The zone of a bare date does not count. */
export function timeOf(text: string, needsTime = false): number {
  const [, date = '', time, zone = 'Z'] = DATE_TIME.exec(text.trim()) ?? [];
  const midnight = Date.parse(`${date}T00:00:00Z`);
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(date)) return Number.NaN;
  return time ? Date.parse(`${date}T${time}${zone}`) : needsTime ? Number.NaN : midnight;
}

export function dateTime(time: number, offset = 0): string {
  const date = new Date(time + offset * 60_000);
  if (Number.isNaN(date.getTime())) return '';
  const zone = `${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16)}`;
  return date.toISOString().slice(0, -5) + (offset === 0 ? 'Z' : zone);
}

/** A time without a zone is taken to be in the form's already. */
function inZone(text: string, offset: number): string {
  const hasZone = DATE_TIME.exec(text.trim())?.[3] !== undefined;
  return dateTime(timeOf(text, true) - (hasZone ? 0 : offset * 60_000), offset);
}

function byId({ node }: XPathCall, ids: XValue, within?: XValue): DataNode[] {
  const plain = toPlain(ids);
  const list = typeof plain === 'object' ? plain.map((each) => each.holder.read()).join(' ') : ids.stringValue();
  const roots = within ? nodesOf(within) : [];
  const near = elementsById(list, roots);
  if (near.length > 0) return near;
  return elementsById(list, [...new Set((roots.length > 0 ? roots : [node]).map((each) => each.ownerDocument))]);
}

/** The weighted sum of the years, months, days, hours, minutes and seconds of an `xsd:duration`. */
function duration(value: XValue, weights: readonly number[]): number {
  const [whole, sign, ...parts] = DURATION.exec(value.stringValue().trim()) ?? [];
  if (!whole) return Number.NaN;
  return (sign ? -1 : 1) * sum(weights.map((weight, index) => weight * Number(parts[index] ?? 0)));
}

function isCardNumber(text: string): boolean {
  const digits = [...text].reverse().map((digit, index) => Number(digit) * (1 + (index % 2)));
  return /^\d+$/.test(text) && sum(digits.map((digit) => (digit > 9 ? digit - 9 : digit))) % 10 === 0;
}

const algorithm = (name: XValue): string => name.stringValue().replace('-', '').toLowerCase();
const encoding = (name?: XValue): 'hex' | 'base64' => (name?.stringValue() === 'hex' ? 'hex' : 'base64');
const PROPERTIES = new Map([
  ['version', '1.1'],
  ['conformance-level', 'basic'],
]);

/** The function library of XForms 1.1, but for `if` and `choose`, which evaluate only one branch. */
export const FUNCTIONS: ReadonlyMap<string, XPathFunction> = new Map(
  Object.entries<XPathFunction>({
    instance: [0, 1, ({ form, node }, id) => [form.instance(id?.stringValue() ?? '', node) ?? []].flat()],
    current: [0, 0, ({ current }) => [current]],
    context: [0, 0, ({ outer }) => [outer]],
    index: [1, 1, ({ form }, id) => form.repeatIndex(id.stringValue())],
    id: [1, 2, byId],
    event: [1, 1, () => []],
    property: [1, 1, (_, name) => PROPERTIES.get(name.stringValue()) ?? ''],
    'boolean-from-string': [1, 1, (_, text) => /^(true|1)$/i.test(text.stringValue())],
    'is-card-number': [0, 1, ({ node }, text) => isCardNumber(text?.stringValue() ?? node.read())],
    sum: [1, 1, (_, nodes) => sum(numbersOf(nodes))],
    avg: [1, 1, (_, nodes) => sum(numbersOf(nodes)) / nodesOf(nodes).length],
    min: [1, 1, (_, nodes) => extreme(nodes, Math.min)],
    max: [1, 1, (_, nodes) => extreme(nodes, Math.max)],
    'count-non-empty': [1, 1, (_, nodes) => nodesOf(nodes).filter((node) => node.read() !== '').length],
    power: [2, 2, (_, base, exponent) => base.numberValue() ** exponent.numberValue()],
    random: [0, 1, ({ form }) => form.random()],
    compare: [2, 2, (_, a, b) => Buffer.compare(Buffer.from(a.stringValue()), Buffer.from(b.stringValue()))],
    digest: [2, 3, (_, text, name, as) => createHash(algorithm(name)).update(text.stringValue()).digest(encoding(as))],
    hmac: [
      3,
      4,
      (_, key, text, name, as) => hmac(algorithm(name), key.stringValue(), text.stringValue(), encoding(as)),
    ],
    now: [0, 0, ({ form }) => dateTime(form.now())],
    'local-dateTime': [0, 0, ({ form }) => dateTime(form.now(), form.utcOffset)],
    'local-date': [0, 0, ({ form }) => dateTime(form.now(), form.utcOffset).replace(/T[\d:]{8}/, '')],
    'days-from-date': [1, 1, (_, date) => Math.floor(timeOf(date.stringValue()) / DAY)],
    'days-to-date': [1, 1, (_, days) => dateTime(Math.round(days.numberValue()) * DAY).replace(/T.*/, '')],
    'seconds-from-dateTime': [1, 1, (_, date) => timeOf(date.stringValue(), true) / 1000],
    'seconds-to-dateTime': [1, 1, (_, seconds) => dateTime(Math.round(seconds.numberValue()) * 1000)],
    'adjust-dateTime-to-timezone': [1, 1, ({ form }, date) => inZone(date.stringValue(), form.utcOffset)],
    seconds: [1, 1, (_, text) => duration(text, [0, 0, 86_400, 3600, 60, 1])],
    months: [1, 1, (_, text) => duration(text, [12, 1])],
  }),
);
