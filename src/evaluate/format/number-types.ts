import type { Decimal } from 'decimal.js';
import { isNumber, Num } from '../numbers.js';
import { type NumberLayout, numberLayout } from './number-layout.js';
import type { Affixes, Rounding, Rules } from './rules.js';
import type { DataType } from './types.js';

/** XFDL's `up` and `down` apply only to ties. */
const ROUNDING_MODES: Readonly<Record<Rounding, Decimal.Rounding>> = {
  up: Num.ROUND_HALF_UP,
  half_up: Num.ROUND_HALF_UP,
  down: Num.ROUND_HALF_DOWN,
  half_down: Num.ROUND_HALF_DOWN,
  half_even: Num.ROUND_HALF_EVEN,
  floor: Num.ROUND_FLOOR,
  ceiling: Num.ROUND_CEIL,
};

const INTEGER_BOUND = 2 ** 31;
const SMALL_INTEGER = /^-?\d{1,9}$/;
const LONGEST_NUMBER = 1000;
/** A number that is well within the range of `Num`: its sign, and its digits without the zeros at either end. */
const SHORT_NUMBER = /^(?=.{1,30}$)(-?)0*(\d*)(?:\.(\d*?)0*)?$/;
/** Negative notations that are accepted in input, whatever the format's own. */
const USUAL_NEGATIVES: readonly Affixes[] = [
  ['-', ''],
  ['−', ''],
  ['(', ')'],
];

/** `integer`, `float`, `dollar` and `currency`. */
export function numberType(rules: Rules): DataType {
  const layout = numberLayout(rules);
  const mode = ROUNDING_MODES[rules.rounding ?? 'up'];
  const isInteger = rules.type === 'integer';
  const readOwn = numberReader(layout, rules);

  const decimalsOf = (plain: string): number =>
    layout.decimals?.[0] ??
    (rules.significantDigits || !plain.includes('.') ? 0 : plain.length - plain.indexOf('.') - 1);

  const spell = (isNegative: boolean, whole: string, fraction: string): string => {
    const [prefix, suffix] = isNegative ? layout.negative : layout.positive;
    return prefix + writeWhole(whole, layout) + (fraction ? layout.decimalPoint + fraction : '') + suffix;
  };

  const write = (plain: string): string => {
    // A fast path without decimal arithmetic, for the usual value that needs no rounding.
    const short = layout.percent || rules.significantDigits ? null : SHORT_NUMBER.exec(plain);
    const [own, part] = [short?.[2] ?? '', short?.[3] ?? ''];
    if (short && part.length <= (layout.decimals?.[1] ?? part.length)) {
      return spell(short[1] === '-' && own + part !== '', own || '0', part.padEnd(decimalsOf(plain), '0'));
    }
    let number = layout.percent ? new Num(plain).times(100) : new Num(plain);
    if (rules.significantDigits) number = number.toSignificantDigits(rules.significantDigits, mode);
    if (layout.decimals) number = number.toDecimalPlaces(layout.decimals[1], mode);
    const [whole = '', fraction = ''] = number
      .abs()
      .toFixed(Math.max(number.decimalPlaces(), decimalsOf(plain)))
      .split('.');
    return spell(number.isNegative() && !number.isZero(), whole, fraction);
  };

  /** Why a plain number is not valid for the type, or undefined if it is. */
  const faultOf = (plain: string): string | undefined => {
    if ((isInteger ? SMALL_INTEGER : SHORT_NUMBER).test(plain)) return undefined;
    const number = new Num(plain);
    if (isInteger && !number.isInteger()) return 'is not a whole number';
    if (isInteger && (number.lt(-INTEGER_BOUND) || number.gte(INTEGER_BOUND)))
      return 'is too large for the data type integer';
    return number.isZero() && /[1-9]/.test(plain) ? 'is not a number' : undefined;
  };

  /** One reading, or two when the point could be decimal or could group thousands. The plain one is first. */
  const readings = (value: string, computed: boolean): string[] => {
    if (value.length > LONGEST_NUMBER) return [];
    const text = value.trim();
    const plain = isNumber(text) ? text.replace(/^\+/, '') : undefined;
    if (plain && !layout.grouping.includes('.') && !layout.negative.includes('.')) return [plain];
    const own = readOwn(text);
    if (!own || !isNumber(own)) return plain ? [plain] : [];
    if (!plain || plain === own || isInteger) return [own];
    if (computed) return [plain];
    return write(own) === text ? [own] : [plain, own];
  };

  return {
    readNumber: (value, computed) => readings(value, computed)[0],
    spellNumber(number, computed) {
      const [plain, other] = readings(number, computed);
      // Where the point groups thousands, a bare 1.234 would be another number.
      return plain && (plain === number && !other ? number : number.replace('.', layout.decimalPoint));
    },
    read(value, computed) {
      const [plain, other] = readings(value, computed);
      if (other) return 'could be read with its point as a decimal or as a thousands separator';
      if (plain === undefined) return isInteger ? 'is not a whole number' : 'is not a number';
      const fault = faultOf(plain);
      if (fault) return fault;
      const rank = rules.range ? new Num(plain) : 0;
      const text = write(plain);
      // Keep leading zeros: forms store postal codes and minutes in integer fields.
      return { text: isInteger && plain.replace(/^0+(?=\d)/, '') === text ? plain : text, rank };
    },
  };
}

function writeWhole(digits: string, { grouping, groupSizes, leastWhole, padCharacter }: NumberLayout): string {
  const whole = padCharacter === '0' ? digits.padStart(leastWhole, '0') : digits;
  const padding = padCharacter.repeat(Math.max(leastWhole - whole.length, 0));
  if (grouping === '' || whole.length <= groupSizes[0]) return padding + whole;
  const groups: string[] = [];
  for (let end = whole.length, size = groupSizes[0]; end > 0; end -= size, size = groupSizes[1]) {
    groups.unshift(whole.slice(Math.max(end - size, 0), end));
  }
  return padding + groups.join(grouping);
}

function within(text: string, [prefix, suffix]: Affixes): string | undefined {
  const [start, end] = [prefix.trim(), suffix.trim()];
  const fits = text.startsWith(start) && text.endsWith(end) && text.length > start.length + end.length;
  return fits ? text.slice(start.length, text.length - end.length).trim() : undefined;
}

/** Makes a parser from formatted text to a plain number. Digit groups must be complete, so `1,20` is rejected. */
function numberReader(layout: NumberLayout, rules: Rules): (text: string) => string | undefined {
  const points = [layout.decimalPoint, ...(rules.inputDecimalPoints ?? [])];
  const groupings = [layout.grouping, ...(rules.inputGroupings ?? []), ',', ' ', '\u00a0', '\u202f'].filter(
    (grouping) => grouping !== '' && (grouping === layout.grouping || !points.includes(grouping)),
  );
  const currency = rules.currency || '$';
  const withoutCurrency = (text: string): string => within(text, [currency, '']) ?? text;

  const magnitude = (padded: string | undefined): string | undefined => {
    if (padded === undefined) return undefined;
    let text = padded;
    while (!/[\d.,]/.test(layout.padCharacter) && text.startsWith(layout.padCharacter))
      text = text.slice(layout.padCharacter.length);
    const point = points.find((each) => text.includes(each)) ?? layout.decimalPoint;
    const [whole = '', fraction = '', extra] = text.split(point);
    const grouping = groupings.find((each) => whole.includes(each));
    const groups = grouping ? whole.split(grouping) : [whole];
    const [first, further] = layout.groupSizes;
    const fits = (group: string, at: number): boolean =>
      at === 0
        ? group.length > 0 && group.length <= Math.max(further, 3)
        : group.length === (at === groups.length - 1 ? first : further);
    const digits = groups.join('');
    if (extra !== undefined || !/^\d+$/.test(digits + fraction) || (grouping && !groups.every(fits))) return undefined;
    // The comma in `0,125` cannot be a thousands separator.
    if (grouping && digits.startsWith('0') && layout.leastWhole === 1) return undefined;
    return (digits || '0') + (fraction && `.${fraction}`);
  };

  return (text) => {
    const negative = magnitude(within(text, layout.negative));
    const own = negative ? `-${negative}` : magnitude(within(text, layout.positive));
    if (own) return layout.percent ? new Num(own).dividedBy(100).toFixed() : own;
    const bare = withoutCurrency(text);
    for (const affixes of [rules.negative ?? layout.negative, ...USUAL_NEGATIVES]) {
      const inner = within(bare, affixes);
      const number = inner && magnitude(bare === text ? withoutCurrency(inner) : inner);
      if (number) return `-${number}`;
    }
    return magnitude(withoutCurrency(bare === text ? text.replace(/^\+/, '') : text));
  };
}
