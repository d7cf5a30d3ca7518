import type { Form, Item, Setting } from '../form/model.js';
import { textOf } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import { Coverage } from './filters.js';
import { isSignatureButton } from './signatures.js';

/** These filters also select XML data, which has no references, so they are listed as they are written. */
const DATA_FILTERS = ['signinstance', 'signnamespaces'];

/**
 * For each signature button, what pressing it would leave unsigned: `PAGE.ITEM` for a whole item, `PAGE.ITEM.OPTION` for
 * an option or its computed result. The items are those of the file; the filters may be computed, and come from `settled`.
 */
export function unsignedByButton(read: Form, settled: Form): Record<string, string[]> {
  const buttons = allItems(settled).filter(isSignatureButton);
  return Object.fromEntries(buttons.map((button) => [referenceTo(button), unsignedBy(button, read)]));
}

function unsignedBy(button: Item, form: Form): string[] {
  // A signature item would get the button's filters, but its `signature` option would name the button.
  const options = new Map([...button.options].filter(([name]) => name !== 'signature'));
  const coverage = new Coverage(form, { ...button, type: 'signature', options });
  const unsigned = allItems(form).flatMap((item) => {
    const names = [...new Set(['value', ...item.options.keys()])];
    const omitted = names.filter((name) => !coverage.result(item, name));
    const reference = referenceTo(item);
    if (omitted.length === names.length && !coverage.item(item)) return reference;
    return omitted.map((name) => `${reference}.${name}`);
  });
  for (const name of DATA_FILTERS) {
    const filter = wordsOf(options.get(name)).join(' ');
    if (filter) unsigned.push(`data by ${name} (${filter})`);
  }
  return [...new Set(unsigned)];
}

function wordsOf(setting: Setting | undefined): string[] {
  return setting?.elements ? setting.elements.flatMap(wordsOf) : [textOf(setting).trim()].filter(Boolean);
}
