import { gunzipSync } from 'node:zlib';
import { LIMITS, limitHint, sizeText } from '../base/limits.js';
import type { Item } from './model.js';

/** The bytes in a data or signature item. Throws when they are damaged or too large. */
export function mimedataOf(item: Item): Buffer {
  const option = item.options.get('mimedata');
  const bytes = Buffer.from(option?.literal ?? '', 'base64');
  const packed = option?.attributes?.encoding?.includes('gzip') && bytes[0] === 0x1f && bytes[1] === 0x8b;
  try {
    return packed ? gunzipSync(bytes, { maxOutputLength: LIMITS.unpackedBytes }) : bytes;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') throw error;
    throw new Error(`it unpacks to more than ${sizeText(LIMITS.unpackedBytes)}; ${limitHint('unpackedBytes')}`);
  }
}
