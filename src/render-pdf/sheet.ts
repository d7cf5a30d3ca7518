import { fatal } from '../base/messages.js';
import type { Sheet } from '../document.js';
import { type ContentStream, contentOf, opening } from './content.js';
import { areShared } from './fonts.js';
import type { GroupCache } from './groups.js';
import type { Resources } from './resources.js';
import { filledElements, hasSameStructure, type SheetPlace, type Structure, structureOf } from './structure.js';
import { type ObjectStream, recordStream, type Stream } from './syntax.js';

/** The cached results for one sheet of a form, from the last record that was written. */
export interface SheetCache {
  readonly groups: GroupCache;
  drawn?: DrawnSheet;
  tagged?: TaggedSheet;
}

/** A sheet's content stream, which does not depend on its position in a file. */
export interface DrawnSheet {
  readonly sheet: Sheet;
  readonly content: ContentStream;
  readonly stream: Stream;
  readonly compress: boolean;
}

/** A sheet's structure elements. */
interface TaggedSheet extends Structure {
  readonly drawn: DrawnSheet;
  readonly place: SheetPlace;
  /** The structure elements that depend on the inputs' values. */
  readonly filled: ObjectStream | undefined;
}

export function drawSheet(sheet: Sheet, resources: Resources, cache: SheetCache, compress: boolean): DrawnSheet {
  checkSize(sheet);
  const last = cache.drawn;
  if (last?.compress === compress && areAlike(last.sheet, sheet) && areShared(last.content.fonts.keys())) return last;
  const content = contentOf(sheet, resources, cache.groups, last?.content);
  // A sheet with glyphs outside the shared blocks is built for each file, but mostly comes out the same.
  const isSame = last?.compress === compress && last.content.operators === content.operators;
  cache.drawn = {
    sheet,
    content,
    stream: isSame ? last.stream : recordStream(content.operators, {}, compress),
    compress,
  };
  return cache.drawn;
}

export function tagSheet(drawn: DrawnSheet, place: SheetPlace, cache: SheetCache): TaggedSheet {
  const last = cache.tagged;
  const isAt = ({ page, parent, section }: SheetPlace) =>
    page === place.page && parent === place.parent && section === place.section;
  const known = last && isAt(last.place) ? last : undefined;
  if (known?.drawn === drawn) return known;
  const isSame =
    !place.isInMergedFile && known?.drawn.compress === drawn.compress && hasSameStructure(drawn, known.drawn);
  const structure = isSame ? known : structureOf(drawn.sheet, drawn.content, place, drawn.compress);
  const filled = filledElements(structure, drawn.content, place, drawn.compress);
  cache.tagged = { ...structure, drawn, place, filled };
  return cache.tagged;
}

/** Identity is enough: layout reuses the same arrays for a sheet that has not changed. */
function areAlike(a: Sheet, b: Sheet): boolean {
  return a.groups === b.groups && a.readingOrder === b.readingOrder && a.title === b.title && opening(a) === opening(b);
}

function checkSize({ width, height }: Sheet): void {
  if (Math.min(width, height) >= 3 && Math.max(width, height) <= 14_400) return;
  throw fatal('pdf-conformance', `a sheet of ${width} by ${height} points is outside PDF/A's range of 3 to 14,400`);
}
