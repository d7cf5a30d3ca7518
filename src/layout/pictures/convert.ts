import { LIMITS } from '../../base/limits.js';
import type { Picture } from '../../document.js';
import { decodesWithoutWarning, readPictureHeader, reencode } from '../../platform/pictures.js';
import { checkSize } from './pixels.js';
import { inProportion, resolutionOf } from './proportions.js';

/** The Exif orientations from this one on swap width and height. */
const FIRST_SIDEWAYS = 5;

/** Makes a JPEG or PNG that every back end can embed. Of an image with several frames or pages, the first is taken. */
export async function convert(bytes: Buffer): Promise<Picture> {
  const { format, width, height, pages, orientation, hasPlainColours } = await readPictureHeader(bytes);
  checkSize(width, height);
  const isJpeg = format === 'jpeg';
  // Encoding a JPEG again loses detail, so a plain one is left as it is, unless other decoders might refuse it.
  if (isJpeg && hasPlainColours && orientation === 1 && (await decodesWithoutWarning(bytes))) {
    return inProportion({ type: 'image/jpeg', bytes, width, height }, resolutionOf(bytes));
  }
  const encoded = await reencode(bytes, isJpeg ? 'jpeg' : 'png', LIMITS.imagePixels);
  // `resolutionOf` cannot read a TIFF, but the PNG states both of its resolutions, as they were before it was turned.
  const resolution = resolutionOf(format === 'tiff' ? encoded.data : bytes);
  const picture: Picture = {
    type: isJpeg ? 'image/jpeg' : 'image/png',
    bytes: encoded.data,
    width: encoded.width,
    height: encoded.height,
    ...(format === 'tiff' && pages > 1 && { pages }),
  };
  return inProportion(picture, orientation >= FIRST_SIDEWAYS ? resolution.toReversed() : resolution);
}
