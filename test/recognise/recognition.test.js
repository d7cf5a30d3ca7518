import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { checkRecognition } from '../../src/batch/recognition.js';
import { batch, extract, inspect, render } from '../../src/index.js';
import { tesseractCodeOf } from '../../src/recognise/languages.js';
import { formpress, invoke } from '../support/cli.js';
import { codesOf, folderWith, xfdl } from '../support/forms.js';
import { layOut } from '../support/layout.js';
import { edited } from '../support/signing.js';

const at = (x, y, width, height) =>
  `<itemlocation><ae><ae>absolute</ae><ae>${x}</ae><ae>${y}</ae></ae><ae><ae>extent</ae><ae>${width}</ae><ae>${height}</ae></ae></itemlocation>`;
const onPicture = (picture, items) =>
  edited(
    xfdl(`<originalImageMimeData>${Buffer.from(picture).toString('base64')}</originalImageMimeData>${items}`, {
      version: '6.0',
    }),
    '<page sid="P"',
    '<page sid="P" width="520" height="220"',
  );
const WHITE = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg==';
const label = (sid, text, x, y, width, font = '<ae>9</ae><ae>plain</ae>') =>
  `<label sid="${sid}"><value>${text}</value><fontinfo><ae>Helvetica</ae>${font}</fontinfo>${at(x, y, width, 30)}</label>`;
const line = (sid, ...box) => `<line sid="${sid}">${at(...box)}</line>`;
const DRAWN = [
  label('A', 'Mooring application', 20, 10, 400, '<ae>14</ae><ae>bold</ae>'),
  label('B', 'Name of vessel:', 20, 62, 130),
  line('C', 140, 84, 300, 1),
  label('D', 'Home harbour:', 20, 102, 130),
  line('E', 140, 124, 300, 1),
  [line('F', 24, 150, 14, 1), line('G', 24, 163, 14, 1), line('H', 24, 150, 1, 14), line('I', 37, 150, 1, 14)],
  label('J', 'Insured for winter', 39, 145, 200),
  label('K', `Draught in metres ${'.'.repeat(40)}`, 20, 182, 320),
];
const inputs = (vessel) =>
  `<field sid="F1">${at(140, 62, 300, 22)}<value>${vessel}</value></field><field sid="F2">${at(140, 102, 300, 22)}</field>` +
  `<check sid="C1">${at(24, 150, 14, 14)}</check>`;

let picture;
let form;
/** A folder that holds the picture's words. */
let ocrText;
const bytesOf = async (input, options) => Buffer.from((await render(input, options)).files[0].bytes);
const wordsFile = (folder) => join(folder, readdirSync(folder)[0]);
const all = async (results) => {
  const list = [];
  for await (const result of results) list.push(result);
  return list;
};
function corrected(from, to) {
  const [name] = readdirSync(ocrText);
  return folderWith({ [name]: readFileSync(wordsFile(ocrText), 'utf8').replace(from, to) });
}

beforeAll(async () => {
  const blank = onPicture(Buffer.from(WHITE, 'base64'), DRAWN.flat().join(''));
  picture = await bytesOf(blank, { format: 'png', dpi: 240 });
  form = onPicture(picture, inputs('Petrel'));
  ocrText = mkdtempSync(join(tmpdir(), 'formpress-'));
  await render(form, { ocrText });
  return () => rmSync(ocrText, { recursive: true });
}, 120_000);

describe('recognised words', () => {
  test('are read in order with the values, without rules, boxes or dots, and never include a value', async () => {
    const { sheets, messages } = await layOut(form, { ocrText });
    expect(messages).toEqual([]);
    const read = sheets[0].readingOrder.slice(1).map((group) => (group.recognised ? group.value : group.ref));
    expect(read).toEqual([
      ...['Mooring application', 'Name of vessel:', 'P.F1', 'Home harbour:', 'P.F2'],
      ...['Insured for winter', 'P.C1', 'Draught in metres'],
    ]);
    expect(sheets[0].readingOrder[1].role).toBe('heading');
    // The label was drawn from x = 20, and its text is inset by 3.
    expect(Math.abs(sheets[0].readingOrder[2].box.x - 24)).toBeLessThan(2);
  });

  test('change no pixel', async () => {
    const [plain, recognised] = [{}, { ocrText }].map((options) => bytesOf(form, { format: 'png', ...options }));
    expect((await plain).equals(await recognised)).toBe(true);
  });

  test('do not make a PDF claim PDF/UA', async () => {
    const pdf = (await bytesOf(form, { ocrText })).toString('latin1');
    expect(pdf).toContain('pdfaid:part');
    expect(pdf).not.toContain('pdfuaid:part');
  });

  test('make HTML reflow, and are unseen in its exact view', async () => {
    const [plain, recognised] = [{}, { ocrText }].map((options) => bytesOf(form, { format: 'html', ...options }));
    expect(String(await plain)).toMatch(/class="sheet [^"]*picture"/);
    expect(String(await recognised)).not.toMatch(/class="sheet [^"]*picture"/);
    expect(String(await recognised).match(/text-fill-color:transparent/g)).toHaveLength(5);
  });

  test('are captions for inspect, extract and the columns of a batch', async () => {
    const captions = ['Name of vessel:', 'Home harbour:', 'Insured for winter'];
    expect((await inspect(form, { ocrText })).fillable.map(({ caption }) => caption)).toEqual(captions);
    const [extracted] = await all(extract([form], { ocrText, captions: true, jobs: 1 }));
    expect(Object.values(extracted.captions)).toEqual(captions);
    const [record] = await all(batch(form, { ocrText, data: [{ 'Home harbour': 'Oban' }], format: 'html', jobs: 1 }));
    expect(Buffer.from(record.files[0].bytes).toString()).toMatch(/data-ref="P\.F2".*?Oban/s);
  });

  test('neither stand for a hidden value nor cover a printed one', async () => {
    const hidden = `<field sid="H">${at(9000, 150, 200, 22)}<value>Insured for winter</value></field>`;
    const over = `<field sid="O">${at(20, 182, 200, 22)}<value>Draught is deep</value></field>`;
    const filled = onPicture(picture, hidden + over);
    const [plain, recognised] = [await render(filled), await render(filled, { ocrText })];
    expect(plain.verdict).toBe('review');
    expect(recognised.messages).toEqual(plain.messages.filter(({ code }) => code !== 'picture-page'));
  });
});

describe('the text file', () => {
  test('is read in place of the picture, with its corrections', async () => {
    const page = await layOut(form, { ocrText: corrected('Home harbour:', 'Port <of> registry | berth:') });
    expect(page.group('F2').printedCaption).toBe('Port <of> registry | berth:');
  });

  test('names a line that cannot be read', async () => {
    await expect(render(form, { ocrText: corrected(/(?<=Home harbour:).*/, '') })).rejects.toThrow(/line 8 of .*txt/);
  });

  test('brings a warning of little confidence until it is corrected', async () => {
    const doubtful = corrected(/confidence \d+/, 'confidence 60');
    expect(await render(form, { ocrText: doubtful })).toMatchObject({
      verdict: 'complete',
      messages: [{ code: 'ocr-doubtful', message: expect.stringContaining(' P ') }],
    });
    writeFileSync(wordsFile(doubtful), readFileSync(wordsFile(doubtful), 'utf8').replace('vessel', 'ship'));
    expect(codesOf(await render(form, { ocrText: doubtful }))).toEqual([]);
  });

  test('makes a resumed batch print again only when it is corrected', async () => {
    const [words, output] = [folderWith({}), folderWith({})];
    const run = async () => (await all(batch([form], { ocrText: words, output, resume: true, jobs: 1 })))[0].kept;
    expect([await run(), await run()]).toEqual([undefined, true]);
    writeFileSync(wordsFile(words), readFileSync(wordsFile(words), 'utf8').replace('vessel', 'ship'));
    expect(await run()).toBeUndefined();
  });
});

test('a batch recognises a picture once for all its threads, and says so', async () => {
  const cwd = folderWith(
    Object.fromEntries(
      ['a', 'b', 'c', 'd'].map((name) => [`forms/${name}.xfdl`, onPicture(picture, inputs(name)).bytes]),
    ),
  );
  const { status, stderr } = await formpress(['batch', 'forms', '-o', 'out', '--ocr', '-j', '2', '--strict'], { cwd });
  expect(status).toBe(0);
  expect(stderr.match(/recognising P of .*xfdl/g)).toHaveLength(1);
}, 120_000);

describe('a page still prints, and is named,', () => {
  test('without data for its language, which is never fetched', async () => {
    const started = [];
    const note = (title) => started.push(title);
    subscribe('formpress:recognition', note);
    const { messages, files } = await render(form, { ocr: true, lang: 'yo' });
    unsubscribe('formpress:recognition', note);
    expect([files.length, started]).toEqual([1, []]);
    expect(messages[0]).toMatchObject({ code: 'ocr-failed', hint: expect.stringContaining('@tesseract.js-data/yor') });
  });

  test('with damaged data', async () => {
    const ocrData = folderWith({ 'deu.traineddata.gz': '\x1f\x8bdamaged' });
    expect(codesOf(await render(form, { ocrData, lang: 'de' }))).toEqual(['ocr-failed', 'picture-page']);
  }, 120_000);
});

test('--ocr-data must be a folder', async () => {
  const { status, stderr } = await invoke(['render', 'a.xfdl', '--ocr-data', 'none'], { cwd: folderWith({}) });
  expect([status, stderr]).toEqual([2, expect.stringContaining('--ocr-data needs a folder')]);
});

test("a language's tag gives Tesseract's code", () => {
  const tags = ['en-US', 'pt-BR', 'de', 'zh-TW', 'zh', 'nb', 'chr', '../x'];
  expect(tags.map(tesseractCodeOf)).toEqual(['eng', 'por', 'deu', 'chi_tra', 'chi_sim', 'nor', 'chr', 'eng']);
});

test('a queue refuses the folders that its workers cannot reach', () => {
  expect(() => checkRecognition({ ocrText, queue: 'any' })).toThrow(/cannot reach the folders/);
  expect(() => checkRecognition({ ocr: true, queue: 'any' })).not.toThrow();
});
