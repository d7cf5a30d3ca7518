import { charactersOf } from '../../../functions/strings.js';
import { Num } from '../../../numbers.js';
import { failFormula } from '../../fault.js';
import type { FormulaSession } from '../../session.js';
import { Field, isNum } from '../../values.js';
import { compare } from '../operators.js';
import { asInteger, asText, elementOrLast, fromBoolean, type Scalar, toList, type Value } from '../values.js';
import { type Functions, hasKeyword, pairwise, spendOnPairs, spendOnSearch } from './define.js';

/** Where a parameter may be a count or a text, a field that holds a number is a count. */
function isCount(scalar: Scalar): boolean {
  return scalar instanceof Field ? scalar.isQuantity : isNum(scalar);
}

/** `@Left`, `@Right` and their `Back` forms, which cut at a count of characters or at a text. */
function cutting(
  atCount: (count: number, length: number) => [number, number?],
  find: 'indexOf' | 'lastIndexOf',
  side: 'before' | 'after',
): Functions[string] {
  return pairwise(2, 2, (_, given, where) => {
    const text = asText(given);
    if (isCount(where)) {
      const [characters, count] = [charactersOf(text), asInteger(where)];
      return count < 0 ? text : characters.slice(...atCount(Math.min(count, characters.length), characters.length));
    }
    const mark = asText(where);
    const at = text[find](mark);
    return at < 0 ? '' : side === 'before' ? text.slice(0, at) : text.slice(at + mark.length);
  });
}

/**
 * The text that `@Middle` takes from the split between `before` and `after`. `extent` is a count of characters
 * (backwards if negative) or a text to stop at.
 */
function reach(before: string, after: string, extent: Scalar): string {
  if (!isCount(extent)) {
    const end = asText(extent) === '' ? -1 : after.indexOf(asText(extent));
    return end < 0 ? after : after.slice(0, end);
  }
  const count = asInteger(extent);
  return count < 0 ? charactersOf(before).slice(count) : charactersOf(after).slice(0, count);
}

function middle(fromEnd: boolean): Functions[string] {
  return pairwise(3, 3, (_, given, start, extent) => {
    const text = asText(given);
    if (isCount(start)) {
      const characters = charactersOf(text);
      const offset = Math.max(0, asInteger(start));
      const gap = Math.max(0, fromEnd ? characters.length - offset + 1 : offset);
      const [before, after] = [characters.slice(0, gap), characters.slice(gap)];
      return fromEnd && !isCount(extent) ? backTo(before, asText(extent)) : reach(before, after, extent);
    }
    const mark = asText(start);
    const at = fromEnd ? text.lastIndexOf(mark) : text.indexOf(mark);
    if (at < 0) return '';
    const before = text.slice(0, at);
    return fromEnd && !isCount(extent)
      ? backTo(before, asText(extent))
      : reach(before, text.slice(at + mark.length), extent);
  });
}

function backTo(text: string, mark: string): string {
  const at = mark === '' ? -1 : text.lastIndexOf(mark);
  return at < 0 ? text : text.slice(at + mark.length);
}

/** True when any text of the first list passes with any of the second. */
export function anyPair(test: (text: string, other: string, session: FormulaSession) => boolean): Functions[string] {
  return [
    2,
    2,
    (session, texts, others) => {
      spendOnPairs(session, texts, others);
      return fromBoolean(texts.some((text) => others.some((other) => test(asText(text), asText(other), session))));
    },
  ];
}

function mapped(change: (text: string) => string): Functions[string] {
  return pairwise(1, 1, (session, text) => {
    session.spend(asText(text).length >> 3);
    return change(asText(text));
  });
}

function replaceSubstring(session: FormulaSession, texts: Value, from: Value, to: Value): Value {
  spendOnPairs(session, texts, from);
  return texts.map((given) =>
    from.reduce<string>((text, old, index) => {
      spendOnSearch(session, text.length, asText(old).length + 16);
      const parts = asText(old) === '' ? [text] : text.split(asText(old));
      const replacement = asText(elementOrLast(to, index));
      session.spend(parts.length >> 3);
      session.spendOnText(text.length + (parts.length - 1) * (replacement.length - asText(old).length));
      return parts.join(replacement);
    }, asText(given)),
  );
}

export const TEXT: Functions = {
  Left: cutting((count) => [0, count], 'indexOf', 'before'),
  LeftBack: cutting((count, length) => [0, length - count], 'lastIndexOf', 'before'),
  Right: cutting((count, length) => [length - count], 'indexOf', 'after'),
  RightBack: cutting((count) => [count], 'lastIndexOf', 'after'),
  Middle: middle(false),
  MiddleBack: middle(true),
  Length: pairwise(1, 1, (_, text) => new Num(charactersOf(asText(text)).length)),
  UpperCase: mapped((text) => text.toUpperCase()),
  LowerCase: mapped((text) => text.toLowerCase()),
  ProperCase: mapped((text) => text.toLowerCase().replace(/(?<![\p{L}\p{M}\p{N}'’])\p{L}/gu, (c) => c.toUpperCase())),
  Trim: [
    1,
    1,
    (_, texts) => toList(texts.map((text) => asText(text).replace(/ +/g, ' ').replace(/^ | $/g, '')).filter(Boolean)),
  ],
  Begins: anyPair((text, start) => text.startsWith(start)),
  Ends: anyPair((text, end) => text.endsWith(end)),
  Contains: anyPair((text, part) => text.includes(part)),
  ReplaceSubstring: [3, 3, replaceSubstring],
  Repeat: pairwise(2, 3, (session, given, times, most?: Scalar) => {
    const [text, count] = [asText(given), Math.max(0, asInteger(times))];
    if (text === '') return '';
    session.spendOnText(text.length * count);
    return most === undefined
      ? text.repeat(count)
      : charactersOf(text.repeat(count)).slice(0, Math.max(0, asInteger(most)));
  }),
  Word: pairwise(3, 3, (session, text, separator, position) => {
    const words = asText(separator) === '' ? [asText(text)] : asText(text).split(asText(separator));
    session.spend(words.length >> 3);
    const number = asInteger(position);
    return words.at(number > 0 ? number - 1 : number) ?? '';
  }),
  Char: pairwise(1, 1, (_, given) => {
    const code = asInteger(given);
    const isCharacter = code >= 0 && code <= 0x10ffff && !(code >= 0xd800 && code <= 0xdfff);
    return isCharacter ? String.fromCodePoint(code) : failFormula('no character has this code');
  }),
  NewLine: [0, 0, () => ['\n']],
  Compare: [
    2,
    3,
    (session, left, right, keywords?: Value) => {
      const fold = folding(keywords);
      const order = pairwise(2, 2, (_, a, b) => new Num(Math.sign(compare(fold(asText(a)), fold(asText(b)), session))));
      return order[2](session, left, right);
    },
  ],
};

/** Makes a function that removes from a text the differences that these keywords say to ignore. */
export function folding(keywords: Value | undefined): (text: string) => string {
  const [noCase, noAccents] = [hasKeyword(keywords, 'caseinsensitive'), hasKeyword(keywords, 'accentinsensitive')];
  return (given) => {
    const text = noCase ? given.toLowerCase() : given;
    return noAccents ? text.normalize('NFD').replace(/\p{M}/gu, '') : text;
  };
}
