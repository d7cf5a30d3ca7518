import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { createPool, FormError, open, render } from '../src/index.js';
import { CLAIM, collect, filesIn, NOW } from './support/batch.js';
import { formpress, invoke } from './support/cli.js';
import { exampleFile, folderWith, ufdl } from './support/forms.js';

const SVG = exampleFile('svg.js');

const NAME_WRITER = `
  import { isMainThread } from 'node:worker_threads';
  import { prefix } from './prefix.mjs';
  export default {
    extension: '.txt',
    write: ({ sheets }) => [{ bytes: Buffer.from([prefix, sheets[0].groups[0].value, isMainThread].join(' ')) }],
  };`;

const project = (more) =>
  folderWith({
    'name.mjs': NAME_WRITER,
    'prefix.mjs': "export const prefix = 'Dear';",
    'claim.ufdl': CLAIM.bytes,
    'rows.csv': 'NAME\nAda\nGrace\n',
    ...more,
  });
const textOf = ({ files }) => String(Buffer.from(files[0].bytes));

test('render and open take a module as a path or a URL', async () => {
  const path = join(project(), 'name.mjs');
  const form = await open(CLAIM);
  for (const format of [path, pathToFileURL(path), pathToFileURL(path).href]) {
    expect(textOf(await render(CLAIM, { format, set: { NAME: 'Ada' } }))).toMatch(/^Dear Ada /);
    expect(textOf(await form.render({ format, set: { NAME: 'Grace' } }))).toMatch(/^Dear Grace /);
  }
});

test('the pool and batch run a module in their threads', async () => {
  const format = pathToFileURL(join(project(), 'name.mjs'));
  const pool = createPool({ jobs: 1 });
  onTestFinished(() => pool.close());
  expect(textOf(await pool.render(CLAIM, { format, set: { NAME: 'Ada' } }))).toBe('Dear Ada false');
  await expect(pool.render(CLAIM, { format: 'svg' })).rejects.toMatchObject({ code: 'usage' });
  const [result] = await collect(CLAIM, { format, data: [{ NAME: 'Grace' }], name: 'out' });
  expect([result.files[0].path, textOf(result)]).toEqual(['out.txt', 'Dear Grace false']);
});

test("render names its file by the module's extension, and never replaces the module", async () => {
  const cwd = project();
  const run = (...more) => invoke(['render', 'claim.ufdl', '--format', './name.mjs', ...more], { cwd });
  expect((await run()).stderr).toContain('wrote claim.txt');
  expect((await run('-o', 'name.mjs')).stderr).toContain('would replace the input');
  expect((await run('-o', 'claim.pdf')).stderr).toContain('does not fit the name');
  expect((await run('--fillable')).stderr).toContain('--fillable is for pdf output, not ./name.mjs');
});

test('resume prints again, since what a module imports may have changed', () => {
  const cwd = project();
  const words = 'batch claim.ufdl --data rows.csv -o out --format ./name.mjs --jobs 1 --resume --now'.split(' ');
  expect(formpress([...words, NOW], { cwd }).status).toBe(0);
  writeFileSync(join(cwd, 'prefix.mjs'), "export const prefix = 'Hello';");
  expect(formpress([...words, NOW], { cwd }).status).toBe(0);
  expect(filesIn(join(cwd, 'out'))).toEqual(['claim-1.txt', 'claim-2.txt', 'manifest.jsonl']);
  expect(readFileSync(join(cwd, 'out/claim-2.txt'), 'utf8')).toBe('Hello Grace false');
});

test.for([
  [undefined, 'usage', /cannot load the back end .*bad.mjs: no such file/],
  ['export default {', 'usage', /cannot load the back end .*bad.mjs: /],
  ['throw new Error("no licence")', 'usage', /cannot load .*: no licence/],
  ['export const write = () => [];', 'usage', /exports no write function/],
  ['export default { write() {} };', 'usage', /exports no valid extension/],
  ['export default { extension: "a/b", write() {} };', 'usage', /exports no valid extension/],
  ['export default { extension: "x", write() { throw new Error("no ink"); } };', 'write-failed', /failed: no ink/],
  ['export default { extension: "x", write: () => [] };', 'write-failed', /must return an array/],
  ['export default { extension: "x", write: () => [{ bytes: "text" }] };', 'write-failed', /must return an array/],
])('a bad module is a FormError: %s', async ([source, code, message]) => {
  const format = join(folderWith(source && { 'bad.mjs': source }), 'bad.mjs');
  const error = await render(CLAIM, { format }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(FormError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.for([
  ['svg', /there is no format .svg./],
  ['toString', /there is no format/],
  [{}, /no write function/],
  [null, /no write function/],
  [new URL('data:text/javascript,export default {}'), /only from a local file/],
])('the format %s is a FormError in render and batch', async ([format, message]) => {
  for (const run of [render, collect]) {
    const error = await run(CLAIM, { format }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FormError);
    expect(error.message).toMatch(message);
  }
});

test('a module cannot merge or go through a queue', async () => {
  const options = { format: SVG, data: [{}], output: join(folderWith(), 'out') };
  await expect(collect(CLAIM, { ...options, merge: true })).rejects.toThrow('only PDFs can be merged');
  // The address is no server's: the refusal comes before any connection.
  await expect(collect(CLAIM, { ...options, queue: 'none' })).rejects.toThrow('workers load no module');
});

test.for(['timesheet.xfdl', 'purchase-order.ufdl'])(
  'the example back end draws %s as the PDF shows it',
  async (name) => {
    const print = async (format) => (await render(exampleFile(name), { format, now: NOW })).files;
    const [svgs, pngs] = [await print(SVG), await print('png')];
    expect(svgs).toHaveLength(pngs.length);
    for (const [index, { bytes }] of svgs.entries()) {
      // Scaled down, so that differences in anti-aliasing even out.
      const small = (image) => image.resize(170, 220, { fit: 'fill' }).removeAlpha().greyscale().raw().toBuffer();
      const drawn = await small(sharp(await sharp(bytes, { density: 100 }).png().toBuffer()));
      const expected = await small(sharp(pngs[index].bytes));
      const ink = expected.reduce((sum, grey) => sum + 255 - grey, 0);
      const difference = expected.reduce((sum, grey, at) => sum + Math.abs(grey - drawn[at]), 0);
      expect(difference / ink).toBeLessThan(0.12);
    }
  },
);

test('the example back end writes values as text, not as markup', async () => {
  const value = '"/><b>&';
  const svg = textOf(await render(ufdl('A = new field {}'), { format: SVG, set: { A: value } }));
  expect(svg).toContain('aria-label="&#34;/&#62;&#60;b&#62;&#38;"');
});
