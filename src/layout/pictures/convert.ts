import { LIMITS } from '../../base/limits.js';
import type { Picture } from '../../document.js';
import { checkSize } from './pixels.js';
import { inProportion, resolutionOf } from './proportions.js';

/** The Exif orientations from this one on swap width and height. */
const FIRST_SIDEWAYS = 5;

/** Decodes with sharp. Of an image with several frames or pages, the first is taken. */
export async function convert(bytes: Buffer): Promise<Picture> {
  const { default: sharp } = await import('sharp');
  const found = await sharp(bytes, { limitInputPixels: false }).metadata();
  checkSize(found.width, found.height);
  const image = sharp(bytes, { limitInputPixels: LIMITS.imagePixels, failOn: 'error', autoOrient: true });
  const isJpeg = found.format === 'jpeg';
  if (isJpeg && ['srgb', 'b-w'].includes(found.space) && !found.hasProfile && (found.orientation ?? 1) === 1) {
    // Encoding it again would lose detail, so that is only done for a flaw that other decoders might not forgive.
    const strictly = sharp(bytes, { limitInputPixels: false, failOn: 'warning' }).raw().toBuffer();
    const isFlawless = await strictly.then(Boolean, () => false);
    if (isFlawless) {
      return inProportion({ type: 'image/jpeg', bytes, width: found.width, height: found.height }, resolutionOf(bytes));
    }
  }
  image.toColourspace('srgb');
  const encoded = isJpeg ? image.jpeg({ quality: 95, chromaSubsampling: '4:4:4' }) : image.png({ palette: false });
  const { data, info } = await encoded.toBuffer({ resolveWithObject: true });
  const { format, pages = 1, orientation = 1 } = found;
  // sharp tells only one of a TIFF's resolutions, but writes both into the PNG, as they were before it was turned.
  const resolution = resolutionOf(format === 'tiff' ? data : bytes);
  const picture: Picture = {
    type: isJpeg ? 'image/jpeg' : 'image/png',
    bytes: data,
    width: info.width,
    height: info.height,
    ...(format === 'tiff' && pages > 1 && { pages }),
  };
  return inProportion(picture, orientation >= FIRST_SIDEWAYS ? resolution.toReversed() : resolution);
}
