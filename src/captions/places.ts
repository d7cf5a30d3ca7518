import type { Document, Group } from '../document.js';

export interface ReadingPlace {
  readonly position: number;
  readonly group: Group;
}

/** The first position of each printed item in reading order, by its reference. All rows of a table map to row 1. */
export function readingPlaces(
  document: Document | undefined,
  nameOf = ({ ref }: Group) => ref,
): ReadonlyMap<string, ReadingPlace> {
  const places = new Map<string, ReadingPlace>();
  for (const group of document?.sheets.flatMap(({ readingOrder }) => readingOrder) ?? []) {
    const ref = inFirstRow(nameOf(group));
    if (!places.has(ref)) places.set(ref, { position: places.size, group });
  }
  return places;
}

export const inFirstRow = (name: string): string => name.replace(/\/\d+(?=\/|$)/g, '/1');
