import { type Report, shortList } from '../base/messages.js';
import { groupOf, selectedCell } from '../form/groups.js';
import type { Form, Item } from '../form/model.js';
import { isChoice, isOn, keyword, optionText } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { isUrlEncodedItem } from '../form/tasks.js';
import type { Coverage } from '../sign/index.js';

/** The form's values as an HTML form would send them. Empty values, and checks and radios that are off, are left out. */
export function urlEncoded(form: Form, coverage: Coverage, report: Report): string {
  const nameOf = (reference: string): string =>
    form.pages.length === 1 ? reference.slice(reference.indexOf('.') + 1) : reference.replace('.', '-');
  const unsent: string[] = [];
  const pairs = form.pages.flatMap(({ items }) =>
    items.flatMap((item) => {
      // What a container holds is filtered with it.
      const outermost =
        item.parent === undefined ? item : (items.find(({ tag }) => item.tag.startsWith(`${tag}/`)) ?? item);
      const value = sentValue(form, item);
      if (value === '' || keyword(item, 'transmit') === 'none') return [];
      if (!coverage.option(outermost, item.type === 'radio' ? 'group' : 'value')) return [];
      if (isUrlEncodedItem(item)) {
        const name = nameOf((item.type === 'radio' && groupOf(item)) || referenceTo(item));
        return `${encoded(name, /[^\w-]/gu)}=${encoded(value, /[^a-zA-Z0-9]/gu)}`;
      }
      const isEntered = item.type === 'data' || item.type === 'combobox' || item.type === 'slider';
      if (isEntered) unsent.push(referenceTo(item));
      return [];
    }),
  );
  if (unsent.length > 0) {
    report.warning('value-not-sent', `a URL-encoded submission cannot hold the value of ${shortList(unsent, 5)}`, {
      hint: 'it has no place for comboboxes, sliders and enclosures; a submission of the whole form has',
    });
  }
  return pairs.join('&');
}

function sentValue(form: Form, item: Item): string {
  if (item.type === 'radio') return isOn(item) ? (groupOf(item) ? item.tag : 'on') : '';
  if (item.type === 'check') return isOn(item) ? 'on' : '';
  if (item.type === 'data' && optionText(item, 'datagroup').trim() !== '') return optionText(item, 'mimedata');
  const cell = isChoice(item) ? selectedCell(form, item) : item;
  return cell ? optionText(cell, 'value') : '';
}

function encoded(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (character) =>
    character === ' ' ? '+' : Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}
