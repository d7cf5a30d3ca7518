import type { Picture } from '../../document.js';
import { mimedataOf } from '../../form/mimedata.js';
import type { Item } from '../../form/model.js';
import { reasonOf } from '../../platform/host.js';
import { decodePicture } from '../pictures/index.js';

interface Decoded {
  readonly use: string;
  readonly encoding: string | undefined;
  readonly picture: Promise<Picture | string>;
}

/** Caches the decoded pictures of the current and the previous file, by their encoded text. */
export class PictureCache {
  #current = new Map<string, Decoded>();
  #previous = new Map<string, Decoded>();

  nextFile(): void {
    [this.#previous, this.#current] = [this.#current, new Map()];
  }

  /**
   * Resolves to the picture, or to the reason why it cannot be decoded. Different uses get different objects, as they
   * do without the cache, because back ends embed each object once.
   */
  decode(data: Item, use: string): Promise<Picture | string> {
    const { literal = '', attributes } = data.options.get('mimedata') ?? {};
    const cached = this.#previous.get(literal);
    this.#previous.delete(literal);
    const isValid = cached?.use === use && cached.encoding === attributes?.encoding;
    const decoded = isValid
      ? cached
      : { use, encoding: attributes?.encoding, picture: decodeData(data).catch(reasonOf) };
    this.#current.set(literal, decoded);
    return decoded.picture;
  }
}

const decodeData = async (data: Item): Promise<Picture> => decodePicture(mimedataOf(data));
