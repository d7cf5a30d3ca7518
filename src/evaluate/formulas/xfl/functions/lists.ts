import { Num } from '../../../numbers.js';
import { failFormula } from '../../fault.js';
import type { FormulaSession } from '../../session.js';
import { Field } from '../../values.js';
import { compare, equal } from '../operators.js';
import type { SyntaxNode } from '../syntax.js';
import {
  asInteger,
  asNumber,
  asNumberOrDate,
  asText,
  elementOrLast,
  first,
  fromBoolean,
  isEmptyText,
  isTrue,
  lengthOf,
  reserve,
  resultText,
  type Scalar,
  spendOnValue,
  toList,
  typeOf,
  type Value,
} from '../values.js';
import { type ControlFunctions, type Functions, hasKeyword, MANY, spendOnPairs } from './define.js';
import { folding } from './text.js';

function explode(
  session: FormulaSession,
  texts: Value,
  separators?: Value,
  keepEmpty?: Value,
  atNewLines?: Value,
): Value {
  const marks = new Set(separators ? separators.map(asText).join('') : ' ,;');
  if (!atNewLines || isTrue(atNewLines)) marks.add('\n');
  session.spend(lengthOf(texts) >> 2);
  const parts: string[] = [];
  for (const text of texts) {
    let part = '';
    for (const character of marks.has('\n') ? asText(text).replaceAll('\r\n', '\n') : asText(text)) {
      if (marks.has(character)) parts.push(part);
      part = marks.has(character) ? '' : part + character;
    }
    parts.push(part);
  }
  return keepEmpty && isTrue(keepEmpty) ? parts : toList(parts.filter((part) => part !== ''));
}

/** Fields sort as numbers or dates when all of the list does, and else as text. */
function sortKeys(list: Value, session: FormulaSession): Value {
  const keys = list.map((scalar) => asNumberOrDate(scalar, session));
  if (keys.every((key) => typeOf(key) === typeOf(first(keys)))) return keys;
  return list.map((scalar) => (scalar instanceof Field ? scalar.text : scalar));
}

function sorted(session: FormulaSession, list: Value, keywords: Value | undefined): Value {
  const fold = folding(keywords);
  const keys = sortKeys(list, session).map((key) => (typeof key === 'string' ? fold(key) : key));
  return sortedBy(session, list, keywords, (a, b) => compare(elementOrLast(keys, a), elementOrLast(keys, b), session));
}

/** `order` compares the elements at two positions. */
function sortedBy(
  session: FormulaSession,
  list: Value,
  keywords: Value | undefined,
  order: (a: number, b: number) => number,
): Value {
  reserve(list.length, session, 1 / Math.log2(list.length + 1));
  const sign = hasKeyword(keywords, 'descending') ? -1 : 1;
  return [...list.keys()].sort((a, b) => sign * order(a, b)).map((position) => elementOrLast(list, position));
}

function positionOf(session: FormulaSession, scalar: Scalar, list: Value): number {
  session.spend(list.length);
  return list.findIndex((element) => equal(scalar, element, session));
}

const isEmptyList = (list: Value): boolean => list.length === 1 && isEmptyText(first(list));

export const LISTS: Functions = {
  Explode: [1, 4, explode],
  Implode: [
    1,
    2,
    (session, list, separator: Value = [' ']) => {
      const mark = asText(first(separator));
      session.spendOnText(lengthOf(list) + mark.length * (list.length - 1));
      return [list.map(asText).join(mark)];
    },
  ],
  Subset: [
    2,
    2,
    (_, list, given) => {
      const count = asInteger(first(given));
      return count === 0 ? failFormula('cannot take 0 elements') : count > 0 ? list.slice(0, count) : list.slice(count);
    },
  ],
  Member: [2, 2, (session, value, list) => [new Num(positionOf(session, first(value), list) + 1)]],
  IsMember: [
    2,
    2,
    (session, values, list) => fromBoolean(values.every((value) => positionOf(session, value, list) >= 0)),
  ],
  IsNotMember: [
    2,
    2,
    (session, values, list) => fromBoolean(values.every((value) => positionOf(session, value, list) < 0)),
  ],
  Replace: [
    3,
    3,
    (session, list, from, to) =>
      list.map((element) => {
        const position = positionOf(session, element, from);
        return position < 0 ? element : (to[position] ?? '');
      }),
  ],
  Unique: [
    1,
    1,
    (_, list) => {
      const seen = new Set<string>();
      return list.filter((element) => seen.size < seen.add(`${typeOf(element)} ${resultText(element)}`).size);
    },
  ],
  Keywords: [
    2,
    3,
    (session, texts, keywords, separators: Value = ['?. ,!;:[](){}"<>']) => {
      spendOnPairs(session, texts, keywords);
      const words = new Set(explode(session, texts, separators));
      return toList(keywords.filter((keyword) => words.has(asText(keyword))));
    },
  ],
  Select: [
    2,
    MANY,
    (_, position, ...values) => {
      const number = asInteger(first(position));
      return values[Math.min(number, values.length) - 1] ?? failFormula('the first value is number 1');
    },
  ],
  IsNull: [1, 1, (_, list) => fromBoolean(isEmptyList(list))],
};

/** These evaluate their own parameters: counting costs nothing however long the list, and a sort may run a formula. */
export const LIST_CONTROLS: ControlFunctions = {
  Elements: [
    1,
    1,
    (machine, node) => {
      const list = machine.evaluate(node);
      return [new Num(isEmptyList(list) ? 0 : list.length)];
    },
  ],
  Count: [1, 1, (machine, list) => [new Num(machine.evaluate(list).length)]],
  Sort: [
    1,
    3,
    (machine, node, options?: SyntaxNode, custom?: SyntaxNode) => {
      const { session, locals } = machine;
      const list = spendOnValue(machine.evaluate(node), session);
      const keywords = options && spendOnValue(machine.evaluate(options), session);
      if (!hasKeyword(keywords, 'customsort')) return sorted(session, list, keywords);
      if (!custom) return failFormula('@Sort needs a formula of $A and $B for [CustomSort]');
      const follows = (a: number, b: number): boolean => {
        locals.variables.set('$A', [elementOrLast(list, a)]).set('$B', [elementOrLast(list, b)]);
        return asNumber(first(machine.evaluate(custom))).greaterThan(0);
      };
      return sortedBy(session, list, keywords, (a, b) => (follows(b, a) ? -1 : Number(follows(a, b))));
    },
  ],
};
