import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { withLimits } from '../../src/base/limits.js';
import {
  checkUpdateIsPlain,
  formFields,
  Name,
  ParsedPdf,
  pagesOf,
  Reference,
  revisionsAfter,
  treeEntries,
} from '../../src/read/pdf/index.js';
import { documentOf, group, line, pdfOf, sheet } from '../render-pdf/documents.js';
import { pdfWith, stream, withUpdate } from '../support/pdf-files.js';

const object = (number) => new Reference(number, 0);
const holding = (text) => ParsedPdf.read(pdfWith({ 1: '<<>>', 2: text }));
const parsed = (text) => holding(text).get(object(2));
const decoded = (text) => holding(text).decode(parsed(text)).toString('latin1');
const packed = (data) => deflateSync(Buffer.from(data, 'latin1')).toString('latin1');

test('values are read as ISO 32000 spells them', () => {
  expect(parsed('[1 -.5 +17 4. true null/A#20B 3 0 R%c\n2]')).toEqual([
    ...[1, -0.5, 17, 4, true, null],
    ...[new Name('A B'), object(3), 2],
  ]);
  expect(parsed('(a(b)\\)\\053\\53x\\\n\\n\r\n\\q)').text).toBe('a(b))++x\n\nq');
  expect(parsed('<90 1fA>').bytes).toEqual(Buffer.of(0x90, 0x1f, 0xa0));
  expect(['<FEFF0416>', '<EFBBBFD096>', '<A080E918>'].map((text) => parsed(text).text)).toEqual(['Ж', 'Ж', '€•é˘']);
});

test('filters are undone', () => {
  expect(decoded(stream('87cURz DZ~>', '/Filter/ASCII85Decode'))).toBe('Hell\0\0\0\0o');
  expect(decoded(stream('48 69>', '/Filter[/ASCIIHexDecode]'))).toBe('Hi');
  const rows = packed('\x01a\x01\x02\x01\x01\x03\x33\x02\x04\x01\x01');
  expect(decoded(stream(rows, '/Filter/FlateDecode/DecodeParms<</Predictor 12/Columns 2>>'))).toBe('abbcdeef');
  expect(() => decoded(stream('x', '/Filter/LZWDecode'))).toThrow(/lacks the filter/);
  const bomb = stream(packed('x'.repeat(5000)), '/Filter/FlateDecode');
  expect(() => withLimits({ unpackedBytes: 4000 }, () => decoded(bomb))).toThrow(/unpack to over/);
});

test('our own PDF gives its pages and attachments', async () => {
  const page = () => sheet([group('text', [line('Pay 100', 10, 30)])]);
  const file = { name: 'a.txt', mimeType: 'text/plain', bytes: Buffer.from('hello'), kind: 'data', description: 'd' };
  const pdf = ParsedPdf.read(await pdfOf(documentOf([page(), page()]), [file]));
  expect(pagesOf(pdf)).toHaveLength(2);
  const [[name, specification]] = treeEntries(pdf, pdf.get(pdf.catalog, 'Names', 'EmbeddedFiles'));
  expect([name, pdf.decode(pdf.get(specification, 'EF', 'F')).toString()]).toEqual(['a.txt', 'hello']);
});

test('a cross-reference stream places objects in an object stream', () => {
  const head = `%PDF-1.7\n3 0 obj\n${stream('1 0 2 13 <</A 2 0 R>> (two)', '/Type/ObjStm/N 2/First 9')}\nendobj\n`;
  const table = stream('\x02\x03\x00\x02\x03\x01\x01\x09\x00', '/Type/XRef/W[1 1 1]/Index[1 3]/Size 5/Root 1 0 R');
  const pdf = ParsedPdf.read(Buffer.from(`${head}4 0 obj\n${table}\nendobj\nstartxref\n${head.length}\n%%EOF`));
  expect(pdf.text(pdf.catalog, 'A')).toBe('two');
});

test('each revision has its own objects', () => {
  const first = pdfWith({ 1: '<</A 2 0 R>>', 2: '(one)' });
  const pdf = ParsedPdf.read(withUpdate(withUpdate(first, { 2: '(two)' }), { 2: null }));
  const revisions = [pdf.revision(first.length), ...revisionsAfter(pdf.revision(first.length), pdf)];
  expect(revisions.map((each) => each.text(each.catalog, 'A'))).toEqual(['one', 'two', undefined]);
  expect(() => checkUpdateIsPlain(revisions[0], revisions[1])).not.toThrow();
  expect(() => checkUpdateIsPlain(revisions[0], revisions[2])).toThrow(/does not build on/);
});

test.each([
  ['(two)\nendobj\n1 0 obj\n<<>>', /does not list/],
  ['<</A 1/A 2>>', /key twice/],
  ['(two)\nendobj\n% 1 0 obj <<>>\n3 0 obj 1', /in a comment/],
])('an update with %j is not plain', (text, reason) => {
  const first = pdfWith({ 1: '<<>>' });
  const pdf = ParsedPdf.read(withUpdate(first, { 2: text }));
  expect(() => checkUpdateIsPlain(pdf.revision(first.length), pdf)).toThrow(reason);
});

test('fields have full names, and inherit', () => {
  const pdf = ParsedPdf.read(
    pdfWith({
      1: '<</AcroForm<</Fields[2 0 R]>>>>',
      2: '<</T(a)/FT/Btn/V/On/Kids[<</T(b)/Kids[<</AS/On>><</AS/Off>>]>><</T(c)/FT/Tx/V(x)>>]>>',
    }),
  );
  expect(formFields(pdf).map((f) => [f.name, f.type, f.inherited('V').text, f.widgets.length])).toEqual([
    ['a.b', 'Btn', 'On', 2],
    ['a.c', 'Tx', 'x', 1],
  ]);
});

test('damage and circles are refused', () => {
  const whole = pdfWith({ 1: '<</Pages 2 0 R>>', 2: '<</Kids[2 0 R]>>' });
  expect(() => ParsedPdf.read(whole.subarray(0, 60))).toThrow(/cut short/);
  expect(() => pagesOf(ParsedPdf.read(whole))).toThrow(/node twice/);
  expect(() => parsed('2 0 R')).toThrow(/refers to itself/);
  expect(() => parsed('<</Length 2 0 R>>\nstream\nx\nendstream')).toThrow(/read itself/);
  expect(() => parsed('<</Length 9>>\nstream\nx\nendstream')).toThrow(/not as long/);
  expect(() => parsed('['.repeat(9000))).toThrow(/nested/);
});
