/** Tells apart the controls that share a caption, and finds the part of each name that has not just been read. */
import type { Group } from '../../document.js';
import type { Caption } from './captions.js';
import { hasBuiltInLabel, holdsValue, isSwitch } from './controls.js';
import { LONGEST_NAME, nameFrom, type Semantics, shortened, tagIn } from './names.js';
import type { Phrase } from './phrases.js';

/** In characters. A longer caption is a sentence, which is not shown again with each of its controls. */
const SENTENCE = 40;
/** The most words that are taken from a tag. */
const MOST_WORDS = 4;

/** A control that is named by its caption, or by its headings in a grid. */
interface Member {
  readonly index: number;
  readonly group: Group;
  readonly name: string;
  readonly caption: Caption | undefined;
  /** The parts of the caption that must be shown with the control. Undefined if that is all of them. */
  readonly unread: string | undefined;
  /** Whether it is read directly after its caption. */
  readonly isFirst: boolean;
}

/** Completes the names in `semantics`, and sets their `shortName`. `order` is the reading order. */
export function tellApart(
  groups: readonly Group[],
  order: readonly number[],
  captions: ReadonlyMap<number, Caption>,
  semantics: Map<number, Semantics>,
): void {
  /** By the caption's phrase or by the grid, and then by name. */
  const sets = new Map<object, Map<string, Member[]>>();
  const counts = new Map<string, number>();
  let lastLabel = -1;
  let lastPhrase: Phrase | undefined;
  for (const index of order) {
    const group = groups[index] as Group;
    if (!holdsValue(group)) {
      if (captions.size > 0 && /[\p{L}\p{N}]/u.test(group.value)) {
        lastLabel = index;
        lastPhrase = undefined;
      }
      continue;
    }
    const { name = '', cells } = semantics.get(index) ?? {};
    const caption = captions.get(index);
    const opening = caption?.question ?? caption?.phrase;
    const isFirst = lastPhrase === undefined && lastLabel === opening?.labels.at(-1);
    // A control with another caption, in between, ends the reach of the label before it.
    if (lastLabel !== opening?.labels.at(-1)) lastLabel = -1;
    lastPhrase = opening;
    const table = cells?.[0]?.table;
    const isPrinted = caption ? name === nameFrom(caption) : table?.ruled && (group.name === '' || group.hasOnlyHelp);
    const owner = caption?.phrase ?? table;
    // A name that is probably wrong stays the same as the other control's, for `check` to report.
    if (!isPrinted || !owner || caption?.isBorrowed || group.isNamedByData || hasBuiltInLabel(group)) continue;
    const parts = caption?.parts.filter(
      ({ phrase, text }) => text.length <= SENTENCE && phrase.labels.at(-1) !== lastLabel,
    );
    const unread = parts?.length === caption?.parts.length ? undefined : parts?.map(({ text }) => text).join(' ');
    const byName = sets.get(owner) ?? new Map<string, Member[]>();
    sets.set(owner, byName);
    const member = { index, group, name, caption, unread, isFirst };
    if (!byName.get(name)?.push(member)) byName.set(name, [member]);
    if (caption?.lead) counts.set(name, (counts.get(name) ?? 0) + 1);
  }

  for (const byName of sets.values()) {
    for (const set of byName.values()) {
      const suffixes = suffixesOf(set);
      set.forEach((member, at) => {
        const naming = namingOf(
          member,
          suffixes[at] ?? '',
          (counts.get(member.name) ?? 0) > 1,
          semantics.get(member.index),
        );
        if (!naming) return;
        const { namedBy, ...found } = semantics.get(member.index) ?? {};
        semantics.set(member.index, Object.assign(found, naming));
      });
    }
  }
}

/** The control's final name and short name. Undefined if its caption is all that it needs. */
function namingOf(
  { name, caption, unread }: Member,
  suffix: string,
  isRepeated: boolean,
  found: Semantics = {},
): Semantics | undefined {
  if (caption?.choice) {
    const { question, answer } = caption.choice;
    const whole = `${fitted(question, LONGEST_NAME - answer.length - 1)} ${answer}`;
    return caption.own ? { name: whole, shortName: answer === name ? '' : answer } : { name: whole };
  }
  const lead = caption?.lead && isRepeated && !suffix ? shortened(caption.lead) : '';
  if (lead && lead.length < LONGEST_NAME) return { name: `${lead} ${name}`, shortName: '' };
  if (!suffix && (unread === undefined || found.namedBy)) return undefined;
  const whole = joined(name, suffix);
  // A table shows its headings, and its rows need no numbers.
  if (!caption) return { name: whole, shortName: suffix.startsWith('(') ? '' : suffix };
  return unread === undefined ? { name: whole } : { name: whole, shortName: joined(unread, suffix) };
}

/** A question in at most `length` characters, cut after a word if need be. */
function fitted(question: string, length: number): string {
  const text = shortened(question);
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/\s+\S*$/, '')}…`;
}

function joined(name: string, suffix: string): string {
  if (!name || !suffix) return name || suffix;
  return `${name}${/[:?.]$/.test(name) || suffix.startsWith('(') ? '' : ':'} ${suffix}`;
}

/** For controls with the same name: the words of each tag that the others lack, and failing those a number. */
function suffixesOf(set: readonly Member[]): string[] {
  const [first] = set as [Member];
  // A lone control needs words of its own only if its caption is neither just before it nor shown with it.
  if (set.length === 1 && (first.isFirst || (first.unread !== '' && !isChoiceBlank(first)))) return [];
  const segments = set.map(({ group }) =>
    tagIn(group.ref)
      .split(/\P{L}+/u)
      .filter((each) => each.length > 2),
  );
  const isCommon = new Set(
    set.length > 1 ? segments[0]?.filter((each) => segments.every((own) => own.includes(each))) : [],
  );
  const seen = new Map<string, number>();
  return set.map((member, at) => {
    const { group, name } = member;
    const own = isSwitch(group) && member.isFirst ? undefined : segments[at]?.findLast((each) => !isCommon.has(each));
    const found = wordsIn(own ?? '', name);
    // The box that directly follows `Full name` gains nothing from the tag `name`.
    const words = member.isFirst && name.toLowerCase().replace(/:$/, '').endsWith(found.toLowerCase()) ? '' : found;
    const key = `${isSwitch(group)} ${words}`;
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return count > 1 ? `${words} (${count})`.trim() : words;
  });
}

/** Whether the caption is in the control's cell but is not its own, as for the blank of a choice without words. */
const isChoiceBlank = ({ caption }: Member): boolean => !!caption && !caption.own && !caption.isDistant;

/** `CityName` as `City Name`, without the words of a question that it repeats. Empty for a tag that is not made of words. */
function wordsIn(segment: string, caption: string): string {
  const words: string[] = segment.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu) ?? [];
  if (words.some((word) => word.length < 2 || /^[b-df-hj-np-tv-xz]+$/.test(word.toLowerCase()))) return '';
  if (/^(field|check|radio|popup|list|combobox|text|item)$/i.test(segment)) return '';
  const printed = caption.toLowerCase();
  const lastPrinted = words.findLastIndex(
    (word) => word.length > 3 && printed.includes(word.toLowerCase().slice(0, 5)),
  );
  const rest = caption.includes('?') && lastPrinted < words.length - 1 ? words.slice(lastPrinted + 1) : words;
  const text = rest.slice(-MOST_WORDS).join(' ');
  return printed.replace(/^\w{1,3}\. |:$/g, '') === text.toLowerCase() ? '' : text;
}
