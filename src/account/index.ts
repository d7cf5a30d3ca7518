/**
 * The account compares the evaluated form with the Document, and gives each value a status. It looks only at what is
 * drawn, so it also finds a loss that layout did not report.
 *
 * values.ts selects the items that hold a value. trace.ts finds each on its sheets, and legibility.ts checks that it
 * can be read there. For those that cannot, statuses.ts decides whether they are hidden on purpose, shown elsewhere, or
 * lost. wording.ts checks the text of labels and buttons in the same way. content.ts finds content that was not
 * understood, and verdict.ts decides whether a print is complete or needs review.
 */

import { isCaching } from '../base/cache.js';
import { memoize } from '../base/memoize.js';
import type { Document, Sheet } from '../document.js';
import { itemFilter } from '../form/item-filter.js';
import { isContainerType } from '../form/item-types.js';
import type { Entry, Form, Item, SettledForm } from '../form/model.js';
import { isChoice, isWriteOnly } from '../form/options.js';
import { findItem } from '../form/references.js';
import { sameElements } from '../layout/index.js';
import {
  itemsWithUnknownContent,
  missingWording,
  unknownContentAround,
  unknownContentOf,
  unplacedOn,
} from './content.js';
import type { Finding } from './findings.js';
import type { GroupOnSheet } from './legibility.js';
import { Opacities } from './opacities.js';
import { isCrossedByRule, loadRulesOf } from './picture-rules.js';
import { SheetIndex } from './sheet-index.js';
import {
  type AccountOptions,
  type CopySearch,
  decideStatuses,
  type Outcome,
  type UnreadableValue,
  type ValueStatus,
} from './statuses.js';
import { readingFaultOf, textToDraw } from './trace.js';
import { expectedTextOf, hasValue, itemsWithValues, showsValues } from './values.js';
import { unreadableWordingOn } from './wording.js';

export { type Advice, adviceFor } from './advice.js';
export { type BlankFiles, type BlankOptions, Blanks } from './blanks.js';
export { gradedForPrint } from './severity.js';
export type { AccountOptions, ValueStatus } from './statuses.js';
export { byPriority, type Judgement, judge, storedJudgement, type Verdict } from './verdict.js';

export interface Account extends Pick<Outcome, 'toContinue'> {
  /** Every value of the form, page by page. */
  values(): { item: Item; status: ValueStatus }[];
  readonly findings: readonly Finding[];
}

/** A page's values, and those of them that cannot be read where they lie. */
interface TracedPage {
  readonly items: readonly Item[];
  readonly sheets: readonly Sheet[];
  readonly indexes: readonly SheetIndex[];
  /** The text of its lists and popups, which can change while those items do not. */
  readonly choices: readonly string[];
  readonly unreadable: readonly UnreadableValue[];
}

/** A cache of sheet indexes by page tag. It is safe to share between forms, and saves time for instances of one. */
export type AccountCache = Map<string, readonly SheetIndex[]>;

const STRUCK = { kind: 'struck' } as const;

/** Accounts for one form, as often as it is filled. */
export class AccountBuilder {
  readonly #opacities = new Opacities();
  /** By the tag of the page, for the last document. */
  readonly #last = new Map<string, TracedPage>();
  readonly #indexes: AccountCache;
  /** Cached by item, since a record may fill any option. */
  readonly #unknownIn = memoize((item: Item, form: SettledForm) => unknownContentOf(form, item));
  /** It follows from the form's text and its list of pages. */
  readonly #unknownAround = memoize((_: Form['positions'], form: SettledForm) => unknownContentAround(form));

  constructor(cache: AccountCache = new Map()) {
    this.#indexes = cache;
  }

  async account(form: SettledForm, document: Document, options: AccountOptions = {}): Promise<Account> {
    await loadRulesOf(document);
    if (!isCaching()) for (const cache of [this.#last, this.#indexes]) cache.clear();
    const account = this.#follow(form, document, options);
    if (!this.#opacities.hasGuessed) return account;
    await this.#opacities.load();
    this.#last.clear();
    return this.account(form, document, options);
  }

  #follow(form: SettledForm, document: Document, options: AccountOptions): Account {
    const filled = filledWording(form, options.entries ?? []);
    const findings = [...this.#unknownIn(form.global, form), ...this.#unknownAround(form.positions, form)];
    const pages: TracedPage[] = [];
    for (const page of form.pages) {
      const sheets = document.sheets.filter((sheet) => sheet.page === page.tag);
      const own = itemsWithValues(page);
      const values = filled.length === 0 ? own : own.concat(filled.filter((each) => each.page === page.tag));
      const traced = this.#trace(form, page.tag, values, sheets);
      pages.push(traced);
      if (sheets.length === 0) continue;
      for (const item of [page.global, ...itemsWithUnknownContent(page)]) findings.push(...this.#unknownIn(item, form));
      findings.push(...unplacedOn(page), ...missingWording(page, sheets));
      findings.push(...unreadableWordingOn(page, form, traced.indexes, filled, this.#opacities));
    }
    const unreadable = pages.flatMap((page) => page.unreadable);
    const search: CopySearch = {
      candidates: () => ({
        values: pages.flatMap(({ items, sheets }) => (sheets.length > 0 ? items : [])),
        labels: form.pages.filter((_, at) => pages[at]?.sheets.length).map((page) => plainLabels(page)),
      }),
      trace: (item) => this.#traceItem(form, item, this.#last.get(item.page)?.indexes ?? []),
    };
    const outcome = decideStatuses(unreadable, search, form, document, options);
    return {
      values() {
        return pages
          .flatMap(({ items }) => items)
          .map((item) => ({
            item,
            status: outcome.statuses.get(item) ?? (isWriteOnly(item) ? 'masked' : 'readable'),
          }));
      },
      findings: findings.concat(outcome.findings),
      toContinue: outcome.toContinue,
    };
  }

  #trace(form: SettledForm, tag: string, items: readonly Item[], sheets: readonly Sheet[]): TracedPage {
    const last = this.#last.get(tag);
    const choices = items.filter(isChoice).map((item) => expectedTextOf(form, item));
    const isSame = last && sameElements(items, last.items) && sameElements(sheets, last.sheets);
    if (isSame && sameElements(choices, last.choices)) return last;
    const indexes = sheets.map((sheet, at) => this.#indexes.get(tag)?.[at]?.for(sheet) ?? new SheetIndex(sheet));
    const unreadable: UnreadableValue[] = [];
    for (const item of items) {
      const value = this.#traceItem(form, item, indexes);
      if (value) unreadable.push(value);
    }
    const traced = { items, sheets, indexes, choices, unreadable };
    this.#last.set(tag, traced);
    if (indexes.length > 0) this.#indexes.set(tag, indexes);
    return traced;
  }

  #traceItem(form: SettledForm, item: Item, indexes: readonly SheetIndex[]): UnreadableValue | undefined {
    const pieces: GroupOnSheet[] = [];
    for (const index of indexes) {
      const piece = index.find(item);
      if (piece) pieces.push(piece);
    }
    const fault =
      readingFaultOf(form, item, pieces, this.#opacities) ?? (pieces.some(isCrossedByRule) ? STRUCK : undefined);
    return fault && { item, fault, isPagePrinted: indexes.length > 0, shown: textToDraw(form, item, pieces) };
  }
}

/** Labels without a compute. They may still show a copy, since a `set` or a binding can write a value into one. */
const plainLabels = itemFilter((item) => item.type === 'label' && !showsValues(item) && hasValue(item));

/** Labels and buttons that data was filled into. Their text counts as a value, not as wording. */
function filledWording(form: SettledForm, entries: readonly Entry[]): Item[] {
  const items = new Set<Item>();
  for (const { page, tag, option } of entries) {
    const item = option === 'value' ? findItem(form, page, tag) : undefined;
    if (item && !showsValues(item) && item.type !== 'cell' && !isContainerType(item.type) && hasValue(item))
      items.add(item);
  }
  return [...items];
}
