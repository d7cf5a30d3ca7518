/**
 * How a page reads. Most forms are only boxes at coordinates, but a screen reader needs an order, and a name for each
 * input. Both are found here, from the groups as they are drawn:
 *
 * - tables.ts reads what the form gives a structure: tables and groups of choices
 * - cells.ts finds the ruled cells, grids.ts the grids among them, and grid-tables.ts makes those tables
 * - phrases.ts joins labels that are one text
 * - captions.ts finds the phrase that belongs to each input: by nearness.ts, else by cell-headings.ts
 * - names.ts chooses between that phrase and the author's text, which speech.ts spells as it is printed
 * - ruled-order.ts orders the cells, and the blocks that stand side by side
 * - order.ts puts it all in order, and headings.ts finds the headings in it
 *
 * Names and order must not depend on what an input holds, because one reading serves many records. Whatever of a group
 * is looked at here has to be compared by `analysesAlike` in ../reuse/likeness.ts.
 */
import { RuledCells } from './cells.js';
import { gridBlocks } from './grid-tables.js';
import { type PageReading, readingOf } from './order.js';
import { type Blocks, findBlocks, type PaintedItems } from './tables.js';

export { hasBuiltInLabel, holdsValue } from './controls.js';
export { isUndescribedPicture, LONGEST_NAME, tagIn } from './names.js';
export { textBoundsOf } from './phrases.js';
export { countUpTo } from './rules.js';
export type { PaintedItems } from './tables.js';

export function readPage(items: PaintedItems, dpi: number): PageReading & Omit<Blocks, 'blocks'> {
  const { blocks, ...rest } = findBlocks(items);
  const ruled = new RuledCells(items.groups);
  const all = [...blocks, ...gridBlocks(items.groups, ruled, blocks)];
  const { semantics, order } = readingOf(items.groups, all, ruled, dpi);
  // A table's order still lists the pictures that were later marked as decoration.
  return { ...rest, semantics, order: order.filter((index) => semantics.get(index)?.role !== 'decoration') };
}
