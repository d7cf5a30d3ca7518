/** The account's warnings. */

import type { Details } from '../base/messages.js';
import type { Item } from '../form/model.js';
import { referenceTo } from '../form/references.js';
import type { ReadingFault } from './trace.js';
import { hasNegativePosition } from './values.js';

/** A warning. */
export interface Finding extends Details {
  readonly code: string;
  readonly message: string;
}

/** Why a value is not on its own sheet. */
export type Cause = ReadingFault | { readonly kind: 'toolbar' | 'not-printed' | 'page-left-out' };

const NAMED = 3;
const DEFAULTS_HINT = ', or name the empty form with --blank if these are its defaults';

export function namesOf(items: readonly Item[], most = NAMED): string {
  return items.slice(0, most).map(referenceTo).join(', ') + (items.length > most ? ', …' : '');
}

export function unreadableValue(item: Item, cause: Cause): Finding {
  const other = 'by' in cause ? cause.by?.ref : undefined;
  const faults: Partial<Record<Cause['kind'], string>> = {
    covered: `is covered by ${other}`,
    overprinted: `is overprinted by ${other}`,
    struck: "has a rule of the page's picture through it",
    'off-sheet': 'runs off its sheet',
    'too-small': 'is too small to read',
    cut: 'is not drawn in full',
    'other-text': 'differs from the text that is drawn for it',
  };
  const fault = faults[cause.kind] ?? 'has the colour of its background';
  const message = `the value of ${referenceTo(item)} ${fault}; it is printed whole on a continuation sheet`;
  return { code: 'covered-value', message, at: item };
}

export function valueOffPage(item: Item): Finding {
  const message = `${referenceTo(item)} lies off its page; its value is printed on a continuation sheet`;
  return { code: hasNegativePosition(item) ? 'hidden-value' : 'covered-value', message, at: item };
}

export function lostValue(item: Item, { kind }: Cause): Finding {
  const faults: Partial<Record<Cause['kind'], string>> = {
    toolbar: 'is in a toolbar, so its value is not printed',
    'not-printed': 'is not printed, and its value is shown nowhere else',
    absent: 'lies off its page, so its value is not printed',
    'not-drawn':
      item.type === 'radio' ? 'is on, but is printed as off' : 'has no room for its value, which is not printed',
  };
  return { code: 'hidden-value', message: `${referenceTo(item)} ${faults[kind] ?? 'cannot be read'}`, at: item };
}

/** Every item is named, first those that data was filled into. `wanted` are the pages that would show every value. */
export function pageLeftOut(
  page: string,
  filled: readonly Item[],
  others: readonly Item[],
  wanted: readonly string[],
): Finding {
  const items = [...filled, ...others];
  const names = namesOf(items, items.length);
  return {
    code: 'page-left-out',
    message: `${page} is not printed, but holds values that are shown nowhere else: ${names}`,
    at: items[0],
    hint: `print it too with --pages ${wanted.join(',')}${others.length > 0 ? DEFAULTS_HINT : ''}`,
  };
}
