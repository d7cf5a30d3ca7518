import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { collect, filled, zip } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { expectCorpusRoundTrip, expectRoundTrip, extracted, HERE, instanceOf } from '../support/extract.js';
import { codesOf, folderWith, hasCorpus, ufdl, xfdl } from '../support/forms.js';
import { edited, makeSigner, signed, ufdlButton } from '../support/signing.js';
import { input, table, xforms } from '../support/xforms.js';

const at = (y) => `itemlocation = [["absolute", "10", "${y}"]];`;
const CLAIM = ufdl(
  `MILES = new field { label = "Miles"; format = ["float"]; ${at(100)} }
  NAME = new field { label = "Name"; value = "nobody"; ${at(10)} }
  TOTAL = new field { value = MILES.value * "2"; ${at(200)} }`,
  'label = "Claim";',
);
const pdfOf = async (form, options) => ({ name: 'a.pdf', bytes: (await render(form, options)).files[0].bytes });
const rowsOf = (csv) => parse(csv, { bom: true });
const signer = await makeSigner();

describe('values', () => {
  test('come in reading order, apart from results, with captions', async () => {
    const [result] = await extracted(await instanceOf(CLAIM, { MILES: '12', NAME: 'Ada' }), {
      ...HERE,
      captions: true,
    });
    expect(result).toMatchObject({ status: 'ok', file: 'test.ufdl', title: 'Claim', messages: [] });
    expect(Object.entries(result.values)).toEqual([
      ['P.NAME', 'Ada'],
      ['P.MILES', '12'],
    ]);
    expect(result.computed).toEqual({ 'P.TOTAL': '24' });
    expect(result.captions).toMatchObject({ 'P.NAME': 'Name', 'P.MILES': 'Miles' });
  });

  test('choices are words, and dates and numbers read only one way', async () => {
    const form = ufdl(`C = new check { } R1 = new radio { group = "G"; } R2 = new radio { group = "G"; }
      PLAN = new popup { group = "L"; } A = new cell { group = "L"; value = "Gold"; }
      B = new cell { group = "L"; value = "Twin"; } D = new cell { group = "L"; value = "Twin"; }
      OTHER = new popup { group = "L"; }
      DAY = new field { format = ["date", "numeric"]; value = "03/04/2025"; }
      N = new field { format = ["integer", "comma_delimit"]; value = "1,234"; }`);
    const instance = await instanceOf(form, { C: 'yes', G: 'R1', PLAN: 'A', OTHER: 'D' });
    const [{ values }] = await extracted(instance);
    expect(values).toMatchObject({ 'P.C': 'on', 'P.G': 'R1', 'P.PLAN': 'Gold', 'P.OTHER': 'D', 'P.N': '1234' });
    expect(values['P.DAY']).not.toContain('/');
    await expectRoundTrip(form, [instance]);
  });

  test('no secret is given, nor a copy of it', async () => {
    const form =
      ufdl(`PIN = new field { editstate = "writeonly"; value = "hunter2"; } NAME = new field { value = "Ada"; }
      COPY = new field { value = "pin " +. PIN.value; visible = "off"; }`);
    const output = join(folderWith(), 'v.csv');
    const results = await extracted(form, { ...HERE, output });
    expect(results[0]).toMatchObject({ values: { 'P.NAME': 'Ada' }, withheld: ['P.PIN', 'P.COPY'] });
    expect(JSON.stringify(results) + readFileSync(output, 'utf8')).not.toContain('hunter2');
  });

  test('signed ones are given, and a result that a signature froze is a value', async () => {
    const form = ufdl(`FEE = new field { } DOUBLE = new field { value = FEE.value * "2"; } NAME = new field { }
      ${ufdlButton('signitemrefs = ["omit", "P.FEE"];')}`);
    const instance = await signed(form, signer, { set: { FEE: '4', NAME: 'Ada' } });
    expect((await extracted(instance))[0]).toMatchObject({
      values: { 'P.NAME': 'Ada' },
      computed: { 'P.DOUBLE': '8' },
    });
    const [later] = await extracted(await instanceOf(instance, { FEE: '5' }));
    expect(later.values).toEqual({ 'P.FEE': '5', 'P.NAME': 'Ada', 'P.DOUBLE': '8' });
  });
});

describe('the round trip', () => {
  const HARD = [
    '=1+1',
    '+1',
    '-a',
    '@x',
    "'=x",
    "'tis",
    '-5',
    '007',
    '1234567890123456',
    '3/4',
    '="a"',
    ' a ',
    'a,b\nc,d,e\nf,g,h',
    '#N/A',
    '1,234',
    'Zoë;"Z"',
    '',
  ];

  test('keeps text that a spreadsheet would run or change', async () => {
    const form = ufdl(
      'T = new field { size = ["30", "4"]; value = "x"; } U = new label { value = T.value > "1" ? "a" : "b"; }',
    );
    const instances = HARD.map((text) => edited(form, '"x"', () => JSON.stringify(text)));
    const { csv } = await expectRoundTrip(form, instances);
    expect(csv.startsWith('\ufeff(file),P.T')).toBe(true);
    expect(
      rowsOf(csv)
        .slice(2, 13)
        .map((row) => row[1]),
    ).toEqual([
      ...["'=1+1", "'+1", "'-a", "'@x", "''=x", "'tis", '-5', '="007"', '="1234567890123456"', '="3/4"', `'="a"`],
    ]);
    const { records } = await filled(csv, { form });
    expect(records.map(({ T = '' }) => T)).toEqual(HARD);
  });

  test('leaves results to the form, unless someone typed over them', async () => {
    const instances = [
      await instanceOf(CLAIM, { MILES: '12', NAME: '' }),
      await instanceOf(CLAIM, { MILES: '1', TOTAL: '9' }),
    ];
    const { csv } = await expectRoundTrip(CLAIM, instances);
    const { records } = await filled(csv.replace(',12,', ',20,'), { form: CLAIM });
    expect(records.map(({ TOTAL }) => TOTAL)).toEqual(['40', '9']);
  });

  test('doubts a date only when a spreadsheet has respelt it', async () => {
    const form = ufdl(
      'DAY = new field { format = ["date", "long"]; } N = new field { format = ["integer", range = ["1", "9"]]; }',
    );
    const csv = (day) => `(file),P.DAY,P.N\na.ufdl,${day},"1,234"\n`;
    expect((await filled(csv('2025-04-03'), { form })).records).toEqual([{ DAY: '3rd April 2025', N: '1,234' }]);
    expect((await filled(csv('3/4/2025'), { form })).records[0].code).toBe('ambiguous-date');
    const { records } = await filled(csv('3/4/2025'), { form, dateOrder: 'dmy' });
    expect(records[0].DAY).toBe('3rd April 2025');
  });

  test('passes over an empty column that a spreadsheet added, but not one with a value', async () => {
    const { records } = await filled('(file),P.MILES,\na.ufdl,1,\n', { form: CLAIM });
    expect(records).toMatchObject([{ MILES: '1' }]);
    await expect(filled('(file),P.MILES,\na.ufdl,1,2\n', { form: CLAIM })).rejects.toThrow('but no heading');
  });

  test('names a row of totals that someone added', async () => {
    const { results } = await filled('(file),P.MILES\na.ufdl,1\nTotal,1\n', { form: CLAIM });
    expect(results.map(codesOf)).toEqual([[], ['total-row']]);
  });

  test('enters last what the form would overwrite', async () => {
    const sets = (target) => `my_hook = toggle(value) == "1" ? set("${target}.value", "default") : "";`;
    const form = ufdl(
      `C = new field { } B = new field { value = ""; ${sets('C')} } A = new field { value = ""; ${sets('B')} } Z = new field { }`,
    );
    const { csv } = await expectRoundTrip(form, [await instanceOf(form, { A: 'a', B: 'b', C: 'c' })]);
    expect(rowsOf(csv)[0]).toEqual(['(file)', 'P.A', 'P.Z', 'P.B', 'P.C']);
  });

  test('keeps a date stamp', async () => {
    const form = xfdl('<field sid="DAY"><value compute="date()">19990102</value></field>');
    const { jsonl } = await expectRoundTrip(form, [form]);
    expect(JSON.parse(jsonl).values).toEqual({ 'P.DAY': '19990102' });
  });

  test('says when no order restores a value', async () => {
    const form = ufdl(
      'PLAN = new popup { group = "L"; value = "GONE"; } A = new cell { group = "L"; value = "Gold"; }',
    );
    const [result] = await extracted(form);
    expect(result.values).toEqual({ 'P.PLAN': 'GONE' });
    expect(codesOf(result)).toContain('not-restorable');
  });

  test('keeps tables of any length', async () => {
    const row = '<r><n/><ok/><twice/></r>';
    const cells = input('N', 'n') + input('OK', 'ok', '', 'check') + input('TWICE', 'twice');
    const form = xforms(
      `<rs>${row}${row}</rs>`,
      table('T', 'rs/r', cells),
      '<xf:bind nodeset="rs/r/twice" calculate="concat(../n, ../n)"/>',
    );
    const tables = [[{ N: '1', OK: 'on' }], [{ N: '2' }, { N: '=3' }, {}], []];
    const instances = await Promise.all(tables.map((T) => instanceOf(form, { T })));
    const { csv, jsonl } = await expectRoundTrip(form, instances);
    expect(JSON.parse(jsonl.split('\n')[0])).toMatchObject({
      values: { 'P.T': tables[0] },
      computed: { 'P.T/1/TWICE': '11' },
    });
    expect(rowsOf(csv)[0].slice(1, 6)).toEqual([
      'P.T (rows)',
      'P.T/1/N',
      'P.T/1/OK',
      'P.T/1/TWICE (computed)',
      'P.T/2/N',
    ]);
  });

  test.skipIf(!hasCorpus).each(['events-xforms.xfdl', 'hello-forms8.xfdl'])('%s', expectCorpusRoundTrip);
});

describe('PDFs', () => {
  test('give their form with its data, sealed or not', async () => {
    for (const seal of [undefined, signer.key]) {
      const [result] = await extracted(await pdfOf(CLAIM, { set: { MILES: '3' }, seal }));
      expect(result).toMatchObject({
        file: 'a.pdf',
        values: { 'P.NAME': 'nobody', 'P.MILES': '3' },
        computed: { 'P.TOTAL': '6' },
      });
    }
  });

  test('find their includes, also those of one name', async () => {
    const folder = folderWith({
      'form.ufdl': ufdl('#include "b/part.ufdl"\n#include "a/part.ufdl"').bytes,
      'b/part.ufdl': 'B = new field { value = "b"; }',
      'a/part.ufdl': 'A = new field { }',
    });
    const [{ values }] = await extracted(
      await pdfOf(join(folder, 'form.ufdl'), { set: { A: 'a', 'B.bgcolor': 'red' } }),
    );
    expect(Object.entries(values)).toEqual([
      ['P.B', 'b'],
      ['P.A', 'a'],
      ['P.B.bgcolor', 'red'],
    ]);
  });

  test('give the rows of an XForms instance', async () => {
    const form = xforms('<r><n/></r>', table('T', 'r', input('N', 'n')));
    const T = [{ N: 'a' }, { N: 'b' }];
    expect((await extracted(await pdfOf(form, { set: { T } })))[0].values).toEqual({ 'P.T': T });
  });

  test('that are merged give each record, also where two are equal', async () => {
    const merged = async (...names) => {
      const output = join(folderWith(), 'all.pdf');
      await collect(CLAIM, { ...HERE, data: names.map((NAME) => ({ NAME })), merge: true, output });
      return extracted(output);
    };
    const names = [...'lkjihgfedcba'];
    expect((await merged(...names)).map(({ record, values }) => [record, values['P.NAME']])).toEqual(
      names.map((name, index) => [index + 1, name]),
    );
    expect((await merged('a', 'b', 'a')).map(({ values }) => values['P.NAME'])).toEqual(['a', 'b', 'a']);
  });

  test('without a form fail', async () => {
    expect((await extracted(await pdfOf(CLAIM, { attachments: false }))).map(codesOf)).toEqual([['no-source']]);
  });
});

describe('enclosures', () => {
  const data = (tag, options, text) => `${tag} = new data { ${options} mimedata = "${btoa(text)}"; }`;

  test("have safe names, replace nothing, and are not the designer's", async () => {
    const form =
      ufdl(`ADD = new button { type = "enclose"; datagroup = ["mine"]; } HELP = new button { type = "display"; datagroup = ["help"]; }
      ${data('D1', 'datagroup = ["mine"]; filename = "../../x.txt";', 'one')} ${data('D2', 'datagroup = ["mine"]; filename = "X.txt";', 'two')}
      ${data('D3', 'datagroup = ["help"]; filename = "help.htm";', 'help')} ${data('D4', 'filename = "logo"; mimetype = "image/bmp";', 'logo')}`);
    const folder = folderWith({ 'test/x.txt': 'earlier' });
    const [{ enclosures }] = await extracted(form, { ...HERE, enclosures: folder });
    expect(enclosures.map((path) => readFileSync(path, 'utf8'))).toEqual(['one', 'two']);
    expect(enclosures.map((path) => relative(folder, path).split(/[\\/]/)[0])).toEqual(['test', 'test']);
    expect(readFileSync(join(folder, 'test/x.txt'), 'utf8')).toBe('earlier');
  });
});

test('the command accounts for each file, and writes a CSV file for each kind', async () => {
  const cwd = folderWith({
    'in/ATT1.dat': (await instanceOf(CLAIM, { NAME: 'Ada' })).bytes,
    'in/bad.ufdl': 'version = ;',
    'in/mail.zip': zip({
      'c.ufdl': CLAIM.bytes,
      'c.pdf': Buffer.from((await pdfOf(CLAIM, { set: { NAME: 'Bo' } })).bytes),
    }),
    'in/note.txt': 'hello',
    'in/other.ufdl': ufdl('X = new field { }', 'label = "../Order";').bytes,
  });
  const { status, stdout } = await invoke(['extract', 'in', '-o', 'out/v.csv', '-j', '1', '--json'], { cwd });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ forms: 4, failed: 1, passedOver: 1 });
  expect(readdirSync(join(cwd, 'out'))).toEqual(['v-Claim.csv', 'v-Order.csv']);
  const names = rowsOf(readFileSync(join(cwd, 'out/v-Claim.csv'))).map(([, name]) => name);
  expect(names.sort()).toEqual(['Ada', 'Bo', 'P.NAME', 'nobody']);
  const back = { ...HERE, data: join(cwd, 'out/v-Claim.csv'), output: join(cwd, 'back'), name: '{{(file)}}' };
  await collect(CLAIM, back);
  expect(readdirSync(back.output)).toContain('in_ATT1.dat.pdf');
});

test('a run that is stopped leaves no file', async () => {
  const [folder, stopping] = [folderWith(), new AbortController()];
  const options = {
    ...HERE,
    output: join(folder, 'v.jsonl'),
    signal: stopping.signal,
    onStart: () => stopping.abort(),
  };
  await expect(extracted(CLAIM, options)).rejects.toThrow('aborted');
  expect(readdirSync(folder)).toEqual([]);
});
