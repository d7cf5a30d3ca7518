import { Report } from '../../base/messages.js';
import type { Page } from '../../form/model.js';
import { Images } from '../images.js';
import type { FontCatalog } from '../text/catalog.js';
import { PageMemory } from './index.js';
import { sameElements } from './likeness.js';
import { PictureMemory } from './pictures.js';

/**
 * What one `Layout` leaves to the next, which must have the same options. Any form may follow any other, but only
 * instances of one form gain by it. Once a file is ended, its layout and its documents must not be used.
 */
export class LayoutMemory {
  readonly #pictures = new PictureMemory();
  readonly #pages = new Map<string, PageMemory>();
  readonly #inUse = new Set<PageMemory>();
  #fonts: { readonly catalog: FontCatalog; readonly report: Report } | undefined;
  #language = '';
  #tags: readonly string[] = [];

  /** Begins another file, and gives the images for it. Its language decides the faces and the words of all text. */
  nextFile(language: string): Images {
    if (language !== this.#language) {
      this.#language = language;
      this.#fonts = undefined;
      this.#pages.clear();
    }
    this.endFile();
    this.#pictures.nextFile();
    return new Images((data, use) => this.#pictures.decode(data, use));
  }

  /** The sooner a file is let go of, the less it costs to collect. */
  endFile(): void {
    for (const page of this.#inUse) page.endFile();
    this.#inUse.clear();
  }

  /** What `open` gave the first time. Each file is told what it reported. */
  fonts(open: (report: Report) => FontCatalog, report: Report): FontCatalog {
    const own = this.#fonts?.report ?? new Report();
    try {
      this.#fonts ??= { catalog: open(own), report: own };
      return this.#fonts.catalog;
    } finally {
      for (const message of own.messages) report.include({ ...message });
    }
  }

  /** The tags of the pages that are printed: the same list as the last time, if they are the same. */
  printedTags(tags: readonly string[]): readonly string[] {
    if (!sameElements(tags, this.#tags)) this.#tags = tags;
    return this.#tags;
  }

  of({ tag }: Page): PageMemory {
    const memory = this.#pages.get(tag) ?? new PageMemory();
    this.#pages.set(tag, memory);
    this.#inUse.add(memory);
    return memory;
  }
}
