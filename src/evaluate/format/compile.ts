import { shortened } from '../../base/messages.js';
import { parseNumber } from '../numbers.js';
import { dateType, isDateType } from './date-types.js';
import { numberType } from './number-types.js';
import { compilePatterns } from './patterns.js';
import type { Rules } from './rules.js';
import { matchesTemplate, templateInWords } from './templates.js';
import type { DataType, Presented, Typed, ValueFormat } from './types.js';

const LONGEST_STRING = 32 * 1024;
/** The limit on a value's length times the size of its templates and patterns: about a second of matching. */
const MOST_MATCHING = 20_000_000;

/** Gives the problem, if there is one. */
type Check = (value: Typed) => string | undefined;

export function compileFormat(rules: Rules, utcOffset = 0): ValueFormat {
  const type = dataType(rules, utcOffset);
  const patterns = compilePatterns(rules);
  const checks = [rangeCheck(rules, type), lengthCheck(rules), templateCheck(rules)].filter(
    (check) => check !== undefined,
  );
  const checked = rules.checks !== 'ignore';
  const matchingSize = (patterns?.size ?? 0) + (rules.templates ?? []).join('').length;

  const present = (value: string, computed = false): Presented => {
    if (value.trim() === '') return { text: value };
    const failing = (problem: string): Presented => ({ text: value, problem });
    if (value.length * matchingSize > MOST_MATCHING) return failing('is past the limit of what its patterns can check');

    // Patterns describe what is typed; a saved value may have been formatted since.
    const rewritten = patterns?.apply(value);
    const typed = type.read(rules.type === 'string' ? (rewritten ?? value) : value, computed);
    if (typeof typed === 'string') return failing(typed);
    const text = inCase(rewritten !== undefined && rewritten !== value ? rewritten : typed.text, rules.letterCase);
    if (!checked) return { text };

    if (rules.checks === 'fail') return failing('fails because its format says that every value does');
    if (patterns && (rewritten ?? patterns.apply(text)) === undefined) return failing('does not match its pattern');
    for (const check of checks) {
      const problem = check({ text, rank: typeof typed.rank === 'string' ? text : typed.rank });
      if (problem) return failing(problem);
    }
    return { text };
  };

  let zoned: { utcOffset: number; format: ValueFormat } | undefined;
  const inZone = (offset: number): ValueFormat => {
    if (zoned?.utcOffset !== offset)
      zoned = { utcOffset: offset, format: compileFormat({ ...rules, faults: [], checkFaults: [] }, offset) };
    return zoned.format;
  };

  return {
    isTyped: rules.type !== 'string',
    mandatory: checked && (rules.mandatory ?? needsInput(rules)),
    maxLength: checked ? maxLengthOf(rules) : undefined,
    message: rules.message?.trim() || undefined,
    faults: [...rules.faults, ...rules.checkFaults],
    faultsInPrint: rules.faults,
    unread: rules.unread,
    present,
    readNumber: (value, computed = false) => type.readNumber?.(value, computed),
    readDate: (value) => type.readDate?.(value),
    meaningOf(value, shown) {
      const [number, date] = [type.readNumber?.(shown, false), type.readParts?.(value)];
      return number === undefined ? date && { date } : { number };
    },
    spell: ({ literal, number, date }, computed) =>
      (number && type.spellNumber?.(number, computed)) || (date && type.spellParts?.(date, literal)),
    inZone: rules.type === 'date_time' ? inZone : undefined,
    stepsFor: (value) => Math.ceil((value.length * matchingSize) / 100),
  };
}

function dataType(rules: Rules, utcOffset: number): DataType {
  if (isDateType(rules.type)) return dateType(rules.type, rules, utcOffset);
  if (rules.type !== 'string') return numberType(rules);
  return {
    read: (text) =>
      text.length > LONGEST_STRING && !rules.named
        ? `is longer than ${LONGEST_STRING} characters`
        : { text, rank: text },
  };
}

function inCase(text: string, letterCase: Rules['letterCase']): string {
  if (letterCase === 'upper') return text.toUpperCase();
  if (letterCase === 'lower') return text.toLowerCase();
  if (letterCase !== 'title') return text;
  return text
    .toLowerCase()
    .replace(/[\p{L}\p{N}][\p{L}\p{N}\p{M}'’]*/gu, (word) => word.replace(/^./u, (first) => first.toUpperCase()));
}

/**
 * Whether the length or templates reject an empty value. This decides where neither `optional` nor `mandatory` is set.
 */
function needsInput({ length, templates = [] }: Rules): boolean {
  return Number(length?.[0]) > 0 || (templates.length > 0 && !templates.some((each) => matchesTemplate(each, '')));
}

function between(low: string, high: string): string {
  if (low === high) return low;
  return low && high ? `from ${low} to ${high}` : low ? `at least ${low}` : `at most ${high}`;
}

function rangeCheck({ range, ignoreCase, checkFaults: faults }: Rules, type: DataType): Check | undefined {
  const [low = '', high = ''] = range ?? [];
  if (!low && !high) return undefined;
  const rankOf = (bound: string): Typed['rank'] | undefined => {
    // A bound need not be a value of the type: 9999999999 can bound an integer.
    if (type.readNumber) return parseNumber(type.readNumber(bound, true) ?? '');
    const typed = bound ? type.read(bound, true) : '';
    return typeof typed === 'string' ? undefined : typed.rank;
  };
  const fold = (rank: string | number): string | number =>
    ignoreCase && typeof rank === 'string' ? rank.toLowerCase() : rank;
  const exceeds = (a: Typed['rank'] | undefined, b: Typed['rank'] | undefined): boolean => {
    if (a === undefined || b === undefined) return false;
    return typeof a === 'object' ? a.gt(b) : typeof b !== 'object' && fold(a) > fold(b);
  };
  const [least, most] = [rankOf(low), rankOf(high)];
  if ((low && least === undefined) || (high && most === undefined)) faults.push('the range is not of the data type');
  else if (exceeds(least, most)) faults.push('the range runs from high to low');
  else {
    const problem = `is out of range: it must be ${between(low, high)}`;
    return ({ rank }) => (exceeds(least, rank) || exceeds(rank, most) ? problem : undefined);
  }
  return undefined;
}

function maxLengthOf({ length }: Rules): number | undefined {
  const [least, most] = [Number(length?.[0] ?? ''), Math.floor(Number(length?.[1]))];
  return most >= Math.max(1, least) && most < 2 ** 31 ? most : undefined;
}

function lengthCheck({ length, checkFaults: faults }: Rules): Check | undefined {
  const [low = '', high = ''] = length ?? [];
  if (!low && !high) return undefined;
  const [least, most] = [Number(low), high ? Number(high) : Number.POSITIVE_INFINITY];
  if (!(least <= most)) {
    faults.push('the length is not two numbers, the smaller first');
    return undefined;
  }
  const problem = `has the wrong length: it must be ${between(least ? low : '', high)} characters once formatted`;
  return ({ text }) => {
    const count = [...text].length;
    return count < least || count > most ? problem : undefined;
  };
}

const TEMPLATES_NAMED = 3;

function templateCheck({ templates = [], ignoreCase }: Rules): Check | undefined {
  if (templates.length === 0) return undefined;
  const fold = (text: string): string => (ignoreCase ? text.toLowerCase() : text);
  const folded = templates.map(fold);
  const wanted = templates.slice(0, TEMPLATES_NAMED).map((template) => shortened(templateInWords(template), 200));
  const problem = `must be ${wanted.join('; or ')}${templates.length > TEMPLATES_NAMED ? '; or fit another template of its format' : ''}`;
  return ({ text }) => (folded.some((template) => matchesTemplate(template, fold(text))) ? undefined : problem);
}
