import { parseFontFile } from '../base/font-file.js';
import type { Face } from '../document.js';

const HEADER = 12;
const RECORD = 16;

/** The face as a file of its own: the subsetter reads no collections. */
export function singleFont({ bytes, name }: Face): Buffer {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (file.toString('latin1', 0, 4) !== 'ttcf') return file;
  const parsed = parseFontFile(bytes);
  const index = 'fonts' in parsed ? parsed.fonts.findIndex(({ postscriptName }) => postscriptName === name) : -1;
  if (index < 0) throw new Error('its collection does not hold it');
  const start = file.readUInt32BE(HEADER + 4 * index);

  // The member's directory goes in front of the whole collection, whose tables thus move by its length.
  const directory = Buffer.from(file.subarray(start, start + HEADER + RECORD * file.readUInt16BE(start + 4)));
  for (let record = HEADER; record < directory.length; record += RECORD) {
    directory.writeUInt32BE(directory.readUInt32BE(record + 8) + directory.length, record + 8);
  }
  return Buffer.concat([directory, file]);
}
