/**
 * Prepares a picture for Tesseract. Rules, check boxes and rows of dots are erased, because it reads them as letters
 * and joins them to the words beside them: `☐ No` becomes `[INo`.
 */
import type { Box } from '../document.js';
import { decodeGrey, type PictureData } from '../platform/pictures.js';
import type { TesseractLine } from '../platform/recognition.js';
import { type DarkBands, darkBandsIn } from './dark-bands.js';
import type { PictureJob } from './model.js';

/** Pixels for each form pixel, which is about 290 dpi. Small print is misread at less, and more only takes longer. */
const DENSITY = 2465 / 1020;
/** A larger page is read at a lower density, which bounds the memory. */
const MOST_PIXELS = 25_000_000;
/** Out of 255: a darker pixel is ink. */
export const INK = 160;
/** In form pixels: a shorter vertical rule that meets no other is taken for the stem of a large letter. */
const TALLEST_LETTER = 60;
/** In form pixels: the inside of a check box, and the thickest line around it. */
const [SMALLEST_BOX, LARGEST_BOX, THICKEST_SIDE] = [7.5, 28, 2.5];

/** In form pixels: the size of a dot, and the distance to the next in a row. Three dots are an ellipsis. */
const [LARGEST_DOT, DOT_PITCH, FEWEST_DOTS] = [3.5, 11, 5];

/** In form pixels: the shortest blank, as in `___YES`, and its greatest thickness. */
const [SHORTEST_BLANK, THICKEST_BLANK] = [12, 1.7];

interface CleanPicture {
  readonly picture: PictureData;
  readonly bands: DarkBands | undefined;
}

export async function cleanPicture({ bytes, width, height, rules, language }: PictureJob): Promise<CleanPicture> {
  const wanted = Math.min(DENSITY, Math.sqrt(MOST_PIXELS / (width * height)));
  const picture = await decodeGrey(bytes, Math.max(1, Math.round(width * wanted)));
  const [across, down] = [picture.width / width, picture.height / height];
  const bands = darkBandsIn(picture, across, INK);
  // In these scripts a square is a letter.
  const boxes = /^(zh|ja|ko)\b/i.test(language) ? [] : checkBoxesIn(picture, across);
  const isRule = (rule: Box) => rule.height > TALLEST_LETTER || rules.horizontal.some((other) => meet(rule, other));
  for (const { x, y, width, height } of [...rules.horizontal, ...rules.vertical.filter(isRule)])
    erase(picture, { x: x * across - 1, y: y * down - 1, width: width * across + 2, height: height * down + 2 });
  for (const box of boxes) erase(picture, box);
  for (const blank of shortBlanksIn(picture, across)) erase(picture, blank);
  for (const dot of leadersIn(picture, across)) erase(picture, dot);
  return { picture, bands };
}

/** A copy without these words, for a second reading. */
export function withoutWords(picture: PictureData, words: TesseractLine['words']): PictureData {
  const rest = { ...picture, data: Buffer.from(picture.data) };
  for (const { x0, y0, x1, y1 } of words.map(({ bbox }) => bbox))
    erase(rest, { x: x0 - 2, y: y0 - 2, width: x1 - x0 + 4, height: y1 - y0 + 4 });
  return rest;
}

/** Blanks that are too short to be rules. Unlike a dash, a blank has no letters that reach below it on either side. */
function shortBlanksIn({ data, width, height }: PictureData, density: number): Box[] {
  const [least, thickest] = [Math.round(SHORTEST_BLANK * density), Math.ceil(THICKEST_BLANK * density)];
  const isInk = (x: number, y: number): boolean => (data[y * width + x] ?? 255) < INK;
  const isThin = (x: number, y: number): boolean => isInk(x, y) && !isInk(x, y - 2) && !isInk(x, y + thickest);
  const blanks: Box[] = [];
  for (let y = 2; y < height - thickest; y++) {
    for (let x = 0; x < width; x++) {
      const start = x;
      while (x < width && isThin(x, y)) x++;
      if (x - start < least) continue;
      let below = 0;
      for (let at = start - least; at < x + least; at++) if (isInk(at, y + thickest + 1)) below++;
      if (below === 0) blanks.push({ x: start, y: y - 1, width: x - start, height: 3 });
    }
  }
  return blanks;
}

/** The dots that stand in rows, as between a question and its answer. */
function leadersIn({ data, width, height }: PictureData, density: number): Box[] {
  const [largest, farthest] = [Math.ceil(LARGEST_DOT * density), DOT_PITCH * density];
  const isInk = (x: number, y: number): boolean => (data[y * width + x] ?? 255) < INK;
  const isClear = (x: number, y: number, dx: number, dy: number, length: number): boolean => {
    for (let at = 0; at < length; at++) if (isInk(x + dx * at, y + dy * at)) return false;
    return true;
  };
  /** The mark whose top row starts here, if it is small and touches no other. The box grows until its edge is clear. */
  const dotAt = (x: number, y: number): Box | undefined => {
    let [left, right, bottom] = [x - 1, x + 1, y + 1];
    while (right - left <= largest + 1 && bottom - y <= largest) {
      if (!isClear(left, y, 0, 1, bottom - y + 1)) left--;
      else if (!isClear(right, y, 0, 1, bottom - y + 1)) right++;
      else if (!isClear(left, bottom, 1, 0, right - left + 1)) bottom++;
      else if (!isClear(left, y - 1, 1, 0, right - left + 1)) return undefined;
      else return { x: left, y: y - 1, width: right - left + 1, height: bottom - y + 2 };
    }
    return undefined;
  };
  const dots: Box[] = [];
  for (let y = 1; y < height; y++) {
    for (let x = 1; x < width; x++) {
      const dot = isInk(x, y) && !isInk(x - 1, y) && !isInk(x, y - 1) && dotAt(x, y);
      if (dot) dots.push(dot);
    }
  }
  const rows: Box[][] = [];
  const rowEndingAt = new Map<number, Box[]>();
  for (const dot of dots.sort((a, b) => a.x - b.x)) {
    const near = [0, -1, 1, -2, 2].map((by) => rowEndingAt.get(dot.y + by));
    const row = near.find((each) => each && dot.x - (each.at(-1) as Box).x <= farthest) ?? [];
    if (row.push(dot) === 1) rows.push(row);
    rowEndingAt.set(dot.y, row);
  }
  return rows.filter((row) => row.length >= FEWEST_DOTS).flat();
}

const meet = (a: Box, b: Box): boolean =>
  a.x <= b.x + b.width + 2 && b.x <= a.x + a.width + 2 && a.y <= b.y + b.height + 2 && b.y <= a.y + a.height + 2;

function erase({ data, width, height }: PictureData, box: Box): void {
  const [left, right] = [Math.max(0, Math.floor(box.x)), Math.min(width, Math.ceil(box.x + box.width))];
  const [top, bottom] = [Math.max(0, Math.floor(box.y)), Math.min(height, Math.ceil(box.y + box.height))];
  for (let y = top; y < bottom && left < right; y++) {
    // A rule on a tint gets the tint's colour, or it would leave a white line.
    const beside = Math.max(data[(top - 2) * width + left] ?? 255, data[(bottom + 1) * width + right - 1] ?? 255);
    data.fill(beside < INK ? 255 : beside, y * width + left, y * width + right);
  }
}

/** The empty squares, with their sides. The inside of a letter such as `O` or `D` has no four straight sides. */
function checkBoxesIn({ data, width, height }: PictureData, density: number): Box[] {
  const [least, most, thickest] = [SMALLEST_BOX * density, LARGEST_BOX * density, Math.ceil(THICKEST_SIDE * density)];
  const isInk = (x: number, y: number): boolean => (data[y * width + x] ?? 255) < INK;
  /** How many pixels from this one on, in one direction, are ink, or are not. */
  const run = (x: number, y: number, dx: number, dy: number, ink: boolean, limit: number): number => {
    let length = 0;
    while (length < limit && isInk(x + dx * length, y + dy * length) === ink) length++;
    return length;
  };
  const boxAt = (x: number, y: number): Box | undefined => {
    const inner = run(x, y + 2, 1, 0, false, most);
    if (inner < least || inner >= most) return undefined;
    const tall = run(x + 2, y, 0, 1, false, most);
    if (tall < least || tall >= most || tall > 1.5 * inner || inner > 1.8 * tall) return undefined;
    const [middleX, middleY] = [x + (inner >> 1), y + (tall >> 1)];
    const isAt = (found: number, expected: number): boolean => Math.abs(found - expected) <= 2;
    for (let row = y + 2; row < y + tall - 2; row++) {
      if (!isAt(middleX + run(middleX, row, 1, 0, false, most), x + inner)) return undefined;
      if (!isAt(middleX - run(middleX, row, -1, 0, false, most), x - 1)) return undefined;
    }
    for (let column = x + 2; column < x + inner - 2; column++) {
      if (!isAt(middleY + run(column, middleY, 0, 1, false, most), y + tall)) return undefined;
      if (!isAt(middleY - run(column, middleY, 0, -1, false, most), y - 1)) return undefined;
    }
    const right = middleX + run(middleX, middleY, 1, 0, false, most) - 2;
    if (isInk(right, y + 1) || isInk(right, y + tall - 2)) return undefined;
    const side =
      2 + Math.max(run(x - 1, middleY, -1, 0, true, thickest), run(x + inner, middleY, 1, 0, true, thickest));
    return { x: x - side, y: y - side, width: inner + 2 * side, height: tall + 2 * side };
  };
  const boxes: Box[] = [];
  for (let y = 1; y < height - least; y++) {
    for (let x = 1; x < width - least; x++) {
      const box = isInk(x - 1, y) && !isInk(x, y) && isInk(x, y - 1) && boxAt(x, y);
      if (box) boxes.push(box);
    }
  }
  return boxes;
}
