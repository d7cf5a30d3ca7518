import type { Sheet } from '../../document.js';
import type { PageNumbers } from '../../form/page-numbers.js';

/** Placeholder numbers, wide enough for measuring the space that a header or footer needs. */
export const WIDE_NUMBERS: PageNumbers = { page: 888, pages: 888, sheet: 888, sheets: 888 };

/** Adds page numbers to a document's sheets once the total is known. */
export class Numbering {
  readonly #waiting = new Map<Sheet, (numbers: PageNumbers) => Sheet>();

  /** Returns `draft` as a placeholder, and registers `finish` to make the numbered sheet later. */
  defer(draft: Sheet, finish: (numbers: PageNumbers) => Sheet): Sheet {
    this.#waiting.set(draft, finish);
    return draft;
  }

  /** Replaces each placeholder in `sheets` with its numbered sheet. */
  finish(sheets: Sheet[]): void {
    if (this.#waiting.size === 0) return;
    const pages = sheets.filter(({ part }) => part === 0).length;
    let page = 0;
    for (const [at, sheet] of sheets.entries()) {
      if (sheet.part === 0) page++;
      sheets[at] = this.#waiting.get(sheet)?.({ page, pages, sheet: at + 1, sheets: sheets.length }) ?? sheet;
    }
  }
}
