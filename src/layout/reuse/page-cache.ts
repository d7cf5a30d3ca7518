/**
 * Caches the layout of one page from one record or file to the next. The result is always that of ../page.ts. The
 * largest part that is still valid is reused:
 *
 * - the finished page and its sheets, if none of its groups changed (this file)
 * - the positions and the reading order, if the changed items have the same boxes and labels (patch.ts)
 * - each item's plan and group, and recent reading orders (steps.ts)
 *
 * Only the last level carries over to another saved instance of the form. equality.ts defines what counts as a change.
 */

import { isCaching } from '../../base/cache.js';
import type { Sheet } from '../../document.js';
import type { Form, Item, Page } from '../../form/model.js';
import { isDeepStrictEqual } from '../../platform/equality.js';
import { type PageStyle, pageStyle } from '../items/style.js';
import type { Note } from '../notes.js';
import {
  type DrawnPage,
  type FinishedPage,
  finishPage,
  layOutPage,
  PAGE_STEPS,
  type PageContext,
  type PageLayout,
  type PageSteps,
} from '../page.js';
import { type ItemSwitches, NO_SWITCHES } from '../print-switches.js';
import { titleOfPage } from '../titles.js';
import { sameElements, sameForLayout } from './equality.js';
import { PagePatcher } from './patch.js';
import { CachedSteps } from './steps.js';

export class PageCache {
  readonly #cachedSteps = new CachedSteps();
  readonly steps: PageSteps = isCaching() ? this.#cachedSteps : PAGE_STEPS;
  #style: { ofForm: Item; ofPage: Item; style: PageStyle; notes: readonly Note[] } | undefined;
  #last: { layout: PageLayout; patcher: PagePatcher; finished: FinishedPage } | undefined;
  #sheets: { inputs: readonly unknown[]; sheets: readonly Sheet[] } | undefined;

  #earlierStyle: PageStyle | undefined;
  #page: DrawnPage | undefined;

  /** Drops every reference to the current file, so that it can be garbage-collected. */
  endFile(): void {
    this.#cachedSteps.endFile();
    this.#last = undefined;
    this.#earlierStyle = this.#style?.style;
    this.#style = undefined;
  }

  /**
   * Cached `pageStyle`. Print switches do not affect positions, so a caller that only measures omits them. The last
   * ones are then used, which keeps the cached plans valid.
   */
  style(form: Form, page: Page, given?: ItemSwitches): { style: PageStyle; notes: readonly Note[] } {
    const cached = this.#style;
    const last = cached?.style ?? this.#earlierStyle;
    const switches = given ?? last?.switches ?? NO_SWITCHES;
    const isUnchanged = (before: Item, now: Item): boolean =>
      before === now || (cached?.notes.length === 0 && sameForLayout(before, now));
    const isSame =
      cached &&
      isUnchanged(cached.ofForm, form.global) &&
      isUnchanged(cached.ofPage, page.global) &&
      sameElements(Object.values(switches), Object.values(cached.style.switches));
    const { style, notes } = isSame ? cached : pageStyle(form, page, switches);
    const shared = last && isDeepStrictEqual(style, last) ? last : style;
    this.#style = { ofForm: form.global, ofPage: page.global, style: shared, notes };
    return this.#style;
  }

  /** Cached `layOutPage` and `finishPage`. */
  finishedPage(page: Page, style: PageStyle, context: PageContext): FinishedPage {
    const last = this.#last;
    this.#last = undefined;
    const patched = last?.layout.style === style ? last.patcher.patch(page, context) : undefined;
    const layout = patched ?? layOutPage(page, style, context, this.steps);
    const patcher = patched && last ? last.patcher : new PagePatcher(page, layout, context, this.steps);
    const isSame = layout === last?.layout && titleOfPage(page) === last.finished.page.title;
    this.#last = { layout, patcher, finished: isSame ? last.finished : this.#finish(page, layout) };
    return this.#last.finished;
  }

  /** An unchanged page stays the same object, so that its cached sheets stay valid. */
  #finish(page: Page, layout: PageLayout): FinishedPage {
    const finished = finishPage(page, layout);
    if (!this.#page || !samePage(this.#page, finished.page)) this.#page = finished.page;
    return { ...finished, page: this.#page };
  }

  /** Returns the last result of `make` if all `inputs` are identical to the last ones. */
  sheets(inputs: readonly unknown[], make: () => readonly Sheet[]): readonly Sheet[] {
    if (!this.#sheets || !sameElements(inputs, this.#sheets.inputs)) this.#sheets = { inputs, sheets: make() };
    return this.#sheets.sheets;
  }
}

function samePage({ groups, readingOrder, ...rest }: DrawnPage, other: DrawnPage): boolean {
  return (
    sameElements(groups, other.groups) &&
    sameElements(readingOrder, other.readingOrder) &&
    isDeepStrictEqual({ ...rest, groups: other.groups, readingOrder: other.readingOrder }, other)
  );
}
