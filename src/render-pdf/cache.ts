import { memoize } from '../base/memoize.js';
import type { Face, Picture, Sheet } from '../document.js';
import { attachmentStream } from './embedded-files.js';
import { PdfFace } from './fonts.js';
import { PdfImage } from './images.js';
import type { SheetMemory } from './sheet.js';

/**
 * All that a back end keeps from one file to the next. Nothing in it depends on the files that were written before, so
 * an empty cache gives the same bytes.
 */
export class PdfCache {
  /** Every form uses the same few faces, so their subsets serve all caches. */
  static readonly #face = memoize((face: Face) => new PdfFace(face));

  readonly face = PdfCache.#face;
  readonly image = memoize((picture: Picture) => new PdfImage(picture));
  readonly attachment = memoize(attachmentStream);
  readonly #sheets = new Map<string, SheetMemory>();

  sheet({ page, part }: Sheet): SheetMemory {
    const key = `${part} ${page}`;
    let memory = this.#sheets.get(key);
    if (!memory) {
      memory = { groups: new Map() };
      this.#sheets.set(key, memory);
    }
    return memory;
  }
}
