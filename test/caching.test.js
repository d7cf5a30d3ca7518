import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { BoundedCache, SearchedCache, setCaching } from '../src/base/cache.js';
import { memoize, oncePer } from '../src/base/memoize.js';
import { Extractor } from '../src/extract/extractor.js';
import { FamilyCache } from '../src/form/family.js';
import { extract, fill, open } from '../src/index.js';
import { Layout } from '../src/layout/index.js';
import { nodeHost } from '../src/platform/host.js';
import { collect, NOW } from './support/batch.js';
import { exampleFile, folderWith } from './support/forms.js';

/** With a host of its own, a batch runs in this thread, which is quicker than starting another. */
const host = { ...nodeHost, readAsset: (name) => nodeHost.readAsset(name) };

afterEach(() => {
  setCaching(true);
  vi.restoreAllMocks();
});

async function onAndOff(work) {
  const on = await work();
  setCaching(false);
  const off = await work();
  setCaching(true);
  return [on, off];
}

const outputOf = ({ files, messages }) => ({
  files: files.map(({ bytes }) => Buffer.from(bytes).toString('latin1')),
  messages,
});

async function expectSameOutput(work) {
  const [on, off] = await onAndOff(async () => (await work()).map(outputOf));
  expect(new Set(on.map(({ files }) => files[0])).size).toBeGreaterThan(1);
  expect(off).toEqual(on);
}

async function extracted(forms) {
  const results = [];
  for await (const result of extract(forms, { now: NOW, jobs: 1 })) results.push(result);
  return results;
}

/** A full record, a blank one and a partial one, in an order that makes the caches both hit and miss. */
function example(file) {
  const data = JSON.parse(readFileSync(exampleFile(file.replace(/\.\w+$/, '.json')), 'utf8'));
  const part = Object.fromEntries(Object.entries(data).slice(0, 2));
  return { file, form: exampleFile(file), records: [data, {}, part, data, part] };
}

async function instancesOf({ file, form, records }) {
  const instances = [];
  for (const [at, data] of records.entries())
    instances.push({ name: `${at}-${file}`, bytes: (await fill(form, { data, now: NOW })).bytes });
  return instances;
}

const EXAMPLES = ['expense-claim.ufdl', 'hand-receipt.ufdl', 'delivery-note.xfdl'].map(example);
const CASES = EXAMPLES.flatMap((each) => ['pdf', 'html'].map((format) => ({ ...each, format })));

test.each(CASES)('a batch of records of $file gives the same $format without caches', ({ form, records, format }) =>
  expectSameOutput(() => collect(form, { data: records, format, host })),
);

test.each(CASES)('a batch of saved instances of $file gives the same $format without caches', async (each) => {
  const instances = await instancesOf(each);
  await expectSameOutput(() => collect(instances, { format: each.format, host }));
});

test.each(CASES)('an open $file gives the same $format without caches', ({ form, records, format }) =>
  expectSameOutput(async () => {
    const opened = await open(form, { format, now: NOW });
    return Promise.all(records.map((data) => opened.render({ data })));
  }),
);

test('extract gives the same without caches', async () => {
  const instances = [];
  for (const each of EXAMPLES) instances.push(...(await instancesOf(each)));
  const [on, off] = await onAndOff(() => extracted(instances));
  expect(on.filter(({ status }) => status === 'ok')).toHaveLength(instances.length);
  expect(off).toEqual(on);
});

test('without caches, extract lays out every instance of a form', async () => {
  const { bytes } = await fill(EXAMPLES[1].form, { now: NOW });
  const layOut = vi.spyOn(Layout.prototype, 'document');
  const layouts = await onAndOff(async () => {
    layOut.mockClear();
    const extractor = new Extractor({ now: NOW });
    for (const name of ['a.ufdl', 'b.ufdl', 'c.ufdl']) await extractor.read({ name, input: { name, bytes } });
    return layOut.mock.calls.length;
  });
  expect(layouts).toEqual([1, 3]);
});

/** A back end that writes how many of a document's groups are objects that it has been given before. */
const COUNTING = `
  import { isMainThread } from 'node:worker_threads';
  const seen = new WeakSet();
  export default {
    extension: 'json',
    async write({ sheets }) {
      const groups = sheets.flatMap((sheet) => sheet.groups);
      const reused = groups.filter((group) => seen.has(group)).length;
      for (const group of groups) seen.add(group);
      return [{ bytes: Buffer.from(JSON.stringify({ reused, isMainThread })) }];
    },
  };`;

test('without caches, no group is reused by an open form or in the threads of a batch', async () => {
  const format = join(folderWith({ 'counting.mjs': COUNTING }), 'counting.mjs');
  const [{ form, records }] = EXAMPLES;
  const countsOf = (results) => results.map(({ files }) => JSON.parse(Buffer.from(files[0].bytes)));
  const reuses = (counts) => counts.some(({ reused }) => reused > 0);

  const inBatch = await onAndOff(async () => countsOf(await collect(form, { data: records, format, jobs: 2 })));
  expect(inBatch.flat().some(({ isMainThread }) => isMainThread)).toBe(false);
  expect(inBatch.map(reuses)).toEqual([true, false]);

  const inOpen = await onAndOff(async () => {
    const opened = await open(form, { format });
    return countsOf(await Promise.all(records.map((data) => opened.render({ data }))));
  });
  expect(inOpen.map(reuses)).toEqual([true, false]);
});

test('the switch turns off each kind of cache, but not oncePer', async () => {
  const key = {};
  const [bounded, searched, families] = [new BoundedCache(2), new SearchedCache(2), new FamilyCache()];
  const lookUps = [
    memoize(() => ({})),
    () => bounded.getOrCreate('a', () => ({})),
    () => searched.find(() => true) ?? searched.add({}),
    () => families.get({ text: '' }, true, () => ({})) ?? {},
    oncePer(() => ({})),
  ];
  const hits = (lookUp) => {
    const [, second, third] = [lookUp(key), lookUp(key), lookUp(key)];
    return second === third;
  };
  expect(await onAndOff(() => lookUps.map(hits))).toEqual([
    [true, true, true, true, true],
    [false, false, false, false, true],
  ]);
});

test('a bounded cache evicts the least recently used entry, and can hold undefined', () => {
  const cache = new BoundedCache(2);
  const created = [];
  for (const key of 'abacab') cache.getOrCreate(key, () => void created.push(key));
  expect(created.join('')).toBe('abcb');
});
