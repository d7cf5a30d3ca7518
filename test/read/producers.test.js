import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { fill, render } from '../../src/index.js';
import { nodeHost } from '../../src/platform/host.js';
import { ReadCache, read } from '../../src/read/index.js';
import { codesOf, xfdl } from '../support/forms.js';
import { boxesOf, layOut, linesOf, textOf } from '../support/layout.js';
import { edited, makeSigner, signed, statusesOf, xfdlButton } from '../support/signing.js';

const at = (x, y) => `<itemlocation><x>${x}</x><y>${y}</y><height>40</height><width>200</width></itemlocation>`;
const cell = (tag, text) => `<cell sid="${tag}"><value>${text}</value></cell>`;
const ITEMS = `
<field sid="NAME">${at('110.00', '340.00')}<value>Ada</value><fontinfo><fontname>Arial</fontname><size>15</size></fontinfo></field>
<popup sid="DAY">${at(160, 340)}<value></value><group>DAYS</group></popup>${cell('D0', 'Monday')}${cell('D1', 'Friday')}
<popup sid="ROOM">${at(210, 340)}<value></value><group>ROOMS</group></popup>${cell('R0', 'Attic')}`;
const fromMercury = (form) => edited(form, '<XFDL ', '<XFDL designer="MercuryForms-1.0" ');
const EARLY = {
  name: 'test.xfdl',
  bytes: Buffer.from(`<XFDL version="4.1.0"><page sid="P"><global sid="global"></global>${ITEMS}</page></XFDL>`),
};
const FORM = fromMercury(EARLY);

test('MercuryForms has the top in x, the left in y, and font sizes in pixels', async () => {
  expect((await boxesOf(FORM)).NAME).toEqual([340, 110, 200, 40]);
  expect((await boxesOf(EARLY)).NAME).toEqual([110, 340, 200, 40]);
  const sizeIn = async (form) => linesOf((await layOut(form)).group('NAME'))[0].size;
  expect([await sizeIn(FORM), await sizeIn(EARLY)]).toEqual([15, 25]);
  expect(await render(FORM)).toMatchObject({
    verdict: 'complete',
    messages: [{ code: 'producer-quirk', severity: 'warning', harmless: true }],
  });
});

test('its cells belong to the popup before them, whether one is chosen by data or stored', async () => {
  const stored = edited(FORM, '<value></value>', '<value>D1</value>');
  for (const document of [await layOut(FORM, { set: { DAY: 'Friday' } }), await layOut(stored)]) {
    expect(textOf(document.group('DAY'))).toBe('Friday');
    expect(codesOf(document)).toEqual(['producer-quirk']);
  }
  await expect(render(FORM, { set: { DAY: 'Attic' } })).rejects.toThrow('is not a choice');
});

test('saving changes only the values', async () => {
  const form = fromMercury(xfdl(ITEMS, { version: '7.5' }));
  const { bytes } = await fill(form, { set: { NAME: 'Grace', DAY: 'Friday' } });
  const expected = edited(edited(form, 'Ada', 'Grace'), '<value></value>', '<value>D1</value>');
  expect(String(Buffer.from(bytes))).toBe(String(expected.bytes));
});

test('a signature holds, and covers the name of the producer', async () => {
  const form = await signed(fromMercury(xfdl(ITEMS + xfdlButton(at(300, 340)))), await makeSigner());
  expect((await boxesOf(form)).NAME).toEqual([340, 110, 200, 40]);
  const [status] = await statusesOf(form);
  expect(status).not.toMatch(/invalid|unverifiable/);
  expect(await statusesOf(edited(form, 'MercuryForms', 'Other'))).toEqual(['invalid']);
});

test.each([EARLY, xfdl(ITEMS, { version: '7.5' })])('the reading cache keeps producers apart', (plain) => {
  const quirky = fromMercury(plain);
  for (const [first, second] of [
    [plain, quirky],
    [quirky, plain],
  ]) {
    const cache = new ReadCache();
    for (const form of [first, first, first, second, second, second, first]) {
      const [field] = read(form, [], nodeHost, new Report(), cache).pages[0].items;
      expect(field.options.get('itemlocation').elements[0].name).toBe(form === quirky ? 'y' : 'x');
    }
  }
});
