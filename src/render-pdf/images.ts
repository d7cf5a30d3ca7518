import { fatal } from '../base/messages.js';
import type { Picture } from '../document.js';
import { decodeRgba } from '../platform/pictures.js';
import { storedPng } from './png-data.js';
import { type Dictionary, deflatedStream, hashLetters, type Stream, storedStream } from './syntax.js';

interface ImageObject {
  readonly color: Stream;
  readonly alpha?: Stream;
}

/** A picture, ready to be written into any file. */
export class PdfImage {
  readonly resourceName: string;
  #streams: Promise<ImageObject> | undefined;

  constructor(readonly picture: Picture) {
    this.resourceName = hashLetters(12, picture.bytes);
  }

  get streams(): Promise<ImageObject> {
    this.#streams ??= imageObject(this.picture);
    return this.#streams;
  }
}

async function imageObject(picture: Picture): Promise<ImageObject> {
  const bytes = Buffer.from(picture.bytes.buffer, picture.bytes.byteOffset, picture.bytes.length);
  try {
    const color = picture.type === 'image/jpeg' ? storedJpeg(bytes) : storedPng(bytes);
    return color ? { color } : await decoded(bytes);
  } catch {
    throw fatal('pdf-conformance', 'an image is damaged and cannot be put into the PDF');
  }
}

function imageEntries(width: number, height: number, channels: number): Dictionary {
  const ColorSpace = channels === 1 ? 'DeviceGray' : 'DeviceRGB';
  return { Type: 'XObject', Subtype: 'Image', Width: width, Height: height, ColorSpace, BitsPerComponent: 8 };
}

/** Embeds a baseline or progressive JPEG without re-encoding. Undefined for other kinds. */
function storedJpeg(bytes: Buffer): Stream | undefined {
  for (let at = 2; at + 9 < bytes.length && bytes[at] === 0xff; at += 2 + bytes.readUInt16BE(at + 2)) {
    if (![0xc0, 0xc1, 0xc2].includes(bytes.readUInt8(at + 1))) continue;
    const channels = bytes.readUInt8(at + 9);
    if (bytes[at + 4] !== 8 || (channels !== 1 && channels !== 3)) return undefined;
    const entries = imageEntries(bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5), channels);
    return storedStream(bytes, { ...entries, Filter: 'DCTDecode' });
  }
  return undefined;
}

async function decoded(bytes: Buffer): Promise<ImageObject> {
  const { data, width, height } = await decodeRgba(bytes);
  const alpha = Buffer.alloc(width * height);
  const rgb = Buffer.alloc(alpha.length * 3);
  for (let pixel = 0; pixel < alpha.length; pixel++) {
    for (let channel = 0; channel < 3; channel++) rgb[pixel * 3 + channel] = data[pixel * 4 + channel] ?? 0;
    alpha[pixel] = data[pixel * 4 + 3] ?? 0;
  }
  const color = deflatedStream(rgb, imageEntries(width, height, 3));
  if (alpha.every((opacity) => opacity === 255)) return { color };
  return { color, alpha: deflatedStream(alpha, imageEntries(width, height, 1)) };
}
