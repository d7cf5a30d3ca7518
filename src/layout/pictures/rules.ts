/** Finds the rules in a picture of a sheet: the thin, straight lines of its tables, boxes and blanks. */

import { oncePer } from '../../base/memoize.js';
import type { Box, Image, Picture } from '../../document.js';
import { decodeGrey } from '../../platform/pictures.js';
import { bottomOf, rightOf, union } from '../boxes.js';
import { countUpTo } from '../reading/index.js';

/** In form pixels. The horizontal rules are sorted from the top, the vertical ones from the left. */
export interface PictureRules {
  readonly horizontal: readonly Box[];
  readonly vertical: readonly Box[];
}

/** Rows from the top, a byte for each pixel, 0 for black. */
interface GreyPixels {
  readonly data: Uint8Array;
  readonly width: number;
  readonly height: number;
}

/** In form pixels: the shortest rule. No stroke of a letter in body text is this long. */
const LEAST_LENGTH = 24;
/** A vertical rule may be this short if it meets a horizontal rule at both ends, which a letter does not. */
const LEAST_WALL = 10;
/** In the picture's own pixels. Shorter runs are noise. */
const LEAST_RUN = 8;
/** Anything thicker is a filled area. */
const MOST_THICKNESS = 6;
/** Out of 255. A pixel below `DARK` is ink; a lighter one only if it is `CONTRAST` darker than both its sides. */
const [DARK, CONTRAST] = [128, 40];
/** A picture with a higher resolution is downsampled to this many pixels per form pixel. */
const MOST_DENSITY = 3;

const rulesByBox = oncePer((_: Picture) => new Map<string, { loading: Promise<PictureRules>; rules?: PictureRules }>());
const keyOf = ({ x, y, width, height }: Box): string => `${x} ${y} ${width} ${height}`;

/** The rules of a picture, in the coordinates of the box where it is drawn. The result is cached. */
export function loadRules({ picture, box }: Image): Promise<PictureRules> {
  const known = rulesByBox(picture).get(keyOf(box));
  if (known) return known.loading;
  const entry: { loading: Promise<PictureRules>; rules?: PictureRules } = {
    loading: greyPixelsOf(picture, box).then((pixels) => {
      entry.rules = findRules(pixels, box);
      return entry.rules;
    }),
  };
  rulesByBox(picture).set(keyOf(box), entry);
  return entry.loading;
}

/** Undefined until `loadRules` has finished. */
export function loadedRules({ picture, box }: Image): PictureRules | undefined {
  return rulesByBox(picture).get(keyOf(box))?.rules;
}

async function greyPixelsOf(picture: Picture, box: Box): Promise<GreyPixels> {
  const widest = Math.ceil(box.width * MOST_DENSITY);
  return decodeGrey(picture.bytes, picture.width > widest ? widest : undefined);
}

function findRules({ data, width, height }: GreyPixels, box: Box): PictureRules {
  const across = { count: width, stride: 1, density: width / box.width };
  const down = { count: height, stride: width, density: height / box.height };
  const horizontal = rulesAlong(data, across, down, LEAST_LENGTH).map((rule) => ({
    ...rule,
    x: box.x + rule.x,
    y: box.y + rule.y,
  }));
  const tops = horizontal.map(({ y }) => y);
  const endsAtRule = (x: number, y: number): boolean =>
    horizontal
      .slice(countUpTo(tops, y - MOST_THICKNESS - 2), countUpTo(tops, y + 1))
      .some((rule) => y <= bottomOf(rule) + 1 && x >= rule.x - 2 && x <= rightOf(rule) + 2);
  const vertical = rulesAlong(data, down, across, LEAST_WALL)
    .map((rule) => ({ x: box.x + rule.y, y: box.y + rule.x, width: rule.height, height: rule.width }))
    .filter(
      (rule) => rule.height >= LEAST_LENGTH || (endsAtRule(rule.x, rule.y) && endsAtRule(rule.x, bottomOf(rule))),
    );
  return { horizontal, vertical };
}

/** One axis of a picture: its length in pixels, the bytes between pixels, and its pixels per form pixel. */
interface Axis {
  readonly count: number;
  readonly stride: number;
  readonly density: number;
}

/** The rules in one direction, as boxes whose `x` runs along it. */
function rulesAlong(data: Uint8Array, along: Axis, across: Axis, leastLength: number): Box[] {
  const least = Math.max(LEAST_RUN, Math.round(leastLength * along.density));
  const [near, far] = [MOST_THICKNESS / 2, MOST_THICKNESS].map((pixels) => Math.ceil(pixels * across.density)) as [
    number,
    number,
  ];
  const rules: Box[] = [];
  /** The indexes in `rules` of those that reach the previous pixel line. */
  let open: number[] = [];
  for (let line = 0; line < across.count; line++) {
    const first = line * across.stride;
    const side = (at: number, by: number): number =>
      line + by < 0 || line + by >= across.count
        ? 255
        : (data[first + at * along.stride + by * across.stride] as number);
    const standsOut = (at: number): boolean => {
      const limit = side(at, 0) + CONTRAST;
      return Math.max(side(at, -near), side(at, -far)) >= limit && Math.max(side(at, near), side(at, far)) >= limit;
    };
    const isInk = (at: number): boolean => {
      const value = data[first + at * along.stride] as number;
      return value < DARK || (value <= 255 - CONTRAST && standsOut(at));
    };
    const reached: number[] = [];
    // Test only every `least`th pixel: each run that is long enough contains one.
    for (let at = least - 1; at < along.count; at += least) {
      if (!isInk(at)) continue;
      let start = at;
      while (start > 0 && isInk(start - 1)) start--;
      while (at < along.count && isInk(at)) at++;
      if (at - start < least) continue;
      let thin = 0;
      for (let each = start; each < at; each++) if (standsOut(each)) thin++;
      if (2 * thin < at - start) continue;

      const run = { x: start, y: line, width: at - start, height: 1 };
      const same = open.find((index) => hasSameEnds(rules[index] as Box, run, MOST_THICKNESS * along.density));
      if (same !== undefined) rules[same] = union(rules[same] as Box, run);
      reached.push(same ?? rules.push(run) - 1);
    }
    open = reached;
  }
  return rules.map(({ x, y, width, height }) => ({
    x: x / along.density,
    y: y / across.density,
    width: width / along.density,
    height: height / across.density,
  }));
}

const hasSameEnds = (a: Box, b: Box, slack: number): boolean =>
  Math.abs(a.x - b.x) <= slack && Math.abs(rightOf(a) - rightOf(b)) <= slack;
