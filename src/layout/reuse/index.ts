/**
 * All that layout keeps of a page from one record or file to the next. Nothing here decides how a page looks: with or
 * without it, the result is that of ../page.ts. The largest part that still holds is used again:
 *
 * - the finished page and its sheets, if none of its groups changed (this file)
 * - its places and its arrangement, if the changed items keep their boxes and their wording (revision.ts)
 * - each item's plan and group, and an earlier arrangement (steps.ts)
 *
 * Only the last serves another saved instance of the form (layout-memory.ts). likeness.ts says what counts as a change.
 */

import type { Sheet } from '../../document.js';
import type { Form, Item, Page } from '../../form/model.js';
import { isDeepStrictEqual } from '../../platform/equality.js';
import type { LayoutContext } from '../items/content.js';
import { type PageStyle, pageStyle } from '../items/style.js';
import type { Note } from '../notes.js';
import { type DrawnPage, type FinishedPage, finishPage, layOutPage, type PageLayout } from '../page.js';
import { type ItemSwitches, NO_SWITCHES } from '../print-switches.js';
import { titleOfPage } from '../titles.js';
import { looksAlike, sameElements } from './likeness.js';
import { Reviser } from './revision.js';
import { ReusingSteps } from './steps.js';

export class PageMemory {
  readonly steps = new ReusingSteps();
  #style: { ofForm: Item; ofPage: Item; style: PageStyle; notes: readonly Note[] } | undefined;
  #last: { layout: PageLayout; reviser: Reviser; finished: FinishedPage } | undefined;
  #sheets: { inputs: readonly unknown[]; sheets: readonly Sheet[] } | undefined;

  #earlierStyle: PageStyle | undefined;
  #page: DrawnPage | undefined;

  /** Lets go of all that points into this file. */
  endFile(): void {
    this.steps.endFile();
    this.#last = undefined;
    this.#earlierStyle = this.#style?.style;
    this.#style = undefined;
  }

  /** `pageStyle`. Switches move nothing, so whoever only measures leaves them out, and shares the plans of the last print. */
  style(form: Form, page: Page, given?: ItemSwitches): { style: PageStyle; notes: readonly Note[] } {
    const kept = this.#style;
    const last = kept?.style ?? this.#earlierStyle;
    const switches = given ?? last?.switches ?? NO_SWITCHES;
    const holds = (before: Item, now: Item): boolean =>
      before === now || (kept?.notes.length === 0 && looksAlike(before, now));
    const isSame =
      kept &&
      holds(kept.ofForm, form.global) &&
      holds(kept.ofPage, page.global) &&
      sameElements(Object.values(switches), Object.values(kept.style.switches));
    const { style, notes } = isSame ? kept : pageStyle(form, page, switches);
    const shared = last && isDeepStrictEqual(style, last) ? last : style;
    this.#style = { ofForm: form.global, ofPage: page.global, style: shared, notes };
    return this.#style;
  }

  /** `layOutPage`, then `finishPage`. */
  finishedPage(page: Page, style: PageStyle, context: LayoutContext): FinishedPage {
    const last = this.#last;
    this.#last = undefined;
    const revised = last?.layout.style === style ? last.reviser.revise(page, context) : undefined;
    const layout = revised ?? layOutPage(page, style, context, this.steps);
    const reviser = revised && last ? last.reviser : new Reviser(page, layout, context, this.steps);
    const isSame = layout === last?.layout && titleOfPage(page) === last.finished.page.title;
    this.#last = { layout, reviser, finished: isSame ? last.finished : this.#finish(page, layout) };
    return this.#last.finished;
  }

  /** A page that comes out as it did before stays the same object, and so keeps its sheets. */
  #finish(page: Page, layout: PageLayout): FinishedPage {
    const finished = finishPage(page, layout);
    if (!this.#page || !samePage(this.#page, finished.page)) this.#page = finished.page;
    return { ...finished, page: this.#page };
  }

  /** The sheets that `make` gave the last time, if all its `inputs` are the same. */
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
