import { shortList } from '../base/messages.js';
import { type Form, GLOBAL, type Item } from '../form/model.js';
import { listOf } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import { type Coverage, modeOf } from './filters.js';

/** Options that hold only the viewer's state, so a description need not say that they are unsigned. */
const NEVER_SIGNED: ReadonlySet<string> = new Set(['triggeritem', 'coordinates']);

/** What a signature covers, in words: the signed items or the unsigned ones, whichever are fewer. */
export function describeCoverage(form: Form, signature: Item, coverage: Coverage): string {
  const items = allItems(form).filter((item) => !coverage.isOwn(item));
  const signed = new Set(items.filter((item) => coverage.item(item)));
  const exceptions = (isSigned: boolean) =>
    items
      .filter((item) => signed.has(item) === isSigned)
      .flatMap((item) =>
        [...item.options.keys()]
          .filter((name) => !NEVER_SIGNED.has(name) && coverage.option(item, name, isSigned) !== isSigned)
          .map((name) => ({ name, reference: `${referenceTo(item)}.${name}` })),
      );

  const named = (isSigned: boolean) => items.filter((item) => item.tag !== GLOBAL && signed.has(item) === isSigned);
  const [inside, outside] = [named(true), named(false)];
  const count = `${inside.length} of ${inside.length + outside.length} items`;
  const parts = [];
  if (outside.length === 0) parts.push('all items');
  else if (inside.length === 0) parts.push('no whole item');
  else if (inside.length <= outside.length) parts.push(`${count}: ${byPage(inside)}`);
  else parts.push(`${count}: all but ${byPage(outside)}`);

  const types = new Set(listOf(signature.options.get('signoptions')));
  const omitted = exceptions(true).map(({ name, reference }) => (types.has(name) ? name : reference));
  const added = exceptions(false).map(({ reference }) => reference);
  if (omitted.length > 0) parts.push(`without the options ${shortList([...new Set(omitted)], 20)}`);
  if (added.length > 0) parts.push(`also ${shortList(added, 20)}`);
  if (modeOf(signature.options.get('signinstance'))) parts.push('only a part of the XForms data');
  if (!coverage.signsResults) parts.push('computes without their results');
  return parts.join('; ');
}

function byPage(items: readonly Item[]): string {
  const pages = [...new Set(items.map(({ page }) => page))];
  const tagsOn = (page: string) => items.filter((item) => item.page === page).map(({ tag }) => tag);
  const lists = pages.map((page) => `${page} (${shortList(tagsOn(page), 50)})`);
  return shortList(lists, 20);
}
