// Equal bytes prove equal pixels and equal text.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { compile } from '../../src/evaluate/index.js';
import { fill } from '../../src/fill/index.js';
import { inspect, render } from '../../src/index.js';
import { nodeHost } from '../../src/platform/host.js';
import { read } from '../../src/read/index.js';
import { rasterise } from '../../src/render-png/index.js';
import { collect, NOW } from '../support/batch.js';
import { corpusFile, exampleFile, folderWith, hasCorpus, xfdl } from '../support/forms.js';
import { collectCheaply, sweep } from '../support/sweep.js';
import { input, output, table, xforms } from '../support/xforms.js';

const MOVING = xfdl(
  `<field sid="NAME"><value></value></field>
   <label sid="ECHO"><value compute="NAME.value"></value></label>
   <field sid="BESIDE"><itemlocation><ae><ae>after</ae><ae>ECHO</ae></ae></itemlocation><value>stays</value></field>
   <check sid="MORE"><value>off</value></check>
   <label sid="NOTE"><value>Only sometimes</value><visible compute="MORE.value"></visible></label>
   </page><page sid="Q"><global sid="global"/><label sid="L"><value compute="P.NAME.value"></value></label>`,
  {
    settings: `<printsettings><pages><filter>keep</filter><ae>P</ae>
      <ae compute="P.MORE.value == 'on' ? 'Q' : 'P'"></ae></pages></printsettings>`.replace("'P'", "''"),
  },
);

const RECORDS = [
  { NAME: 'Ada' },
  { NAME: 'A much longer name' },
  { NAME: 'Ada', MORE: 'on' },
  { NAME: 'Łódź Жук ✓ שלום' },
  { NAME: 'Bad', MORE: 'perhaps' },
  { NAME: 'Too long for its box. '.repeat(40) },
  { NAME: 'Ωmega 漢' },
  { NAME: '' },
  { NAME: 'Ada' },
];

async function expectAsAlone(form, records, options = {}) {
  const results = await collectCheaply(form, { data: records, ...options });
  const alone = [];
  for (const [index, data] of records.entries()) {
    const own = await render(form, { ...options, data, now: NOW }).catch((error) => error);
    expect(results[index].messages).toEqual(own.messages);
    const same = results[index].files?.map(({ bytes }, at) => Buffer.compare(bytes, own.files[at].bytes));
    expect(same, `record ${index + 1}`).toEqual(own.files?.map(() => 0));
    alone.push(own);
  }
  return alone;
}

test.each(['pdf', 'html'])(
  'a record that moves items, adds pages or needs new glyphs is as alone: %s',
  async (format) => {
    const alone = await expectAsAlone(MOVING, RECORDS, { format });
    expect(alone.map(({ sheets }) => sheets?.map(({ page }) => page).join())).toMatchObject({
      0: 'P',
      2: 'P,Q',
      4: undefined,
      5: 'P,',
    });
    const beside = async (data) =>
      (await inspect(MOVING, { data })).pages[0].items.find(({ tag }) => tag === 'BESIDE').box.x;
    expect(await beside(RECORDS[1])).toBeGreaterThan(await beside(RECORDS[0]));
  },
);

test('records that change only values, and then a size, are as alone', async () => {
  const form =
    xfdl(`<field sid="A"><value></value><help>TIP</help></field><help sid="TIP"><value compute="C.value"></value></help>
    <field sid="B"><value></value></field><field sid="C"><value></value><visible>off</visible></field>
    <check sid="D"><value>off</value></check><combobox sid="E"><value></value></combobox>
    <label sid="HIDDEN"><value></value><visible>off</visible></label>
    <field sid="F"><itemlocation><ae><ae>after</ae><ae>HIDDEN</ae></ae></itemlocation><value>last</value></field>`);
  const changes = [
    { A: 'a' },
    { B: 'b', D: 'on' },
    { B: 'cut '.repeat(99) },
    { B: '漢' },
    {},
    { C: 'help' },
    { E: 'e' },
  ];
  const others = [
    { HIDDEN: 'moves the next' },
    { 'B.bgcolor': 'red' },
    { 'B.editstate': 'writeonly', B: 'x' },
    { B: 'b' },
  ];
  const alone = await expectAsAlone(
    form,
    [...changes, ...others].map((each) => ({ F: 'f', ...each })),
  );
  expect(alone.every(({ files }) => files)).toBe(true);
});

const FIELDS = {
  PLAIN: '',
  LABELLED: '<label>Its label</label>',
  SPOKEN: '<acclabel>Read aloud</acclabel><justify>right</justify>',
  RULED: '<fontinfo><ae>Times</ae><ae>10</ae><ae>underline</ae></fontinfo><borderwidth>0</borderwidth>',
  TALL: '<size><ae>12</ae><ae>3</ae></size><bgcolor>yellow</bgcolor><active>off</active>',
  TINY: '<itemlocation><ae><ae>extent</ae><ae>5</ae><ae>5</ae></ae></itemlocation>',
  SECRET: '<editstate>writeonly</editstate>',
  OTHER_FONT: '<fontinfo><ae>No Such Font</ae><ae>9</ae></fontinfo>',
  MONEY: '<format><ae>dollar</ae><ae>add_ds</ae></format>',
  HELPED: '<help>TIP</help>',
};

test.each(['pdf', 'html'])('a run of records that each change one kind of field is as alone: %s', async (format) => {
  const names = Object.keys(FIELDS);
  const fields = names.map((name) => `<field sid="${name}"><value>7</value>${FIELDS[name]}</field>`).join('');
  const form = xfdl(`${fields}<help sid="TIP"><value compute="PLAIN.value"></value></help>`);
  const usual = fc.constantFrom('1', '23.5', '(a\\b)', 'two words', 'two\nlines');
  const rare = fc.constantFrom('', ' ', 'Zoë', 'Жук', '✓', 'many words '.repeat(30));
  const value = fc.oneof({ arbitrary: usual, weight: 3 }, rare);
  const changes = fc.sample(fc.tuple(fc.constantFrom(...names), value), {
    seed: 5,
    numRuns: format === 'pdf' ? sweep(150, 40) : sweep(40, 8),
  });
  const records = changes.map(([name, text]) => ({ [name]: text }));
  // The help of a field changes together with its value.
  records.push({ PLAIN: '1', HELPED: '2' }, { PLAIN: '3', HELPED: '4' });
  const alone = await expectAsAlone(form, records, { format });
  expect(alone.every(({ files }) => files)).toBe(true);
});

const SURROUNDED = xfdl(
  `<label sid="CAPTION"><value>Name of the holder</value></label>
   <field sid="NAME"><itemlocation><ae><ae>after</ae><ae>CAPTION</ae></ae></itemlocation></field>
   <box sid="GROUND"><size><ae>40</ae><ae>4</ae></size><bgcolor>white</bgcolor></box>
   <label sid="ON_GROUND"><itemlocation><ae><ae>alignt2t</ae><ae>GROUND</ae></ae></itemlocation>
     <fontcolor>gray</fontcolor><value>Zoë on a ground</value></label>
   <field sid="LAST"><label>Last</label></field>`,
);

const AROUND = [
  { NAME: 'a <b> & "c"', LAST: 'z' },
  { NAME: 'b', 'GROUND.bgcolor': 'black' },
  { NAME: 'c', 'GROUND.bgcolor': 'gray' },
  { LAST: 'y', 'GROUND.bgcolor': 'gray' },
  { NAME: 'd', CAPTION: 'Other words' },
  { NAME: 'e', 'CAPTION.fontinfo': ['Times', '9', 'bold'] },
  { NAME: 'f', 'CAPTION.visible': 'off' },
  { NAME: 'g', 'LAST.active': 'off' },
  { NAME: 'h', LAST: 'z' },
];

test('HTML is as alone when only what lies around an item changes', async () => {
  const alone = await expectAsAlone(SURROUNDED, AROUND, { format: 'html' });
  expect(String(alone[0].files[0].bytes)).toContain('>a &lt;b&gt; &amp; &quot;c&quot;<');
  expect(alone[3].messages.map(({ code }) => code)).toContain('low-contrast');
});

test.each(['name.hbs', 'field.hbs', 'shape.hbs'])("a user's %s runs for every record", async (name) => {
  const template = folderWith({ [name]: '<i data-policy="{{@root.policy}}"></i>' });
  await expectAsAlone(SURROUNDED, AROUND.slice(0, 4), { format: 'html', template });
});

const ORDER = xforms(
  '<name/><kind>a</kind><extra/><count>0</count><luck/><pin/><total/><row><n>1</n></row><row><n>2</n></row>',
  `<field sid="NAME"><xf:input ref="name"><xf:action ev:event="xforms-value-changed">
     <xf:setvalue ref="../count" value=". + 1"/><xf:setvalue ref="../luck" value="random()"/>
     <xf:toggle case="two"/><xf:setindex repeat="none" index="2"/></xf:action></xf:input></field>
   <radiogroup sid="KIND"><xf:select1 ref="kind"><xf:item><xf:label>A</xf:label><xf:value>a</xf:value></xf:item>
     <xf:item><xf:label>B</xf:label><xf:value>b</xf:value></xf:item></xf:select1></radiogroup>
   ${input('EXTRA', 'extra')}<field sid="PIN"><xf:secret ref="pin"/></field>
   ${table('ROWS', 'row', `${input('N', 'n')}<label sid="TWICE"><value compute="N.value * '2'"/></label>`)}
   <pane sid="CASES"><xf:switch><xf:case id="one">${output('ONE', "'first'")}</xf:case>
     <xf:case id="two">${output('TWO', "'second'")}</xf:case></xf:switch></pane>
   ${output('SUMS', "concat(total, ' ', count, ' ', luck)")}${output('RARE', "if(extra = 'odd', nothing(), '')")}
   <label sid="ASKS"><value compute="get('total', '', 'xforms')"/></label>`,
  `<xf:bind nodeset="total" calculate="sum(../row/n)"/><xf:bind nodeset="extra" relevant="../kind = 'b'"/>
   <xf:bind nodeset="row/n" constraint=". &lt; 50"/>`,
);

const ORDERS = [
  { NAME: 'Ada' },
  { KIND: 'b', EXTRA: 'odd' },
  { EXTRA: 'hidden' },
  { ROWS: [{ N: '5' }, { N: '6' }, { N: '70' }] },
  { ROWS: [] },
  { 'ROWS/4/N': '9', NAME: 'Bo' },
  { 'ROWS/1/N': '3', KIND: 'no such choice' },
  { PIN: '1234' },
  { NAME: '' },
];

test.each(sweep(['pdf', 'html'], ['pdf']))(
  'an XForms record is as alone, whichever came before it: %s',
  async (format) => {
    const records = [...ORDERS, ...ORDERS.toReversed(), ...ORDERS.filter((_, at) => at % 2)];
    const alone = await expectAsAlone(ORDER, records, { format });
    expect(alone.slice(0, ORDERS.length).flatMap(({ files }, at) => (files ? [] : at))).toEqual([6]);
  },
);

test('a settled XForms form keeps its instances while later records are settled', () => {
  const report = new Report();
  const compiled = compile(read(ORDER, [], nodeHost, report), report, { filling: true });
  const settle = (name) => compiled.settle(fill(compiled.form, [['NAME', name]], report), report);
  const names = ['Ada', 'Bo']
    .map(settle)
    .map(({ instances }) => /<name>(.*)<.name>/.exec(instances.filled()[0].xml)[1]);
  expect(names).toEqual(['Ada', 'Bo']);
});

async function pixelsOf(pdf) {
  const sheets = [];
  for await (const { data } of rasterise(pdf, 50)) sheets.push(Buffer.from(data).toString('base64'));
  return sheets;
}

test('a merged PDF has the pixels of its records, and blank backs under duplex', async () => {
  const path = join(folderWith(), 'all.pdf');
  const results = await collect(MOVING, { data: RECORDS, output: path, merge: true, duplex: true });
  const merged = await pixelsOf(readFileSync(path));
  expect(results.map(({ pages }) => pages?.join('-'))).toEqual([
    '1-1',
    '3-3',
    '5-6',
    '7-7',
    undefined,
    '9-10',
    '11-11',
    '13-13',
    '15-15',
  ]);
  expect(merged).toHaveLength(16);
  for (const { row, pages } of results.filter(({ status }) => status === 'ok')) {
    const alone = await pixelsOf((await render(MOVING, { data: RECORDS[row - 1], now: NOW })).files[0].bytes);
    expect(merged.slice(pages[0] - 1, pages[1]).map((sheet, at) => sheet === alone[at])).toEqual(alone.map(() => true));
  }
  expect(Buffer.from(merged[1], 'base64').every((byte) => byte === 255)).toBe(true);
});

/** Each record fills another part of the form's fields, with values of other lengths. */
async function variedRecords(form) {
  const { fillable } = await inspect(form);
  const inputs = fillable.filter(({ type }) => type === 'field' || type === 'check');
  const sampleFor = ({ type }, seed) =>
    type === 'check' ? 'on' : ['12', '3.5', 'Žluť', 'wide words '.repeat(seed % 9)][seed % 4];
  return [2, 3, 3, 5, 2].map((step, record) =>
    Object.fromEntries(
      inputs.flatMap((input, at) => (at % step === 0 ? [[input.ref, sampleFor(input, at + record)]] : [])),
    ),
  );
}

test.each(sweep(['expense-claim.ufdl', 'purchase-order.ufdl', 'timesheet.xfdl'], ['timesheet.xfdl']))(
  'records of %s are as alone',
  async (name) => {
    const alone = await expectAsAlone(exampleFile(name), await variedRecords(exampleFile(name)));
    expect(alone.every(({ files }) => files)).toBe(true);
  },
);

test
  .skipIf(!hasCorpus)
  .each(sweep(['da2062.xfdl', 'dd1750.xml', 'currency-order-ru.xfdl'], ['currency-order-ru.xfdl']))(
  'records of %s are as alone',
  async (name) => {
    const alone = await expectAsAlone(corpusFile(name), await variedRecords(corpusFile(name)));
    expect(alone.every(({ files }) => files)).toBe(true);
  },
);

test('a mirrored page with rich text, an item that gives up its place and page numbers prints as it does alone', async () => {
  const form = xfdl(
    `<field sid="NAME"><borderinfo><style>rounded</style></borderinfo></field>
     <check sid="MORE"><layoutflow>inline</layoutflow></check>
     <label sid="NOTE"><value>Only sometimes</value><display compute="MORE.value"/></label>
     <field sid="RICH"><value>stale</value><rtf>{\\rtf1 \\b saved}</rtf></field>`,
    {
      version: '8.0',
      settings: `<orientation>rtl</orientation>
        <printsettings><footer><left compute="P.NAME.value +. viewer.printTotalSheets()"/></footer></printsettings>`,
    },
  );
  const records = [
    { NAME: 'Ada' },
    { NAME: 'שלום' },
    { RICH: 'stale' },
    { MORE: 'on' },
    { RICH: 'new' },
    { NAME: 'Bo' },
  ];
  await expectAsAlone(form, records);
});
