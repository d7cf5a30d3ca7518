import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { batch, nodeHost, render, verifyFolder } from '../../src/index.js';
import { ParsedPdf, treeEntries } from '../../src/read/pdf/index.js';
import { COVERED, SOUND } from '../support/archive.js';
import { CLAIM, collect, filesIn, manifestIn, NOW, zip } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { folderWith, ROOT, ufdl } from '../support/forms.js';
import { eml } from '../support/mail.js';
import { makeSigner } from '../support/signing.js';

// A batch with a host of its own prints in the caller's thread.
const host = { ...nodeHost, readAsset: (name) => nodeHost.readAsset(name) };
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const OTHER = ufdl('A = new label { value = "a"; }').bytes;
const SAVED = new Date('2004-03-01T09:30:00Z');

const xmpOf = (bytes, name) => new RegExp(`<formpress:${name}>(.*?)<`).exec(Buffer.from(bytes).toString('latin1'))?.[1];
function sourceDateIn(bytes) {
  const pdf = ParsedPdf.read(Buffer.from(bytes));
  const [, file] = treeEntries(pdf, pdf.get(pdf.catalog, 'Names', 'EmbeddedFiles')).find(
    ([name]) => name !== 'data.json',
  );
  return pdf.text(pdf.get(file, 'EF', 'F'), 'Params', 'ModDate');
}
const kindsOf = ({ findings }) => findings.map(({ kind, path }) => `${kind} ${path}`).sort();

async function converted(files, options) {
  const folder = folderWith(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`in/${name}`, bytes])));
  const [input, output] = [join(folder, 'in'), join(folder, 'out')];
  const run = (more) => collect(input, { host, output, ...options, ...more });
  return { folder, input, output, run, results: await run() };
}

test('the manifest and the PDF name the source, and a record has the bytes that render writes', async () => {
  const { input, output, run } = await converted({
    'a.xfdl': SOUND,
    'b.dat': COVERED,
    'c.eml': eml({ 'c.xfdl': SOUND }),
  });
  fs.utimesSync(join(input, 'a.xfdl'), SAVED, SAVED);
  await run({ now: NOW });
  const [a, b, c] = manifestIn(output);
  const source = { sha256: sha256(SOUND), bytes: SOUND.length, modified: '2004-03-01T09:30:00Z' };
  expect([a.source, a.duplicateOf, b.duplicateOf]).toEqual([source, undefined, undefined]);
  expect(c).toMatchObject({ source, duplicateOf: a.input, output: 'c/c.pdf', mail: { subject: 'Claim' } });

  const [first, second] = [a, b].map((line) => fs.readFileSync(join(output, line.output)));
  const { version } = JSON.parse(fs.readFileSync(join(ROOT, 'package.json')));
  expect(['Version', 'SourceSHA256', 'Verdict'].map((name) => xmpOf(first, name))).toEqual([
    version,
    source.sha256,
    'complete',
  ]);
  expect([b.verdict, xmpOf(second, 'Verdict')]).toEqual(['review', 'review']);
  // The second was written after --now, and is clamped to that.
  expect([first, second].map(sourceDateIn)).toEqual(['D:20040301093000Z', 'D:20250301093000Z']);
  for (const line of [a, b]) expect(sha256((await render(line.input, { now: NOW })).files[0].bytes)).toBe(line.sha256);
});

test("a PDF that is printed again keeps its source's date, and its computes keep the time of filling", async () => {
  const form = { ...ufdl('A = new field {} D = new label { value = date(); }'), modified: SAVED };
  const [filled] = (await render(form, { set: { A: 'x' }, now: NOW })).files;
  const texts = [];
  const format = {
    async write(document) {
      texts.push(JSON.stringify(document.sheets, ['groups', 'drawings', 'text']));
      return [];
    },
  };
  await render(filled.bytes, { format });
  expect(texts[0]).toContain('20250301');
  expect(sourceDateIn((await render(filled.bytes)).files[0].bytes)).toBe('D:20040301093000Z');
});

test('the hash of a source that holds a secret is left out of the PDF', async () => {
  const form = ufdl('PIN = new field { editstate = "writeonly"; value = "1234"; }');
  const [{ bytes }] = (await render(form)).files;
  expect([xmpOf(bytes, 'SourceSHA256'), xmpOf(bytes, 'Verdict')]).toEqual([undefined, 'complete']);
});

test('a bag lists its payload and its tag files, and is no bag while a run is under way', async () => {
  const { input, output, run } = await converted(
    { '100%.xfdl': SOUND, 'sub/b.ufdl': OTHER, 'note.txt': 'Hi' },
    { bag: true, now: NOW },
  );
  const text = (name) => fs.readFileSync(join(output, name), 'utf8');
  const listing = (names) => names.map((name) => `${sha256(fs.readFileSync(join(output, name)))}  ${name}`).sort();
  const payload = ['data/100_.pdf', 'data/sub/b.pdf'];
  const tags = ['bag-info.txt', 'bagit.txt', 'manifest-sha256.txt', 'manifest.jsonl', 'passed-over.jsonl'];
  expect(filesIn(output)).toEqual([...payload, ...tags, 'tagmanifest-sha256.txt'].sort());
  expect(text('bagit.txt')).toBe('BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n');
  expect(text('manifest-sha256.txt').trim().split('\n').sort()).toEqual(listing(payload));
  expect(text('tagmanifest-sha256.txt').trim().split('\n').sort()).toEqual(listing(tags));
  const size = payload.reduce((sum, name) => sum + fs.statSync(join(output, name)).size, 0);
  expect(text('bag-info.txt')).toContain(`Bagging-Date: 2025-03-01\nPayload-Oxum: ${size}.2\n`);

  fs.appendFileSync(join(output, 'bag-info.txt'), 'Source-Organization: Town hall\n');
  for await (const _ of batch(input, { host, output, bag: true, now: NOW, resume: true })) break;
  expect(fs.existsSync(join(output, 'bagit.txt'))).toBe(false);
  expect(kindsOf(await verifyFolder(output))).toContain('missing bagit.txt');
  await expect(run({ bag: false })).rejects.toThrow('is a bag');
  expect((await run({ resume: true })).map(({ kept }) => kept)).toEqual([true, true]);
  expect(text('bag-info.txt')).toContain('Source-Organization: Town hall\n');
  expect(await verifyFolder(output)).toMatchObject({ ok: true, isBag: true, intact: 7, findings: [] });
});

test('a bag does not vouch for a file that was damaged since an earlier run, nor take over a folder', async () => {
  const { input, output, run } = await converted({ 'a.xfdl': SOUND, 'b.ufdl': OTHER }, { bag: true });
  fs.rmSync(join(input, 'b.ufdl'));
  fs.appendFileSync(join(output, 'data/b.pdf'), ' ');
  await expect(run({ resume: true })).rejects.toThrow('has changed since an earlier run');
  expect(fs.existsSync(join(output, 'bagit.txt'))).toBe(false);
  await expect(run({ output: folderWith({ 'mine.txt': '' }) })).rejects.toThrow('is no bag that formpress made');
});

test.each([false, true])('verify names each kind of damage after a move, with bag: %s', async (bag) => {
  const { folder, output } = await converted({ 'a.xfdl': SOUND, 'b.ufdl': OTHER, 'é.ufdl': OTHER }, { bag });
  const [moved, data] = [join(folder, 'moved'), bag ? 'data/' : ''];
  const at = (name) => join(moved, data, name);
  fs.renameSync(output, moved);
  fs.renameSync(at('é.pdf'), at('é.pdf'.normalize('NFD')));
  fs.writeFileSync(join(moved, 'report.html'), '');
  expect((await invoke(['verify', moved])).status).toBe(0);
  expect((await invoke(['verify', moved, '--strict'])).status).toBe(1);

  const bytes = fs.readFileSync(at('a.pdf'));
  bytes[500] ^= 1;
  fs.writeFileSync(at('a.pdf'), bytes);
  fs.renameSync(at('b.pdf'), at('.b.pdf'));
  fs.appendFileSync(join(moved, 'manifest.jsonl'), '{"vers');
  const { status, stdout } = await invoke(['verify', moved, '--json']);
  expect(status).toBe(1);
  expect(kindsOf(JSON.parse(stdout))).toEqual([
    `changed ${data}a.pdf`,
    ...(bag ? ['changed manifest.jsonl'] : []),
    'malformed manifest.jsonl',
    `missing ${data}b.pdf`,
    'unchecked report.html',
    `unknown ${data}.b.pdf`,
  ]);
});

test('verify checks each seal, even where the manifest was made to fit', async () => {
  const { key } = await makeSigner();
  const now = '2030-06-01T12:00:00Z';
  const { output, results } = await converted({ 'a.xfdl': SOUND }, { seal: key, now });
  expect(await verifyFolder(output, { now })).toMatchObject({ ok: true, seals: { valid: 1, trusted: 0 } });
  const forged = Buffer.from(
    fs.readFileSync(join(output, 'a.pdf'), 'latin1').replace('>complete<', '>Complete<'),
    'latin1',
  );
  fs.writeFileSync(join(output, 'a.pdf'), forged);
  const manifest = join(output, 'manifest.jsonl');
  fs.writeFileSync(manifest, fs.readFileSync(manifest, 'utf8').replace(results[0].sha256, sha256(forged)));
  expect(kindsOf(await verifyFolder(output, { now }))).toEqual(['bad-seal a.pdf']);
});

test('sources go by content, and those that are changed, gone or never converted are named', async () => {
  const form = (word) => ufdl(`A = new label { value = "${word}"; }`).bytes;
  const files = {
    'a.ufdl': form('a'),
    'sub/a.ufdl': form('b'),
    'c.ufdl': form('c'),
    'd.ufdl': form('d'),
    'bad.xfdl': '',
  };
  const { input, output } = await converted({ ...files, 'z.zip': zip({ 'e.ufdl': form('e') }) });
  const now = { ...files, 'sub/a.ufdl': form('B'), 'new.ufdl': form('f'), 'e.ufdl': form('e'), 'copy.ufdl': form('c') };
  delete now['d.ufdl'];
  const sources = folderWith(now);
  const result = await verifyFolder(output, { sources });
  expect(kindsOf(result)).toEqual([
    `not-converted ${join(sources, 'bad.xfdl')}`,
    `not-converted ${join(sources, 'new.ufdl')}`,
    `source-changed ${join(sources, 'sub/a.ufdl')}`,
    `source-missing ${join(input, 'd.ufdl')}`,
  ]);
  expect(result).toMatchObject({ ok: false, intactSources: 4 });
});

test('verify reads the manifests of merged PDFs and of earlier releases, and refuses a folder without one', async () => {
  const folder = folderWith();
  await collect(CLAIM, { host, data: [{}, {}], merge: true, output: join(folder, 'all.pdf') });
  expect(await verifyFolder(folder)).toMatchObject({ ok: true, intact: 1, findings: [] });
  for (const release of ['0.1.0', '0.2.0']) {
    const result = await verifyFolder(join(ROOT, 'test/stored', release, 'batch/pictures'));
    expect(result.intact).toBeGreaterThan(0);
    expect(kindsOf(result)).toEqual(release === '0.2.0' ? ['unchecked Bob-1.png', 'unchecked Bob-2.png'] : []);
  }
  await expect(verifyFolder(folderWith({ 'a.pdf': '' }))).rejects.toMatchObject({ code: 'no-manifest' });
});
