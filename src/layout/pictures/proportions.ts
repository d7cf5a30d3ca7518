import type { Picture } from '../../document.js';

/** A greater ratio between the two resolutions is taken to be a mistake in the file. */
const MOST_STRETCH = 8;

/** Stretches a picture whose pixels are not square, such as a fax of 204 x 98 dpi, along its coarser side. */
export function inProportion(picture: Picture, [across = 1, down = 1]: readonly number[]): Picture {
  const ratio = across / down;
  if (!(ratio <= MOST_STRETCH && ratio >= 1 / MOST_STRETCH) || Math.abs(ratio - 1) < 0.01) return picture;
  const { width, height } = picture;
  return { ...picture, width: Math.round(width / Math.min(1, ratio)), height: Math.round(height * Math.max(1, ratio)) };
}

/** The horizontal and vertical resolution that a PNG, JPEG or BMP states, in any unit. Empty if it states none. */
export function resolutionOf(bytes: Buffer): number[] {
  const head = bytes.toString('latin1', 0, 11);
  if (head.startsWith('BM')) return bytes.readUInt32LE(14) >= 40 ? [bytes.readInt32LE(38), bytes.readInt32LE(42)] : [];
  if (head.endsWith('JFIF\0')) return [bytes.readUInt16BE(14), bytes.readUInt16BE(16)];
  if (!head.startsWith('\x89PNG')) return [];
  for (let at = 8; at + 16 <= bytes.length; at += 12 + bytes.readUInt32BE(at)) {
    if (bytes.toString('latin1', at + 4, at + 8) === 'pHYs')
      return [bytes.readUInt32BE(at + 8), bytes.readUInt32BE(at + 12)];
  }
  return [];
}
