import type { Box, Cell, Group, Table } from '../../document.js';
import { type ItemType, isContainerType } from '../../form/item-types.js';
import { referenceTo, sidOf } from '../../form/references.js';
import { BoxIndex } from '../box-index.js';
import { bottomOf, sharedWidth, union } from '../boxes.js';
import type { Note } from '../notes.js';
import type { Placed } from '../placement.js';
import { hasBuiltInLabel, holdsValue } from './controls.js';
import { isUndescribedPicture } from './names.js';
import type { ReadingBlock } from './order.js';
import { oneLine, textBoundsOf } from './phrases.js';
import { rowsOf } from './ruled-order.js';

/** A page's items in paint order. The two lists have matching indexes. */
export interface PaintedItems {
  readonly placed: readonly Placed[];
  readonly groups: readonly Group[];
}

export interface Blocks {
  /** The tables and the groups of choices. */
  readonly blocks: readonly ReadingBlock[];
  readonly notes: readonly Note[];
  /** Whether other values in the same boxes could give other notes. */
  readonly notesFollowValues: boolean;
}

/** A node of the page's structure: a single item, or a table, row or choice group with its children. */
interface ReadItem {
  readonly index: number;
  readonly placed: Placed;
  readonly children: ReadItem[];
}

interface TableColumn {
  /** Its `y` is relative to the top of its row. */
  readonly box: Box;
  readonly first: ReadItem;
  /** Its tag within a row. */
  readonly key: string;
}

const isBlockType = (type: ItemType): boolean => isContainerType(type) && type !== 'pane';

/** In pixels: the greatest distance from a table up to its column headings. */
const HEADING_REACH = 60;
const SLACK = 4;

/** Finds the blocks that the form declares: each table is read row by row, and each choice group after its label. */
export function findBlocks(items: PaintedItems): Blocks {
  if (!items.placed.some(({ plan }) => isBlockType(plan.item.type)))
    return { blocks: [], notes: [], notesFollowValues: false };
  const roots = treeOf(items);
  const loose = roots.filter(({ placed }) => !isBlockType(placed.plan.item.type));
  const reader = new BlockReader(items.groups, loose);
  const blocks = roots.filter(({ children }) => children.length > 0).flatMap((node) => reader.read(node) ?? []);
  return { blocks, ...overlapsOf(blocks, loose, items.groups) };
}

/** Nests the items by their containers. Panes only position their items, so they add no level. */
function treeOf({ placed, groups }: PaintedItems): ReadItem[] {
  const roots: ReadItem[] = [];
  const listOf = new Map<Placed | undefined, ReadItem[]>();
  for (const [index, each] of placed.entries()) {
    const siblings = listOf.get(each.container) ?? roots;
    const node = { index, placed: each, children: [] };
    const isBlock = isBlockType(each.plan.item.type);
    if (isBlock || groups[index]?.role !== 'decoration') siblings.push(node);
    if (isBlock || each.plan.item.type === 'pane') listOf.set(each, isBlock ? node.children : siblings);
  }
  return roots;
}

class BlockReader {
  readonly #groups: readonly Group[];
  readonly #labels: BoxIndex<{ box: Box; index: number }>;
  readonly #taken = new Set<number>();
  #members = new Map<number, Partial<Group>>();

  constructor(groups: readonly Group[], loose: readonly ReadItem[]) {
    this.#groups = groups;
    this.#labels = new BoxIndex(
      loose.flatMap(({ index }) => {
        const group = groups[index];
        const box = group?.type === 'label' && textBoundsOf(group);
        return box ? { box, index } : [];
      }),
    );
  }

  read(node: ReadItem): ReadingBlock | undefined {
    this.#members = new Map();
    this.#add(node, [], '');
    const boxes = [...this.#members.keys()].flatMap((index) => this.#groups[index]?.box ?? []);
    return boxes.length === 0 ? undefined : { box: boxes.reduce(union), members: this.#members };
  }

  #add(node: ReadItem, cells: readonly Cell[], heading: string, isPrinted = false): void {
    const group = this.#groups[node.index];
    if (!group) return;
    if (isUndescribedPicture(group)) this.#members.set(node.index, { role: 'decoration' });
    else if (group.role !== 'decoration') {
      const own = group.role === 'text' || group.role === 'button' ? group.value.trim() : '';
      const name = group.name || own || heading || sidOf(node.placed.plan.item);
      const printedCaption = holdsValue(group) && (hasBuiltInLabel(group) ? oneLine(group.name) : isPrinted && heading);
      this.#members.set(node.index, {
        name,
        ...(cells.length > 0 && { cells }),
        ...(printedCaption && { printedCaption }),
      });
    }
    if (group.type === 'table') this.#addTable(node, group, cells);
    else for (const child of node.children) this.#add(child, cells, '');
  }

  /** Adds a table's cells. Each item of the row template is a column. */
  #addTable({ placed, children: rows }: ReadItem, group: Group, outer: readonly Cell[]): void {
    const keyOf = (row: ReadItem, node: ReadItem): string =>
      node.placed.plan.item.tag.slice(row.placed.plan.item.tag.length);
    const found = new Map<string, TableColumn>();
    for (const row of rows) {
      for (const first of row.children) {
        const key = keyOf(row, first);
        const { box } = first.placed;
        if (!found.has(key)) found.set(key, { key, first, box: { ...box, y: box.y - row.placed.box.y } });
      }
    }
    const lines = rowsOf([...found.values()]);
    const columns = lines.flat();
    const headings = outer.length === 0 ? this.#headingsOver(placed.box, lines[0] ?? []) : [];
    const names = columns.map(({ first }, at) => {
      const name = this.#groups[headings[at] ?? -1]?.value ?? this.#groups[first.index]?.name;
      return oneLine(name ?? '') || sidOf(first.placed.plan.item);
    });
    const { item } = placed.plan;
    const table: Table = { ref: referenceTo(item), name: group.name || sidOf(item), columns: names };

    for (const [column, index] of headings.entries()) {
      if (index !== undefined)
        this.#members.set(index, { name: names[column] ?? '', cells: [{ table, row: 0, column }] });
    }
    for (const [at, row] of rows.entries()) {
      const nodes = new Map(row.children.map((node) => [keyOf(row, node), node]));
      for (const [column, { key }] of columns.entries()) {
        const node = nodes.get(key);
        const cells = [...outer, { table, row: at + 1, column }];
        if (node) this.#add(node, cells, names[column] ?? '', headings[column] !== undefined);
      }
    }
  }

  /** The index of each column's heading label. Empty unless labels in one row head at least half the columns. */
  #headingsOver(table: Box, columns: readonly TableColumn[]): (number | undefined)[] {
    const above = this.#labels
      .overlapping({ ...table, y: table.y - HEADING_REACH, height: HEADING_REACH })
      .filter(({ box, index }) => bottomOf(box) <= table.y + SLACK && !this.#taken.has(index))
      .sort((a, b) => bottomOf(b.box) - bottomOf(a.box));
    const nearest = columns.map(({ box }) =>
      above.find(
        ({ box: ink }) =>
          sharedWidth(ink, box) > Math.min(ink.width, box.width) / 2 && ink.width < box.width + HEADING_REACH,
      ),
    );
    const lowest = above.find((label) => nearest.includes(label));
    const headings = nearest.map((label, at) =>
      label && lowest && bottomOf(label.box) > lowest.box.y && nearest.indexOf(label) === at ? label.index : undefined,
    );
    const given = headings.filter((index) => index !== undefined);
    if (given.length < Math.max(2, columns.length / 2)) return [];
    for (const index of given) this.#taken.add(index);
    return headings;
  }
}

/** Warns where a table has grown over an item at a fixed position. */
function overlapsOf(
  blocks: readonly ReadingBlock[],
  loose: readonly ReadItem[],
  groups: readonly Group[],
): Omit<Blocks, 'blocks'> {
  let notesFollowValues = false;
  const inks = new BoxIndex<{ box: Box; table: Table }>();
  const others = new BoxIndex(loose.map(({ placed }) => placed));
  for (const { members } of blocks) {
    for (const [index, { cells: [cell] = [] }] of members) {
      const group = groups[index];
      if (!cell || cell.row === 0 || !group || others.overlapping(group.box).length === 0) continue;
      notesFollowValues = true;
      const box = textBoundsOf(group);
      if (box) inks.add({ box, table: cell.table });
    }
  }
  const notes = loose.flatMap(({ index, placed: { plan } }): Note[] => {
    const group = groups[index];
    const box = group && (group.type === 'label' || group.type === 'pane' ? textBoundsOf(group) : group.box);
    const [hit] = box ? inks.overlapping(box) : [];
    if (!hit) return [];
    const message = `${referenceTo(plan.item)} and the rows of ${hit.table.ref} are printed over each other`;
    const hint = 'place it below the table, not at a fixed position';
    return [{ severity: 'warning', code: 'table-overlap', message, at: plan.item, hint }];
  });
  return { notes, notesFollowValues };
}
