import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { JSDOM } from 'jsdom';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Listing } from '../../src/batch/report/listing.js';
import { pageOf } from '../../src/batch/report/page.js';
import { BatchSummary } from '../../src/batch/report/summary.js';
import { summaryLines } from '../../src/cli/batch-ending.js';
import { nodeHost, render } from '../../src/index.js';
import { ARCHIVE, COVERED, MARKUP, SOUND } from '../support/archive.js';
import { CLAIM, collect, filesIn, NOW, zip } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { folderWith, ufdl } from '../support/forms.js';

// A batch with a host of its own prints in the caller's thread.
const host = { ...nodeHost, readAsset: (name) => nodeHost.readAsset(name) };
const opened = (path) => new JSDOM(readFileSync(path), { url: pathToFileURL(path).href }).window.document;
const textsOf = (parent, selector) => [...parent.querySelectorAll(selector)].map((each) => each.textContent.trim());

test('every file is converted, failed or passed over, and the report is the same after resume', async () => {
  const folder = folderWith(ARCHIVE);
  const [input, output, report] = ['in', 'in/out', 'in/report.html'].map((name) => join(folder, name));
  const passed = [];
  const results = await collect(input, { host, output, report, onPassedOver: (file) => passed.push(file) });
  expect(results.map((each) => [each.output, each.verdict ?? each.messages.at(-1).code])).toEqual([
    ['ATT00001.dat.pdf', 'complete'],
    ['a #1?/covered.pdf', 'review'],
    [null, 'syntax'],
    [null, 'not-a-form'],
    ['enclosing.pdf', 'complete'],
    ['mail/up.pdf', 'complete'],
    ['mail/in/left-out.pdf', 'review'],
    ['signed.pdf', 'review'],
  ]);
  expect(passed).toEqual([
    { input: `${join(input, 'mail.zip')}/${MARKUP}.txt`, what: 'a text file' },
    { input: join(input, 'scan.pdf'), what: 'a PDF' },
  ]);
  expect(readFileSync(join(output, 'passed-over.jsonl'), 'utf8').trim().split('\n').map(JSON.parse)).toEqual(passed);

  const page = opened(report);
  expect(textsOf(page, '.tile')).toEqual(['3 complete', '3 to review', '2 failed', '2 passed over']);
  expect(textsOf(page, 'section.review h3')).toEqual([
    'A value is not printed 1',
    'A value cannot be read in its place 1',
    'A page with values is not printed 1',
  ]);
  expect(textsOf(page, 'section.review .group > details > summary')).toEqual(['Order 1', `${MARKUP} 1`, `${MARKUP} 1`]);
  expect([...page.querySelectorAll('.sheet img')].map(({ alt }) => alt)).toEqual([
    'Sheet 1',
    'Sheet 1, with P.AMOUNT marked',
    'Q, a page that is not printed, with Q.NAME marked',
  ]);
  expect(textsOf(page, 'section.signatures :is(h3, .text)')).toEqual([
    'Valid 2',
    'Ada Größe, ada@example.org (ORDER.BUYER), not trusted',
    'Bob Approver (OFFICE.APPROVER), not trusted',
  ]);
  expect(textsOf(page, 'section.enclosures .text')).toEqual(['note.txt']);
  expect(page.querySelectorAll('[onerror], img:not([src^="data:"]), link')).toHaveLength(0);
  const links = [...page.querySelectorAll('a:not([href^="#"])')].map(({ href }) => fileURLToPath(href));
  expect(links).toContain(join(output, 'a #1?/covered.pdf'));
  expect(links.filter((path) => !existsSync(path))).toEqual([]);

  const first = readFileSync(report, 'utf8');
  const resumed = await collect(input, { host, output, report, resume: true });
  expect(resumed.filter(({ kept }) => kept)).toHaveLength(6);
  expect(readFileSync(report, 'utf8')).toBe(first);
});

test('the mark lies on the item, on the sheet and in the close-up; no record takes the name of the report', async () => {
  const output = folderWith();
  const report = join(output, 'report.html');
  const [result] = await collect({ name: 'report', bytes: COVERED }, { host, output, report, format: 'html' });
  expect(result.output).toBe('report_2.html');
  const images = [...opened(report).querySelectorAll('main .image')];
  expect(images).toHaveLength(2);
  for (const image of images) {
    const { src, width, height } = image.querySelector('img');
    const black = await sharp(Buffer.from(src.split(',')[1], 'base64'))
      .trim({ threshold: 100 })
      .toBuffer({ resolveWithObject: true });
    const { style } = image.querySelector('.mark');
    const pixels = (name, side) => expect.closeTo((Number.parseFloat(style[name]) * side) / 100, -0.7);
    expect([-black.info.trimOffsetLeft, -black.info.trimOffsetTop, black.info.width, black.info.height]).toEqual([
      pixels('left', width),
      pixels('top', height),
      pixels('width', width),
      pixels('height', height),
    ]);
  }
});

test('an entry of a ZIP file prints as it does alone, and is printed again when it or its include changes', async () => {
  const packed = (value) =>
    zip({
      'a.xfdl': SOUND,
      'b.ufdl': ufdl('#include "c.inc"').bytes,
      'c.inc': `L = new label { value = "${value}"; }`,
    });
  const folder = folderWith({ 'mail.zip': packed('one') });
  const [input, output] = [join(folder, 'mail.zip'), join(folder, 'out')];
  await collect(input, { host, output });
  expect(filesIn(output)).toEqual(['a.pdf', 'b.pdf', 'manifest.jsonl', 'passed-over.jsonl']);
  const alone = await render({ name: 'a.xfdl', bytes: SOUND }, { now: NOW });
  expect(readFileSync(join(output, 'a.pdf')).equals(alone.files[0].bytes)).toBe(true);
  const kept = async () =>
    (await collect(input, { host, output, resume: true })).map((each) => each.kept ?? each.status);
  writeFileSync(input, packed('two'));
  expect(await kept()).toEqual([true, 'ok']);
  writeFileSync(input, zip({ 'a.xfdl': SOUND.toString().replace('Receipt', 'Bill') }));
  expect(await kept()).toEqual(['ok']);
  expect(existsSync(join(output, 'passed-over.jsonl'))).toBe(false);
});

test('the report on rows links to their pages, and leaves a merged PDF as it is', async () => {
  const folder = folderWith();
  const data = [{ NAME: 'Ada' }, { PAID: 'perhaps' }, { NAME: '中' }, { NAME: 'Cy' }];
  const report = join(folder, 'reports/r.html');
  for (const [name, options] of [
    ['all.pdf', { report }],
    ['plain.pdf', {}],
  ])
    await collect(CLAIM, { host, data, merge: true, output: join(folder, name), ...options });
  expect(readFileSync(join(folder, 'all.pdf')).equals(readFileSync(join(folder, 'plain.pdf')))).toBe(true);
  const page = opened(report);
  expect(textsOf(page, 'section.failed :is(h3, .name)')).toEqual(['A value does not suit its item 1', 'Row 2']);
  expect(page.querySelector('.cards a').getAttribute('href')).toBe('../all.pdf#page=2');
  expect(page.querySelector('.sheet img').alt).toBe('Sheet 1, with P.NAME marked');
});

const toReview = (row, reason, form) => ({
  row,
  input: `${row}.xfdl`,
  output: `${row}.pdf`,
  verdict: 'review',
  reasons: [reason],
  messages: [],
  form,
});

test('a long list asks for few pictures, and keeps most of its rows as data', async () => {
  const listing = new Listing('report.html', { output: 'out' });
  let asked = 0;
  const draw = async (subjects) => {
    asked += subjects.length;
    return [];
  };
  for (let row = 1; row <= 5000; row++)
    await listing.add(toReview(row, 'a value is not printed', `Form ${row % 2}`), draw);
  expect(asked).toBe(50);
  const { document } = new JSDOM(pageOf(listing, { inputs: ['in'], time: 0, manifest: 'm' })).window;
  expect(document.querySelectorAll('.name')).toHaveLength(50);
  expect(JSON.parse(document.getElementById('data').textContent).lists.map(({ rows }) => rows.length)).toEqual([
    2500, 2500,
  ]);
});

test('the ending names every cause and reason, and keeps to the width of the terminal', () => {
  const summary = new BatchSummary();
  for (let row = 0; row < 12; row++) {
    summary.add({
      ...toReview(row, `reason ${row}`, 'A long title '.repeat(9)),
      enclosures: ['a'],
      signatures: [{ status: 'valid' }],
    });
    summary.add({ messages: [{ code: `code-${row}` }] });
    summary.addPassedOver({ what: 'a PDF' });
  }
  const lines = summaryLines(summary, 60);
  expect(lines).toHaveLength(27);
  expect(lines[11]).toBe('   1 failed       the error code-11');
  expect(Math.max(...lines.map(({ length }) => length))).toBe(59);
});

test('batch and check count what they pass over, which fails neither', async () => {
  const cwd = folderWith({ 'in/ATT1': SOUND, 'in/scan.pdf': '%PDF-', 'in/mail.zip': zip({ a: SOUND }) });
  const batch = await invoke(['batch', 'in', '-o', 'out', '--jobs', '1'], { cwd });
  expect(batch.status).toBe(0);
  expect(batch.stderr).toMatch(
    /^ {2}1 duplicate\n {2}1 passed over {2}a PDF\nwrote 2 records .*; 2 complete; 1 passed over; see out.passed-over.jsonl\n$/,
  );
  expect(await invoke(['check', 'in'], { cwd })).toMatchObject({
    status: 0,
    stderr: '2 passed; 0 failed; 1 passed over\n',
  });
  rmSync(join(cwd, 'in/ATT1'));
  writeFileSync(join(cwd, 'in/mail.zip'), 'PK\x03\x04');
  expect(await invoke(['check', 'in', '--json'], { cwd })).toMatchObject({
    status: 1,
    json: { forms: [{ ok: false, messages: [{ code: 'damaged-container' }] }], passedOverFiles: [{ what: 'a PDF' }] },
  });
});
