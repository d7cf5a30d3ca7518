import type { Group, Sheet } from '../document.js';
import type { Item } from '../form/model.js';
import { BoxIndex, isOutline, sameBox } from '../layout/index.js';
import type { GroupOnSheet } from './legibility.js';

/**
 * Finds an item's groups on a sheet, and their neighbours. It can be reused for a sheet with the same items and boxes.
 */
export class SheetIndex {
  #sheet: Sheet;
  readonly #positions = new Map<string, number[]>();
  readonly #near: (readonly number[] | undefined)[];
  #boxes: BoxIndex<{ box: Group['box']; at: number }> | undefined;

  constructor(sheet: Sheet) {
    this.#sheet = sheet;
    this.#near = sheet.groups.map(() => undefined);
    for (const [at, { ref }] of sheet.groups.entries()) {
      const tag = ref.slice(sheet.page.length + 1);
      if (!this.#positions.get(tag)?.push(at)) this.#positions.set(tag, [at]);
    }
  }

  /** The sheet that it currently indexes. */
  get sheet(): Sheet {
    return this.#sheet;
  }

  /** This index if it fits the sheet, else a new one. */
  for(sheet: Sheet): SheetIndex {
    const [groups, known] = [sheet.groups, this.#sheet.groups];
    if (groups.length !== known.length || sheet.page !== this.#sheet.page) return new SheetIndex(sheet);
    for (let at = groups === known ? groups.length : 0; at < groups.length; at++) {
      const group = groups[at] as Group;
      const old = known[at] as Group;
      if (group !== old && (group.ref !== old.ref || !sameBox(group.box, old.box))) return new SheetIndex(sheet);
    }
    this.#sheet = sheet;
    return this;
  }

  find({ tag, start }: Item): GroupOnSheet | undefined {
    const sheet = this.#sheet;
    // Items may share a tag by mistake.
    for (const at of this.#positions.get(tag) ?? [])
      if (sheet.groups[at]?.span?.start === start) return { sheet, at, near: this.#near[at] ?? this.#findNear(at) };
    return undefined;
  }

  #findNear(at: number): readonly number[] {
    const { groups } = this.#sheet;
    this.#boxes ??= new BoxIndex(groups.map(({ box }, position) => ({ box, at: position })));
    const { box } = groups[at] as Group;
    // The index returns a limited number of boxes, lowest first, so the topmost of a large stack is added.
    const found = this.#boxes
      .overlapping(box)
      .map((entry) => entry.at)
      .filter((each) => !isOutline(groups[each] as Group) && !groups[each]?.recognised);
    const top = found.length >= this.#boxes.most / 2 ? [groups.findLastIndex((each) => sameBox(each.box, box))] : [];
    this.#near[at] = [...new Set([...found, ...top, at])].sort((a, b) => a - b);
    return this.#near[at];
  }
}
