/**
 * Finds light words on a dark band, such as a section's title. They are read apart from the page, as dark words on white.
 * Changing the page itself would move the threshold by which Tesseract tells ink from paper, and lose grey words.
 */
import type { Box } from '../document.js';
import type { PictureData } from '../platform/pictures.js';
import type { TesseractLine } from '../platform/recognition.js';

/** In form pixels: the smallest band, and the margin at each end that has no letters. */
const [NARROWEST, LOWEST, MARGIN] = [60, 12, 1.2];
/** The least share of each of a band's rows that is dark. A frame around dark words has less. */
const DARK_SHARE = 0.3;
/** In pixels: how far around a pixel is averaged, since a band may be printed as a screen of dots. */
const RADIUS = 2;
/** Out of 255: how much lighter than its band the surroundings of a letter's pixel are, unlike those of a dot. */
const CONTRAST = 50;

export interface DarkBands {
  readonly boxes: readonly Box[];
  /** A white picture of the same size, with only the bands' words, which are dark. */
  readonly words: PictureData;
}

/** Undefined if there are none. A pixel under `ink` is dark. `density` is pixels for each form pixel. */
export function darkBandsIn(picture: PictureData, density: number, ink: number): DarkBands | undefined {
  const { data, width, height } = picture;
  const margin = Math.ceil(MARGIN * density);
  const means = blurred(blurred(data, 1), width);
  const isDark = (x: number, y: number): boolean => (means[y * width + x] ?? 255) < ink;
  const darkShare = (left: number, right: number, y: number): number => {
    let count = 0;
    for (let x = left; x < right; x++) if (isDark(x, y)) count++;
    return count / (right - left);
  };
  /** The row after the last wholly dark row of the band that starts here. */
  const bottomOf = (left: number, right: number, top: number): number => {
    let bottom = top + 1;
    for (let y = bottom; y < height && isDark(left + margin, y) && isDark(right - 1 - margin, y); y++) {
      const share = darkShare(left, right, y);
      if (share < DARK_SHARE) break;
      if (share > 0.95) bottom = y + 1;
    }
    return bottom;
  };
  /** Black words on a band of middle tone are left as they are. */
  const hasLightWords = (band: Box, tone: number): boolean => {
    let balance = 0;
    for (let y = band.y + margin; y < band.y + band.height - margin; y++) {
      for (const mean of means.subarray(y * width + band.x + margin, y * width + band.x + band.width - margin))
        if (Math.abs(mean - tone) > CONTRAST) balance += Math.sign(mean - tone);
    }
    return balance > 0;
  };
  const bands: Box[] = [];
  let words: Buffer | undefined;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const left = x;
      while (x < width && isDark(x, y)) x++;
      if (x - left < NARROWEST * density) continue;
      const bottom = bottomOf(left, x, y);
      if (bottom - y < LOWEST * density) continue;
      const edge = means.subarray((y + margin) * width + left, (y + margin) * width + x);
      const tone = edge.reduce((sum, mean) => sum + mean, 0) / edge.length;
      const band = { x: left, y, width: x - left, height: bottom - y };
      if (tone >= ink || !hasLightWords(band, tone)) continue;
      bands.push(band);
      words ??= Buffer.alloc(data.length, 255);
      // The band's edge is blurred, and would be left as a frame.
      for (let row = y + margin; row < bottom - margin; row++) {
        for (let at = row * width + left + margin; at < row * width + x - margin; at++) {
          if ((means[at] ?? 0) > tone + CONTRAST)
            words[at] = 255 - (255 * Math.max(0, (data[at] ?? 0) - tone)) / (255 - tone);
        }
      }
      for (let row = y; row < bottom; row++) means.fill(255, row * width + left - margin, row * width + x + margin);
    }
  }
  return words && { boxes: bands, words: { ...picture, data: words } };
}

/**
 * Replaces what was `found` on the bands by `lines`, which were read from their `words`. It also puts those words into
 * the picture, where their weight is measured.
 */
export function withBands(
  found: readonly TesseractLine[],
  lines: readonly TesseractLine[],
  { boxes, words }: DarkBands,
  { data, width }: PictureData,
): TesseractLine[] {
  for (const { x, y, width: length, height } of boxes) {
    for (let at = y * width + x; at < (y + height) * width; at += width)
      data.set(words.data.subarray(at, at + length), at);
  }
  const isOnBand = ({ bbox: { x0, y0, x1, y1 } }: TesseractLine['words'][number]): boolean => {
    const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    return boxes.some((box) => x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height);
  };
  return [...found.map((line) => ({ ...line, words: line.words.filter((word) => !isOnBand(word)) })), ...lines];
}

/** The mean of each pixel and its neighbours in one direction, which are `step` apart. */
function blurred(data: Uint8Array, step: number): Uint8Array {
  const means = new Uint8Array(data);
  for (let at = RADIUS * step; at < data.length - RADIUS * step; at++) {
    let sum = 0;
    for (let by = -RADIUS; by <= RADIUS; by++) sum += data[at + by * step] as number;
    means[at] = sum / (2 * RADIUS + 1);
  }
  return means;
}
