import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { formatOf } from '../../src/evaluate/format/index.js';
import { parseColor } from '../../src/form/colors.js';
import { Pipeline } from '../../src/pipeline.js';
import { xfdl } from '../support/forms.js';

async function laidOut(items, settings) {
  const report = new Report();
  const { document } = await new Pipeline(xfdl(items, { settings, version: '8.2' }), {}, report).layOut(report);
  expect(report.messages).toEqual([]);
  return document.sheets[0];
}

test('printorientation turns the sheet', async () => {
  const tall =
    '<label sid="L"><value>A</value><itemlocation><width>200</width><height>600</height></itemlocation></label>';
  const sheet = await laidOut(tall, '<printsettings><printorientation>Landscape</printorientation></printsettings>');
  expect([sheet.width, sheet.height]).toEqual([792, 612]);
});

test.each([
  ['ltr', 'start', 'left'],
  ['ltr', 'end', 'right'],
  ['rtl', 'start', 'right'],
  ['rtl', 'end', 'left'],
])('in %s, justify %s is %s', async (orientation, word, side) => {
  const xOf = async (justify) => {
    const field = `<field sid="F"><value>Ada</value><justify>${justify}</justify></field>`;
    const { groups } = await laidOut(field, `<orientation>${orientation}</orientation>`);
    return groups[0].drawings.find(({ kind }) => kind === 'text').x;
  };
  expect(await xOf(word)).toBeCloseTo(await xOf(side));
});

test('a fontinfo may hold only an effect', async () => {
  const widthOf = async (parts) =>
    (await laidOut(`<label sid="L"><value>Wording</value><fontinfo>${parts}</fontinfo></label>`)).groups[0].box.width;
  expect(await widthOf('<effect>bold</effect>')).toBe(await widthOf('<size>8</size><effect>bold</effect>'));
  expect(await widthOf('<effect>bold</effect>')).toBeGreaterThan(await widthOf('<effect>normal</effect>'));
});

test('a colour of eight digits starts with its opacity', () => {
  expect(['#FF102030', '#00102030', '#80000000'].map(parseColor)).toEqual(['#102030', 'transparent', '#7f7f7f']);
});

describe('calendar', () => {
  const setting = (name, value) =>
    typeof value === 'string'
      ? { name, literal: value }
      : { name, literal: '', elements: Object.entries(value).map((entry) => setting(...entry)) };
  const format = (presentation, locale = '') => formatOf(setting('format', { datatype: 'date', presentation, locale }));

  test.each([
    [{ calendar: 'japanese', style: 'long' }, '', '2008-03-05', 'March 5, 20 Heisei'],
    [{ calendar: 'japanese', style: 'long' }, 'ja-JP', '2008-03-05', '平成20年3月5日'],
    [{ calendar: 'japanese', pattern: 'G yy.MM.dd' }, '', '2019-04-30', 'Heisei 31.04.30'],
    [{ calendar: 'japanese', pattern: 'G yy.MM.dd' }, '', '2019-05-01', 'Reiwa 01.05.01'],
    [{ calendar: 'japanese', style: 'long' }, '', '1800-03-05', 'March 5, 1800 AD'],
    [{ calendar: 'buddhist', pattern: 'd MMM yyyy G' }, '', '2008-03-05', '5 Mar 2551 BE'],
  ])('%j %s writes %s as %s, and reads that back', (presentation, locale, iso, text) => {
    const { present, readDate, faults } = format(presentation, locale);
    const [year, month, day] = iso.split('-').map(Number);
    expect([present(iso), faults]).toEqual([{ text }, []]);
    expect(readDate(text)).toMatchObject({ year, month, day });
  });

  test.each([{ calendar: 'hebrew' }, { calendar: 'japanese', pattern: 'yyyy-MM-dd' }])(
    '%j is a fault',
    (presentation) => {
      expect(format(presentation).faults).toHaveLength(1);
    },
  );
});
