import { expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { formFields, ParsedPdf, pagesOf } from '../../src/read/pdf/index.js';
import { verifySeals } from '../../src/sign/seal/index.js';
import { addToStore } from '../../src/sign/seal/security-store.js';
import { ufdl } from '../support/forms.js';
import { pdfWith, stream, withUpdate } from '../support/pdf-files.js';
import { makeSigner, NOW } from '../support/signing.js';
import { fuzz, useLowLimits } from './fuzz.js';

useLowLimits();

const { key, der } = await makeSigner();
const form = ufdl('F = new field { value = "Genuine"; }');
const sealed = Buffer.from((await render(form, { seal: key, now: NOW })).files[0].bytes);
const contentOf = (bytes) => {
  const pdf = ParsedPdf.read(bytes);
  return pagesOf(pdf).map(({ dictionary }) => pdf.get(dictionary, 'Contents')?.encoded);
};

test('a damaged PDF is read or refused', () => {
  const objects = { 1: '<</Pages 2 0 R/AcroForm<</Fields[<</T(a)>>]>>>>', 2: '<</Kids[<</Contents 3 0 R>>]>>' };
  const plain = withUpdate(pdfWith(objects), { 3: stream('q Q') });
  return fuzz(
    200,
    (dice) => dice.bytes(dice.pick([plain, sealed])),
    (bytes) => {
      contentOf(bytes);
      formFields(ParsedPdf.read(bytes));
    },
  );
});

test('a damaged update leaves a seal valid only with its pages', () => {
  const update = addToStore(ParsedPdf.read(sealed), { certificates: [der], crls: [], ocsps: [] }).subarray(
    sealed.length,
  );
  return fuzz(
    100,
    (dice) => Buffer.concat([sealed, dice.bytes(update)]),
    async (bytes) => {
      const [{ status }] = await verifySeals(bytes, { anchors: [], now: new Date(NOW) });
      if (status === 'valid') expect(contentOf(bytes)).toEqual(contentOf(sealed));
    },
  );
});
