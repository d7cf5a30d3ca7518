/**
 * PNG and JPEG are decoded by libraries, which give exact samples and refuse a damaged file. The browser's own decoder
 * is used only to apply a colour profile or an orientation, and for GIF.
 */
import { convertIndexedToRgb, type DecodedPng, decode as decodePng, encode as encodePng } from 'fast-png';
import jpeg from 'jpeg-js';
import type { PictureData, PictureHeader } from '../pictures.js';
import { unavailable } from './unavailable.js';

declare const createImageBitmap: (file: Blob) => Promise<{ width: number; height: number }>;
declare const OffscreenCanvas: new (
  width: number,
  height: number,
) => {
  getContext(kind: '2d'): {
    drawImage(image: object, x: number, y: number): void;
    getImageData(x: number, y: number, width: number, height: number): { data: Uint8ClampedArray };
  };
};

export const READS_TIFF: boolean = false;

const view = ({ buffer, byteOffset, length }: Uint8Array | Uint8ClampedArray) =>
  Buffer.from(buffer, byteOffset, length);

export async function readPictureHeader(bytes: Uint8Array): Promise<PictureHeader> {
  const file = view(bytes);
  if (file[0] === 0xff) return jpegHeader(file);
  const isPng = file[0] === 0x89;
  const [width, height] = isPng
    ? [file.readUInt32BE(16), file.readUInt32BE(20)]
    : [file.readUInt16LE(6), file.readUInt16LE(8)];
  return { format: isPng ? 'png' : 'gif', width, height, pages: 1, orientation: 1, hasPlainColours: false };
}

function jpegHeader(file: Buffer): PictureHeader {
  let [orientation, hasProfile] = [1, false];
  let frame: Buffer | undefined;
  const START_OF_SCAN = 0xda;
  for (let at = 2; file.readUInt8(at + 1) !== START_OF_SCAN; ) {
    const marker = file.readUInt8(at + 1);
    if (file[at] !== 0xff || marker === 0xff) {
      at++;
      continue;
    }
    const segment = file.subarray(at + 4, at + 2 + file.readUInt16BE(at + 2));
    const name = segment.toString('latin1', 0, 11);
    if (marker === 0xe1 && name.startsWith('Exif\0')) orientation = orientationIn(segment.subarray(6));
    if (marker === 0xe2 && name === 'ICC_PROFILE') hasProfile = true;
    if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)) frame = segment;
    at += 4 + segment.length;
  }
  if (!frame) throw new Error('the JPEG has no frame');
  const [width, height] = [frame.readUInt16BE(3), frame.readUInt16BE(1)];
  return { format: 'jpeg', width, height, pages: 1, orientation, hasPlainColours: frame[5] !== 4 && !hasProfile };
}

/** Exif data is a TIFF directory: a count, and then entries of 12 bytes that start with their tag. */
function orientationIn(exif: Buffer): number {
  const ORIENTATION = 0x112;
  const isLittle = exif[0] === 0x49;
  const numberAt = (at: number, size: number) =>
    at + size > exif.length ? 0 : isLittle ? exif.readUIntLE(at, size) : exif.readUIntBE(at, size);
  const directory = numberAt(4, 4);
  for (let index = 0; index < numberAt(directory, 2); index++) {
    const entry = directory + 2 + 12 * index;
    if (numberAt(entry, 2) === ORIENTATION) return numberAt(entry + 8, 2) || 1;
  }
  return 1;
}

export const decodesWithoutWarning = (bytes: Uint8Array): Promise<boolean> =>
  decodeRgba(bytes).then(Boolean, () => false);

export async function reencode(bytes: Uint8Array, format: 'jpeg' | 'png', maxPixels: number): Promise<PictureData> {
  // A browser shows as much of a damaged file as it can, and says nothing.
  if (bytes[0] === 0xff || bytes[0] === 0x89) await decodeRgba(bytes);
  else if (view(bytes).lastIndexOf('\0;') < bytes.length - 1024) throw new Error('the GIF is cut off');
  const image = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  const { width, height } = image;
  if (width * height > maxPixels) throw new Error('the picture is too large');
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(image, 0, 0);
  const pixels = { width, height, data: view(context.getImageData(0, 0, width, height).data) };
  return { width, height, data: view(format === 'jpeg' ? jpeg.encode(pixels, 95).data : encodePng(pixels)) };
}

export async function decodeRgba(bytes: Uint8Array): Promise<PictureData> {
  if (bytes[0] !== 0xff) return rgbaOf(decodePng(bytes, { checkCrc: true }));
  // Callers check a picture's size against their own limit.
  const unlimited = { maxResolutionInMP: Infinity, maxMemoryUsageInMB: 4096 };
  const { data, width, height } = jpeg.decode(bytes, { useTArray: true, tolerantDecoding: false, ...unlimited });
  return { data: view(data), width, height };
}

function rgbaOf(png: DecodedPng): PictureData {
  const { width, height, palette, transparency } = png;
  // Only a picture of one channel is indexed. Another may carry a palette as a suggestion.
  const isIndexed = palette !== undefined && png.channels === 1;
  const { data, depth, channels } = isIndexed
    ? { data: convertIndexedToRgb(png), depth: 8, channels: palette[0]?.length ?? 3 }
    : png;
  const most = 2 ** depth - 1;
  const toByte = (value: number) => (depth === 16 ? value >> 8 : (value * 255) / most);
  const rowBits = Math.ceil((width * depth) / 8) * 8;
  const sample = (pixel: number, channel: number): number => {
    if (depth >= 8) return data[pixel * channels + channel] as number;
    const bit = Math.floor(pixel / width) * rowBits + (pixel % width) * depth;
    return ((data[bit >> 3] as number) >> (8 - depth - (bit & 7))) & most;
  };
  const rgba = Buffer.alloc(width * height * 4);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let channel = 0; channel < 3; channel++) {
      rgba[pixel * 4 + channel] = toByte(sample(pixel, channels < 3 ? 0 : channel));
    }
    const isClear = !isIndexed && transparency?.every((value, channel) => sample(pixel, channel) === value);
    const opacity = channels % 2 === 0 ? sample(pixel, channels - 1) : isClear ? 0 : most;
    rgba[pixel * 4 + 3] = toByte(opacity);
  }
  return { data: rgba, width, height };
}

export async function decodeAlpha(bytes: Uint8Array, side: number): Promise<Uint8Array | undefined> {
  const picture = await decodeRgba(bytes).catch(() => undefined);
  return picture && resampled(picture, side, side, (at) => picture.data[at + 3] as number).data;
}

export async function decodeGrey(bytes: Uint8Array, width?: number): Promise<PictureData> {
  const picture = await decodeRgba(bytes);
  const { data } = picture;
  const across = width ?? picture.width;
  const down = Math.max(1, Math.round((picture.height * across) / picture.width));
  const greenOnWhite = (at: number) => 255 - ((255 - (data[at + 1] as number)) * (data[at + 3] as number)) / 255;
  return resampled(picture, across, down, greenOnWhite);
}

/** One byte for each pixel: the mean of `valueAt` over the area of the RGBA picture that the pixel covers. */
function resampled(from: PictureData, width: number, height: number, valueAt: (at: number) => number): PictureData {
  const [stepX, stepY] = [from.width / width, from.height / height];
  const share = (index: number, start: number, step: number) =>
    Math.max(0, Math.min(index + 1, start + step) - Math.max(index, start));
  const data = Buffer.alloc(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [left, top] = [x * stepX, y * stepY];
      let sum = 0;
      for (let row = Math.floor(top); row < Math.min(top + stepY, from.height); row++) {
        for (let column = Math.floor(left); column < Math.min(left + stepX, from.width); column++) {
          sum += valueAt((row * from.width + column) * 4) * share(column, left, stepX) * share(row, top, stepY);
        }
      }
      data[y * width + x] = Math.round(sum / (stepX * stepY));
    }
  }
  return { data, width, height };
}

export const encodeOpaquePng = unavailable('the format png');
