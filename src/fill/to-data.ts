/** The inverse of filling: converts a form's values to data that fills in the same values again. */

import type { ValueFormat } from '../evaluate/index.js';
import { textsOfCell } from '../form/choice-text.js';
import { selectedCell } from '../form/groups.js';
import type { Form, Item } from '../form/model.js';
import { optionText } from '../form/options.js';
import { cellsForData, choose, isSelectable } from './choices.js';
import { DATES, NUMBERS, readingsDiffer } from './notation.js';

/** The text of a list's or popup's selected cell, or its tag if that text would select a different cell. */
export function choiceText(form: Form, item: Item): string {
  const stored = optionText(item, 'value');
  const cell = stored.trim() === '' ? undefined : selectedCell(form, item);
  if (!cell) return stored;
  // A menu cell starts an action, and is not a choice.
  if (!isSelectable(cell)) return '';
  const [value, label] = textsOfCell(cell, 'data');
  const cells = cellsForData(form, item);
  // A selected cell from another group is still printed.
  if (!cells.includes(cell)) return value.trim() === '' ? label : value;
  return [value, label].find((words) => words.trim() !== '' && choose(cells, words, '') === cell) ?? stored;
}

/** Whether a reader could take it for another number or date, as with `1,234` and `03/04/2025`. */
function isAmbiguous(text: string): boolean {
  return readingsDiffer(NUMBERS, NUMBERS.readings(text)) || readingsDiffer(DATES, DATES.readings(text));
}

/** The stored value or, if that is ambiguous, an unambiguous text that the format displays identically. */
export function unambiguous(format: ValueFormat, stored: string): string {
  if (!isAmbiguous(stored)) return stored;
  const [number, date] = [NUMBERS.meaning(format, stored), DATES.meaning(format, stored)];
  if (number === stored && format.readNumber('1,5') !== '1.5') return stored;
  const time = /,? \d\d?:.*/.exec(stored)?.[0].replace(',', '') ?? '';
  const spellings = date ? [date + time] : number ? [number, `${number}0`, `${number.replace('.', ',')}0`] : [];
  const shown = format.present(stored).text;
  return spellings.find((each) => !isAmbiguous(each) && format.present(each).text === shown) ?? stored;
}
