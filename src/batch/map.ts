import { fatal, quote, type Report } from '../base/messages.js';
import { readNamedFile } from '../base/named-file.js';
import {
  compileFormula,
  FORMULA_LANGUAGES,
  type FormulaLanguage,
  type FormulaOptions,
  startRecord,
} from '../evaluate/formulas/index.js';
import { clockOf } from '../evaluate/index.js';
import { type DataValue, foldHeading } from '../fill/index.js';
import { shownText } from '../fill/rows/index.js';
import type { Host } from '../platform/host.js';
import { decodeText } from '../read/index.js';
import { checkGroupText } from './group-texts.js';
import type { BatchOptions, ColumnMap } from './options.js';
import type { Pairs } from './values.js';

/** One line of a map: where an item's value comes from. */
export interface Mapping {
  readonly item: string;
  readonly source: FormulaLanguage | 'column' | 'group';
  /** A heading, a text about the group, or a formula. Without a heading the item is not filled. */
  readonly text: string;
  /** What messages call the formula. */
  readonly name: string;
}

const HINT = 'write {"NAME": "Full name", "TOTAL": {"xfl": "Qty * Price"}}, with ufdl, xfl or campground';

/** Reads a map, and checks the syntax of its formulas. */
export function readMap(map: string | ColumnMap, formulas: FormulaOptions | undefined, host: Host, report: Report) {
  const file = typeof map === 'string' ? map : 'the map';
  const entries: unknown = typeof map === 'string' ? parseFile(map, host, report) : map;
  if (typeof entries !== 'object' || entries === null || Array.isArray(entries)) {
    throw fatal('bad-map', `${file} must be one object, with a member for each item`, { hint: HINT });
  }
  const mappings = Object.entries(entries).map(([item, given]): Mapping => {
    const members = Object.entries(typeof given === 'string' ? { column: given } : (given ?? {})).filter(
      ([key]) => key !== 'caption',
    );
    const [key, text] = members[0] ?? [];
    const source = [...FORMULA_LANGUAGES, 'column' as const, 'group' as const].find(
      (each) => each === key?.toLowerCase(),
    );
    if (!source || typeof text !== 'string' || members.length > 1) {
      throw fatal('bad-map', `${file} must give ${quote(item)} one column or one formula`, { hint: HINT });
    }
    const name = `${file} (${item})`;
    if (source === 'group') checkGroupText(text, name);
    else if (source !== 'column') compileFormula(source, { name, text }, formulas);
    return { item, source, text, name };
  });
  if (mappings.length > 0 && mappings.every(isOpen)) {
    throw fatal('bad-map', `${file} gives no item a column yet`, {
      hint: 'write a heading of the data after "column"',
    });
  }
  return mappings;
}

/** A line of `inspect --map-template` whose column the user has not filled in. */
export const isOpen = ({ source, text }: Mapping): boolean => source === 'column' && text === '';

/** The name under which a row's values hold the state of the check box that this line of the map fills. */
export const tickName = (line: number): string => `\0${line}`;

/** Makes the function that turns the values of a row's columns into those of items. `time` is the batch's. */
export function mapperOf(
  map: readonly Mapping[] | undefined,
  options: Pick<BatchOptions, 'formulas' | 'packages' | 'now'>,
  time: number,
  host: Host,
): (values: Pairs) => Pairs {
  if (!map) return (values) => values;
  const formulas = map.map(({ source, name, text }) =>
    source === 'column' || source === 'group' ? undefined : compileFormula(source, { name, text }, options.formulas),
  );
  const textOf = (value: DataValue) => (Array.isArray(value) ? value.map(shownText) : shownText(value));
  return (values) => {
    const cells = new Map(values.map(([heading, value]) => [foldHeading(heading), value]));
    // Formulas also get each column under its folded heading, since their names cannot hold spaces.
    const columns = new Map([...cells, ...values].map(([heading, value]) => [heading, textOf(value)]));
    const clock = clockOf(options.now ?? new Date(time), host);
    const record = startRecord(columns, { clock, formulas: options.formulas, packages: options.packages });
    return map.flatMap(({ item, source, text }, index) => {
      if (source === 'group') return [];
      const value = formulas[index]?.text(record) ?? cells.get(tickName(index)) ?? cells.get(foldHeading(text));
      return value === undefined ? [] : [[item, value] as const];
    });
  };
}

function parseFile(path: string, host: Host, report: Report): unknown {
  const source = { name: path, text: decodeText(Buffer.from(readNamedFile(host, path)), path, report) };
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const start = Number(/position (\d+)/.exec(String(error))?.[1] ?? Number.NaN);
    const at = Number.isNaN(start) ? undefined : { source, start, end: start };
    throw fatal('bad-map', `${path} is not valid JSON`, { at, hint: HINT });
  }
}
