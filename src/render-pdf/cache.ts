import { isCaching } from '../base/cache.js';
import { oncePer } from '../base/memoize.js';
import type { Face, Picture, Sheet } from '../document.js';
import { attachmentStream } from './embedded-files.js';
import { PdfFace } from './fonts.js';
import { PdfImage } from './images.js';
import type { SheetCache } from './sheet.js';

/**
 * What the PDF back end caches from one file to the next. An empty cache gives the same bytes. A file embeds each face,
 * image and attachment object once, so those use `oncePer`.
 */
export class PdfCache {
  /** Static because all forms use the same few faces, and can share their subsets. */
  static readonly #face = oncePer((face: Face) => new PdfFace(face));

  readonly face = PdfCache.#face;
  readonly image = oncePer((picture: Picture) => new PdfImage(picture));
  readonly attachment = oncePer(attachmentStream);
  readonly #sheets = new Map<string, SheetCache>();

  sheet({ page, part }: Sheet): SheetCache {
    const key = `${part} ${page}`;
    let cache = this.#sheets.get(key);
    if (!cache) {
      cache = { groups: new Map() };
      if (isCaching()) this.#sheets.set(key, cache);
    }
    return cache;
  }
}
