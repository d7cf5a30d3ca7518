// Signatures that other programs put into a PDF.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { fillSignature } from '../../src/sign/seal/fill-signature.js';
import { opensslFolder } from '../support/openssl.js';
import { pdfWith, stream } from '../support/pdf-files.js';

let cwd, read;
beforeEach(() => {
  const folder = opensslFolder();
  folder.certify('ada', { key: 'rsa:2048', extensions: 'keyUsage=digitalSignature' });
  ({ cwd, read } = folder);
});
const unsigned = pdfWith({
  1: '<</Type/Catalog/Pages 2 0 R/AcroForm<</Fields[5 0 R]/SigFlags 3>>>>',
  2: '<</Type/Pages/Kids[3 0 R]/Count 1>>',
  3: '<</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]/Contents 4 0 R/Annots[5 0 R]>>',
  4: stream('% Pay 100'),
  5: '<</Type/Annot/Subtype/Widget/FT/Sig/T(Old)/Rect[0 0 0 0]/P 3 0 R/V 6 0 R>>',
  6: `<</Type/Sig/SubFilter/adbe.pkcs7.sha1/ByteRange [0 /********** /********** /**********]
/Contents <${'00'.repeat(3000)}>>>`,
});
const sha1 = (bytes) => createHash('sha1').update(bytes).digest();
async function signed(flags, contentOf = sha1) {
  const words = `cms -sign -binary -signer ada.pem -inkey ada.key -outform der ${flags}`.split(' ');
  return (
    await fillSignature(unsigned, async (bytes) => execFileSync('openssl', words, { cwd, input: contentOf(bytes) }))
  ).bytes;
}
const resultOf = async (pdf) => (await verify(pdf, { trust: [read('ada.pem')] })).signatures[0];
function pdfsig(pdf) {
  writeFileSync(join(cwd, 'a.pdf'), pdf);
  return spawnSync('pdfsig', ['-nocert', 'a.pdf'], { cwd, encoding: 'utf8' }).stdout;
}

test.each(['-md sha1', '-md sha256', '-md sha1 -noattr'])('adbe.pkcs7.sha1, made with %s', async (flags) => {
  const pdf = await signed(`-nodetach ${flags}`);
  const changed = Buffer.from(pdf.toString('latin1').replace('Pay 100', 'Pay 900'), 'latin1');
  expect(await resultOf(pdf)).toMatchObject({ status: 'valid', trusted: true, weak: true });
  expect(await resultOf(changed)).toMatchObject({ status: 'invalid' });
  // pdfsig accepts these only when the signer's own digest is SHA-1 too, which the standard does not ask.
  if (flags === '-md sha256') return;
  expect(pdfsig(pdf)).toContain('Signature is Valid');
  expect(pdfsig(changed)).toContain('Digest Mismatch');
});

test('a detached signature that is marked adbe.pkcs7.sha1 proves no change', async () => {
  expect(await resultOf(await signed('-md sha1', (bytes) => bytes))).toMatchObject({ status: 'unverifiable' });
});
