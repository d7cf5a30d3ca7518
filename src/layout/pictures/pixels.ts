import { LIMITS, limitHint } from '../../base/limits.js';

/** Rows from the top, a byte for each of red, green, blue and alpha. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** An error whose message is meant for users, unlike those that decoders throw for damaged data. */
export class PictureError extends Error {}

/** Every decoder calls this before it allocates. */
export function checkSize(width: number, height: number): void {
  if (!(width > 0 && height > 0)) throw new PictureError('the image has no pixels');
  if (width * height > LIMITS.imagePixels) {
    const reason = `the image is too large: ${width} x ${height} is over ${LIMITS.imagePixels} pixels`;
    throw new PictureError(`${reason}; ${limitHint('imagePixels')}`);
  }
}
