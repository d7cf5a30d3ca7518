/** Which items hold a value, and what the form itself says about showing it. */

import type { Span } from '../base/messages.js';
import { chosenCells, printedTextOfChoice } from '../form/choice-text.js';
import { itemFilter } from '../form/item-filter.js';
import { isSimpleInputType } from '../form/item-types.js';
import type { Form, Item } from '../form/model.js';
import { isChoice, isOn, isSwitch, isUnselected, keyword, optionText, shownValue } from '../form/options.js';
import { findItem } from '../form/references.js';
import { hasSameWords, richTextOf, textOfStretches } from '../read/index.js';

export const isInput = (item: Item): boolean => isSimpleInputType(item.type);
export const hasComputedValue = (item: Item): boolean => item.options.get('value')?.compute !== undefined;
/** The stored value, or the text of its saved rich text where that replaces it. */
export const storedTextOf = (item: Item): string =>
  (item.options.has('rtf') && item.formatted) || optionText(item, 'value');
export const hasValue = (item: Item): boolean => (isSwitch(item) ? isOn(item) : storedTextOf(item).trim() !== '');

/** An input, or a label that shows a result. Other labels are the form's wording. */
export function showsValues(item: Item): boolean {
  if (isInput(item)) return true;
  return (
    item.type === 'label' &&
    !item.options.has('image') &&
    (hasComputedValue(item) || item.options.has('xforms:control'))
  );
}

export const itemsWithValues = itemFilter((item) => showsValues(item) && hasValue(item));

/** The item and the containers around it. */
export function withContainers(form: Form, item: Item): Item[] {
  const container = item.parent === undefined ? undefined : findItem(form, item.page, item.parent);
  return container ? [item, ...withContainers(form, container)] : [item];
}

export function isOnScreen(item: Item): boolean {
  return keyword(item, 'visible') !== 'off' && keyword(item, 'display') !== 'off' && !isUnselected(item);
}

/** Whether a person could have entered the value. The last radio of a UFDL group is on by itself. */
export function isEnterable(form: Form, item: Item): boolean {
  if (!isInput(item) || hasComputedValue(item) || (item.type === 'radio' && form.conventions.radioSelectsLast))
    return false;
  return keyword(item, 'editstate') !== 'readonly' && keyword(item, 'readonly') !== 'on';
}

/**
 * The text that should be printed, derived from the form alone: formatted, masked, without markup, or that of the
 * chosen cells.
 */
export function expectedTextOf(form: Form, item: Item): string {
  if (isChoice(item)) {
    const cells = chosenCells(form, item);
    return cells ? printedTextOfChoice(item, cells) : storedTextOf(item);
  }
  const [plain, rich] = [shownValue(item), richTextOf(item)];
  // Rich text with the same words as the value may add list bullets and numbers.
  const isRich = rich && 'styled' in rich && (rich.kind === 'value' || hasSameWords(rich.styled, plain));
  return isRich ? textOfStretches(rich.styled.stretches).trimEnd() : plain;
}

/** Forms often hide an item by placing it at negative coordinates. */
export const hasNegativePosition = (item: Item): boolean => /(^|,)\s*-\d/.test(optionText(item, 'itemlocation'));

/** The text without white space and control characters, for comparing it regardless of wrapping. */
export const lettersOf = (text: string): string => text.replace(/[\s\p{Cc}\p{Cf}]+/gu, '');

export const sourceOf = ({ source, start, end }: Span): string => source.text.slice(start, end);
