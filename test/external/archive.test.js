import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { loadKey, render } from '../../src/index.js';
import { mergedPdf } from '../../src/render-pdf/index.js';
import { NOW, pdfOf, sampler } from '../render-pdf/documents.js';
import { corpusFile, corpusForms, exampleFile, folderWith, hasCorpus, ROOT, ufdl } from '../support/forms.js';
import { makeIdentity } from '../support/keys.js';
import { faultsIn } from '../support/verapdf.js';

// veraPDF is slow on a busy machine.
vi.setConfig({ testTimeout: 1_200_000 });

const keyOf = async (type) => {
  const { p12, password } = await makeIdentity({ type });
  return loadKey(p12, { password });
};
const seal = await keyOf('rsa');
const rendered = async (input, options) => Buffer.from((await render(input, options)).files[0].bytes);
const labels = (texts) => ufdl(texts.map((text, index) => `L${index} = new label { value = "${text}"; }`).join('\n'));

async function sealedAndNot(names, pathOf) {
  const files = {};
  for (const name of names) {
    files[`${name}.pdf`] = await rendered(pathOf(name));
    files[`${name}.sealed.pdf`] = await rendered(pathOf(name), { seal });
  }
  expect(Object.keys(files).length).toBeGreaterThan(0);
  return files;
}

test('veraPDF passes the examples, awkward text and merged files', async () => {
  const chunks = [];
  const merged = await mergedPdf((bytes) => chunks.push(bytes), { now: NOW, duplex: true, seal });
  const document = await sampler();
  await merged.add({ ...document, language: 'de', sheets: document.sheets.slice(1) }, 'Eins');
  await merged.add(document, 'Zwei');
  await merged.end();
  const enclosure = 'D = new data { filename = "счёт (1).txt"; mimetype = "not a type"; mimedata = "aGk="; }';
  const long = `F = new field { value = "${'word '.repeat(8000)}"; help = "H"; } H = new help { value = "${'é'.repeat(20_000)}"; }`;
  const files = {
    ...(await sealedAndNot(
      readdirSync(join(ROOT, 'examples')).filter((name) => /\.(ufdl|xfdl)$/.test(name)),
      exampleFile,
    )),
    'sampler.pdf': await pdfOf({ ...document, title: '<&>\0\ud800 ]]>', copies: 2 }),
    'merged.pdf': Buffer.concat(chunks),
    'text.pdf': await rendered(
      labels(['a\tb\x1b\x7f', '\ue000 \ufffe \ufeff \u200d 漢 😀', 'لا مُحَمَّد שָׁלוֹם', 'e\u0323\u0302 \u00ad']),
    ),
    'blank.pdf': await rendered(ufdl('')),
    'long.pdf': await rendered(ufdl(long + enclosure)),
  };
  expect(faultsIn(files)).toEqual([]);
});

test.skipIf(!hasCorpus)('veraPDF passes the corpus, sealed and not', async () => {
  const faults = faultsIn(await sealedAndNot(corpusForms(), corpusFile));
  // A form whose wording is a picture does not claim PDF/UA, and that missing claim is all that it lacks.
  const unclaimed = corpusForms()
    .filter((name) => name.startsWith('picture-'))
    .flatMap((name) => ['pdf', 'sealed.pdf'].map((end) => `FAIL ua1 ${name}.${end}`));
  expect(faults.filter((line) => line.startsWith('FAIL')).sort()).toEqual(unclaimed.sort());
  expect(faults.filter((line) => !/^FAIL|PDF\/UA Identification/.test(line))).toEqual([]);
});

test('veraPDF fails a file that is not marked as tagged', async () => {
  const pdf = await pdfOf(await sampler());
  pdf.write('/Market', pdf.indexOf('/Marked'));
  expect(faultsIn({ 'bad.pdf': pdf })).toEqual(expect.arrayContaining(['FAIL 3a bad.pdf', 'FAIL ua1 bad.pdf']));
});

test.each([
  'Plain (text) \\\\ with “quotes”, Ωμέγα and Жук',
  'שלום עולם',
  'שָׁלוֹם',
  'السلام عليكم لا إله',
  'مُحَمَّد',
  'Vie\u0323\u0302t Nam',
  'no font has 漢字 or 𒀀',
])('pdftotext gives back %s', async (text) => {
  const output = execFileSync('pdftotext', ['-', '-'], { input: await rendered(labels([text])), encoding: 'utf8' });
  expect(
    output
      .replace(/[\u202a-\u202c]/g, '')
      .trim()
      .normalize(),
  ).toBe(text.replace('\\\\', '\\').normalize());
});

test.each(['rsa', 'ec'])('pdfsig accepts a seal with an %s key, and rejects a changed byte', async (type) => {
  const pdf = await rendered(labels(['Pay 100']), { seal: await keyOf(type) });
  const changed = Buffer.from(pdf);
  changed[changed.indexOf('<pdf:Producer>') + 14] ^= 1;
  const cwd = folderWith({ 'good.pdf': pdf, 'changed.pdf': changed });
  const pdfsig = (name) => spawnSync('pdfsig', ['-nocert', name], { cwd, encoding: 'utf8' }).stdout;
  expect(pdfsig('good.pdf')).toMatch(/ETSI\.CAdES\.detached.*Total document signed.*Signature is Valid/s);
  expect(pdfsig('changed.pdf')).toContain('Digest Mismatch');
});
