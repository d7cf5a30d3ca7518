import { PDFDocument } from 'pdf-lib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { AccountBuilder } from '../../src/account/index.js';
import { Report } from '../../src/base/messages.js';
import { render } from '../../src/index.js';
import { loadedRules, loadRules } from '../../src/layout/pictures/rules.js';
import { Pipeline } from '../../src/pipeline.js';
import { fillablePdf } from '../support/fillable.js';
import { codesOf, xfdl } from '../support/forms.js';
import { layOut, linesOf } from '../support/layout.js';
import { edited } from '../support/signing.js';

/** A page of 500 by 300 form pixels, whose picture has these rectangles: x, y, width, height and a grey. */
async function ruledPage(rectangles, items, density = 2) {
  const [width, height] = [500 * density, 300 * density];
  const pixels = Buffer.alloc(width * height, 255);
  for (const rectangle of rectangles) {
    const [x, y, across, down] = rectangle.map((length) => length * density);
    for (let row = y; row < y + down; row++) pixels.fill(rectangle[4] ?? 0, row * width + x, row * width + x + across);
  }
  const png = await sharp(pixels, { raw: { width, height, channels: 1 } })
    .png()
    .toBuffer();
  const form = xfdl(`<mimeData>${png.toString('base64')}</mimeData>${items}`);
  return edited(form, '<page sid="P"', '<page sid="P" width="500" height="300"');
}
const field = (value, [x, y, width, height], more = '') =>
  `<field sid="F"><itemlocation><ae><ae>absolute</ae><ae>${x}</ae><ae>${y}</ae></ae><ae><ae>extent</ae><ae>${width}</ae><ae>${height}</ae></ae></itemlocation><value>${value}</value>${more}</field>`;
const across = (...tops) => tops.map((y) => [40, y, 400, 1]);
const imageOf = (page) => page.groups[0].drawings[0];
/** The top of the capitals, and the baseline. */
const heightsOf = (page) => linesOf(page.group('F')).map(({ y, size }) => [y - 0.72 * size, y]);

describe('the rules of a picture', () => {
  test.each([1, 2])('are found at %d pixels to a form pixel, but not letters or filled areas', async (density) => {
    const rules = [
      [40, 50, 400, 2],
      [40, 66, 400, 1, 200],
      [40, 200, 400, 1],
    ];
    const walls = [
      [100, 50, 1, 17],
      [300, 180, 2, 60],
    ];
    const others = [
      [60, 100, 12, 2],
      [65, 100, 2, 14],
      [200, 100, 100, 30],
    ];
    const page = await layOut(await ruledPage([[20, 170, 460, 90, 190], ...rules, ...walls, ...others], '', density));
    const { horizontal, vertical } = await loadRules(imageOf(page));
    expect(horizontal.map(Object.values)).toEqual(rules.map((rule) => rule.slice(0, 4)));
    expect(vertical.map(Object.values)).toEqual(walls);
  });

  test('are looked for only when there is a value', async () => {
    const rulesWith = async (value) =>
      loadedRules(imageOf(await layOut(await ruledPage(across(100), field(value, [50, 80, 200, 22])))));
    expect(await rulesWith('')).toBeUndefined();
    expect((await rulesWith('1')).horizontal).toHaveLength(1);
  });
});

describe('a value on a picture', () => {
  test.each([92, 95, 98, 101, 104])('lies between the rules of its row when its box starts at %d', async (top) => {
    const page = await layOut(await ruledPage(across(84, 100, 116, 132), field('1,700.00', [50, top, 200, 22])));
    const [[capitals, baseline]] = heightsOf(page);
    expect(capitals).toBeGreaterThan(102);
    expect(baseline).toBeLessThan(115);
    expect(codesOf(page)).toEqual(['picture-page']);
  });

  test.each([76, 82, 90])('rests on its line when its box starts at %d', async (top) => {
    const [[, baseline]] = heightsOf(await layOut(await ruledPage(across(100), field('Gypsy', [50, top, 200, 22]))));
    expect(100 - baseline).toBeGreaterThan(1);
    expect(100 - baseline).toBeLessThan(5);
  });

  test('of several lines has one on each ruled line', async () => {
    const page = await layOut(await ruledPage(across(100, 124, 148), field('one\ntwo\nthree', [50, 80, 200, 70])));
    expect(heightsOf(page).map(([, baseline]) => Math.round(baseline))).toEqual([96, 120, 144]);
  });

  test('is shrunk for a low row', async () => {
    const page = await layOut(await ruledPage(across(89, 100, 111, 122), field('42', [50, 96, 200, 20])));
    const [[capitals, baseline]] = heightsOf(page);
    expect([capitals > 101, baseline < 111]).toEqual([true, true]);
  });

  test('starts after the wall of its cell', async () => {
    const page = await layOut(await ruledPage([[57, 60, 1, 80]], field('1,700.00', [50, 90, 200, 22])));
    expect(linesOf(page.group('F'))[0].x).toBe(60);
  });
});

describe('a value that a rule still runs through', () => {
  const dense = across(90, 95, 100, 105, 110, 115, 120);

  test.each([
    ['across', dense],
    ['down', [70, 90, 110, 130].map((x) => [x, 60, 2, 80])],
  ])('%s is continued, and asks for review', async (_, rules) => {
    const form = await ruledPage(rules, field('1,700,000.00', [50, 94, 200, 22]));
    const { verdict, messages } = await render(form);
    expect([verdict, messages.at(-1).message]).toEqual(['review', expect.stringMatching(/P\.F has a rule/)]);
    expect((await layOut(form)).groups.find(({ continues }) => continues).value).toBe('1,700,000.00');
  });

  test('is sound on a background of its own', async () => {
    const form = await ruledPage(dense, field('1,700.00', [50, 94, 200, 22], '<bgcolor>yellow</bgcolor>'));
    expect((await render(form)).verdict).toBe('complete');
  });

  test('is found on the sheet, whatever layout did', async () => {
    const form = await ruledPage(across(100), field('1,700.00', [50, 80, 200, 22]));
    const { form: settled, document } = await new Pipeline(form, {}, new Report()).layOut(new Report());
    const findingsAt = async (drop) => {
      const [sheet] = document.sheets;
      const [picture, value] = sheet.groups;
      const moved = { ...value, drawings: value.drawings.map((line) => ({ ...line, y: line.y + drop })) };
      const sheets = [{ ...sheet, groups: [picture, moved], readingOrder: [picture, moved] }];
      return (await new AccountBuilder().account(settled, { ...document, sheets })).findings.map(({ code }) => code);
    };
    expect([await findingsAt(0), await findingsAt(8)]).toEqual([[], ['covered-value']]);
  });
});

test('a fillable field lies where its value would', async () => {
  const form = await ruledPage(across(84, 100, 116, 132), field('', [50, 93, 200, 22]));
  const fields = (await PDFDocument.load(await fillablePdf(form))).getForm();
  const { y, height } = fields.getTextField('P.F').acroField.getWidgets()[0].getRectangle();
  // In form pixels from the top, the row runs from 101 to 116.
  expect(Math.abs(300 - (y + height / 2) / 0.6 - 108.5)).toBeLessThan(1);
  expect(height / 0.6).toBeLessThan(18);
});
