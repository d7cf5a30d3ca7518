import { quote } from '../../base/messages.js';
import { separatorsOf } from './locales.js';
import type { Affixes, Rules } from './rules.js';

/** How a number is written. */
export interface NumberLayout {
  readonly positive: Affixes;
  readonly negative: Affixes;
  readonly decimalPoint: string;
  readonly grouping: string;
  /** Digits in the group next to the point, and in each further one. */
  readonly groupSizes: readonly [number, number];
  readonly leastWhole: number;
  readonly padCharacter: string;
  /** The least and the most decimals. Undefined keeps those that the value has. */
  readonly decimals: readonly [number, number] | undefined;
  readonly percent: boolean;
}

export function numberLayout(rules: Rules): NumberLayout {
  const { type, named, pad = 0, currency = '' } = rules;
  const local = (rules.locale ? separatorsOf(rules.locale) : undefined) ?? { decimalPoint: '.', grouping: ',' };
  const { decimalPoint = local.decimalPoint } = rules;
  const places = type === 'integer' ? 0 : (rules.fractionDigits ?? (type === 'float' ? undefined : 2));
  const [open, close] = rules.negative ?? ['-', ''];
  const usualGrouping = decimalPoint === local.grouping ? local.decimalPoint : local.grouping;
  let grouping = rules.grouping ?? (named && pad === 0 && decimalPoint !== local.grouping ? local.grouping : '');
  if (grouping === decimalPoint) {
    rules.faults.push('the grouping separator is the decimal separator too');
    grouping = '';
  }
  // Where the comma is decimal, the currency sign follows the amount.
  const [before, after] = currency && local.decimalPoint === ',' ? ['', `\u00a0${currency}`] : [currency, ''];
  const layout: NumberLayout = {
    positive: [before, after],
    negative: [open + before, after + close],
    decimalPoint,
    grouping,
    groupSizes: [3, 3],
    leastWhole: Math.max(pad, 1),
    padCharacter: rules.padCharacter ?? '0',
    decimals: places === undefined ? undefined : [places, places],
    percent: false,
  };
  if (!rules.picture) return layout;
  const pictured = fromPicture(
    rules.picture,
    { ...layout, grouping: rules.grouping === undefined ? usualGrouping : grouping },
    rules,
  );
  if (!pictured) rules.faults.push(`the number pattern ${quote(rules.picture)} is not supported`);
  return pictured ?? layout;
}

const LONGEST_PICTURE = 200;
const AFFIX = "((?:'[^']*'|[^'#0-9@*;,.])*)";
const SUBPATTERN = `${AFFIX}([#0,]*)(?:\\.([#0]*))?((?:'[^']*'|[^'#0-9@*;])*)`;
const PICTURE = new RegExp(`^${SUBPATTERN}(?:;${SUBPATTERN})?$`);

/** A Unicode number pattern such as `¤#,##0.00;(¤#,##0.00)`. */
function fromPicture(picture: string, base: NumberLayout, rules: Rules): NumberLayout | undefined {
  const match = picture.length <= LONGEST_PICTURE && PICTURE.exec(picture);
  if (!match) return undefined;
  const [, prefix = '', whole = '', fraction = '', suffix = '', negativePrefix, , , negativeSuffix = ''] = match;
  if (!/[#0]/.test(whole + fraction)) return undefined;
  const literal = (affix: string): string =>
    affix.replace(/'([^']*)'|¤+/g, (_, quoted?: string) =>
      quoted === undefined ? (rules.currency ?? '$') : quoted || "'",
    );
  const positive = [literal(prefix), literal(suffix)] as const;
  const negative = [
    literal(negativePrefix ?? prefix),
    literal(negativePrefix === undefined ? suffix : negativeSuffix),
  ] as const;
  const [open, close] = rules.negative ?? ['-', ''];
  const [first = 0, further = 0] = whole
    .split(',')
    .slice(1)
    .map((group) => group.length)
    .reverse();
  const zeros = (part: string): number => part.split('0').length - 1;
  return {
    ...base,
    positive,
    // A sign is never left out, whatever the pattern says.
    negative: negative.join() === positive.join() ? [open + positive[0], positive[1] + close] : negative,
    grouping: first > 0 ? base.grouping : '',
    groupSizes: [first || 3, further || first || 3],
    leastWhole: Math.max(zeros(whole), rules.pad ?? 0, 1),
    decimals: [zeros(fraction), fraction.length],
    percent: (prefix + suffix).replace(/'[^']*'/g, '').includes('%'),
  };
}
