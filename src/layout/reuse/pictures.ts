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

/** The pictures of this file and the one before, by their text. */
export class PictureMemory {
  #now = new Map<string, Decoded>();
  #before = new Map<string, Decoded>();

  nextFile(): void {
    [this.#before, this.#now] = [this.#now, new Map()];
  }

  /** Or why there is no picture. Back ends embed each object once, so those for different uses are never the same. */
  decode(data: Item, use: string): Promise<Picture | string> {
    const { literal = '', attributes } = data.options.get('mimedata') ?? {};
    const known = this.#before.get(literal);
    this.#before.delete(literal);
    const holds = known?.use === use && known.encoding === attributes?.encoding;
    const decoded = holds ? known : { use, encoding: attributes?.encoding, picture: decodeData(data).catch(reasonOf) };
    this.#now.set(literal, decoded);
    return decoded.picture;
  }
}

const decodeData = async (data: Item): Promise<Picture> => decodePicture(mimedataOf(data));
