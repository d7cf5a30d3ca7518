/** Decides the status of each value that cannot be read on its own sheet, and whether it needs a warning. */
import type { Document } from '../document.js';
import type { Entry, Form, Item, SettledForm } from '../form/model.js';
import { isPrintVisible, isUnselected, isWriteOnly } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { isInToolbar } from '../layout/index.js';
import type { IsTemplateValue } from './blanks.js';
import { type Candidates, Copies } from './copies.js';
import { continuedIn } from './drawn-text.js';
import { type Cause, type Finding, lostValue, pageLeftOut, unreadableValue, valueOffPage } from './findings.js';
import type { ReadingFault } from './trace.js';
import {
  expectedTextOf,
  hasComputedValue,
  isEnterable,
  isInput,
  isOnScreen,
  lettersOf,
  showsValues,
  storedTextOf,
  withContainers,
} from './values.js';

/**
 * `hidden` means hidden on purpose, by the form or by the user's choice of pages. `masked` is for write-only values.
 */
export type ValueStatus = 'readable' | 'continued' | 'masked' | 'hidden' | 'lost';

export interface AccountOptions {
  /** The values that were filled in. These always count as entered, even in a hidden item. */
  readonly entries?: readonly Entry[];
  /** A value that the empty template holds too is no entry. `ref` is `PAGE.ITEM`, and `value` its `value` option. */
  readonly isTemplateValue?: IsTemplateValue | undefined;
  /** Whether the user chose the pages, and so knows that others are left out. */
  readonly pagesChosen?: boolean;
}

export interface UnreadableValue {
  readonly item: Item;
  readonly fault: ReadingFault;
  readonly isPagePrinted: boolean;
  /** The text that its item was to show. */
  readonly shown: string;
}

/** What is needed to find another item that prints the same value. */
export interface CopySearch {
  candidates(): Candidates;
  /** Undefined when the item's text can be read where it lies. */
  trace(item: Item): UnreadableValue | undefined;
}

export interface Outcome {
  readonly statuses: Map<Item, ValueStatus>;
  readonly findings: Finding[];
  /** Values that are lost unless a continuation sheet takes them. */
  readonly toContinue: { readonly ref: string; readonly text: string }[];
}

export function decideStatuses(
  unreadable: readonly UnreadableValue[],
  search: CopySearch,
  form: SettledForm,
  document: Document,
  { entries = [], isTemplateValue, pagesChosen }: AccountOptions,
): Outcome {
  const outcome: Outcome = { statuses: new Map(), findings: [], toContinue: [] };
  if (unreadable.length === 0) return outcome;
  const continued = continuedIn(document);
  const filled = new Set(entries.filter(({ option }) => option === 'value').map(({ page, tag }) => `${page}.${tag}`));
  const isFilled = (item: Item): boolean => withContainers(form, item).some((each) => filled.has(referenceTo(each)));
  const isContinued = ({ item, shown }: UnreadableValue) => holdsAll(continued.get(referenceTo(item)), item, shown);
  const isPrintedWhole = (item: Item): boolean => {
    const value = search.trace(item);
    return !value || (value.fault.kind === 'cut' && isContinued(value));
  };
  let found: Copies | undefined;
  const copies = (): Copies => (found ??= new Copies(form, search.candidates(), isPrintedWhole));
  const leftOut = new Map<string, Item[]>();

  const statusOf = (value: UnreadableValue): ValueStatus => {
    const { item, fault, isPagePrinted, shown } = value;
    const ref = referenceTo(item);
    const cause: Cause = !isPagePrinted ? { kind: 'page-left-out' } : causeOf(form, item, fault);
    const isDrawn = !/^(page-left-out|toolbar|not-printed|absent|not-drawn)$/.test(cause.kind);
    // A format or a blank choice may show a value as nothing.
    if (!isDrawn && lettersOf(expectedTextOf(form, item)) === '') return 'hidden';
    const isWrong = cause.kind === 'other-text';
    if (isDrawn && !isWrong && isWriteOnly(item)) return 'masked';
    // Layout has already warned of text that it cut.
    if (cause.kind === 'cut' && isContinued(value)) return 'continued';
    if (cause.kind === 'page-left-out' && pagesChosen) return 'hidden';
    if (!isWrong && isTemplateValue?.(ref, storedTextOf(item))) return 'hidden';

    if (isDrawn) {
      const cover = 'by' in cause && cause.kind === 'covered' ? cause.by : undefined;
      const isCopied = (): boolean =>
        (cover !== undefined && copies().hasCopy(item, (copy) => referenceTo(copy) === cover.ref)) ||
        (hasComputedValue(item) && !isFilled(item) && copies().hasCopy(item)) ||
        copies().isShownInParts(item);
      if (!isWrong && isCopied()) return 'readable';
      outcome.findings.push(unreadableValue(item, cause));
      if (isContinued(value)) return 'continued';
      outcome.toContinue.push({ ref, text: shown });
      return 'lost';
    }

    if (!isFilled(item) && !wasMeantToBeSeen(form, item, cause)) return 'hidden';
    if (copies().hasCopy(item) || copies().isShownInParts(item)) return 'readable';
    if (cause.kind === 'absent' && !isWriteOnly(item)) {
      outcome.findings.push(valueOffPage(item));
      if (isContinued(value)) return 'continued';
      outcome.toContinue.push({ ref, text: shown });
    } else if (cause.kind !== 'page-left-out') outcome.findings.push(lostValue(item, cause));
    else if (!leftOut.get(item.page)?.push(item)) leftOut.set(item.page, [item]);
    return 'lost';
  };

  for (const each of unreadable) outcome.statuses.set(each.item, statusOf(each));
  // Pages that hold no such value stay out: they are often an on-screen wizard's, and print badly.
  const printed = new Set(document.sheets.map(({ page }) => page));
  const wanted = form.pages.map(({ tag }) => tag).filter((tag) => printed.has(tag) || leftOut.has(tag));
  for (const [page, items] of leftOut) {
    const others = items.filter((item) => !isFilled(item));
    outcome.findings.push(pageLeftOut(page, items.filter(isFilled), others, wanted));
  }
  return outcome;
}

/** Whether the letters on the continuation sheet hold the text. A list's rows are continued one by one. */
function holdsAll(letters: string | undefined, { type }: Item, text: string): boolean {
  if (letters === undefined) return false;
  return (type === 'list' ? text.split(', ') : [text]).every((part) => letters.includes(lettersOf(part)));
}

/** Explains a value that is not drawn by the form's own settings, where they hide the item. */
function causeOf(form: Form, item: Item, fault: ReadingFault): Cause {
  if (fault.kind !== 'absent' && fault.kind !== 'not-drawn') return fault;
  if (!showsValues(item) && item.type !== 'label') return { kind: 'not-printed' };
  if (fault.kind !== 'absent') return fault;
  const chain = withContainers(form, item);
  if (chain.some(isInToolbar)) return { kind: 'toolbar' };
  return chain.every((each) => isPrintVisible(each) && !isUnselected(each)) ? fault : { kind: 'not-printed' };
}

/** Whether a value that came with the file may be somebody's entry, or a result that the form meant to print. */
function wasMeantToBeSeen(form: Form, item: Item, { kind }: Cause): boolean {
  if (kind === 'absent' || kind === 'not-drawn') return isInput(item);
  return isEnterable(form, item) && withContainers(form, item).every(isOnScreen);
}
