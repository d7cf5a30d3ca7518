/** Buttons, cells and actions: what they do, and how data asks for it. */
import { fatal, quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { traitsOf } from './item-types.js';
import type { Form, Item } from './model.js';
import { keyword } from './options.js';
import { findAtAnyDepth, referenceTo } from './references.js';

/**
 * Events travel with the data, as values for options of these names. So they keep their order, reach threads, and are
 * attached to a PDF. A number follows the name, since a record may hold many.
 */
export const EVENT_NAMES = {
  /** Of the form's settings. Its value names a button, a cell or an action. */
  press: 'formpress:press',
  /** As `press`, but the item stays activated, and becomes the `triggeritem`. */
  submit: 'formpress:submit',
  /** Of an enclose button. Its elements are the `filename`, the `mimetype` and the `mimedata`. */
  enclose: 'formpress:enclose',
} as const;

export type EventKind = keyof typeof EVENT_NAMES;

export function eventKindOf(option: string): EventKind | undefined {
  if (!option.startsWith('formpress:')) return undefined;
  return /^formpress:(press|submit|enclose)\d*$/.exec(option)?.[1] as EventKind | undefined;
}

/** The item's `type`, such as `submit`. A cell without one is a choice. */
export function taskOf(item: Item): string {
  return keyword(item, 'type') || (item.type === 'cell' ? 'select' : 'link');
}

/** The button, cell or action that `ITEM` or `PAGE.ITEM` names. A bare tag must name only one. */
export function findPressable(form: Form, reference: string): Item {
  const dot = reference.indexOf('.');
  const pages = dot < 0 ? [...form.positions.keys()] : [reference.slice(0, dot)];
  const named = pages.flatMap((page) => findAtAnyDepth(form, page, reference.slice(dot + 1)) ?? []);
  const found = named.filter(({ type }) => traitsOf(type).hasTask);
  if (found[0] && found.length === 1) return found[0];
  if (found[0]) {
    throw fatal('unknown-name', `${quote(reference)} is on ${found.length} pages`, {
      hint: `name the page too, as in ${referenceTo(found[0])}`,
    });
  }
  const all = form.pages.flatMap(({ items }) => items.filter(({ type }) => traitsOf(type).hasTask));
  const hint = didYouMean(reference, dot < 0 ? all.map(({ tag }) => tag) : all.map(referenceTo));
  throw fatal('unknown-name', `the form has no button, cell or action named ${quote(reference)}`, {
    hint: hint ?? "formpress inspect lists the form's items",
  });
}

export const isSubmitter = (item: Item): boolean => traitsOf(item.type).hasTask && /^(submit|done)$/.test(taskOf(item));

/** Matches the `transmitformat` in which only values are sent, as by an HTML form. */
export const URL_ENCODED = /^\s*application\/x-www-form-urlencoded\b/i;

/** Whether a URL-encoded submission has a place for the item's value. */
export function isUrlEncodedItem(item: Item): boolean {
  const transmit = keyword(item, 'transmit');
  return transmit === 'all' || (transmit !== 'none' && /^(check|field|list|popup|radio|custom)$/.test(item.type));
}
