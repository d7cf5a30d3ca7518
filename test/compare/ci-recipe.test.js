// Runs the commands of the manual's CI recipe on forms that were edited without a change of pixels.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assertGolden, testForms } from '../../src/compare/index.js';
import { invoke } from '../support/cli.js';
import { folderWith, ROOT, ufdl, xfdl } from '../support/forms.js';

const page = readFileSync(join(ROOT, 'docs/guides/testing.md'), 'utf8');
const RECIPE = page.match(/(?<=- run: npx formpress ).*/g).map((command) => command.split(' '));
const DUMP = 'forms/golden/order.ufdl-1.layout.json';

const ORDER = ufdl(`
  price = new field { value = "12"; format = ["integer"]; }
  total = new field { value = price.value * "2"; }
  remarks = new field { value = "none"; }
  sign = new button { type = "signature"; signature = "sig"; signitemrefs = ["keep", "price", "total"]; }`).bytes;

async function recorded(files = { 'forms/order.ufdl': ORDER }) {
  const cwd = folderWith(files);
  expect((await invoke(['test', 'forms', '--update'], { cwd })).status).toBe(0);
  return cwd;
}

function edit(cwd, from, to, file = 'forms/order.ufdl') {
  const text = readFileSync(join(cwd, file), 'utf8');
  expect(text.replaceAll(from, to)).not.toBe(text);
  writeFileSync(join(cwd, file), text.replaceAll(from, to));
}

/** Each step's exit code, by its command, and all that was printed. */
async function runRecipe(cwd) {
  const run = { output: '' };
  for (const args of RECIPE) {
    const { status, stdout, stderr } = await invoke(args, { cwd });
    run[args[0]] = status;
    run.output += stdout + stderr;
  }
  return run;
}

const changesIn = async (cwd) => (await testForms(join(cwd, 'forms'))).cases.flatMap((each) => each.otherChanges ?? []);

test('a filter that no longer covers the price fails until it is accepted', async () => {
  const cwd = await recorded();
  expect(await runRecipe(cwd)).toMatchObject({ check: 0, test: 0 });
  edit(cwd, '"price", ', '');
  const change = 'P.sign now leaves unsigned: P.price';
  expect(await runRecipe(cwd)).toMatchObject({ test: 1, output: expect.stringContaining(change) });
  for (const file of ['junit.xml', 'index.html']) {
    expect(readFileSync(join(cwd, 'report', file), 'utf8')).toContain(change);
  }
  await expect(assertGolden(join(cwd, 'forms/order.ufdl'))).rejects.toThrow(change);
  await invoke(['test', 'forms', '--update'], { cwd });
  expect(await runRecipe(cwd)).toMatchObject({ check: 0, test: 0 });
});

test.each([
  ['a renamed item', /(?<!")price/g, 'cost', 'now leaves unsigned: P.cost'],
  ['an omitted option', '"sig";', '"sig"; signoptions = ["omit", "format"];', 'now leaves unsigned: P.price.format'],
  ['unsigned results', '"sig";', '"sig"; signformat = "a/b;cval=off";', 'now leaves unsigned: P.total.value'],
  ['a wider filter', '"total"]', '"total", "remarks"]', 'no longer leaves unsigned: P.remarks'],
  ['another type of button', '"signature";', '"select";', 'is no longer a signature button'],
])('%s changes what is signed', async (_, from, to, change) => {
  const cwd = await recorded();
  edit(cwd, from, to);
  expect(await changesIn(cwd)).toEqual([`P.sign ${change}`]);
});

test('a filter that is written in another way, and covers the same, passes', async () => {
  const cwd = await recorded();
  edit(cwd, '"price", "total"', '"P.total", "price"');
  expect(await runRecipe(cwd)).toMatchObject({ check: 0, test: 0 });
});

test('a changed filter of XForms data fails', async () => {
  const { bytes } = xfdl(`<button sid="sign"><type>signature</type><signature>sig</signature><signinstance>
    <filter>omit</filter><dataref><model/><ref>remarks</ref></dataref></signinstance></button>`);
  const cwd = await recorded({ 'forms/order.xfdl': bytes });
  edit(cwd, 'remarks', 'price', 'forms/order.xfdl');
  expect(await changesIn(cwd)).toContain('P.sign now leaves unsigned: data by signinstance (omit price)');
});

test('a new error in a case with data fails, and an accepted one does not', async () => {
  const cwd = await recorded({ 'forms/order.ufdl': ORDER, 'forms/order.json': '{ "price": 500 }' });
  edit(cwd, '["integer"]', '["integer", range = ["1", "100"]]');
  const output = expect.stringContaining('new error[format-failed]');
  expect(await runRecipe(cwd)).toMatchObject({ check: 0, test: 1, output });
  await invoke(['test', 'forms', '--update'], { cwd });
  expect(await runRecipe(cwd)).toMatchObject({ check: 0, test: 0 });

  const dump = 'forms/golden/order.ufdl.json-1.layout.json';
  edit(cwd, '"message":"', '"message":"In other words: ', dump);
  expect(await changesIn(cwd)).toHaveLength(1);
  edit(cwd, '"madeBy":"', '"madeBy":"another ', dump);
  expect(await changesIn(cwd)).toEqual([]);
});

test('a new error that no print shows fails', async () => {
  const cwd = await recorded();
  edit(cwd, '"none";', '"none"; my_note = missing.value;');
  expect(await runRecipe(cwd)).toMatchObject({ check: 1, output: expect.stringContaining('broken-reference') });
});

test('a golden of an earlier release, which records pixels only, passes as it is', async () => {
  const cwd = await recorded();
  const { behaviour, ...dump } = JSON.parse(readFileSync(join(cwd, DUMP), 'utf8'));
  expect(behaviour).toEqual({ errors: [], unsigned: { 'P.sign': ['P.remarks', 'P.sign'] } });
  writeFileSync(join(cwd, DUMP), JSON.stringify({ ...dump, madeBy: 'formpress 0.2.0, layout 2' }));
  expect((await invoke(['test', 'forms', '--strict'], { cwd })).status).toBe(0);
});

test('a damaged record is reported', async () => {
  const cwd = await recorded();
  edit(cwd, '"errors":[]', '"errors":[null]', DUMP);
  expect((await runRecipe(cwd)).output).toContain('bad-layout-dump');
});
