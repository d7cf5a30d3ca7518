/**
 * Stores the pages and items that were added or removed. A copy made by `duplicate` has the span of its original, so it
 * is written out from the original's text, with its computes and attributes.
 */
import { fatal, type Span } from '../base/messages.js';
import type { Form, Item, Page } from '../form/model.js';
import { referenceTo } from '../form/references.js';
import { applyEdits, type Edit, type EditBuilder, endBefore, insertion, separatorBefore } from './edits.js';

/** The edits that turn the text of an item as it was read into that of `result`. */
type EditsOfItem = (item: Item, result: Item) => Edit[];

/** Items within a container are part of its text. */
const outermost = ({ items }: Page): Item[] => items.filter(({ parent }) => parent === undefined);

const byStart = <T extends Span>(list: readonly T[]) => new Map(list.map((each) => [each.start, each]));

export function editsOfPages(read: Form, settled: Form, builder: EditBuilder, editsOfItem: EditsOfItem): Edit[] {
  const { source } = read.global;
  const pages = byStart(read.pages);
  const items = byStart(read.pages.flatMap((page) => page.items));

  const copyOf = (original: Span, tag: string, edits: readonly Edit[]): string => {
    const text = applyEdits(source, edits, original.start, endBefore(source, original.end));
    // Adding options to an empty XML element changes its start tag too, so the tag is replaced afterwards.
    const copy = { source: { ...source, text }, start: 0, end: text.length };
    return separatorBefore(original) + applyEdits(copy.source, [builder.rename(copy, tag)]);
  };

  const textOfItem = (item: Item): string => {
    const original = items.get(item.start) as Item;
    if (original.type === item.type) return copyOf(original, item.tag, editsOfItem(original, item));
    // An enclosed file has the span of its button.
    return builder.addItemAfter(original, item.type, item.tag, [...item.options.values()]).text;
  };

  const editsOfPage = (page: Page, result: Page): Edit[] => [
    ...editsOfItem(page.global, result.global),
    ...editsOfList(page.items, outermost(result), builder, builder.endOfContent(page), editsOfItem, textOfItem),
  ];

  const textOfPage = (page: Page): string => {
    const original = pages.get(page.start) as Page;
    return copyOf(original, page.tag, editsOfPage(original, page));
  };

  return editsOfList(read.pages, settled.pages, builder, source.text.length, editsOfPage, textOfPage);
}

/** Edits the members that stay, inserts the new ones and removes the rest. `end` is their place in an empty list. */
function editsOfList<T extends Item | Page>(
  before: readonly T[],
  after: readonly T[],
  builder: EditBuilder,
  end: number,
  editsOfMember: (member: T, result: T) => Edit[],
  textOfNew: (member: T) => string,
): Edit[] {
  const left = byStart(before);
  let previous: T | undefined;
  const edits = after.flatMap((result) => {
    const member = left.get(result.start);
    if (member?.tag === result.tag && member.start > (previous?.start ?? -1)) {
      left.delete(member.start);
      previous = member;
      return editsOfMember(member, result);
    }
    const text = textOfNew(result);
    if (previous) return insertion(endBefore(previous.source, previous.end), text);
    const [first] = before;
    return first ? insertion(first.start, text.trimStart() + separatorBefore(first)) : insertion(end, text);
  });
  return edits.concat([...left.values()].map((member) => builder.remove(member)));
}

/** Throws unless the saved form, read again, has the pages and items of the settled one. */
export function checkStructure(settled: Form, saved: Form, code: string): void {
  const namesIn = ({ pages }: Form) => pages.flatMap((page) => [page.tag, ...outermost(page).map(referenceTo)]);
  const [wanted, found] = [namesIn(settled), namesIn(saved)];
  const at = wanted.findIndex((name, index) => name !== found[index]);
  const name = at < 0 ? found[wanted.length] : wanted[at];
  if (name !== undefined)
    throw fatal(code, `the form adds or removes items near ${name} in a way that cannot be stored`);
}
