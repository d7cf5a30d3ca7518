/**
 * Decodes and encodes PNG, JPEG, GIF and TIFF with sharp, which is loaded on first use. Of a picture with several frames
 * or pages, the first is taken. Unless a function says otherwise, it rejects when the picture is damaged.
 */
import type { SharpOptions } from 'sharp';

/** Pixels row by row from the top, or an encoded file: each function says which. */
export interface PictureData {
  readonly data: Buffer;
  readonly width: number;
  readonly height: number;
}

export interface PictureHeader {
  /** Such as `jpeg` or `tiff`. */
  readonly format: string;
  readonly width: number;
  readonly height: number;
  readonly pages: number;
  /** The Exif orientation: 1 is upright. */
  readonly orientation: number;
  /** Whether it is grey or sRGB, with no colour profile. */
  readonly hasPlainColours: boolean;
}

/** False on a platform whose other functions here do not take TIFF. */
export const READS_TIFF: boolean = true;

/** Callers check a picture's size against their own limit, so sharp's is off. */
async function open(bytes: Uint8Array, options: SharpOptions = {}) {
  const { default: sharp } = await import('sharp');
  return sharp(bytes, { limitInputPixels: false, ...options });
}

async function dataOf(image: Awaited<ReturnType<typeof open>>): Promise<PictureData> {
  const { data, info } = await image.toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

export async function readPictureHeader(bytes: Uint8Array): Promise<PictureHeader> {
  const { format, width, height, pages = 1, orientation = 1, space, hasProfile } = await (await open(bytes)).metadata();
  const hasPlainColours = ['srgb', 'b-w'].includes(space) && !hasProfile;
  return { format, width, height, pages, orientation, hasPlainColours };
}

/** False for a damaged picture, even where a lenient decoder would only warn. */
export async function decodesWithoutWarning(bytes: Uint8Array): Promise<boolean> {
  return dataOf((await open(bytes, { failOn: 'warning' })).raw()).then(Boolean, () => false);
}

/** An upright sRGB file of the picture. A PNG states the resolution that the original had before it was turned. */
export async function reencode(bytes: Uint8Array, format: 'jpeg' | 'png', maxPixels: number): Promise<PictureData> {
  const image = await open(bytes, { limitInputPixels: maxPixels, failOn: 'error', autoOrient: true });
  image.toColourspace('srgb');
  return dataOf(
    format === 'jpeg' ? image.jpeg({ quality: 95, chromaSubsampling: '4:4:4' }) : image.png({ palette: false }),
  );
}

/** Four bytes for each pixel. */
export async function decodeRgba(bytes: Uint8Array): Promise<PictureData> {
  return dataOf((await open(bytes)).toColourspace('srgb').ensureAlpha().raw());
}

/** The opacities of the picture when it is stretched to a square, one byte each. Undefined for a damaged picture. */
export async function decodeAlpha(bytes: Uint8Array, side: number): Promise<Uint8Array | undefined> {
  const image = (await open(bytes)).toColourspace('srgb').ensureAlpha().resize(side, side, { fit: 'fill' });
  const alpha = image.extractChannel('alpha').raw().toBuffer();
  return alpha.catch(() => undefined);
}

/** The brightness of each pixel on white, one byte each. With `width`, the picture is first scaled to it. */
export async function decodeGrey(bytes: Uint8Array, width?: number): Promise<PictureData> {
  const image = (await open(bytes, { failOn: 'none' })).flatten({ background: '#ffffff' });
  if (width !== undefined) image.resize({ width });
  // Green approximates brightness: a true conversion to grey takes several times as long.
  return dataOf(image.toColourspace('srgb').extractChannel('green').raw());
}

/** A PNG file of opaque RGBA pixels. */
export async function encodeOpaquePng(rgba: Uint8Array, width: number, height: number, dpi: number): Promise<Buffer> {
  const image = await open(rgba, { raw: { width, height, channels: 4 } });
  return image.removeAlpha().withDensity(dpi).png().toBuffer();
}
