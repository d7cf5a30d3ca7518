/** The text that stands for the value of a list or popup. Layout, the account and `extract` all take it from here. */
import { selectedCells } from './groups.js';
import type { Form, Item } from './model.js';
import { optionText, shownValue, textOf } from './options.js';

/** The item's own label, else the one for screen readers, on one line. */
export function labelOf(item: Item): string {
  return (optionText(item, 'label').trim() || optionText(item, 'acclabel')).replace(/\s+/g, ' ').trim();
}

/**
 * The two texts that can stand for a cell, the preferred one first. On paper a list prefers the label and a popup the
 * formatted value. Data prefers the stored value, since it must choose the same cell when it is filled in again.
 */
export function textsOfCell(cell: Item, use: 'list' | 'popup' | 'data'): [string, string] {
  const shown = shownValue(cell);
  if (use === 'data')
    return [textOf(cell.options.get('xforms:value') ?? cell.options.get('value')), labelOf(cell) || shown];
  const label = optionText(cell, 'label');
  return use === 'list' ? [label, shown] : [shown, label];
}

/** What a list or popup prints for a cell that is chosen. */
export function printedTextOfCell({ type }: Item, cell: Item): string {
  const [preferred, other] = textsOfCell(cell, type === 'list' ? 'list' : 'popup');
  return preferred || other;
}

/** How many cells the value names. Only an XForms `select` can name several. */
export function countOfChoices(item: Item): number {
  return optionText(item, 'xforms:control') === 'select' ? optionText(item, 'value').trim().split(/\s+/).length : 1;
}

/** Undefined unless each part of the value names a cell. */
export function chosenCells(form: Form, item: Item): Item[] | undefined {
  const cells = selectedCells(form, item);
  return cells.length === countOfChoices(item) ? cells : undefined;
}

/** What a list or popup prints for its chosen cells. */
export function printedTextOfChoice(item: Item, cells: readonly Item[]): string {
  return cells.map((cell) => printedTextOfCell(item, cell)).join(', ');
}
