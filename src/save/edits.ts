import type { Source, Span } from '../base/messages.js';
import type { Item, Option, Replacement, Setting } from '../form/model.js';

/** Replaces a range of the form's source text. An empty range makes it an insertion. */
export type Edit = Omit<Replacement, 'source'>;

/** How messages name the command that saves the form. */
export interface SaveWording {
  /** The code of the fatal error for a form that cannot be saved, such as `cannot-sign`. */
  readonly code: string;
  /** The command's verb, such as "signing" and "signed". */
  readonly doing: string;
  readonly done: string;
}

/** Builds text edits in the syntax of one language, UFDL or XFDL. */
export interface EditBuilder {
  /** Gives a compute its stored result. */
  storeResult(option: Option, result: Setting): Edit;
  /** Gives an option or an element a plain setting, in place of any compute. */
  replace(option: Option, setting: Setting): Edit;
  addElementsAfter(last: Option, elements: readonly Setting[]): Edit;
  addOptions(item: Item, options: readonly Setting[]): Edit;
  addItemAfter(neighbour: Item, type: string, tag: string, options: readonly Setting[]): Edit;
  /** Gives a page or an item another tag. */
  rename(definition: Span, tag: string): Edit;
  /** Removes a page, an item or an option. */
  remove(definition: Span): Edit;
  /** Puts these elements in place of those from `first` to `last`. A string is an element that is already written out. */
  replaceElements(first: Option, last: Option, elements: readonly (Setting | string)[]): Edit;
  /** Where the content of a page ends. */
  endOfContent(page: Span): number;
}

/** The text with the edits in it, or only the range from `start` to `end`, which must hold them all. */
export function applyEdits({ text }: Source, edits: readonly Edit[], start = 0, end = text.length): string {
  let at = start;
  const parts = edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((edit) => {
      const before = text.slice(at, edit.start);
      // An insertion may lie within a range that is removed.
      at = Math.max(at, edit.end);
      return before + edit.text;
    });
  return parts.join('') + text.slice(at, end);
}

/** Removes a range. If nothing else is on its lines, they go too. */
export function removal(span: Span): Edit {
  const { source, start, end } = span;
  const separator = separatorBefore(span);
  const isAlone = separator !== ' ' && /^[ \t]*[\r\n]/.test(source.text.slice(end, end + 80));
  return { start: isAlone ? start - separator.length : start, end, text: '' };
}

export function insertion(at: number, text: string): Edit {
  return { start: at, end: at, text };
}

/** The white space before a span, to repeat before a new neighbour: a line end and indentation, or one space. */
export function separatorBefore({ source: { text }, start }: Span): string {
  let at = start;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  if (text[at - 1] !== '\n') return ' ';
  return text.slice(at - (text[at - 2] === '\r' ? 2 : 1), start);
}

/**
 * The white space to put before a new option: that of the item's first option, or else one more level of indentation.
 */
export function separatorWithin(item: Item): string {
  const [first] = item.options.values();
  const outer = separatorBefore(item);
  return first ? separatorBefore(first) : outer === ' ' ? outer : `${outer}  `;
}

/** Where the text before an offset ends, without its trailing white space. */
export function endBefore({ text }: Source, offset: number): number {
  let at = offset;
  while (/\s/.test(text[at - 1] ?? '')) at--;
  return at;
}

export function plainSetting(name: string, literal: string): Setting {
  return { name, literal, elements: undefined };
}

/** Compares the contents of two settings, ignoring their own names. */
export function sameContents(a: Setting, b: Setting): boolean {
  if (!a.elements || !b.elements) return !a.elements?.length && !b.elements?.length && a.literal === b.literal;
  const others = b.elements;
  return (
    a.elements.length === others.length &&
    a.elements.every((element, index) => {
      const other = others[index];
      return other !== undefined && element.name === other.name && sameContents(element, other);
    })
  );
}
