import { attempt } from '../../base/attempt.js';

/** By the country of a locale. */
const CURRENCY_SIGNS: readonly (readonly [RegExp, string])[] = [
  [/[-_](US|CA|AU|NZ|MX|SG|HK)$/i, '$'],
  [/[-_](AT|BE|DE|ES|FI|FR|GR|IE|IT|LU|NL|PT)$/i, '€'],
  [/[-_]GB$/i, '£'],
  [/[-_](JP|CN)$/i, '¥'],
];

export function currencySign(locale: string): string | undefined {
  return CURRENCY_SIGNS.find(([countries]) => countries.test(locale))?.[1];
}

/** The locale's BCP 47 tag, or undefined if it is unsupported. `Intl` would fall back to the machine's own locale. */
export function knownTag(locale: string): string | undefined {
  return attempt(() => Intl.NumberFormat.supportedLocalesOf(locale.replaceAll('_', '-'))[0]);
}

export function separatorsOf(locale: string): { decimalPoint: string; grouping: string } | undefined {
  const tag = knownTag(locale);
  if (!tag) return undefined;
  const parts = new Intl.NumberFormat(tag, { numberingSystem: 'latn' }).formatToParts(1234567.5);
  const part = (type: string): string | undefined => parts.find((each) => each.type === type)?.value;
  return { decimalPoint: part('decimal') ?? '.', grouping: part('group')?.replace(/\s/, '\u00a0') ?? '' };
}
