/** Finds the items that messages are about, so that they can be marked on their sheets. */
import { subjectsOf } from '../base/message-summaries.js';
import { locate, type Message } from '../base/messages.js';
import type { Box, Document, Sheet } from '../document.js';
import type { Item } from '../form/model.js';
import { referenceTo } from '../form/references.js';

export interface Subject {
  readonly ref: string;
  readonly page: string;
  readonly box: Box;
}

interface Print {
  readonly document: Document;
  readonly signatures: readonly { readonly item: string; readonly button: string | null }[];
}

/**
 * A message names its items, or points at one in the source. A signature is marked at its button. `placeAll` gives the
 * box of every item, and is called only for a message about one that is not drawn.
 */
export function subjectFinder(
  { document, signatures }: Print,
  placeAll: () => Promise<Iterable<readonly [Item, { readonly box: Box }]>>,
): (messages: readonly Message[]) => Promise<Subject[]> {
  const drawn = document.sheets.flatMap(({ page, groups }) => groups.map((group) => ({ ...group, page })));
  const byRef = new Map<string, Subject>(drawn.toReversed().map((group) => [group.ref, group]));
  let hasAll = false;

  const refsOf = (message: Message): string[] => {
    const named = subjectsOf(message).map((ref) => signatures.find(({ item }) => item === ref)?.button ?? ref);
    const { location } = message;
    if (named.length > 0 || !location) return named;
    const isPast = (at: { line: number; column: number }) =>
      (at.line - location.line || at.column - location.column) > 0;
    const holder = drawn.findLast(
      ({ span }) =>
        span?.source.name === location.file && !isPast(locate(span)) && isPast(locate({ ...span, start: span.end })),
    );
    return holder ? [holder.ref] : [];
  };

  return async (messages) => {
    const refs = messages.flatMap((message) => message.summed ?? message).flatMap(refsOf);
    if (!hasAll && refs.some((ref) => !byRef.has(ref))) {
      for (const [item, { box }] of await placeAll()) {
        const ref = referenceTo(item);
        if (!byRef.has(ref)) byRef.set(ref, { ref, page: item.page, box });
      }
      hasAll = true;
    }
    return [...new Set(refs)].flatMap((ref) => byRef.get(ref) ?? []);
  };
}

/** The part of an item that lies on a sheet, in form pixels. */
export function partOnSheet(sheet: Sheet, subject: Subject): Box | undefined {
  if (sheet.page !== subject.page) return undefined;
  const { box } = sheet.groups.find(({ ref }) => ref === subject.ref) ?? subject;
  return overlapOf(box, sheet.window);
}

export function overlapOf(a: Box, b: Box): Box | undefined {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [width, height] = [Math.min(a.x + a.width, b.x + b.width) - x, Math.min(a.y + a.height, b.y + b.height) - y];
  return width > 0 && height > 0 ? { x, y, width, height } : undefined;
}
