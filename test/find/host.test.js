import { symlinkSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';
import { findCases } from '../../src/compare/cases.js';
import { Walk, withBlanksFound } from '../../src/find/index.js';
import { batch, extract, nodeHost, testForms } from '../../src/index.js';
import { zip } from '../support/batch.js';
import { folderWith, ufdl } from '../support/forms.js';

const FORM = ufdl('name = new field { value = "Ada"; }').bytes;
const ROOT = resolve('/no-such-folder');
const FILES = {
  'a.ufdl': FORM,
  'deep/b.ufdl': ufdl('#include "part.ufdl"').bytes,
  'deep/part.ufdl': 'name = new field { value = "Bo"; }',
  'mail.zip': zip({ 'c.ufdl': FORM }),
  'no-extension': FORM,
  'notes.txt': 'Call back',
  '.git/d.ufdl': FORM,
};

/** Serves FILES from memory. Like many such hosts, it lists nothing for a file and does not throw. */
const memory = new Map(Object.entries(FILES).map(([name, bytes]) => [join(ROOT, name), Buffer.from(bytes)]));
const listFiles = (folder) => [...memory.keys()].filter((path) => path.startsWith(folder + sep));
const host = {
  ...nodeHost,
  listFiles,
  readFile: (path) => memory.get(path) ?? nodeHost.readFile(path),
  realPath: (path) => (memory.has(path) || listFiles(path).length > 0 ? path : undefined),
};

async function all(results) {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
}

const inRoot = (...names) => names.map((name) => join(ROOT, name));
const FORMS = inRoot('a.ufdl', 'deep/b.ufdl', 'mail.zip/c.ufdl', 'no-extension');

test("a host's files are found as they would be on the disk", async () => {
  const summary = async (walk) => (await all(walk.files())).map(({ path, kind, what }) => [path, what ?? kind]);
  const onDisk = await summary(new Walk([folderWith(FILES)]));
  expect(onDisk.filter(([, kind]) => kind === 'form')).toHaveLength(4);
  expect(await summary(new Walk([ROOT], { host }))).toEqual(onDisk);
  expect(await summary(new Walk(inRoot('a.ufdl'), { host }))).toEqual([['a.ufdl', 'form']]);
});

test('a host can hide files that are on the disk', async () => {
  const folder = folderWith({ 'a.ufdl': FORM, 'b.ufdl': FORM });
  const hiding = { ...nodeHost, listFiles: (path) => nodeHost.listFiles(path).slice(1) };
  expect(await all(new Walk([folder], { host: hiding }).files())).toMatchObject([{ path: 'b.ufdl' }]);
});

test('batch, extract, test and blank list through the host', async () => {
  const printed = await all(batch(ROOT, { host, blank: ROOT, format: { write: async () => [] } }));
  expect(printed.map(({ input, status }) => [input, status])).toEqual(FORMS.map((name) => [name, 'ok']));

  const extracted = (await all(extract(ROOT, { host }))).filter(({ status }) => status !== 'passed-over');
  expect(extracted.map(({ file }) => file)).toEqual(FORMS);
  expect(extracted.map(({ values }) => Object.values(values))).toEqual([['Ada'], ['Bo'], ['Ada'], ['Ada']]);

  const { cases } = await testForms(ROOT, { host, golden: folderWith({}), update: true });
  expect(cases.map(({ name, status }) => `${name} ${status}`)).toEqual(['a.ufdl updated', 'deep/b.ufdl updated']);

  expect(withBlanksFound({ blank: ROOT, host }).foundBlanks).toEqual([
    { folder: ROOT, paths: inRoot('a.ufdl', 'deep/b.ufdl', 'no-extension') },
  ]);
});

test('a folder that two links lead to gives its cases once, under the first name', () => {
  const folder = folderWith({ 'real/a.ufdl': FORM, 'real/a.ufdl.bak': FORM, 'real/.b.ufdl': FORM });
  symlinkSync(join(folder, 'real'), join(folder, 'alias'), 'junction');
  expect(findCases(folder, { leaveOut: [] }).map(({ name }) => name)).toEqual(['alias/a.ufdl']);
});
