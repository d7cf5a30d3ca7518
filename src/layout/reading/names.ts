/** Chooses each item's accessible name: the printed caption, or the author's text for screen readers. */
import type { Group } from '../../document.js';
import type { Caption } from './captions.js';
import { hasBuiltInLabel, holdsValue, isSwitch } from './controls.js';
import { mapDefined } from './lists.js';
import { oneLine } from './phrases.js';
import { respelt } from './speech.js';

/** In characters. A screen reader speaks the whole name each time the control is reached, so it should be short. */
const LONG_NAME = 80;
export const LONGEST_NAME = 160;

/** What is inferred about a group. Each step of a page's analysis adds to the same object. */
export type Semantics = { -readonly [Key in keyof Group]?: Group[Key] };

/** The tag in a reference such as `PAGE1.NAME`. It is an item's name when nothing better is known. */
export const tagIn = (ref: string): string => ref.slice(Math.max(ref.indexOf('.'), ref.lastIndexOf('/')) + 1);

/** Sets the final names and descriptions in `semantics`, which already holds the printed captions. */
export function chooseNames(
  groups: readonly Group[],
  semantics: Map<number, Semantics>,
  printedCaptions: ReadonlyMap<number, Caption>,
): void {
  const named = mapDefined(groups, (group, index) => {
    const isPrinted = group.name === '' || hasBuiltInLabel(group) || group.name === group.value.trim();
    return isPrinted ? undefined : { index, found: semantics.get(index) ?? { name: group.name }, group };
  });
  let words: Map<string, string> | undefined;
  const printedWords = (): Map<string, string> => {
    words ??= wordsOf(groups);
    return words;
  };
  /** For each screen reader text, the distinct captions of the controls that use it. */
  const captions = new Map<string, Set<string>>();
  for (const { group, found } of named) {
    if (!holdsValue(group) || !found.printedCaption || group.hasOnlyHelp) continue;
    const key = keyOf(group.name);
    captions.set(key, (captions.get(key) ?? new Set<string>()).add(keyOf(found.printedCaption)));
  }

  for (const { index, found, group } of named) {
    if (group.isNamedByData) {
      semantics.set(index, { ...found, name: group.name });
      continue;
    }
    const written = respelt(oneLine(group.name), printedWords);
    const printed = holdsValue(group)
      ? found.printedCaption
      : group.role === 'button'
        ? oneLine(group.value)
        : undefined;
    const caption = printedCaptions.get(index);
    // The name differs from the group's own if a table has already named the control from its headings.
    let better = found.name === group.name ? undefined : found.name;
    if (better === undefined && printed) {
      const hasWord = /\p{L}{2}/u.test(printed);
      // A caption that is shared, or is only a number, is less informative than the author's text.
      const longest = found.caption !== undefined && hasWord ? LONG_NAME : LONGEST_NAME;
      // Help is an instruction, not a name. It is used only where the caption is missing or doubtful.
      const isUnfit =
        group.hasOnlyHelp && holdsValue(group)
          ? (hasWord || /[#№%]/.test(printed)) && !(caption && isDoubtful(caption, group))
          : written.length > longest || (captions.get(keyOf(group.name))?.size ?? 0) > 1;
      if (isUnfit) better = caption ? nameFrom(caption) : shortened(printed);
    }
    if (!better) {
      if (written !== group.name) semantics.set(index, { ...found, name: written });
      continue;
    }
    found.name = better;
    found.description = group.description === '' ? written : `${written}\n${group.description}`;
    found.shownDescription = group.description;
    if (found.caption !== undefined) found.namedBy = found.caption;
    semantics.set(index, found);
  }
}

/**
 * Whether a caption that is not the control's own has no word in common with its help or its tag. Words count by their
 * starts, which abbreviations keep.
 */
function isDoubtful({ parts, own, isDistant, isBorrowed, isConfirmed, question }: Caption, group: Group): boolean {
  if (isBorrowed) return true;
  if (own || question || isConfirmed || !(isDistant || isSwitch(group))) return false;
  const known = `${group.name} ${group.ref}`.toLowerCase();
  return parts.some(({ text }) => {
    const words = text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
    return (
      (parts.length === 1 || text.length > 5) &&
      words.length > 0 &&
      !words.some((word) => known.includes(word.slice(0, 3 + +(word.length > 4))))
    );
  });
}

export const nameFrom = ({ parts }: Caption): string =>
  parts.reduce((name, { text }) => (name ? `${name} ${shortened(text)}` : shortened(text)), '');

/** A long caption without the instructions that follow it in brackets, and a very long one cut to its first sentence. */
export function shortened(caption: string): string {
  const bare = caption.length > LONG_NAME ? caption.replace(/(?<=\S) \([^)]{20}.*$/, '') : caption;
  return (bare.length > LONGEST_NAME && /^.{20,}?(\?|\p{L}{4}[.:])(?= )/u.exec(bare)?.[0]) || bare;
}

const keyOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

function wordsOf(groups: readonly Group[]): Map<string, string> {
  const words = new Map<string, string>();
  for (const { type, value } of groups) {
    if (type !== 'label') continue;
    for (const word of value.match(/[\p{L}\p{N}]+/gu) ?? []) {
      const key = word.toLowerCase();
      if (!words.has(key) || word === word.toUpperCase()) words.set(key, word);
    }
  }
  return words;
}

/** Whether the group is a picture label without alternative text. Such a picture is treated as decoration. */
export function isUndescribedPicture({ type, name, drawings, role }: Group): boolean {
  const isPicture = role === 'image' || (role === 'decoration' && drawings.some(({ kind }) => kind === 'image'));
  return isPicture && type === 'label' && name === '';
}
