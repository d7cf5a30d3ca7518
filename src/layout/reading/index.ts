/**
 * Finds a page's reading order, and a name for each input. Most forms are only boxes at coordinates, but a screen
 * reader needs both. They are inferred from the drawn groups:
 *
 * - tables.ts handles what the form itself declares: tables and groups of choices
 * - cells.ts finds the ruled cells, grids.ts the grids among them, and grid-tables.ts turns those into tables
 * - phrases.ts joins labels that are one text
 * - captions.ts finds each input's caption: a nearby phrase (nearby-captions.ts) or a heading (cell-headings.ts)
 * - questions.ts finds the question of a check whose caption is only Yes or No
 * - picture-captions.ts has the rules that only recognised words need
 * - names.ts chooses between that caption and the author's screen reader text, which speech.ts normalises
 * - shared-captions.ts tells apart the controls under one caption
 * - ruled-order.ts orders the cells, and the blocks that stand side by side
 * - order.ts combines all this into the reading order, and headings.ts finds the headings in it
 *
 * Names and order must not depend on the inputs' values, because the result is cached for many records. Every property
 * of a group that is read here must be compared by `sameForAnalysis` in ../reuse/.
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
