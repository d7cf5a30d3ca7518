import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { AccountBuilder } from '../../src/account/index.js';
import { Report } from '../../src/base/messages.js';
import { inspect, render } from '../../src/index.js';
import { Pipeline } from '../../src/pipeline.js';
import { corpusFile, corpusForms } from '../support/forms.js';
import { at } from '../support/layout.js';
import { sweepForms } from '../support/sweep.js';

const file = (name, text) => ({ name, bytes: Buffer.from(text) });
const ufdl = (items, more = '') => file('a.ufdl', `version = "4.0.1"; P = new page { ${items} } ${more}`);
const xfdl = (items, beside = '') =>
  file(
    'a.xfdl',
    `<XFDL xmlns="http://www.PureEdge.com/XFDL/6.5" xmlns:my="urn:my"><globalpage sid="global"><global sid="global"/></globalpage>
    <page sid="P"><global sid="global"/>${items}</page>${beside}</XFDL>`,
  );
const place = (x, y, width, height) =>
  `<itemlocation><ae><ae>absolute</ae><ae>${x}</ae><ae>${y}</ae></ae><ae><ae>extent</ae><ae>${width}</ae><ae>${height}</ae></ae></itemlocation>`;

async function accountOf(pipeline, record) {
  const report = new Report();
  const { account, document } = await pipeline.layOut(report, record);
  const continued = document.sheets.flatMap(({ groups }) => groups.filter((group) => group.continues));
  return {
    statuses: Object.fromEntries(account.values().map(({ item, status }) => [item.tag, status])),
    // What becomes of the labels here is tested in wording.test.js.
    codes: report.messages.map(({ code }) => code).filter((code) => code !== 'unreadable-wording'),
    said: report.messages.map(({ message }) => message).join('\n'),
    continued: continued.map(({ value }) => value),
  };
}
const run = (form, options = {}) => accountOf(new Pipeline(form, options, new Report()));

const PAY = 'Pay 1250000 crowns';
const amount = (more = '') => `a = new field { value = "${PAY}"; ${at(20, 20, 300, 26)} ${more} }`;
const SOUND = { statuses: { a: 'readable' }, codes: [], continued: [] };
const picture = (alpha) =>
  sharp({ create: { width: 30, height: 4, channels: 4, background: { r: 200, g: 0, b: 0, alpha } } })
    .png()
    .toBuffer()
    .then((bytes) => bytes.toString('base64'));

describe('a value that cannot be read is continued', () => {
  test.each([
    ['under a field', `${amount()} b = new field { ${at(60, 18, 300, 30)} }`, 'covered by P.b'],
    ['under a box', `${amount()} b = new box { bgcolor = "red"; ${at(60, 18, 20, 30)} }`, 'covered by P.b'],
    ['under text', `${amount()} b = new label { value = "VOID VOID"; ${at(40, 21)} }`, 'overprinted by P.b'],
    [
      'under rules that lie side by side',
      amount() + Array.from({ length: 26 }, (_, y) => `b${y} = new line { ${at(60, 20 + y, 200, 1)} }`).join(' '),
      'covered by P.b',
    ],
    ['in tiny type', amount('fontinfo = ["Helvetica", "1", "plain"];'), 'too small'],
    ['on a page that one wide item shrinks', `${amount()} b = new box { ${at(400, 20, 90_000, 9)} }`, 'too small'],
    ['white on white', amount('fontcolor = "white"; bgcolor = "white";'), 'colour of its background'],
    ['nearly so', amount('fontcolor = "10,10,10"; bgcolor = "black";'), 'colour of its background'],
    [
      'black on a box beneath',
      `b = new box { bgcolor = "black"; ${at(0, 0, 400, 99)} } ${amount('bgcolor = "transparent";')}`,
      'colour of its background',
    ],
  ])('%s', async (_, items, words) => {
    expect(await run(ufdl(items))).toEqual({
      statuses: { a: 'continued' },
      codes: ['covered-value'],
      said: expect.stringContaining(words),
      continued: [PAY],
    });
  });

  test('a tick, and a choice by its words', async () => {
    const items = `a = new check { value = "on"; ${at(0, 0, 20, 20)} } c = new cell { group = "g"; value = "Oak"; }
      b = new popup { group = "g"; value = "c"; ${at(40, 0, 99, 26)} } z = new box { bgcolor = "red"; ${at(0, 0, 200, 40)} }`;
    expect((await run(ufdl(items))).continued).toEqual(['on', 'Oak']);
  });

  test('under a picture, unless that is transparent', async () => {
    const under = async (alpha) =>
      run(
        xfdl(`<field sid="a"><value>${PAY}</value>${place(20, 20, 300, 26)}</field>
        <label sid="b"><image>d</image>${place(20, 10, 300, 40)}</label><data sid="d"><mimedata>${await picture(alpha)}</mimedata></data>`),
      );
    expect((await under(1)).continued).toEqual([PAY]);
    expect(await under(0.1)).toMatchObject(SOUND);
  });

  test('but never a write-only one', async () => {
    const result = await run(ufdl(`${amount('editstate = "writeonly";')} b = new field { ${at(20, 18, 300, 30)} }`));
    expect(result).toMatchObject({ statuses: { a: 'masked' }, codes: [], continued: [] });
  });

  test('in just those records in which it reaches its neighbour', async () => {
    const pipeline = new Pipeline(ufdl(`${amount()} b = new field { ${at(90, 18, 300, 30)} }`), {}, new Report());
    const continued = [];
    for (const value of ['12', PAY, '13']) continued.push((await accountOf(pipeline, [['a', value]])).continued);
    expect(continued).toEqual([[], [PAY], []]);
  });
});

test.each([
  ['a neighbour over its blank end', `${amount()} b = new field { ${at(250, 18, 300, 30)} }`],
  ['a rule through it', `${amount()} b = new line { ${at(0, 32, 400, 1)} }`],
  ['a label that its background hides', `b = new label { value = "VOID"; ${at(40, 21)} } ${amount()}`],
  [
    'white on a dark box',
    `b = new box { bgcolor = "navy"; ${at(0, 0, 400, 99)} } ${amount('bgcolor = "transparent"; fontcolor = "white";')}`,
  ],
])('no alarm for %s', async (_, items) => {
  expect(await run(ufdl(items))).toMatchObject(SOUND);
});

test('no alarm for the outline, or for a blank choice', async () => {
  expect(await run(ufdl(`a = new field { value = "123456"; ${at(20, 20, 64, 14)} }`), { outline: true })).toMatchObject(
    SOUND,
  );
  expect((await run(ufdl('c = new cell { group = "g"; } a = new popup { group = "g"; value = "c"; }'))).codes).toEqual(
    [],
  );
});

describe('a value in an item that is not printed', () => {
  const LOST = { statuses: { a: 'lost' }, codes: ['hidden-value'], said: expect.stringContaining('P.a') };
  const hidden = (more = '') => ufdl(`a = new field { visible = "off"; value = "old"; } ${more}`);

  test('is named in a toolbar', async () => {
    const form = ufdl('bar = new toolbar { } a = new field { itemlocation = [["within", "bar"]]; }');
    expect(await run(form, { data: { a: 'K-77' } })).toMatchObject({
      ...LOST,
      said: expect.stringContaining('toolbar'),
    });
  });

  test('is named if it shows on the screen, or data filled it', async () => {
    expect(await run(xfdl('<field sid="a"><value>x</value><printvisible>off</printvisible></field>'))).toMatchObject(
      LOST,
    );
    expect(await run(hidden(), { data: { a: 'K-77' } })).toMatchObject(LOST);
    expect(await run(ufdl('a = new label { visible = "off"; }'), { data: { a: 'K-77' } })).toMatchObject(LOST);
    expect(await run(hidden())).toMatchObject({ statuses: { a: 'hidden' }, codes: [] });
  });

  test('is not named if another item prints it', async () => {
    const form = hidden('b = new label { value = "No. " +. a.value; }');
    expect(await run(form, { data: { a: 'K-77' } })).toMatchObject({ statuses: { a: 'readable' }, codes: [] });
  });

  test('on a page that is left out, the hint names --blank unless data filled it', async () => {
    const wizard = (value) =>
      xfdl('', `<page sid="W"><field sid="a"><value>${value}</value></field></page>`)
        .bytes.toString()
        .replace(
          '<global sid="global"/>',
          `<global sid="global"><printsettings><pages><filter>keep</filter><pageref>P</pageref></pages></printsettings></global>`,
        );
    const hintOf = async (value, data) =>
      (await render(Buffer.from(wizard(value)), { data })).messages.find(({ code }) => code === 'page-left-out').hint;
    expect(await hintOf('default')).toMatch(/--pages P,W,.*--blank/);
    expect(await hintOf('', { a: 'entry' })).not.toContain('--blank');
  });

  test('is not excused by a short value or a tick that is equal by chance', async () => {
    expect(await run(hidden('b = new field { }'), { data: { a: '1', b: '1' } })).toMatchObject(LOST);
    const checks = ufdl('a = new check { visible = "off"; } b = new check { value = "on"; }');
    expect(await run(checks, { data: { a: 'on' } })).toMatchObject(LOST);
  });
});

describe('content that is not understood', () => {
  const codesOf = async (...parts) => (await run(xfdl(...parts))).codes;

  test('an unknown element with text or a picture', async () => {
    const png = await picture(1);
    expect(await codesOf('<memo sid="m">Pay by May</memo>')).toEqual(['unknown-content']);
    expect(await codesOf(`<my:scan>${png}</my:scan>`)).toEqual(['unknown-content']);
    expect(await codesOf(`<box sid="b"><my:scan>${png}</my:scan></box>`)).toEqual(['unknown-content']);
    expect(await codesOf('', '<annex><p>Pay by May</p></annex>')).toEqual(['unknown-content']);
    expect(await codesOf('<memo sid="m"/><my:state>3</my:state>', '<!-- note --><my:state>3</my:state>')).toEqual([]);
  });

  test('a position in an unknown option', async () => {
    expect(await codesOf('<field sid="a"><position>10,20</position></field>')).toContain('no-position');
    expect(await codesOf('<field sid="a"/>')).toEqual([]);
  });

  test('a page of inputs with no wording', async () => {
    const fields = [...'abcde'].map((tag) => `<field sid="${tag}"/>`).join('');
    expect(await codesOf(fields)).toEqual(['no-wording']);
    expect(await codesOf(`<label sid="l"><value>Names</value></label>${fields}`)).toEqual([]);
  });
});

test.each([
  ['dropped', () => [], 'hidden-value'],
  ['shortened', (line) => [{ ...line, text: 'Pay 125' }], 'covered-value'],
  ['moved off the sheet', (line) => [{ ...line, x: 1000 }], 'covered-value'],
])('a line that layout had %s in silence would be found', async (_, spoil, code) => {
  const { form, document } = await new Pipeline(ufdl(amount()), {}, new Report()).layOut(new Report());
  const [sheet] = document.sheets;
  const groups = sheet.groups.map((group) => ({
    ...group,
    drawings: group.drawings.flatMap((drawing) => (drawing.kind === 'text' ? spoil(drawing) : drawing)),
  }));
  const account = await new AccountBuilder().account(form, { ...document, sheets: [{ ...sheet, groups }] });
  expect([account.values()[0].status, account.findings[0].code]).toEqual(['lost', code]);
});

test.each(sweepForms(corpusForms()))('%s, with every field and check filled, raises no false alarm', async (name) => {
  const { fillable } = await inspect(corpusFile(name));
  const data = fillable
    .filter(({ type, signed }) => !signed && (type === 'field' || type === 'check'))
    .map(({ ref, type }) => [ref, type === 'check' ? 'on' : '33']);
  const { codes, said } = await run(corpusFile(name), { data });
  const alarms = codes.filter((code) => /^(covered-value|unknown-content|no-position|no-wording)$/.test(code));
  // An input that lies off its page is rightly told of.
  const strays = said.match(/lies off its page; its value is printed on a continuation sheet/g) ?? [];
  expect(alarms).toEqual(strays.map(() => 'covered-value'));
});
