import { isCaching } from '../../base/cache.js';
import { Report } from '../../base/messages.js';
import type { Page } from '../../form/model.js';
import { Images } from '../images.js';
import type { FontCatalog } from '../text/catalog.js';
import { sameElements } from './equality.js';
import { PageCache } from './page-cache.js';
import { PictureCache } from './picture-cache.js';

/**
 * The caches of a `Layout`. They can be passed on to another with the same options. That is correct for any form, but
 * saves time only for instances of the same one. After `endFile`, the earlier layout and its documents must not be
 * used.
 */
export class LayoutCache {
  readonly #pictures = new PictureCache();
  readonly #pages = new Map<string, PageCache>();
  readonly #inUse = new Set<PageCache>();
  #fonts: { readonly catalog: FontCatalog; readonly report: Report } | undefined;
  #language = '';
  #tags: readonly string[] = [];

  /** Starts a file and returns its image loader. A change of language empties the cache, since fonts depend on it. */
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

  /** Drops every reference to the current file. Garbage collection is cheaper the earlier this is called. */
  endFile(): void {
    for (const page of this.#inUse) page.endFile();
    this.#inUse.clear();
  }

  /** Calls `open` once, and repeats its messages for each file. */
  fonts(open: (report: Report) => FontCatalog, report: Report): FontCatalog {
    const own = this.#fonts?.report ?? new Report();
    try {
      this.#fonts ??= { catalog: open(own), report: own };
      return this.#fonts.catalog;
    } finally {
      for (const message of own.messages) report.include({ ...message });
    }
  }

  /** Returns the previous array if it has the same tags, so that callers can compare by identity. */
  printedTags(tags: readonly string[]): readonly string[] {
    if (!sameElements(tags, this.#tags)) this.#tags = tags;
    return this.#tags;
  }

  page({ tag }: Page): PageCache {
    if (!isCaching()) return new PageCache();
    const cache = this.#pages.get(tag) ?? new PageCache();
    this.#pages.set(tag, cache);
    this.#inUse.add(cache);
    return cache;
  }
}
