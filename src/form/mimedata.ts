import { isGzip } from '../base/gzip.js';
import { LIMITS, limitHint, sizeText } from '../base/limits.js';
import { inflate, isTooLarge } from '../platform/deflate.js';
import type { Item } from './model.js';

/** The bytes in a data or signature item. Throws when they are damaged or too large. */
export function mimedataOf(item: Item): Buffer {
  const option = item.options.get('mimedata');
  const bytes = Buffer.from(option?.literal ?? '', 'base64');
  const packed = option?.attributes?.encoding?.includes('gzip') && isGzip(bytes);
  try {
    return packed ? inflate('gzip', bytes, LIMITS.unpackedBytes) : bytes;
  } catch (error) {
    if (!isTooLarge(error)) throw error;
    throw new Error(`it unpacks to more than ${sizeText(LIMITS.unpackedBytes)}; ${limitHint('unpackedBytes')}`);
  }
}
