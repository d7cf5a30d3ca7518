import { expect, test } from 'vitest';
import { darkBandsIn } from '../../src/recognise/dark-bands.js';

const [WIDTH, HEIGHT] = [300, 100];
/** A white picture with a band, whose tone `toneAt` gives, and one upright stroke on it. */
function banded(toneAt, stroke) {
  const data = Buffer.alloc(WIDTH * HEIGHT, 255);
  for (let y = 20; y < 80; y++) {
    for (let x = 20; x < 280; x++)
      data[y * WIDTH + x] = x >= 100 && x < 106 && y >= 35 && y < 65 ? stroke : toneAt(x, y);
  }
  return { data, width: WIDTH, height: HEIGHT };
}

test.each([
  ['solid', () => 30],
  ['dotted', (x, y) => (x % 3 === 0 && y % 3 === 0 ? 255 : 80)],
])('a light stroke on a %s band becomes the only ink', (_, toneAt) => {
  const { boxes, words: picture } = darkBandsIn(banded(toneAt, 255), 2.4, 160);
  expect(boxes).toHaveLength(1);
  expect(picture.data[50 * WIDTH + 103]).toBe(0);
  const columns = [...picture.data.keys()].filter((at) => picture.data[at] < 160).map((at) => at % WIDTH);
  expect(columns.filter((x) => x < 98 || x > 107)).toEqual([]);
});

test.each([
  ['a black stroke on a grey band', () => 140],
  ['a frame', (x, y) => (x < 26 || x > 273 || y < 26 || y > 73 ? 0 : 255)],
])('%s is no band', (_, toneAt) => {
  expect(darkBandsIn(banded(toneAt, 0), 2.4, 160)).toBeUndefined();
});
