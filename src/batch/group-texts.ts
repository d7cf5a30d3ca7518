/** A map's `{ "group": TEXT }`: what only a whole group of rows knows, such as `{{copy}} of {{copies}}`. */
import { fatal, quote } from '../base/messages.js';
import { Num } from '../evaluate/index.js';
import { numberIn } from '../fill/index.js';

const PLACEHOLDER = /\{\{\s*([^{}]*?)\s*\}\}/g;
const SUM = /^sum\s*:\s*(.+)$/s;
const COUNTS = ['copy', 'copies', 'line'] as const;

export type GroupCounts = Readonly<Record<(typeof COUNTS)[number], number>>;

const namesIn = (text: string): string[] => [...text.matchAll(PLACEHOLDER)].map(([, name = '']) => name);

/** The columns or items that the text adds up. */
export const summedIn = (text: string): string[] => namesIn(text).flatMap((name) => SUM.exec(name)?.[1] ?? []);

export const numbersLines = (text: string): boolean => namesIn(text).includes('line');

export function checkGroupText(text: string, where: string): void {
  const unknown = namesIn(text).find((name) => !SUM.test(name) && !COUNTS.some((each) => each === name));
  if (unknown === undefined && !/\{\{|\}\}/.test(text.replace(PLACEHOLDER, ''))) return;
  throw fatal('bad-map', `${where}: a group has no ${quote(unknown ?? text)}`, {
    hint: 'write {{copy}}, {{copies}}, {{line}} or {{sum:COLUMN}}',
  });
}

export function groupText(text: string, counts: GroupCounts, sumOf: (name: string) => string): string {
  return text.replace(PLACEHOLDER, (_, name: string) => {
    const summed = SUM.exec(name)?.[1];
    return summed === undefined ? String(counts[name as keyof GroupCounts]) : sumOf(summed);
  });
}

/** The sum has as many decimals as its longest term. `place` names a term's row in an error. */
export function sum(name: string, terms: readonly { text: string; place: string }[]): string {
  let [total, decimals] = [new Num(0), 0];
  for (const { text, place } of terms) {
    if (text.trim() === '') continue;
    const number = numberIn(text);
    if (number === undefined) throw fatal('bad-value', `${place}: ${quote(name)} is no number, and cannot be added up`);
    total = total.plus(number);
    decimals = Math.max(decimals, number.split('.')[1]?.length ?? 0);
  }
  return total.toFixed(decimals);
}
