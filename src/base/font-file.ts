import { create } from 'fontkit';
import { oncePer } from './memoize.js';

/** The font or collection in a file, parsed once for both layout and the PDF. Throws when the file is no font. */
export const parseFontFile = oncePer((bytes: Uint8Array) => create(withoutGlyphNames(bytes)));

const TRUETYPE = 0x00010000;
const POST_TAG = 0x706f7374;
const POST_WITH_NAMES = 0x00020000;
const POST_WITHOUT_NAMES = 0x00030000;

/**
 * To give any metric, fontkit reads the whole `post` table, and its thousands of glyph names take longer than all that
 * we need. In this copy the table claims version 3, which has the same header and no names.
 */
function withoutGlyphNames(bytes: Uint8Array): Uint8Array {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const numberAt = (offset: number) => (offset + 4 <= file.length ? file.readUInt32BE(offset) : 0);
  const tableCount = numberAt(0) === TRUETYPE ? numberAt(4) >>> 16 : 0;
  // After a header of 12 bytes, each table has a record of 16: its tag, checksum, offset and length.
  const records = Array.from({ length: tableCount }, (_, index) => 12 + 16 * index);
  const record = records.find((offset) => numberAt(offset) === POST_TAG);
  if (record === undefined || numberAt(numberAt(record + 8)) !== POST_WITH_NAMES) return bytes;
  const copy = Buffer.from(file);
  copy.writeUInt32BE(POST_WITHOUT_NAMES, numberAt(record + 8));
  return copy;
}
