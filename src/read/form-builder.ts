import { fatal, quote, type Report, type Span } from '../base/messages.js';
import { didYouMean, meantBy } from '../base/suggest.js';
import { STANDARD_TYPES, traitsOf, typeFieldsFor, typeNameOf } from '../form/item-types.js';
import { GLOBAL, type Item, isCustomName, type Option, type Page } from '../form/model.js';
import { MovedOptions } from '../form/moved-options.js';
import { textOf } from '../form/options.js';
import { referenceTo } from '../form/references.js';

export function createItem(
  page: string,
  tag: string,
  typeName: string,
  list: readonly Option[] | MovedOptions,
  { source, start, end }: Span,
  report: Report,
): Item {
  const options = list instanceof MovedOptions ? list : optionsOf(page, tag, list, report);
  const { type, writtenType } = typeFieldsFor(typeName);
  const item = { page, tag, type, options, source, start, end };
  return writtenType === undefined ? item : { ...item, writtenType };
}

/** The last definition of an option wins. A warning is given only if it changes a standard option. */
function optionsOf(page: string, tag: string, list: readonly Option[], report: Report): Item['options'] {
  const options = new Map<string, Option>();
  for (const option of list) {
    const earlier = options.get(option.name);
    if (earlier && !isCustomName(option.name) && textOf(earlier) !== textOf(option)) {
      report.warning('duplicate-option', `${page}.${tag} sets ${option.name} twice; the last one counts`, {
        at: option,
      });
    }
    options.set(option.name, option);
  }
  return options;
}

/** Items that share a tag are all kept, so that nothing is lost. References find the first. */
export function createPage(global: Item, items: readonly Item[], { source, start, end }: Span, report: Report): Page {
  const positions = new Map<string, number>();
  for (const [position, item] of items.entries()) {
    if (!positions.has(item.tag)) positions.set(item.tag, position);
    else {
      report.error('duplicate-tag', `${referenceTo(item)} is defined twice; references find the first`, { at: item });
    }
    if (item.tag === GLOBAL) reportReserved(item, report);
    checkType(item, report);
  }
  return { tag: global.page, global, items, positions, source, start, end };
}

export function reportReserved(item: Item, report: Report): void {
  const effect = item.tag === GLOBAL ? ", and references to it find the page's settings" : '';
  const message = `the tag of ${referenceTo(item)} is a reserved word${effect}`;
  report.error('reserved-word', message, { at: item, hint: 'give the item another tag' });
}

export function pagePositions(pages: readonly Page[], form: Span): Map<string, number> {
  if (pages.length === 0) throw fatal('no-pages', 'the form has no page', { at: form });
  const positions = new Map<string, number>();
  for (const [position, page] of pages.entries()) {
    if (positions.has(page.tag) || page.tag === GLOBAL) {
      throw fatal('duplicate-tag', `the page tag ${quote(page.tag)} is already taken`, { at: page });
    }
    positions.set(page.tag, position);
  }
  return positions;
}

/** Common wrong guesses for each item type. */
const GUESSES = {
  field: 'input text textbox textfield textarea',
  check: 'checkbox',
  radio: 'radiobutton',
  popup: 'dropdown select menu',
  list: 'listbox',
  label: 'image picture heading',
};

export function checkType(item: Item, report: Report): void {
  if (traitsOf(item.type).definedBy || item.type === 'custom') return;
  const type = typeNameOf(item);
  report.warning('unknown-item-type', `${referenceTo(item)} is not printed: its type ${quote(type)} is not supported`, {
    at: item,
    hint: meantBy(type, GUESSES) ?? didYouMean(type, STANDARD_TYPES),
  });
}
