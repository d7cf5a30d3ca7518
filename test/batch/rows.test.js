import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filled, xlsx } from '../support/batch.js';
import { codesOf, folderWith } from '../support/forms.js';

const CLEAN =
  'NAME,ZIP_CODE,AMOUNT,DUE,PAID\nZoë,00420,1234.50,2025-03-14,yes\n"Lovelace, Ada",10115,7.25,2025-04-03,no\n';
const EXPECTED = [
  { NAME: 'Zoë', ZIP_CODE: '00420', AMOUNT: '1234.50', DUE: '2025-03-14', PAID: 'on' },
  { NAME: 'Lovelace, Ada', ZIP_CODE: '10115', AMOUNT: '7.25', DUE: '2025-04-03' },
];
const separated = (delimiter) => CLEAN.replaceAll(/,(?! )/g, delimiter);
const dated = (first, second) => CLEAN.replace('2025-03-14', first).replace('2025-04-03', second);
const JSON_RECORDS = [
  '{"NAME": "Zoë", "ZIP_CODE": "00420", "P": {"AMOUNT": 1234.50}, "DUE": "2025-03-14", "PAID": true}',
  '{"name": "Lovelace, Ada", "ZIP_CODE": 10115, "AMOUNT": 7.25, "DUE": "2025-04-03", "PAID": null}',
];

test.each(
  Object.entries({
    clean: CLEAN,
    'a byte-order mark and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    'CR alone, and no last line end': CLEAN.trim().replaceAll('\n', '\r'),
    'UTF-16 with tabs': Buffer.from(`\ufeff${separated('\t')}`, 'utf16le'),
    'UTF-16, big end first, unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
    'semicolons and decimal commas': separated(';').replace('1234.50', '1.234,50').replace('7.25', '7,25'),
    'a stated delimiter': `sep=^\n${separated('^')}`,
    'a title and empty rows': `Claims, March\n,,,,\n\n${CLEAN.replace('yes\n', 'yes\n\n,,,,\n')}\n\n`,
    'a title that names an item': `Amount\n${CLEAN}`,
    'untidy headings': CLEAN.replace(/.*/, ' name ,Zip Code,p.amount,Due\u00a0,paid'),
    'padded cells and an empty last column': separated(' , ').replaceAll('\n', ' ,\n'),
    'a repeated header': CLEAN.replace('yes\n', 'yes\nNAME,ZIP_CODE,AMOUNT,DUE,PAID\n'),
    'zeros kept by a formula': CLEAN.replace('00420', '="00420"'),
    'thousands separators': CLEAN.replace('1234.50', '"1,234.50"'),
    'month first': dated('3/14/2025', '4/3/2025'),
    'day first': dated('14/03/25', '03/04/25'),
    'dates with points': dated('14.03.2025', '03.04.2025'),
    'JSON Lines': `${JSON_RECORDS.join('\r\n\r\n')}\r\n`,
    'a JSON array': `[${JSON_RECORDS.join(',')}]`,
    'a wrapped, indented array': `{\n"rows": [\n${JSON_RECORDS.join(',\n').replaceAll(', "', ',\n "')}\n]\n}\n`,
  }),
)('%s gives the clean result, without a message', async (_, content) => {
  const { records, results, messages } = await filled(content);
  expect(records).toEqual(EXPECTED);
  expect([...messages, ...results.flatMap((result) => result.messages)]).toEqual([]);
});

describe('text', () => {
  test('a legacy code page is read as Windows-1252 with a warning, or as the flag says', async () => {
    const bytes = Buffer.from('NAME\n\x80 \xc4\xe0\n', 'latin1');
    const guessed = await filled(bytes);
    expect(guessed.records).toEqual([{ NAME: '€ Äà' }]);
    expect(guessed.messages).toMatchObject([{ code: 'encoding', hint: expect.stringContaining('--encoding') }]);
    expect(await filled(bytes, { encoding: 'windows-1251' })).toMatchObject({
      records: [{ NAME: 'Ђ Да' }],
      messages: [],
    });
  });

  test.each([
    ['latin1', ['encoding']],
    ['utf8', []],
  ])('the whole of a long file on disk decides its encoding: %s', async (encoding, codes) => {
    // In UTF-8 the ë lies across the end of the second 64 KiB.
    const text = `${'NAME\nAda'.padEnd(2 * 65_536 - 4)}\nZoë\n`;
    const data = join(folderWith({ 'rows.csv': Buffer.from(text, encoding) }), 'rows.csv');
    const outcome = await filled([], { data });
    expect(outcome.records).toEqual([{ NAME: 'Ada' }, { NAME: 'Zoë' }]);
    expect(codesOf(outcome)).toEqual(codes);
  });

  test('a damaged byte in UTF-8 fails its record alone', async () => {
    const { records } = await filled(
      Buffer.concat([Buffer.from('NAME\nZoë\nJosé\nR'), Buffer.of(0xe9), Buffer.from('my\n')]),
    );
    expect(records).toMatchObject([{ NAME: 'Zoë' }, { NAME: 'José' }, { code: 'encoding' }]);
  });

  test('cells keep their line breaks and quotes, across the pieces of a long file', async () => {
    const rows = Array.from(
      { length: 400 },
      (_, index) => `"é ${index}\r\n""${'ü'.repeat(20)}""",${index}${' '.repeat(300)}\r\n`,
    );
    const { records, results } = await filled(`NAME,ZIP_CODE\r\n${rows.join('')}`);
    expect(records).toEqual(
      rows.map((_, index) => ({ NAME: `é ${index}\n"${'ü'.repeat(20)}"`, ZIP_CODE: `${index}` })),
    );
    expect(results.at(-1).line).toBe(800);
  });

  test('empty cells stay in place between tabs and quotes', async () => {
    expect((await filled('NAME\tZIP_CODE\tAMOUNT\n"A"\t\t"1"\n\t"2"\t\n')).records).toEqual([
      { NAME: 'A', AMOUNT: '1' },
      { ZIP_CODE: '2' },
    ]);
  });

  test('a bad line costs its own record and no other', async () => {
    const { records, results } = await filled(
      'NAME,ZIP_CODE\n"Ada,1\nBob,2\n"Cy, Jr",3\n5" pipe,4\nDi,Jr,5\nEd\n"Flo,7\nGus,8',
    );
    expect(records).toMatchObject([
      { code: 'bad-row' },
      { NAME: 'Bob', ZIP_CODE: '2' },
      { NAME: 'Cy, Jr' },
      { NAME: '5" pipe', ZIP_CODE: '4' },
      { code: 'bad-row' },
      { NAME: 'Ed' },
      { code: 'bad-row' },
      { NAME: 'Gus' },
    ]);
    expect(codesOf(results[5])).toEqual(['short-row']);
  });

  test('a bad JSON record costs only itself, and a file that breaks off is refused', async () => {
    const lines = await filled('{"NAME":"A"}\n{"NAME":\n7\n{"NAME":"B","NAME":"C"}\n{"NAME":"D"}', { file: 'a.jsonl' });
    expect(lines.records.map((each) => each.code ?? each.NAME)).toEqual([
      'A',
      'bad-data',
      'bad-data',
      'repeated-name',
      'D',
    ]);
    const array = await filled('[{"NAME":"}]"},\n{"NAME" 1},\n{"NAME":"B"}]');
    expect(array.records).toMatchObject([{ NAME: '}]' }, { code: 'bad-data' }, { NAME: 'B' }]);
    expect(array.results.map(({ line }) => line)).toEqual([1, 2, 3]);
    await expect(filled('[{"NAME":"A"},\n{"NAME":"B"}')).rejects.toThrow(/breaks off on line 2/);
  });

  test.each([
    ['', /is empty/],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /XLS workbook/],
    ['PK\x03\x04 and no more', /not a sound XLSX/],
    ['<html><table>', /XML or HTML/],
  ])('what holds no rows is named: %#', (content, words) => expect(filled(content)).rejects.toThrow(words));
});

describe('what is ambiguous', () => {
  const outcomes = async (...args) =>
    (await filled(...args)).records.map((each) => each.code ?? Object.values(each).join(' '));

  test('a date fails with the flag that decides it', async () => {
    const content = 'DUE\n03/04/2025\n05/05/2025\n';
    expect((await filled(content)).records).toMatchObject([
      {
        code: 'ambiguous-date',
        message: expect.stringContaining('"03/04/2025"'),
        hint: expect.stringContaining('--date-order'),
      },
      { DUE: '2025-05-05' },
    ]);
    expect(await outcomes(content, { dateOrder: 'dmy' })).toEqual(['2025-04-03', '2025-05-05']);
    expect(await outcomes(content, { dateOrder: 'mdy' })).toEqual(['2025-03-04', '2025-05-05']);
    expect(await outcomes('DUE\n25/03/04\n', { dateOrder: 'ymd' })).toEqual(['2025-03-04']);
    expect(await outcomes('DUE\n14/03/2025\n', { dateOrder: 'mdy' })).toEqual(['bad-value']);
    expect(await outcomes('DUE\n14/03/2025\n03/14/2025\n03/04/2025')).toEqual([
      '2025-03-14',
      '2025-03-14',
      'ambiguous-date',
    ]);
  });

  test('so does a number, unless its column tells', async () => {
    expect((await filled('AMOUNT\n"1,234"\n')).records).toMatchObject([{ hint: expect.stringContaining('--decimal') }]);
    expect(await outcomes('AMOUNT\n"1,234"\n', { decimal: 'point' })).toEqual(['1234']);
    expect(await outcomes('AMOUNT\n"1,234"\n', { decimal: 'comma' })).toEqual(['1.234']);
    expect(await outcomes('AMOUNT\n"1,234"\n"0,5"\n')).toEqual(['1.234', '0.5']);
    expect(await outcomes('AMOUNT\n1.234\n')).toEqual(['1.234']);
    expect(await outcomes('AMOUNT;NAME\n1.234;A\n')).toEqual(['ambiguous-number']);
    expect(await outcomes('[{"AMOUNT": 1.234}, {"AMOUNT": "1,5"}]')).toEqual(['1.234', '1.5']);
  });

  test('a value is rewritten only where the form reckons with it', async () => {
    expect((await filled('NAME;ZIP_CODE;COUNT\n03/04/2025;1,5;1,5\n')).records).toEqual([
      { NAME: '03/04/2025', ZIP_CODE: '1,5', COUNT: '1.5', TWICE: '3' },
    ]);
  });

  test('a last row of totals is printed, and pointed out', async () => {
    expect((await filled('NAME,AMOUNT\nTotal,1\nAda,2\nTotal:,3\n')).results.map(codesOf)).toEqual([
      [],
      [],
      ['total-row'],
    ]);
  });

  test("a spreadsheet's day numbers and shortened numbers are pointed out", async () => {
    const { records, results } = await filled('DUE,NAME\n45730,1.23457E+15\n');
    expect(records).toEqual([{ DUE: '2025-03-14', NAME: '1.23457E+15' }]);
    expect(codesOf(results[0])).toEqual(['serial-date', 'digits-lost']);
  });
});

describe('columns', () => {
  test('all that match nothing are reported before any work', async () => {
    let started = false;
    const onStart = () => {
      started = true;
    };
    const error = await filled('NAME,AMONT,ID,\nA,1,2,3\n', { onStart }).catch((thrown) => thrown);
    expect(error.messages).toMatchObject([
      { code: 'unknown-column', hint: expect.stringMatching(/did you mean AMOUNT\?.*--map.*--ignore-column "AMONT"/s) },
      { message: expect.stringContaining('"ID"') },
      { message: 'column 4 has values, but no heading' },
    ]);
    await expect(filled('{"NAME":"A"}\n{"NAME":"B","LATE":1}', { onStart })).rejects.toThrow(/"LATE"/);
    expect(started).toBe(false);
  });

  test('one that names the file, or is ignored, needs no item', async () => {
    const { records, results } = await filled('id,NAME,Note\n7,A,x\n', { name: '{{ID}}', ignoreColumns: ['note'] });
    expect([records, results[0].output]).toEqual([[{ NAME: 'A' }], '7']);
  });

  test.each([
    ['NAME,p.name\nA,B\n', {}, /name the same thing/],
    ['NAME\nA\n', { name: '{{NAM}}' }, /--name uses the column "nam"/],
    ['PIN\n1234\n', { name: '{{PIN}}' }, /writeonly/],
    ['__proto__\nA\n', {}, /"__proto__" matches no item/],
  ])('%j is refused', (content, options, words) => expect(filled(content, options)).rejects.toThrow(words));
});

describe('XLSX', () => {
  const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const header = `<row r="3">${['Name', 'Zip code', 'Amount', 'Due', 'Paid'].map(text).join('')}</row>`;
  const formats = [0, '00000', 4, 14, '0%'];

  test('text items get what the sheet shows, and numbers and dates their exact values', async () => {
    const rows = `<row r="1">${text('Claims')}</row>${header}
      <row r="4"><c t="s"><v>0</v></c><c s="1"><v>420</v></c><c s="2"><v>1234.567</v></c><c s="3"><v>45730</v></c><c t="b"><v>1</v></c></row>
      <row r="6"><c r="B6" s="4"><v>0.15</v></c><c r="C6"><f>0.1+0.2</f><v>0.30000000000000004</v></c></row>
      <row r="7"><c r="C7" t="e"><v>#DIV/0!</v></c></row>
      <row r="8"><c r="C8"><f>1+1</f></c></row>`;
    const strings = ['<r><t>Zo</t></r><r><t>ë_x000D_\nM</t></r><rPh><t>zoe</t></rPh>'];
    const { records, results } = await filled(xlsx({ Claims: rows }, { strings, formats }));
    expect(records).toEqual([
      { NAME: 'Zoë\nM', ZIP_CODE: '00420', AMOUNT: '1234.567', DUE: '2025-03-14', PAID: 'on' },
      { ZIP_CODE: '15%', AMOUNT: '0.3' },
      expect.objectContaining({ message: expect.stringContaining('#DIV/0!') }),
      expect.objectContaining({ message: expect.stringContaining('without its result') }),
    ]);
    expect(results.map(({ line }) => line)).toEqual([4, 6, 7, 8]);
  });

  test('the sheet that fits is read, or the one that is named; dates may count from 1904', async () => {
    const sheet = (day) => `${header}<row><c r="D4" s="3"><v>${day}</v></c></row>`;
    const book = xlsx(
      { Notes: `<row>${text('Read me')}</row>`, A: sheet(1), B: sheet(2) },
      { formats, date1904: true },
    );
    expect(await filled(book)).toMatchObject({
      records: [{ DUE: '1904-01-02' }],
      messages: [{ code: 'other-sheets' }],
    });
    expect(await filled(book, { sheet: 'b' })).toMatchObject({ records: [{ DUE: '1904-01-03' }], messages: [] });
    await expect(filled(book, { sheet: 'C' })).rejects.toThrow(/no sheet named "C"/);
  });
});

describe('a record past the limit', () => {
  const limits = { csvRecordLength: 70_000 };
  const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const FILES = {
    'a line of CSV': (value) => `COUNT,NAME\n1,a\n2,${value}\n3,b\n`,
    'a CSV cell of many lines': (value) =>
      `COUNT,NAME\n1,a\n2,"${value.replaceAll('x'.repeat(100), '$&\n').slice(0, value.length)}"\n3,b\n`,
    'JSON Lines': (value) => `{"NAME": "a"}\n\n{"NAME": "${value}"}\n{"NAME": "b"}\n`,
    'a JSON array': (value) => `[\n{"NAME": "a"},\n{"NAME": "${value}"}, {"NAME": "b"}]`,
    'a workbook': (value) =>
      xlsx({
        S: [
          text('NAME') + text('ZIP_CODE'),
          text('a'),
          text(value.slice(30_000)) + text(value.slice(0, 30_000)),
          text('b'),
        ]
          .map((cells) => `<row>${cells}</row>`)
          .join(''),
      }),
  };

  test.each(Object.entries(FILES))('refuses %s before any work, and names the limit', async (format, make) => {
    const [name, flag] = format.includes('CSV')
      ? ['csvRecordLength', 'csv-record-length']
      : ['unpackedBytes', 'unpacked-bytes'];
    const limits = { [name]: 70_000 };
    for (const length of [70_001, 1_000_000]) {
      await expect(filled(make('x'.repeat(length)), { limits })).rejects.toMatchObject({
        code: 'limit',
        messages: [{ message: expect.stringMatching(/line 3 of|a text in/), hint: expect.stringContaining(flag) }],
      });
    }
    const { results } = await filled(make('x'.repeat(69_000)), { limits });
    expect(results.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
  });

  test.each(['JSON Lines', 'a JSON array', 'a workbook'])('is not found in %s by the limit for CSV', async (format) => {
    const { results } = await filled(FILES[format]('x'.repeat(200_000)), { limits });
    expect(results.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
  });

  test('is not found in a JSON array on one long line, wherever that is cut', async () => {
    const names = Array.from({ length: 12 }, (_, index) => `${index}\\"},`);
    for (const shift of [0, 1, 2, 3, 4, 5]) {
      const ignored = '\\"}'.repeat(6000);
      const data = ' '.repeat(shift) + JSON.stringify(names.map((NAME) => ({ NAME, ignored })));
      const { records } = await filled(data, { limits, ignoreColumns: ['ignored'] });
      expect(records).toEqual(names.map((NAME) => ({ NAME })));
    }
  });

  test('is not found in a quote that never closes, which costs only its line', async () => {
    const rest = `b,${' '.repeat(30_000)}\n`.repeat(8);
    const { results } = await filled(`NAME,COUNT\n"a,1\n${rest}"c",2\n`, { limits });
    expect(results.map(({ status }) => status)).toEqual(['failed', ...Array(9).fill('ok')]);
  });
});

test('of many unknown columns, five get a message each, and one more names the others', async () => {
  const headings = Array.from({ length: 300 }, (_, index) => `X${index}`);
  const { messages } = await filled(`${headings}\n${headings.map(() => 1)}\n`).catch((error) => error);
  expect(codesOf({ messages })).toEqual(Array(6).fill('unknown-column'));
  expect(messages[5].message).toMatch(/^295 more columns match no item: "X5", "X6", .* and 275 more$/);
  expect(messages[5].summed.at(-1).message).toContain('"X299"');
});
