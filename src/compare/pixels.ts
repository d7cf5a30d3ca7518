import pixelmatch from 'pixelmatch';
import { LIMITS } from '../base/limits.js';
import type { Raster } from '../render-png/index.js';
import type { Edges } from './dump.js';

/** Colours this close count as one. Rounding stays below it; a hairline in the palest grey does not. */
export const DEFAULT_THRESHOLD = 0.01;

export async function rasterOfPng(png: Uint8Array): Promise<Raster> {
  const { default: sharp } = await import('sharp');
  const image = sharp(png, { limitInputPixels: LIMITS.imagePixels })
    .flatten({ background: 'white' })
    .toColourspace('srgb')
    .ensureAlpha();
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data };
}

/** Images of different sizes are compared from their top left corners, as if on white paper. */
export function comparePixels(before: Raster, after: Raster, ignored: readonly Edges[], threshold: number) {
  const width = Math.max(before.width, after.width);
  const height = Math.max(before.height, after.height);
  const [old, now] = [paddedTo(before, width, height), paddedTo(after, width, height)];
  const options = {
    threshold,
    // A digit of small text differs from the next mostly in pixels that look like anti-aliasing.
    includeAA: true,
    checkerboard: false,
    alpha: 0.2,
    diffColor: [0, 110, 255] as [number, number, number],
    diffColorAlt: [230, 0, 40] as [number, number, number],
    ignoreMask: ignored.length > 0 ? maskOf(ignored, width, height) : undefined,
  };
  return {
    pixels: Buffer.compare(old, now) === 0 ? 0 : pixelmatch(old, now, undefined, width, height, options),
    /** The earlier image, faded, with added ink in red and removed ink in blue. */
    draw(): Raster {
      const data = new Uint8Array(width * height * 4);
      pixelmatch(old, now, data, width, height, options);
      return { width, height, data };
    },
  };
}

function paddedTo(bitmap: Raster, width: number, height: number): Uint8Array {
  // pixelmatch reads 32-bit words, so the data must be aligned to 4 bytes.
  if (bitmap.width === width && bitmap.height === height && bitmap.data.byteOffset % 4 === 0) return bitmap.data;
  const data = new Uint8Array(width * height * 4).fill(255);
  const stride = bitmap.width * 4;
  for (let y = 0; y < bitmap.height; y++) data.set(bitmap.data.subarray(y * stride, (y + 1) * stride), y * width * 4);
  return data;
}

function maskOf(regions: readonly Edges[], width: number, height: number): Uint8Array {
  const mask = new Uint8Array(width * height);
  const within = (value: number, limit: number) => Math.min(Math.max(value, 0), limit);
  for (const [x, y, across, down] of regions) {
    const [left, right] = [within(Math.floor(x), width), within(Math.ceil(x + across), width)];
    const bottom = within(Math.ceil(y + down), height);
    for (let row = within(Math.floor(y), height); row < bottom; row++) {
      mask.fill(1, row * width + left, row * width + right);
    }
  }
  return mask;
}
