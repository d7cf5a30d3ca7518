import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { collect, NOW } from '../support/batch.js';
import { extracted, HERE } from '../support/extract.js';
import { folderWith, ufdl } from '../support/forms.js';
import { pageTexts } from '../support/pdf-text.js';

const csv = (text) => ({ name: 'rows.csv', bytes: Buffer.from(text) });
const named = (name, items) => ({ ...ufdl(items), name });
const at = (tag, x, y, more = '') =>
  `${tag} = new field { size = ["8", "1"]; itemlocation = [["absolute", "${x}", "${y}"]]; ${more} }`;
const ISSUE = named(
  'issue.ufdl',
  [
    at('SHEET', 10, 10),
    at('TOTAL', 300, 10),
    ...[1, 2].flatMap((row) =>
      ['NO', 'ITEM', 'COST'].map((tag, x) => at(`${tag}_${row}`, 10 + 150 * x, 60 + 30 * row)),
    ),
  ].join('\n'),
);
const ROWS = 'Unit,Item,Qty,Price\nA,Rope,2,"$1,000.50"\nB,Tent,1,80\nA,Peg,10,0.25\nA,Lamp,1,\n';
const SHOWN = {
  async write({ sheets }) {
    const inputs = sheets.flatMap(({ groups }) => groups).filter((g) => (g.type === 'field' && g.value) || g.checked);
    return [{ bytes: Buffer.from(inputs.map(({ ref, value, checked }) => (checked ? ref : value)).join('|')) }];
  },
};
async function shown(form, data, options) {
  const results = await collect(form, { data: csv(data), format: SHOWN, ...options });
  return results.map(({ files, messages }) => (files ? Buffer.from(files[0].bytes).toString() : messages.at(-1)));
}

describe('what a map takes from a group', () => {
  const grouped = (map, rows = ROWS) => shown(ISSUE, rows, { groupBy: 'Unit', map: { ITEM_1: 'Item', ...map } });

  test('is the copy, the count of copies, the line, and the sum of a column', async () => {
    const map = {
      SHEET: { group: '{{copy}} of {{copies}}' },
      NO_1: { group: '{{line}}' },
      TOTAL: { group: '{{sum:Price}}' },
    };
    expect(await grouped(map)).toEqual(['1 of 2|1000.75|1|Rope|2|Peg', '2 of 2|1000.75|3|Lamp', '1 of 1|80|1|Tent']);
  });

  test('is the sum of an item that the map computes', async () => {
    const map = { COST_1: { ufdl: 'Qty * Price' }, TOTAL: { group: '{{sum:COST_1}}' } };
    expect(await grouped(map, 'Unit,Item,Qty,Price\nA,Rope,2,1.5\nA,Peg,3,0.25\n')).toEqual(['3.75|Rope|3|Peg|0.75']);
  });

  test('fails the group on a term that is no number', async () => {
    const [fault] = await grouped({ TOTAL: { group: '{{sum:Item}}' } });
    expect(fault).toMatchObject({ code: 'bad-value', message: expect.stringContaining('line 2') });
  });

  test.each([
    [{ SHEET: { group: '{{page}}' } }, /a group has no "page"/],
    [{ SHEET: { group: '{{line}}' } }, /belongs in a table or a grid/],
    [{ TOTAL: { group: '{{sum:Cost}}' } }, /"Cost", which the data lacks/],
  ])('is checked before any work: %j', (map, message) => expect(grouped(map)).rejects.toThrow(message));

  test('needs groups', () =>
    expect(shown(ISSUE, ROWS, { map: { SHEET: { group: '{{copy}}' } } })).rejects.toThrow(/needs --group-by/));
});

describe('one column for several check boxes', () => {
  const labels = { C: 'Corporation', L: 'LLC (limited)', P: 'Partnership', Y: 'Yes', N: 'No', ALONE: 'No' };
  const form = ufdl(
    Object.entries(labels)
      .map(([tag, label]) => `${tag} = new check { label = "${label}"; value = "${tag === 'P' ? 'on' : 'off'}"; }`)
      .join('\n'),
  );
  const map = { C: 'Entity type', L: 'Entity type', P: 'Entity type', Y: 'Insured', N: 'Insured', ALONE: 'Alone' };
  const rows = (...lines) => shown(form, ['Entity type,Insured,Alone', ...lines].join('\n'), { map });

  test('ticks those whose caption it holds, and clears the others', async () => {
    expect(await rows('corporation,yes,no', 'LLC,N,yes', 'LLC; Partnership,,')).toEqual([
      'P.C|P.Y',
      'P.L|P.N|P.ALONE',
      'P.L|P.P',
    ]);
  });

  test('fails a record that names none, and lists the captions', async () => {
    const [fault] = await rows('Trust,yes,no');
    expect(fault).toMatchObject({ code: 'bad-value', hint: expect.stringContaining('"Corporation", "LLC (limited)"') });
  });
});

describe('a packet', () => {
  const cover = named('cover.ufdl', 'NAME = new field { label = "Cover for"; } NOTE = new field { label = "Note"; }');
  const claim = named('claim.ufdl', 'WHO = new field { label = "Name"; } CITY = new field { } NOTE = new field { }');
  const data = csv('Name,City\nAda,London\nAlan,Wilmslow\n');
  const textsOf = async (bytes) => (await pageTexts(bytes)).map((text) => text.replace(/\s+/g, ' '));
  const pagesOf = async (forms, options) =>
    Promise.all((await collect(forms, { data, now: NOW, ...options })).map(({ files }) => textsOf(files[0].bytes)));
  const BOTH = [
    ['Cover for Ada Note', 'Name Ada London'],
    ['Cover for Alan Note', 'Name Alan Wilmslow'],
  ];

  test('is one PDF a record, in which a column fills each form that has it', async () => {
    expect(await pagesOf([cover, claim])).toEqual(BOTH);
  });

  test.each([false, true])('gives extract each of its forms, with fillable %s', async (fillable) => {
    const [{ files }] = await collect([cover, claim], { data, fillable, ...HERE });
    const results = await extracted({ name: 'packet.pdf', bytes: files[0].bytes });
    expect(results.map(({ record, values }) => [record, values])).toEqual([
      [1, { 'P.NAME': 'Ada', 'P.NOTE': '' }],
      [2, { 'P.WHO': 'Ada', 'P.CITY': 'London', 'P.NOTE': '' }],
    ]);
  });

  test('takes records from an iterator', async () => {
    const records = [
      { Name: 'Ada', City: 'London' },
      { Name: 'Alan', City: 'Wilmslow' },
    ];
    expect(await pagesOf([cover, claim], { data: records.values() })).toEqual(BOTH);
  });

  test('gives a line of the map, or a fixed value, to one form where its name comes first', async () => {
    const options = { map: { 'cover:NOTE': 'City', WHO: 'Name' }, set: { 'claim:NOTE': 'fixed' } };
    expect((await pagesOf([cover, claim], options))[0]).toEqual(['Cover for Note London', 'Name Ada fixed']);
  });

  test('refuses a column or an item that no form has', async () => {
    await expect(pagesOf([cover, claim], { data: csv('Name,Shoe\nA,1\n') })).rejects.toThrow(/"Shoe" matches no item/);
    await expect(pagesOf([cover, claim], { map: { SHOE: 'Name' } })).rejects.toThrow(/no form of the packet has/);
  });

  test('puts one cover sheet before the copies of a group', async () => {
    const options = { data: csv(ROWS), groupBy: 'Unit', map: { NAME: 'Unit', ITEM_1: 'Item' } };
    expect(await pagesOf([cover, ISSUE], options)).toEqual([
      ['Cover for A Note', 'Rope Peg', 'Lamp'],
      ['Cover for B Note', 'Tent'],
    ]);
  });

  test('stays out of a merged file whole when one of its forms fails', async () => {
    const strict = named('ticks.ufdl', 'CITY = new check { }');
    const output = join(folderWith(), 'all.pdf');
    const rows = csv('Name,City\nAda,Paris\nAlan,yes\n');
    const results = await collect([cover, strict], { data: rows, merge: true, output });
    expect(results.map(({ status, pages }) => pages ?? status)).toEqual(['failed', [1, 2]]);
    expect((await textsOf(readFileSync(output)))[0]).toBe('Cover for Alan Note');
  });
});

describe('a heading', () => {
  const filledBy = (heading, ...labels) => {
    const fields = labels.map((label, at) => `F${at} = new field { label = "${label}"; value = "-"; }`);
    return shown(ufdl(fields.join('\n')), `"${heading}"\nx\n`);
  };

  test.each([
    ['Unit Price', 'UNIT PRICE h'],
    ['Stock number', 'STOCK NO. b'],
    ['Qty', 'QUANTITY'],
    ['Email address', 'E-MAIL ADDRESS:'],
    ['Birth date', 'DATE OF BIRTH'],
    ['Remark', '9. REMARKS'],
  ])('%s matches the caption %s', async (heading, caption) => {
    expect(await filledBy(heading, 'OTHER', caption)).toEqual(['-|x']);
  });

  test('fills the first of a repeated block, but does not choose between tags that say little', async () => {
    const fill = (...tags) =>
      shown(ufdl(tags.map((tag) => `${tag} = new field { label = "Date"; value = "-"; }`).join('\n')), 'Date\nx\n');
    expect(await fill('Driver_LicensedDate_A', 'Driver_LicensedDate_B')).toEqual(['x|-']);
    await expect(fill('DATE_A', 'DATE_B')).rejects.toThrow(/matches no item/);
  });

  test('takes a word from the tag, where boxes share a caption', async () => {
    const boxes = ['Producer_Street', 'Producer_CityName'].map(
      (tag) => `${tag} = new field { label = "Agency"; value = "-"; }`,
    );
    expect(await shown(ufdl(boxes.join('\n')), 'Agency city\nx\n')).toEqual(['-|x']);
  });

  test('prefers the caption that is spelt as it is', async () => {
    expect(await filledBy('Unit', 'UNITS', 'UNIT')).toEqual(['-|x']);
  });

  test('does not lose a capital letter that tells two captions apart', () =>
    expect(filledBy('Plan', 'PLAN B', 'OTHER')).rejects.toThrow(/matches no item/));
});
