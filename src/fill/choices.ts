import { fatal, quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { labelOf, textsOfCell } from '../form/choice-text.js';
import { cellsOf, groupOf } from '../form/groups.js';
import type { Form, Item } from '../form/model.js';
import { keyword, optionText } from '../form/options.js';
import { findPage, referenceTo } from '../form/references.js';

/** A cell of a list, popup or combobox, or a radio of a group. */
export interface Choice {
  tag: string;
  /** Empty for a radio, unless it was generated from an XForms control. */
  value: string;
  label: string;
}

export function choiceOf(item: Item): Choice {
  const { tag, type } = item;
  if (type === 'radio') return { tag, value: optionText(item, 'xforms:value'), label: labelOf(item) };
  const [value, label] = textsOfCell(item, 'data');
  return { tag, value, label };
}

/** False for a cell that starts an action, such as saving. */
export const isSelectable = (cell: Item): boolean => ['', 'select'].includes(keyword(cell, 'type'));

export function selectableCells(form: Form, item: Item): Item[] {
  return cellsOf(form, item).filter(isSelectable);
}

/** The cells that data may select. If the item's group has none, these are the page's cells that are in no group. */
export function cellsForData(form: Form, item: Item): Item[] {
  if (cellsOf(form, item).length > 0) return selectableCells(form, item);
  const items = findPage(form, item.page)?.items ?? [];
  return items.filter((each) => each.type === 'cell' && groupOf(each) === '' && isSelectable(each));
}

const foldChoice = (text: string): string => text.replace(/\s+/g, ' ').trim().toLowerCase();
const CHOICES_SHOWN = 12;

/** Finds the member whose tag, reference, value or label is `text`. An exact match wins over one that ignores case. */
export function choose(members: readonly Item[], text: string, name: string): Item {
  const choices = members.map((member) => ({ ...choiceOf(member), reference: referenceTo(member), member }));
  const folded = foldChoice(text);
  for (const matches of [(word: string) => word === text, (word: string) => foldChoice(word) === folded]) {
    for (const key of ['tag', 'reference', 'value', 'label'] as const) {
      const found = choices.find((choice) => matches(choice[key]));
      if (found) return found.member;
    }
  }
  const words = choices.map(({ tag, value, label }) => value || label || tag);
  const list = words.slice(0, CHOICES_SHOWN).map((word) => quote(word, 30));
  const near = didYouMean(text, choices.flatMap(({ tag, value, label }) => [value, label, tag]).filter(Boolean));
  const all =
    words.length === 0 ? 'it has none' : `choose from ${list.join(', ')}${words.length > list.length ? ', …' : ''}`;
  throw fatal('bad-value', `${quote(text)} is not a choice of ${name}`, { hint: near ? `${near} Or ${all}` : all });
}
