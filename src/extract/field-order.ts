import { inFirstRow, type ReadingPlace, readingPlaces } from '../captions/index.js';
import type { Document } from '../document.js';
import { labelOf } from '../form/choice-text.js';
import type { Form, Item } from '../form/model.js';
import { occurrenceOf, uniqueName } from '../form/namesakes.js';
import { referenceTo } from '../form/references.js';
import type { ItemField } from './fields.js';

/** The reading order and the captions of a form's items, as its print has them. */
export class FieldOrder {
  readonly #places: ReadonlyMap<string, ReadingPlace>;

  constructor(form: Form, document: Document | undefined) {
    // Items that share a tag share a reference too, and are told apart by where they are written.
    const later = form.pages.flatMap(({ items }) => items.filter((item) => occurrenceOf(form, item)));
    const names = new Map(later.map((item) => [`${item.start} ${referenceTo(item)}`, uniqueName(form, item)]));
    this.#places = readingPlaces(document, ({ ref, span }) => names.get(`${span?.start} ${ref}`) ?? ref);
  }

  /** Sorts the fields and adds their captions. An unprinted field follows the one before it in the file. A table stays whole, row by row. */
  apply(form: Form, fields: readonly ItemField[]): ItemField[] {
    const placeOf = (item: Item) => this.#places.get(inFirstRow(uniqueName(form, item)));
    const within = new Map<string | undefined, ItemField[]>();
    for (const field of fields) if (!within.get(field.table)?.push(field)) within.set(field.table, [field]);
    const positionOf = (field: ItemField): number => {
      const own = field.items.map((item) => placeOf(item)?.position ?? Infinity);
      return (within.get(field.name) ?? []).reduce(
        (least, inner) => Math.min(least, positionOf(inner)),
        Math.min(...own),
      );
    };
    const ordered = (table: string | undefined): ItemField[] => {
      let position = -1;
      const placed = (within.get(table) ?? []).map((field) => {
        const own = positionOf(field);
        if (own !== Infinity) position = own;
        return { field, position, row: table ? Number.parseInt(field.name.slice(table.length + 1), 10) : 0 };
      });
      return placed
        .sort((a, b) => a.row - b.row || a.position - b.position)
        .flatMap(({ field }) => [{ ...field, caption: captionOf(field, placeOf) }, ...ordered(field.name)]);
    };
    return ordered(undefined);
  }
}

/** For a group of radios, each one's tag and caption. */
function captionOf({ items }: ItemField, placeOf: (item: Item) => ReadingPlace | undefined): string {
  const captions = items.map((item) => {
    const group = placeOf(item)?.group;
    // A label's name is its own text.
    return (group?.type !== 'label' && group?.name) || labelOf(item);
  });
  if (items.length === 1) return captions[0] ?? '';
  return items.flatMap(({ tag }, index) => (captions[index] ? `${tag}: ${captions[index]}` : [])).join('; ');
}
