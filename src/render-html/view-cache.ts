import type { Drawing, Group, Sheet, TextLine } from '../document.js';
import { sameBox, sameElements } from '../layout/index.js';
import { type ItemContext, itemView, warnOfContrast } from './items.js';
import { Recording } from './recording.js';
import { type Backdrops, backdropsOfRest, type Painting, paint } from './shapes.js';
import type { Styles } from './styles.js';
import { textView } from './text.js';
import type { EntryView, ItemView, LayerView, RowView } from './view.js';

/**
 * A field's frame is its view without the value, and is cached between documents. A filled view links to it by this
 * key.
 */
export const FRAME = Symbol('frame');

export type FieldView = ItemView & { readonly [FRAME]?: ItemView };

/** A list of views with filled fields links by this key to the same list with their frames. */
export const UNFILLED = Symbol('unfilled');

export type FilledList<View> = readonly View[] & { readonly [UNFILLED]?: readonly View[] };

interface CachedItem {
  /** For a field, the group without its value. */
  readonly group: Group;
  readonly caption: readonly ItemView[];
  readonly column: string | undefined;
  readonly recording: Recording<ItemView>;
}

interface CachedSheet {
  /** The latest sheet for which this entry was valid. */
  sheet: Sheet;
  /** Without the values of its fields. */
  painting?: Painting;
  entries?: CachedEntries;
}

interface CachedEntries {
  /** Its fields have no values. */
  readonly recording: Recording<readonly EntryView[]>;
  /** For each frame, the index of the top-level entry that contains it. */
  readonly positions: ReadonlyMap<ItemView, number>;
}

/**
 * Caches the views that the templates render. A view that has not changed since the previous document is the same
 * object, which lets markup-cache.ts reuse its markup.
 */
export class ViewCache {
  /** All three are indexed by sheet number, and the items then by paint order. */
  readonly #sheets: CachedSheet[] = [];
  readonly #items: CachedItem[][] = [];
  readonly #layers: (readonly LayerView[])[] = [];

  /** Drops what is not valid for this sheet, and paints it. Call it before `entries`. */
  begin(
    sheet: Sheet,
    number: number,
    hasElement: (group: Group) => boolean,
    styles: Styles,
  ): { layers: readonly LayerView[]; backdrops: Backdrops } {
    const last = this.#sheets[number];
    const cached = last && sameExceptValues(last.sheet, sheet) ? last : { sheet };
    if (!cached.painting || !isPaintedAlike(cached.sheet, sheet))
      cached.painting = paint(sheet, hasElement, valueStart);
    cached.sheet = sheet;
    this.#sheets[number] = cached;

    const ofValues = backdropsOfRest(sheet, cached.painting, valueStart);
    const painting = ofValues ? cached.painting : paint(sheet, hasElement, ({ drawings }) => drawings.length);
    const before = this.#layers[number];
    const layers = painting.layers.map(({ order, figures }, at) => {
      const layer = { classes: styles.classFor(`z-index:${order}`), figures };
      // An equal layer stays the same object, by which its markup is cached. The new figures compare faster next time.
      return before?.[at] && isSameLayer(before[at], layer) ? Object.assign(before[at], layer) : layer;
    });
    this.#layers[number] = layers;
    const get = (line: TextLine) => ofValues?.get(line) ?? painting.backdrops.get(line);
    return { layers, backdrops: { get, ofForm: cached.painting.backdrops } };
  }

  /** Returns the sheet's entries with the values of its fields. On a miss, `make` builds them by calling `item`. */
  entries(sheet: Sheet, context: ItemContext, make: (context: ItemContext) => EntryView[]): FilledList<EntryView> {
    const { sheetNumber } = context;
    const cached = this.#sheets[sheetNumber] as CachedSheet;
    if (!cached.entries?.recording.replay(context)) {
      // Evict first: if `make` throws, the old entry would refer to items that have been replaced.
      delete cached.entries;
      const recording = new Recording(sheet.groups.map(frameOf), context, make);
      const positions = new Map<ItemView, number>();
      for (const [at, entry] of recording.view.entries()) for (const item of fieldsIn(entry)) positions.set(item, at);
      cached.entries = { recording, positions };
    }
    const { recording, positions } = cached.entries;

    const filled = new Map<EntryView, ItemView>();
    const changed = new Set<number>();
    context.styles.forValues(() => {
      sheet.groups.forEach((group, order) => {
        if (group.role !== 'field' || (group.value === '' && !group.drawings.some(isValueLine))) return;
        const frame = hasFrame(group) ? this.#items[sheetNumber]?.[order]?.recording.view : undefined;
        const position = frame && positions.get(frame);
        if (!frame || position === undefined) return;
        filled.set(frame, withValue(frame, group, context));
        changed.add(position);
      });
    });
    const entries = recording.view.slice();
    for (const at of changed) entries[at] = withFields(entries[at] as EntryView, filled);
    return Object.assign(entries, { [UNFILLED]: recording.view });
  }

  /** Returns the view of one item. For a field, that is its frame. */
  item(group: Group, context: ItemContext, caption: readonly ItemView[] = [], column?: string): ItemView {
    const order = context.orderOf(group);
    const items = this.#items[context.sheetNumber] ?? [];
    this.#items[context.sheetNumber] = items;
    const cached = items[order];
    if (
      cached &&
      (cached.group === group || hasSameFrame(cached.group, group)) &&
      cached.column === column &&
      cached.caption.length === caption.length &&
      cached.caption.every(({ id, value }, at) => id === caption[at]?.id && value === caption[at].value) &&
      cached.recording.replay(context)
    ) {
      return cached.recording.view;
    }
    const frame = frameOf(group);
    const recording = new Recording([frame], context, (recorded) => itemView(frame, order, recorded, caption, column));
    items[order] = { group: frame, caption, column, recording };
    return recording.view;
  }
}

const isValueLine = (drawing: Drawing): drawing is TextLine => drawing.kind === 'text' && drawing.part === 'value';

/** Whether a drawing belongs to a field's frame. Shapes do not: they are drawn in separate layers. */
const isOfFrame = (drawing: Drawing): boolean =>
  drawing.kind === 'text' ? drawing.part === 'label' : drawing.kind === 'image' || drawing.kind === 'link';

/** A field without a name has no frame, because its value serves as its name. */
export const hasFrame = ({ role, name }: Group): boolean => role === 'field' && name.trim() !== '';

/** The index from which a field's drawings are the lines of its value. For other groups it is past the last drawing. */
function valueStart(group: Group): number {
  const { drawings } = group;
  let start = drawings.length;
  if (group.role === 'field') while (start > 0 && isValueLine(drawings[start - 1] as Drawing)) start--;
  return start === drawings.length || hasFrame(group) ? start : drawings.length;
}

/** For sheets that pass `sameExceptValues`. It finds a change of shapes, such as the underline of a value. */
function isPaintedAlike(before: Sheet, now: Sheet): boolean {
  if (before.background !== now.background) return false;
  return now.groups.every((group, at) => sharesDrawings(group, before.groups[at] as Group));
}

/** Whether the drawings before the value's are the same objects. */
function sharesDrawings(a: Group, b: Group): boolean {
  if (a === b) return true;
  const count = valueStart(a);
  for (let at = 0; at < count; at++) if (a.drawings[at] !== b.drawings[at]) return false;
  return count === valueStart(b);
}

function frameOf(group: Group): Group {
  return hasFrame(group) ? { ...group, value: '', drawings: group.drawings.filter(isOfFrame) } : group;
}

function fieldsIn(entry: EntryView): ItemView[] {
  if (entry.kind === 'pair') return fieldsIn(entry.item);
  if (entry.kind === 'section') return entry.entries.flatMap(fieldsIn);
  if (entry.kind !== 'table') return entry.kind === 'field' ? [entry] : [];
  const cells = [...entry.headingRows, ...entry.rows].flatMap((row) => row.cells);
  return cells.flatMap(({ entries }) => entries.flatMap(fieldsIn));
}

/** Replaces frames with their filled views. Parts that contain no filled field stay the same objects. */
function withFields(entry: EntryView, filled: ReadonlyMap<EntryView, ItemView>): EntryView {
  if (entry.kind === 'pair')
    return filled.has(entry.item) ? { ...entry, item: filled.get(entry.item) as ItemView } : entry;
  if (entry.kind !== 'table' && entry.kind !== 'section') return filled.get(entry) ?? entry;
  const inEntry = (each: EntryView): EntryView => withFields(each, filled);
  if (entry.kind === 'section') return { ...entry, entries: mapped(entry.entries, inEntry) };
  const inCell = <Cell extends { entries: readonly EntryView[] }>(cell: Cell): Cell => {
    const entries = mapped(cell.entries, inEntry);
    return entries === cell.entries ? cell : { ...cell, entries };
  };
  const inRow = (row: RowView): RowView => {
    const cells = mapped(row.cells, inCell);
    return cells === row.cells ? row : { cells, blank: false };
  };
  const { headings, headingRows, rows } = entry;
  return {
    ...entry,
    headings: mapped(headings, inCell),
    headingRows: mapped(headingRows, inRow),
    rows: mapped(rows, inRow),
  };
}

/** Like `map`, but returns the same array if no element changes. */
function mapped<T>(list: readonly T[], change: (element: T) => T): FilledList<T> {
  let copy: T[] | undefined;
  for (let at = 0; at < list.length; at++) {
    const element = change(list[at] as T);
    if (element === list[at]) continue;
    copy ??= list.slice();
    copy[at] = element;
  }
  return copy ? Object.assign(copy, { [UNFILLED]: list }) : list;
}

/** Whether two sheets have the same groups in the same paint and reading order, apart from the values of fields. */
function sameExceptValues(before: Sheet, now: Sheet): boolean {
  if (before.groups.length !== now.groups.length || before.readingOrder.length !== now.readingOrder.length)
    return false;
  const successors = new Map<Group, Group>();
  for (let at = 0; at < now.groups.length; at++) {
    const old = before.groups[at] as Group;
    const group = now.groups[at] as Group;
    if (group === old) continue;
    if (!hasSameFrame(old, group) || old.caption !== group.caption || old.cells !== group.cells) return false;
    if (old.section !== group.section) return false;
    successors.set(old, group);
  }
  let read = 0;
  for (let at = 0; at < now.readingOrder.length; at++) {
    const old = before.readingOrder[at] as Group;
    if (old === now.readingOrder[at]) continue;
    if (successors.get(old) !== now.readingOrder[at]) return false;
    read++;
  }
  // A changed field outside the reading order is a miss, since it has an element only while it shows text.
  return read === successors.size;
}

function withValue(frame: ItemView, field: Group, context: ItemContext): FieldView {
  const lines = field.drawings.filter(isValueLine);
  const text = textView(lines, field.box, context);
  warnOfContrast(field, lines, context);
  return { ...frame, value: field.value, text, multiline: lines.length > 1, [FRAME]: frame };
}

function hasSameFrame(frame: Group, field: Group): boolean {
  if (!hasFrame(field)) return false;
  return (
    (sharesDrawings(frame, field) ||
      sameElements(frame.drawings.filter(isOfFrame), field.drawings.filter(isOfFrame))) &&
    frame.role === field.role &&
    frame.ref === field.ref &&
    frame.type === field.type &&
    frame.name === field.name &&
    frame.shortName === field.shortName &&
    frame.description === field.description &&
    frame.inactive === field.inactive &&
    frame.checked === field.checked &&
    sameBox(frame.box, field.box)
  );
}

function isSameLayer(a: LayerView, b: LayerView): boolean {
  if (a.figures === b.figures) return a.classes === b.classes;
  return (
    a.classes === b.classes &&
    a.figures.length === b.figures.length &&
    a.figures.every(({ ref, shapes }, at) => {
      const other = b.figures[at];
      return ref === other?.ref && sameElements(shapes, other.shapes);
    })
  );
}
