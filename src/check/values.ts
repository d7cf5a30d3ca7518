import { memoize } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { formatOf, isMandatory } from '../evaluate/index.js';
import { cellsOf, groupOf, hasCells, selectedCell } from '../form/groups.js';
import { traitsOf } from '../form/item-types.js';
import type { Item, SettledForm } from '../form/model.js';
import { keyword, optionText, textOf } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { type Fault, severityIn } from './summary.js';

const LATE_TYPE = /^"(string|integer|float|dollar|date|day_of_week|day_of_month|month|year|time)" is no flag/;

/** Faults in formats and choices, and mandatory items that are empty. Values that fail a format come from `evaluate`. */
export function* valueFaults(form: SettledForm): Generator<Fault> {
  const firstOfGroup = new Map<string, Item>();
  for (const item of form.pages.flatMap(({ items }) => items)) {
    const subject = referenceTo(item);
    const option = item.options.get('format');
    const format = formatOf(option);
    for (const fault of format?.faults ?? []) {
      yield {
        severity: 'error',
        code: 'bad-format',
        message: `${subject}.format: ${fault}`,
        at: option ?? item,
        subject,
        kind: fault,
        hint: LATE_TYPE.test(fault) ? 'the data type must be the first element' : undefined,
      };
    }
    if (isEmptyMandatory(form, item)) {
      const message = `${subject} is mandatory, but ${item.type === 'button' ? 'not signed' : 'empty'}`;
      yield { severity: 'warning', code: 'mandatory-empty', message, at: item, subject };
    }
    if (!hasCells(item)) continue;

    const cells = cellsOf(form, item);
    if (groupOf(item) !== '' && cells.length === 0) {
      const message = `${subject}: no cell is in its group ${quote(optionText(item, 'group'))}`;
      const hint = () => groupHint(form, item);
      const at = item.options.get('group') ?? item;
      yield { severity: severityIn(form), code: 'empty-group', message, at, subject, hint };
    }
    const first = firstOfGroup.get(groupOf(item)) ?? item;
    firstOfGroup.set(groupOf(item), first);
    if (cells.length > 0 && formattingOf(first) !== formattingOf(item)) {
      const message = `${subject} shares its cells with ${referenceTo(first)}, but formats them in another way`;
      const hint = 'give both the same format, or each its own group';
      yield { severity: severityIn(form), code: 'bad-format', message, at: option ?? item, subject, hint };
    }
    // A list prints all its cells, so `evaluate` has reported those.
    for (const cell of format && item.type !== 'list' ? cells : []) {
      const problem =
        cell === selectedCell(form, item) ? undefined : format?.present(optionText(cell, 'value')).problem;
      if (!problem) continue;
      const message = `${referenceTo(cell)}, a choice of ${subject}, ${problem}`;
      yield { severity: 'warning', code: 'format-failed', message, at: cell, subject: referenceTo(cell) };
    }
  }
}

const cellGroupsOf = memoize(
  ({ pages }: SettledForm) =>
    new Set(pages.flatMap(({ items }) => items.filter(({ type }) => type === 'cell').map(groupOf))),
);

function groupHint(form: SettledForm, item: Item): string | undefined {
  const written = optionText(item, 'group').trim();
  const groups = [...cellGroupsOf(form)];
  const elsewhere = groups.find((group) => group.endsWith(`.${written}`));
  const own = groups.map((group) => (group.startsWith(`${item.page}.`) ? group.slice(item.page.length + 1) : group));
  return elsewhere ? `did you mean ${elsewhere}?` : didYouMean(written, own);
}

/** The parts of a format that change how a cell is shown. Items that share cells may differ in `mandatory`. */
function formattingOf({ options }: Item): string {
  const option = options.get('format');
  const parts = option?.elements ?? (option ? [option] : []);
  const words = parts
    .filter(({ name }) => /^(|ae|datatype|presentation)$/.test(name))
    .map((part) => textOf(part).trim());
  return words
    .filter((word) => !/^(|string|void|mandatory|optional)$/i.test(word))
    .sort()
    .join();
}

export function isEmptyMandatory(form: SettledForm, item: Item): boolean {
  const isRequired = isMandatory(item) || keyword(item, 'xforms:required') === 'on';
  // Nobody can fill in an item that is switched off.
  return isRequired && keyword(item, 'active') !== 'off' && isUnfilled(form, item);
}

function isUnfilled(form: SettledForm, item: Item): boolean {
  if (item.type === 'button') return keyword(item, 'type') === 'signature' && keyword(item, 'signer') === '';
  if (item.options.has('xforms:control')) return keyword(item, 'value') === '';
  switch (traitsOf(item.type).input) {
    case 'text':
    case 'number':
    case 'group':
      return keyword(item, 'value') === '';
    case 'cell':
      return keyword(selectedCell(form, item) ?? item, 'value') === '';
    case 'switch':
    case 'rows':
    case undefined:
      return false;
  }
}
