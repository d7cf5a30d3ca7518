// If one of these fails, the change has broken what users keep: undo it, and leave the files as they are.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fill, inspect, testForms } from '../../src/index.js';
import { filesIn, manifestIn } from '../support/batch.js';
import { formpress } from '../support/cli.js';
import { extracted } from '../support/extract.js';
import { folderWith, ROOT } from '../support/forms.js';
import { signaturesOf, statusesOf } from '../support/signing.js';

const stored = (path) => join(ROOT, 'test/stored', path);

function copyOf(path) {
  const folder = folderWith();
  cpSync(stored(path), folder, { recursive: true });
  return folder;
}

const edit = (path, from, to) => writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));

describe('0.1.0', () => {
  const trust = [stored('0.1.0/signed/authority.pem'), stored('0.1.0/archive.pem')];
  const BY_ARCHIVE = [{ signer: 'Archive', status: 'valid', trusted: true, warnings: [] }];

  test.each(['version-1.ufdl', 'version-1.xfdl'])('%s verifies', async (name) => {
    expect(await signaturesOf(stored(`0.1.0/signed/${name}`), { trust })).toMatchObject([
      { signer: 'Ada Größe, ada@example.org', status: 'valid', trusted: true },
      { signer: 'Bob Approver', status: 'valid', trusted: true },
    ]);
  });

  test('a form whose include stayed separate verifies, until the include changes', async () => {
    const folder = copyOf('0.1.0/signed');
    const form = join(folder, 'with-include.ufdl');
    expect(await signaturesOf(form, { trust })).toMatchObject(BY_ARCHIVE);
    edit(join(folder, 'parts/terms.inc'), '30 days', '90 days');
    expect(await statusesOf(form)).toEqual(['invalid']);
  });

  test('a sealed PDF verifies, and gives its values back', async () => {
    const pdf = stored('0.1.0/sealed.pdf');
    expect(await signaturesOf(pdf, { trust })).toMatchObject(BY_ARCHIVE);
    expect(await extracted(pdf)).toMatchObject([{ values: { 'P.AMOUNT': '21' }, computed: { 'P.DOUBLE': '42' } }]);
  });

  test('goldens explain a change, and can be updated', async () => {
    const folder = copyOf('0.1.0/forms');
    edit(join(folder, 'receipt.xfdl'), '>Receipt<', '>Reciept<');
    const { cases } = await testForms(folder);
    expect(cases.flatMap(({ messages }) => messages)).toEqual([]);
    // That release set all text one pixel higher, so only the form without text still has its pixels.
    const madeBy = 'formpress 0.1.0, layout 1';
    expect(cases).toMatchObject([
      { name: 'claim.ufdl', status: 'failed', madeBy },
      { name: 'claim.ufdl.json', status: 'failed', madeBy },
      { name: 'receipt.xfdl', status: 'failed', madeBy },
      { name: 'shapes.ufdl', status: 'passed' },
    ]);
    expect(cases[2].changes).toContainEqual(
      expect.objectContaining({ item: 'P.TITLE', description: expect.stringMatching(/Receipt.*Reciept/) }),
    );
    await testForms(folder, { update: true });
    expect((await testForms(folder)).passed).toBe(true);
  });

  test('a batch resumes from its manifest', () => {
    const cwd = copyOf('0.1.0/batch');
    edit(join(cwd, 'claims.csv'), /perhaps|no$/gm, 'yes');
    const words =
      'batch claim.ufdl --data claims.csv -o pictures --name {{NAME}} --format png --dpi 20 --resume --json';
    // Another version of formpress prints every record again.
    expect(formpress(words.split(' '), { cwd }).json).toMatchObject({
      kept: 0,
      written: 3,
      withMessages: 0,
      messages: [],
    });
    expect(filesIn(join(cwd, 'pictures'))).toEqual(['Ada.png', 'Bob.png', 'Cy.png', 'manifest.jsonl']);
  });
});

test.each(['version-2.ufdl', 'version-2.xfdl'])('0.2.0: %s verifies', async (name) => {
  expect(await signaturesOf(stored(`0.2.0/signed/${name}`))).toMatchObject([{ signer: 'Ada Signer', status: 'valid' }]);
});

test('0.2.0: a value that was signed as it prints stays valid, also when the form is filled further', async () => {
  const form = stored('0.2.0/signed/printing.xfdl');
  const { bytes } = await fill(form, { set: { NOTE: 'seen' } });
  expect([await statusesOf(form), await statusesOf(bytes)]).toEqual([['valid'], ['valid']]);
  expect((await inspect(bytes)).pages[0].items.slice(0, 2).map(({ value }) => value)).toEqual(['paper', 'seen']);
});

test('0.2.0: a PDF gives the values that it prints, and none that opening its form would add', async () => {
  const [{ values }] = await extracted(stored('0.2.0/not-opened.pdf'));
  expect([values['P.NAME'], values['P.SEEN'] ?? '']).toEqual(['Ada', '']);
});

test('0.2.0: goldens pass, though they record neither the error of a case nor what is signed', async () => {
  const { cases } = await testForms(stored('0.2.0/forms'), { dpi: 40 });
  expect(cases).toMatchObject([
    { status: 'passed', messages: [] },
    { status: 'passed', messages: [{ severity: 'error', code: 'format-failed' }] },
  ]);
});

describe('0.2.0: a manifest', () => {
  const run = (cwd, words) =>
    formpress(`batch claim.ufdl -o pictures --name {{NAME}} --format png --dpi 10 --json ${words}`.split(' '), { cwd });

  test('is resumed, and its keys, which left the limits out, keep no record', () => {
    const cwd = copyOf('0.2.0/batch');
    edit(join(cwd, 'claims.csv'), 'perhaps', 'no');
    const { json } = run(cwd, '--data claims.csv --now 2025-03-01 --resume');
    expect(json).toMatchObject({ kept: 0, written: 3, review: 1, withMessages: 1, messages: [] });
    expect(manifestIn(join(cwd, 'pictures'))).toHaveLength(3);
  });

  test('keeps all its lines when another batch comes into the folder', () => {
    const cwd = copyOf('0.2.0/batch');
    writeFileSync(join(cwd, 'more.csv'), 'NAME,COUNT\nDi,1\n');
    expect(run(cwd, '--data more.csv').status).toBe(0);
    const earlier = manifestIn(stored('0.2.0/batch/pictures')).map((line) => ({ ...line, earlier: true }));
    expect(manifestIn(join(cwd, 'pictures'))).toEqual([expect.objectContaining({ output: 'Di-1.png' }), ...earlier]);
  });
});
