/** The other way round: how data has to write what a form holds, so that it is read as that again. */
import type { ValueFormat } from '../evaluate/index.js';
import { selectedCell } from '../form/groups.js';
import type { Form, Item } from '../form/model.js';
import { optionText } from '../form/options.js';
import { cellsForData, choiceOf, choose, isSelectable } from './choices.js';
import { DATES, isOpen, NUMBERS } from './notation.js';

/** The words of a list's or a popup's choice, or its tag where they would choose another cell. */
export function choiceText(form: Form, item: Item): string {
  const stored = optionText(item, 'value');
  const cell = stored.trim() === '' ? undefined : selectedCell(form, item);
  if (!cell) return stored;
  // The cell of a menu starts an action, and is no choice.
  if (!isSelectable(cell)) return '';
  const { value, label } = choiceOf(cell);
  const cells = cellsForData(form, item);
  // A cell of another group is printed all the same.
  if (!cells.includes(cell)) return value.trim() === '' ? label : value;
  return [value, label].find((words) => words.trim() !== '' && choose(cells, words, '') === cell) ?? stored;
}

/** Whether a reader could take it for another number or date, as with `1,234` and `03/04/2025`. */
function isAmbiguous(text: string): boolean {
  return isOpen(NUMBERS, NUMBERS.readings(text)) || isOpen(DATES, DATES.readings(text));
}

/** The value as it is stored or, where that is ambiguous, in a plain spelling that its format shows alike. */
export function unambiguous(format: ValueFormat, stored: string): string {
  if (!isAmbiguous(stored)) return stored;
  const [number, date] = [NUMBERS.meaning(format, stored), DATES.meaning(format, stored)];
  if (number === stored && format.readNumber('1,5') !== '1.5') return stored;
  const time = /,? \d\d?:.*/.exec(stored)?.[0].replace(',', '') ?? '';
  const spellings = date ? [date + time] : number ? [number, `${number}0`, `${number.replace('.', ',')}0`] : [];
  const shown = format.present(stored).text;
  return spellings.find((each) => !isAmbiguous(each) && format.present(each).text === shown) ?? stored;
}
