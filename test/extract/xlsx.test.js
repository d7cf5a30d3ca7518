import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { workbookBytes } from '../../src/base/xlsx-writer.js';
import { XlsxFile } from '../../src/extract/xlsx.js';
import { openTable } from '../../src/fill/rows/index.js';
import { nodeHost } from '../../src/platform/host.js';
import { filled } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { extracted, HERE, instanceOf } from '../support/extract.js';
import { folderWith, ufdl } from '../support/forms.js';
import { AWKWARD_TEXTS, workbookOf } from '../support/workbooks.js';

const partOf = (bytes, path) => strFromU8(unzipSync(bytes)[path]);
const sheetNames = (bytes) =>
  [...partOf(bytes, 'xl/workbook.xml').matchAll(/<sheet name="(.*?)"/g)].map(([, name]) => name);
const entered = (name, value) => ({ name, role: 'entered', value });

async function recordsIn(path, sheet) {
  const table = await openTable(path, { sheet }, () => true, nodeHost, new Report());
  const records = [];
  for await (const { cells } of table.rows()) records.push(cells.slice(1));
  return records;
}

test('every text is read back as it was written, also one that takes several cells', async () => {
  const texts = [...AWKWARD_TEXTS, 'a\r\nb\r', '\0\ud800\uffff', `${'x'.repeat(32_766)}😀${' '.repeat(40_000)}`];
  const path = await workbookOf(texts.map((text) => [entered('P.A', text), entered('P.B', 'b')]));
  expect(await recordsIn(path)).toEqual(texts.map((text) => [text, 'b']));
  expect(partOf(readFileSync(path), 'xl/worksheets/sheet1.xml').match(/P\.A \(continued\)/g)).toHaveLength(2);
});

test('the command writes a sheet for each kind of form, always the same, and batch fills the form from it', async () => {
  const claim = ufdl(
    'NAME = new field { label = "Name"; } TWICE = new label { value = NAME.value +. "!"; }',
    'label = "Claim";',
  );
  const cwd = folderWith({
    'in/a.ufdl': (await instanceOf(claim, { NAME: "'=007" })).bytes,
    'in/b.ufdl': ufdl('OTHER = new field { value = "x"; }', 'label = "Order";').bytes,
    'in/c.ufdl': (await instanceOf(claim, { NAME: '1.10' })).bytes,
  });
  expect(await invoke(['extract', 'in', '-o', 'a.XLSX', '--captions', '-j', '1'], { cwd })).toMatchObject({
    status: 0,
  });
  await invoke(['extract', 'in', '-o', 'b.xlsx', '--captions', '-j', '1'], { cwd });
  const bytes = readFileSync(join(cwd, 'a.XLSX'));
  expect(readFileSync(join(cwd, 'b.xlsx')).equals(bytes)).toBe(true);
  expect(readdirSync(cwd).sort()).toEqual(['a.XLSX', 'b.xlsx', 'in']);
  expect(sheetNames(bytes)).toEqual(['Claim', 'Order']);
  const { records, messages } = await filled(bytes, { form: claim, sheet: 'Claim' });
  expect(records).toEqual([
    { NAME: "'=007", TWICE: "'=007!" },
    { NAME: '1.10', TWICE: '1.10!' },
  ]);
  expect(messages).toEqual([]);
});

test('when every form fails, no workbook is written', async () => {
  const folder = folderWith({ 'in/a.ufdl': ufdl('A = new').bytes });
  const results = await extracted([join(folder, 'in')], { ...HERE, output: join(folder, 'a.xlsx') });
  expect(results.map(({ status }) => status)).toEqual(['failed']);
  expect(readdirSync(folder)).toEqual(['in']);
});

test('a form with too many columns is refused alone, and a full sheet is followed by another', async () => {
  const fields = (prefix, length) => Array.from({ length }, (_, at) => entered(`${prefix}.F${at}`, 'x'));
  const path = join(folderWith(), 'a.xlsx');
  const file = new XlsxFile(path, [], false);
  const form = { file: 'a', title: 'T', kind: 'k' };
  expect(() => file.check(fields('P', 16_384))).toThrow(/16384 columns/);
  file.check(fields('P', 16_383));
  file.add(form, fields('P', 16_383));
  file.add(form, fields('Q', 1));
  await file.finish();
  file.discard();
  expect(readdirSync(dirname(path))).toEqual(['a.xlsx']);
  expect(partOf(readFileSync(path), 'xl/worksheets/sheet1.xml')).toContain('<c r="XFD2"');
  expect(await recordsIn(path, 'T (2)')).toEqual([['x']]);
});

async function bytesOf(sheets) {
  const pieces = [];
  for await (const piece of workbookBytes(sheets.map((sheet) => ({ name: 'S', headingRows: 0, rows: [], ...sheet }))))
    pieces.push(piece);
  return Buffer.concat(pieces);
}

test("the names of sheets keep to Excel's rules", async () => {
  const long = `${'a'.repeat(30)}😀`;
  const names = ["'a/b: [c]?'", '', 'history', long, long.toUpperCase(), 'R&D'];
  expect(sheetNames(await bytesOf(names.map((name) => ({ name }))))).toEqual([
    'a b c',
    'Sheet',
    'history (2)',
    'a'.repeat(30),
    `${'A'.repeat(27)} (2)`,
    'R&#38;D',
  ]);
});

test('the writer refuses what Excel would cut', async () => {
  await expect(bytesOf([{ rows: [['x'.repeat(32_768)]] }])).rejects.toThrow(/32767 characters/);
  await expect(bytesOf([{ rows: [Array(16_385).fill('')] }])).rejects.toThrow(/16384 columns/);
});
