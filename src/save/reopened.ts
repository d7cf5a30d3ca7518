import { quote, type Report } from '../base/messages.js';
import { isExternalType } from '../form/item-types.js';
import type { Item, SettledForm } from '../form/model.js';
import { isWriteOnly, shownValue } from '../form/options.js';
import { allItems, findItem, referenceTo } from '../form/references.js';

/** Warns of each value that changes when the saved form is opened again, for example because a `set` runs on load. */
export function reportChangesOnOpening(filled: SettledForm, reopened: SettledForm, report: Report): void {
  const shown = (item: Item | undefined) => (item ? shownValue(item) : '');
  const added = allItems(reopened).find(({ page, tag }) => !findItem(filled, page, tag));
  if (added) {
    report.warning('saved-value-differs', `the saved form adds ${referenceTo(added)} when it is opened`, {
      hint: "the form's own computes call duplicate each time that it is opened",
    });
  }
  for (const item of allItems(filled)) {
    if (!isExternalType(item.type)) continue;
    const [saved, opened] = [shown(item), shown(findItem(reopened, item.page, item.tag))];
    if (saved === opened) continue;
    const change = isWriteOnly(item) ? 'with another value' : `as ${quote(opened)}, not as ${quote(saved)}`;
    report.warning('saved-value-differs', `${referenceTo(item)} opens from the saved form ${change}`, {
      hint: "the form's own computes change it each time that it is opened",
    });
  }
}
