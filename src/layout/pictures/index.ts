/** Decodes a form's images into pictures that every back end can embed. */
import type { Picture } from '../../document.js';
import { READS_TIFF } from '../../platform/pictures.js';
import { decodeBmp } from './bmp.js';
import { convert } from './convert.js';
import { PictureError } from './pixels.js';
import { pictureOfPixels, usablePng } from './png.js';
import { inProportion, resolutionOf } from './proportions.js';
import { decodeSunRaster } from './sun-raster.js';

interface ImageFormat {
  readonly name: string;
  readonly starts: readonly string[];
  decode(bytes: Buffer): Picture | Promise<Picture>;
}

/** Only these reach sharp, which would also read formats such as SVG that can refer to other files. */
const FORMATS: readonly ImageFormat[] = [
  { name: 'PNG', starts: ['\x89PNG\r\n\x1a\n'], decode: decodePng },
  { name: 'JPEG', starts: ['\xff\xd8\xff'], decode: convert },
  { name: 'GIF', starts: ['GIF87a', 'GIF89a'], decode: convert },
  { name: 'TIFF', starts: ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'], decode: decodeTiff },
  {
    name: 'BMP',
    starts: ['BM'],
    decode: async (bytes) => inProportion(pictureOfPixels(await decodeBmp(bytes)), resolutionOf(bytes)),
  },
  { name: 'Sun raster', starts: ['\x59\xa6\x6a\x95'], decode: (bytes) => pictureOfPixels(decodeSunRaster(bytes)) },
];

function decodeTiff(bytes: Buffer): Promise<Picture> {
  if (!READS_TIFF)
    throw new PictureError('it is a TIFF image, which the formpress command prints but the viewer cannot');
  return convert(bytes);
}

function decodePng(bytes: Buffer): Picture | Promise<Picture> {
  const picture = usablePng(bytes);
  return picture ? inProportion(picture, resolutionOf(bytes)) : convert(bytes);
}

/**
 * Detects the format from the bytes, and decodes. Throws a short reason if the image is damaged, unknown or too large.
 */
export async function decodePicture(bytes: Uint8Array): Promise<Picture> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = file.toString('latin1', 0, 8);
  const format = FORMATS.find(({ starts }) => starts.some((start) => head.startsWith(start)));
  if (!format) throw new PictureError('it is not a PNG, JPEG, GIF, TIFF, BMP or Sun raster image');
  try {
    return await format.decode(file);
  } catch (cause) {
    throw cause instanceof PictureError ? cause : new PictureError(`the ${format.name} image is damaged`, { cause });
  }
}
