import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { batch, fill, inspect } from '../../src/index.js';
import { formpress } from '../support/cli.js';
import { codesOf, exampleFile, folderWith, ufdl, xfdl } from '../support/forms.js';
import { printOf } from '../support/prints.js';
import { makeSigner, NOW, signed, statusesOf, ufdlButton } from '../support/signing.js';

const filled = async (form, options) => ({ name: 'filled', bytes: Buffer.from((await fill(form, options)).bytes) });

async function resultsOf(form, options) {
  const results = [];
  for await (const result of batch(form, { jobs: 1, format: 'form', ...options })) results.push(result);
  return results;
}

test('a value and the result that follows from it are stored, and the rest stays as it is written', async () => {
  const form = (a, b) =>
    `version = "4.0.1"; // kept\nP = new page {\n  A = new field { value = "${a}"; }\n` +
    `  B = new label { value${b} = A.value * "2"; }\n}\n`;
  const { bytes, messages } = await fill(gzipSync(form('1', '')), { data: { A: 21 } });
  expect([gunzipSync(bytes).toString(), messages]).toEqual([form('21', '<"42">'), []]);
});

test('includes are copied in, so that the form opens anywhere', async () => {
  const folder = folderWith({ 'a.ufdl': ufdl('#include "part"\nB = new field {}').bytes, part: 'A = new field {}' });
  const { pages } = await inspect(await filled(join(folder, 'a.ufdl'), { data: { B: 'b' } }));
  expect(pages[0].items.map(({ tag, value }) => tag + value)).toEqual(['A', 'Bb']);
});

test('XForms data goes into its instance', async () => {
  const [form, data] = [exampleFile('delivery-note.xfdl'), exampleFile('delivery-note.json')];
  const saved = await filled(form, { data, now: NOW });
  expect((await printOf(saved)).sheets).toEqual((await printOf(form, { data, now: NOW })).sheets);
});

test('a signature stays valid, and what it covers is refused', async () => {
  const items = `A = new field { value = "1"; } NOTE = new field {} ${ufdlButton('signitemrefs = ["omit", "NOTE"];')}`;
  const form = await signed(ufdl(items), await makeSigner());
  expect(await statusesOf(await filled(form, { data: { NOTE: 'seen' } }))).toEqual(['valid']);
  await expect(fill(form, { data: { A: 2 } })).rejects.toMatchObject({ code: 'signed-value' });
});

test('what cannot be saved is refused', async () => {
  await expect(fill(xfdl('<field sid="A"/>'), { data: { A: '\x01' } })).rejects.toMatchObject({ code: 'cannot-save' });
});

test('a value that the form overwrites each time it is opened is named', async () => {
  const form = ufdl('A = new field { my_reset = set("A.value", "new"); }');
  const { messages } = await fill(form, { data: { A: 'typed' } });
  expect(messages).toMatchObject([{ code: 'saved-value-differs', message: expect.stringMatching(/P\.A .*"new"/) }]);
});

test('a value that was typed after a compute had emptied its field stays', async () => {
  const form = ufdl('OFF = new check {} A = new field { my_clear = OFF.value == "on" ? "" : set("A.value", ""); }');
  const saved = await filled(form, { data: { A: 'typed' } });
  const shown = async (options) => (await inspect(saved, options)).pages[0].items[1].value;
  expect([
    await shown(),
    await shown({
      data: [
        ['OFF', true],
        ['OFF', false],
      ],
    }),
  ]).toEqual(['typed', '']);
});

test('a value stays where a bound option has a compute', async () => {
  const bind = (option) => `<bind><ref>[custom:d][custom:n]</ref><boundoption>P.${option}.value</boundoption></bind>`;
  const instance =
    '<xforms:instance xmlns:xforms="http://www.w3.org/2003/xforms"><custom:d><custom:n/></custom:d></xforms:instance>';
  const settings = `<xmlmodel><instances>${instance}</instances><bindings>${bind('A')}${bind('B')}</bindings></xmlmodel>`;
  const form = xfdl('<field sid="A"/><field sid="B"><value compute="\'1\'"/></field>', { settings });
  const { pages } = await inspect(await filled(form, { data: { A: 12 } }));
  expect(pages[0].items.map(({ value }) => value)).toEqual(['12', '12']);
});

describe('a file for a data item', async () => {
  const png = await sharp({ create: { width: 7, height: 5, channels: 3, background: 'red' } })
    .png()
    .toBuffer();
  const form = xfdl(`<label sid="FACE"><image>PHOTO</image></label><data sid="PHOTO"/><field sid="A"/>
    <data sid="SCAN"><mimedata encoding="base64-gzip"/></data>`);

  test('is printed as a picture, or carried as an enclosure, also from the saved form', async () => {
    const archive = gzipSync('packed already');
    const enclose = { PHOTO: { name: 'ada.png', bytes: png }, SCAN: { name: 'in/notes.gz', bytes: archive } };
    for (const print of [await printOf(form, { enclose }), await printOf(await filled(form, { enclose }))]) {
      expect(print.sheets[0][0][1].at(-1)).toMatchObject({ 0: 'image', 5: 7 });
      expect(print.enclosures).toMatchObject([{ name: 'notes.gz', bytes: archive }]);
    }
  });

  test('comes from a path in the data only within the folder that is named', async () => {
    const folder = folderWith({ 'in/a.txt': 'mine', 'other.txt': 'not mine' });
    symlinkSync(join(folder, 'other.txt'), join(folder, 'in/link.txt'));
    const paths = ['a.txt', '', '../other.txt', join(folder, 'other.txt'), 'link.txt', 'none.txt'];
    const data = paths.map((SCAN) => ({ SCAN, A: 'x' }));
    const results = await resultsOf(form, { data, encloseDir: join(folder, 'in') });
    expect(results.map(codesOf).join('|')).toBe('||bad-value|bad-value|bad-value|unreadable-file');
    expect(String((await printOf(results[0].files[0].bytes)).enclosures[0].bytes)).toBe('mine');
    await expect(fill(form, { data: { SCAN: join(folder, 'in/a.txt') } })).rejects.toThrow('takes a file');
  });

  test('is refused for any other item', async () => {
    await expect(fill(form, { enclose: { FACE: { name: 'a.png', bytes: png } } })).rejects.toThrow('no data item');
  });
});

test('the commands write the same file, and refuse a name of the wrong kind', () => {
  const cwd = folderWith({ 'a.frm': ufdl('A = new field {}').bytes, 'rows.csv': 'A\none\ntwo\n' });
  const run = (words) => formpress(words.split(' '), { cwd }).status;
  expect([run('fill a.frm --set A=two -o two.ufdl'), run('batch a.frm --data rows.csv --format form -o out')]).toEqual([
    0, 0,
  ]);
  expect(readFileSync(join(cwd, 'out/a-2.ufdl'), 'utf8')).toBe(readFileSync(join(cwd, 'two.ufdl'), 'utf8'));
  expect(run('fill a.frm --set A=two -o two.xfdl')).toBe(2);
});
