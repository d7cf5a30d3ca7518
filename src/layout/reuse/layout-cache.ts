import { isCaching } from '../../base/cache.js';
import { Report } from '../../base/messages.js';
import type { Image, Picture } from '../../document.js';
import type { Page } from '../../form/model.js';
import { sameBox } from '../boxes.js';
import { Images } from '../images.js';
import type { RecognisedPicture } from '../recognised.js';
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
  #recognised = new WeakMap<Picture, { readonly box: Image['box']; readonly result: Promise<RecognisedPicture> }>();
  #language = '';
  #tags: readonly string[] = [];

  /** Starts a file and returns its image loader. A change of language empties the cache, since fonts depend on it. */
  nextFile(language: string): Images {
    if (language !== this.#language) {
      this.#language = language;
      this.#fonts = undefined;
      this.#recognised = new WeakMap();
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

  /** Calls `recognise` once for a page's picture. */
  recognised({ picture, box }: Image, recognise: () => Promise<RecognisedPicture>): Promise<RecognisedPicture> {
    const known = this.#recognised.get(picture);
    const entry = known && sameBox(known.box, box) ? known : { box, result: recognise() };
    this.#recognised.set(picture, entry);
    return entry.result;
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
