import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mergedPdf, unsealedPdfBackEnd } from '../../src/render-pdf/index.js';
import { Certificate } from '../../src/sign/cms/index.js';
import { loadKey } from '../../src/sign/keys.js';
import { sealerFor, verifySeals } from '../../src/sign/seal/index.js';
import { contextOf, documentOf, group, line, NOW, pdfOf, sheet } from '../render-pdf/documents.js';
import { readPdf } from '../render-pdf/reading.js';
import { formpress, invoke } from '../support/cli.js';
import { folderWith, ufdl } from '../support/forms.js';
import { makeIdentity } from '../support/keys.js';
import { pdfWith, stream } from '../support/pdf-files.js';

const keyOf = ({ p12, password }) => loadKey(p12, { password });
const ada = await makeIdentity({ notAfter: new Date('2040-01-01') });
const seal = await keyOf(ada);
const document = documentOf([sheet([group('text', [line('Pay 100', 10, 30)])])]);
const sealed = await pdfOf(document, [], { seal });
const verdicts = (pdf, more) => verifySeals(pdf, { anchors: [], now: NOW, ...more });
const statuses = async (pdf, more) => (await verdicts(pdf, more)).map(({ status }) => status);

test('a seal is valid, and its trust is told apart', async () => {
  const expected = { item: 'Seal', signer: 'Ada Signer', status: 'valid', covers: 'the whole file', time: NOW };
  expect(await verdicts(sealed)).toMatchObject([{ ...expected, trusted: false }]);
  expect(await verdicts(sealed, { anchors: [new Certificate(ada.der)] })).toMatchObject([
    { ...expected, trusted: true },
  ]);
  expect(await statuses(sealed, { now: new Date('2041-01-01') })).toEqual(['expired']);
  expect(readPdf(sealed).pages[0].text).toBe('Pay 100');
});

test('no changed byte outside the signature leaves it valid', async () => {
  const [start, end] = [sealed.indexOf('/Contents <') + 11, sealed.lastIndexOf('00>') + 2];
  expect(end - start).toBeGreaterThan(1000);
  for (let at = 0; at < sealed.length; at += at > start - 150 && at < end + 20 ? 1 : 97) {
    if (at === start) at = end - 2;
    const changed = Buffer.from(sealed);
    changed[at] ^= 1;
    expect(await statuses(changed), `byte ${at}`).not.toContain('valid');
  }
});

test('bytes that are added or removed never leave it valid', async () => {
  const update = Buffer.from('1 0 obj\n<</Type/Pages/Count 0/Kids[]>>\nendobj\n%%EOF\n');
  const reason = expect.stringContaining(`${update.length} bytes were added after the seal`);
  expect(await verdicts(Buffer.concat([sealed, update]))).toMatchObject([{ status: 'unverifiable', reason }]);
  expect(await statuses(Buffer.concat([update, sealed]))).toEqual(['invalid']);
  expect(await statuses(sealed.subarray(0, -3))).toEqual(['invalid']);
});

test('a title or an enclosed sealed PDF is not taken for a seal', async () => {
  const title = '1 0 obj <</ByteRange [0 /********** /********** /**********]/Contents <00>>> endobj (';
  const enclosure = {
    name: 'a.pdf',
    mimeType: 'application/pdf',
    bytes: sealed,
    kind: 'enclosure',
    description: title,
  };
  expect(await statuses(await pdfOf({ ...document, title }, [enclosure]))).toEqual([]);
  expect(await statuses(await pdfOf({ ...document, title }, [enclosure], { seal }))).toEqual(['valid']);
  expect(await statuses(pdfWith({ 1: '<<>>', 2: stream(sealed.toString('latin1')) }))).toEqual([]);
});

test('there is room for a long chain', async () => {
  const root = await makeIdentity({ name: 'Root', ca: true });
  let issuer = root;
  for (let depth = 0; depth < 12; depth++)
    issuer = await makeIdentity({ name: `${depth}`.repeat(900), ca: true, issuer });
  const pdf = await pdfOf(document, [], { seal: await keyOf(await makeIdentity({ issuer })) });
  expect(await verdicts(pdf, { anchors: [new Certificate(root.der)] })).toMatchObject([
    { status: 'valid', trusted: true },
  ]);
});

test('a merged PDF is sealed as a whole', async () => {
  const chunks = [];
  const merged = await mergedPdf((bytes) => chunks.push(bytes), { now: NOW, seal });
  for (const bookmark of ['a', 'b']) await merged.add(document, bookmark);
  await merged.end();
  expect(await statuses(Buffer.concat(chunks))).toEqual(['valid']);
});

test('a PDF can be written without the key and sealed later', async () => {
  const sealer = sealerFor(seal, {}, NOW);
  const [{ bytes }] = await unsealedPdfBackEnd(sealer.room).write(document, contextOf());
  expect(await statuses(bytes)).toEqual(['invalid']);
  expect(await statuses(await sealer.seal(bytes))).toEqual(['valid']);
});

test('a seal under a later signature in an update that cannot be read is neither valid nor called invalid', async () => {
  const sealer = sealerFor(seal, {}, NOW);
  const update = `\n99 0 obj\n<</Type/Sig/SubFilter/adbe.pkcs7.detached/ByteRange [0 /********** /********** /**********]
/Contents <${'00'.repeat(sealer.room)}>>>\nendobj\n%%EOF`;
  expect(await statuses(await sealer.seal(Buffer.concat([sealed, Buffer.from(update)])))).toEqual([
    'unverifiable',
    'valid',
  ]);
});

test('an expired key seals nothing', async () => {
  const old = await keyOf(await makeIdentity({ notAfter: new Date('2020-01-01') }));
  await expect(pdfOf(document, [], { seal: old })).rejects.toMatchObject({ code: 'key-expired' });
});

test('render --seal and verify', async () => {
  const cwd = folderWith({
    'a.ufdl': ufdl('L = new label { value = "Hi"; }').bytes,
    'key.p12': ada.p12,
    'ada.pem': ada.pem,
  });
  const run = (line, password = ada.password) =>
    invoke(line.split(' '), { cwd, env: { FORMPRESS_KEY_PASSWORD: password } });
  expect((await run('render a.ufdl --seal key.p12 -o a.pdf')).status).toBe(0);
  expect(await run('verify a.pdf --trust ada.pem --json')).toMatchObject({
    status: 0,
    json: { signatures: [{ item: 'Seal', signer: 'Ada Signer', status: 'valid', trusted: true }] },
  });
  const longer = Buffer.concat([readFileSync(join(cwd, 'a.pdf')), Buffer.from('\n% more')]);
  expect(formpress(['verify', '-'], { input: longer }).status).toBe(1);

  expect(await run('render a.ufdl --seal key.p12 -o b.pdf', 'wrong')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^.*password.*\n$/),
  });
  expect((await run('render a.ufdl --seal key.p12 -o a.html')).stderr).toMatch(/--seal is for pdf/);
  expect((await run('render a.ufdl --timestamp-url http://127.0.0.1/ -o b.pdf')).status).toBe(2);
  expect((await run('render a.ufdl --seal key.p12 --long-term -o b.pdf')).stderr).toMatch(/needs .*--timestamp-url/);
});
