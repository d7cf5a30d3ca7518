/**
 * The fill stage converts data, as people and spreadsheets write it, to the entries that `evaluate` takes. It resolves
 * each name to an item, normalises each value, and rejects what the form has no item for. It does not change the form.
 */

import { fatal, quote, type Report } from '../base/messages.js';
import { scalar } from '../evaluate/index.js';
import { groupOf } from '../form/groups.js';
import { isSimpleInputType, traitsOf } from '../form/item-types.js';
import type { Entry, Form, Item, Setting } from '../form/model.js';
import { occurrenceOf, uniqueTag } from '../form/namesakes.js';
import { isOn, isSwitch, switchState, textOf } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { EVENT_NAMES, eventKindOf } from '../form/tasks.js';
import { cellsForData, choose } from './choices.js';
import { type DataPairs, toSetting } from './data.js';
import { enclosureEntries, isEnclosure, takesFile } from './enclosures.js';
import { type Slot, slotFor } from './names.js';
import { stateOfData } from './switches.js';
import { entriesForOmitted, SUBMITTED } from './url-encoded.js';

export { type Choice, choose, selectableCells } from './choices.js';
export { type DataPairs, type DataRecord, type DataValue, type FillOptions, pairsOf, readData } from './data.js';
export { dataTemplate, type Fillable, fillables, flatFillables, isComputed, takesInput } from './fillables.js';
export { slotFor } from './names.js';
export { type NotationOptions, numberIn } from './notation.js';
export { hasCurrencySign, printedSigns, withoutPrintedSign } from './printed-signs.js';
export { readRecord, ValueReader, type ValueSource } from './reader.js';
export { isSpreadsheetError } from './spreadsheet-text.js';
export { stateOfData } from './switches.js';
export { foldHeading, type Target, Targets } from './targets.js';
export { choiceText, unambiguous } from './to-data.js';
export { TypedValue } from './typed-value.js';

/** Checks data against a form, and turns it into the entries that `evaluate` takes. */
export function fill(form: Form, data: DataPairs, report: Report): Entry[] {
  const entries: Entry[] = [];
  let events = 0;
  let isSubmission = false;
  for (const [name, value] of data) {
    const slot = slotFor(form, name);
    const setting = toSetting(value, name);
    if (slot.option === SUBMITTED) {
      isSubmission = true;
      continue;
    }
    if (slot.instance !== undefined) {
      const xml = { name: slot.instance, text: setting.literal };
      if (xml.text.trim() === '' && !setting.elements) continue;
      entries.push({ page: '', tag: '', option: '', indexes: [], value: setting, xml });
      continue;
    }
    const made = entriesFor(form, slot, name, setting);
    const [first] = made;
    if (first && slot.alsoOn.length > 0) {
      const others = `${slot.alsoOn.slice(0, 5).join(', ')}${slot.alsoOn.length > 5 ? ', …' : ''}`;
      report.warning('ambiguous-name', `${quote(name)} fills the one on ${first.page}, but is also on ${others}`, {
        hint: `write ${first.page}.${name}`,
      });
    }
    for (const entry of made) {
      const kind = eventKindOf(entry.option);
      entries.push(kind ? { ...entry, option: `${EVENT_NAMES[kind]}${++events}` } : entry);
    }
  }
  return isSubmission ? [...entriesForOmitted(form, entries, report), ...entries] : entries;
}

function entriesFor(form: Form, { item, option, indexes, radios }: Slot, name: string, value: Setting): Entry[] {
  const entry = (target: Item, text: string): Entry => {
    const plain = { page: target.page, tag: target.tag, option, indexes, value: scalar(text) };
    const occurrence = occurrenceOf(form, target);
    return occurrence ? { ...plain, occurrence } : plain;
  };
  if (eventKindOf(option) && textOf(value) === '') return [];
  if (item && option === 'acclabel') return [{ ...entry(item, ''), value: { ...value, isCorrection: true } }];
  if (isEnclosure(value) || (item && takesFile(item, option))) return enclosureEntries(item, name, value);
  if (item?.type !== 'table' && holdsRecord(value)) {
    throw fatal('bad-value', `the value for ${quote(name)} holds an object, which only a table's rows can be`);
  }
  if (item?.options.has('xforms:control') && isSwitch(item) && option === 'value' && !value.elements) {
    return [entry(item, switchState(value.literal) ? value.literal : (stateOfData(value.literal) ?? value.literal))];
  }
  // Rows and choices depend on earlier entries, so XForms values are checked later, as they are entered.
  if (item && (item.type === 'table' || item.options.has('xforms:control'))) return [{ ...entry(item, ''), value }];
  if (item && (option !== 'value' || indexes.length > 0)) return [{ ...entry(item, ''), value }];
  if (value.elements) throw fatal('bad-value', `${quote(name)} takes one value, not a list`);

  const text = value.literal;
  const isBlank = text.trim() === '';
  // A radio may have the same name as its group. A value of on or off then means the radio.
  const meansGroup =
    radios && (!item || !isSimpleInputType(item.type) || (radios.includes(item) && switchState(text) === undefined));
  if (meansGroup && radios[0]) {
    if (isBlank) return radios.filter(isOn).map((radio) => entry(radio, 'off'));
    const numbered = text.includes('#') ? radios.find((radio) => uniqueTag(form, radio) === text) : undefined;
    return [entry(numbered ?? choose(radios, text, groupOf(radios[0])), 'on')];
  }
  return item ? [entry(item, storedValueFor(form, item, text))] : [];
}

/** What the item's `value` holds when data gives it this text. */
function storedValueFor(form: Form, item: Item, text: string): string {
  switch (traitsOf(item.type).input) {
    case 'switch': {
      const state = stateOfData(text);
      if (state) return state;
      throw fatal('bad-value', `${referenceTo(item)} is a ${item.type}, and cannot be ${quote(text)}`, {
        hint: 'use on or off, true or false, yes or no, Y or N, 1 or 0, x or a tick',
      });
    }
    case 'cell': {
      if (text.trim() === '') return '';
      const cell = choose(cellsForData(form, item), text, referenceTo(item));
      return cell.page === item.page ? cell.tag : referenceTo(cell);
    }
    case 'text':
    case 'number':
    case 'group':
    case 'rows':
    case undefined:
      return text;
  }
}

function holdsRecord({ elements = [] }: Setting): boolean {
  return elements.some((element) => element.name !== '' || holdsRecord(element));
}
