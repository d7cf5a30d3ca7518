import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { codesOf, corpusFile, hasCorpus, ufdl, xfdl } from '../support/forms.js';
import { at, layOut } from '../support/layout.js';

const field = (tag, x, y, value = '') => `${tag} = new field { value = "${value}"; ${at(x, y, 100, 22)} }`;
const BODY = `TITLE = new label { value = "Mooring"; ${at(20, 20, 600, 24)} } ${field('NAME', 20, 60, 'Ada')}`;
const paperOf = ({ sheets }) =>
  sheets.filter(({ page }) => page !== '').map(({ width, height, transform }) => ({ width, height, transform }));
const continuedOf = ({ groups }) => groups.filter(({ continues }) => continues).map((it) => [it.continues, it.value]);
const by = (x, y) => `itemlocation = [["below", "NAME"], ["offset", "${x}", "${y}"]];`;

describe('an item far outside its page', () => {
  const PLACES = [at(4000, 400), at(1500, 20), at(20, 9000), at(4000, 9000), by(-4000, 0), by(0, -4000), at(-4000, 20)];

  test.each(PLACES)('changes no sheet, and is silent while it is empty: %s', async (place) => {
    const page = await layOut(ufdl(`${BODY} FAR = new field { ${place} }`));
    expect(paperOf(page)).toEqual(paperOf(await layOut(ufdl(BODY))));
    expect([page.sheets.length, codesOf(page)]).toEqual([1, []]);
  });

  test.each(PLACES)('has its value on the continuation sheet: %s', async (place) => {
    const page = await layOut(ufdl(`${BODY} FAR = new field { ${place} }`), { set: { FAR: 'Berth 12' } });
    expect(paperOf(page)).toEqual(paperOf(await layOut(ufdl(BODY))));
    expect([continuedOf(page), codesOf(page)]).toEqual([
      [['P.FAR', 'Berth 12']],
      [place.includes('"-') ? 'hidden-value' : 'covered-value'],
    ]);
  });

  test('keeps a secret, and tells of a tick', async () => {
    const items = `PIN = new field { editstate = "writeonly"; ${at(4000, 20)} } OK = new check { ${at(4000, 60)} }`;
    const page = await layOut(ufdl(BODY + items), { set: { PIN: '4711', OK: 'on' } });
    expect([continuedOf(page), codesOf(page)]).toEqual([
      [['P.OK', 'on']],
      ['hidden-value', 'covered-value', 'data-not-attached'],
    ]);
  });

  test('with wording has that on the continuation sheet', async () => {
    const page = await layOut(ufdl(`${BODY} FAR = new label { value = "Small print"; ${at(4000, 20)} }`));
    expect(continuedOf(page)).toEqual([['P.FAR', 'Small print']]);
    expect(page.messages).toMatchObject([{ code: 'unreadable-wording', message: expect.stringContaining('P.FAR') }]);
  });

  test('leaves a mirrored page at the right edge of its sheet', async () => {
    const item = (tag, x) =>
      `<field sid="${tag}"><itemlocation><x>${x}</x><y>20</y><width>200</width></itemlocation></field>`;
    const placeOf = async (items) => {
      const page = await layOut(xfdl(items, { version: '7.7', settings: '<orientation>rtl</orientation>' }));
      const { left, scaleX } = page.sheets[0].transform;
      return [Math.round(left + page.group('A').box.x * scaleX), scaleX];
    };
    const body = item('A', 20) + item('B', 300);
    expect(await placeOf(body + item('FAR', 4000))).toEqual(await placeOf(body));
    expect((await placeOf(body))[0]).toBeGreaterThan(306);
  });

  test.skipIf(!hasCorpus)('leaves both pages of picture-disability.xfdl at full size', async () => {
    const form = corpusFile('picture-disability.xfdl');
    const text = readFileSync(form, 'latin1');
    const set = [...text.matchAll(/<field sid="([^"]+)"(?:(?!<\/field>).)*?absolute<\/ae>\s*<ae>(\d{4,})/gs)];
    expect(set).toHaveLength(1);
    const page = await layOut(form, { set: { [`Page2.${set[0][1]}`]: '12' } });
    expect(paperOf(page).map(({ transform }) => transform.scaleX)).toEqual([0.6, 0.6]);
    expect(continuedOf(page)).toEqual([[`Page2.${set[0][1]}`, '12']]);
  });
});

test.each([
  ['wide', [0, 1, 2, 3, 4, 5].map((n) => field(`F${n}`, 600 * n, 100)).join('')],
  ['long', [1, 2, 3, 4].map((n) => field(`F${n}`, 20, 1500 * n)).join('')],
  ['in two parts', [0, 1, 2, 3].map((n) => field(`F${n}`, 3000, 30 * n)).join('')],
  ['sized by a spacer', `${field('F', 3000, 20)} S = new spacer { ${at(3200, 900, 1, 1)} }`],
])('a page that is truly %s keeps all its items', async (_, items) => {
  const { sheets } = await layOut(ufdl(BODY + items));
  const groups = sheets.flatMap((sheet) => (sheet.page === 'P' ? sheet.groups : []));
  expect(groups.length).toBe(2 + items.match(/new field/g).length);
});
