import { describe, expect, test } from 'vitest';
import { fill, inspect, render } from '../../src/index.js';
import { filled } from '../support/batch.js';
import { codesOf, corpusFile, hasCorpus, ufdl } from '../support/forms.js';

const FIELDS = {
  async write({ sheets }) {
    const fields = sheets.flatMap(({ groups }) => groups).filter(({ type, value }) => type === 'field' && value);
    return [{ bytes: Buffer.from(JSON.stringify(fields.map(({ value }) => value))) }];
  },
};
async function printed(form, data) {
  const result = await render(form, { data, format: FIELDS });
  return { ...result, values: JSON.parse(Buffer.from(result.files[0].bytes)) };
}

describe('a Y/N box', () => {
  const form = ufdl('A = new field { format = ["string", template = ["@"]]; } B = new field { }');

  test.each([
    ['Yes', 'Y'],
    ['no', 'N'],
    [true, 'Y'],
    ['FALSE', 'N'],
    ['y', 'y'],
  ])('takes %s as %s', async (A, letter) => {
    expect(await printed(form, { A, B: 'Yes' })).toMatchObject({ values: [letter, 'Yes'], messages: [] });
  });

  test('takes the words from a column too', async () => {
    const { records } = await filled('A,B\nYes,No\n', { form });
    expect(records).toEqual([{ A: 'Y', B: 'No' }]);
  });
});

test.each([
  ['"@"', 'must be one letter'],
  ['"###-####"', 'must be 3 digits, "-" and 4 digits'],
  ['"A%", "??*!"', 'must be "A" and any digits; or 2 characters, any text and any letters'],
])('a value that fails the template %s is told what it must be', async (templates, words) => {
  const form = ufdl(`A = new field { format = ["string", template = [${templates}]]; }`);
  const { messages } = await printed(form, { A: '7' });
  expect(messages).toMatchObject([{ code: 'format-failed', message: expect.stringContaining(words) }]);
});

describe('an amount after a printed currency sign', () => {
  const form = ufdl(`
    L = new label { value = "Total $"; }
    A = new field { itemlocation = [["after", "L"]]; }
    B = new field { itemlocation = [["below", "A"]]; }`);

  test.each([
    ['$1,200.50', '1,200.50'],
    ['-$ 5', '-5'],
    ['€5', '€5'],
    ['$5 a day', '$5 a day'],
  ])('is entered from %s as %s, and only in that box', async (given, entered) => {
    expect((await printed(form, { A: given, B: given })).values).toEqual([entered, given]);
  });

  test('is saved as it is printed', async () => {
    const { bytes } = await fill(form, { data: { A: '$7' } });
    const { fillable } = await inspect({ name: 'saved.ufdl', bytes });
    expect(fillable.find(({ name }) => name === 'A').value).toBe('7');
  });
});

test.skipIf(!hasCorpus)('ACORD 125 takes Yes and amounts as a spreadsheet has them', async () => {
  const result = await printed(corpusFile('acord125.xfdl'), {
    CrimeLineOfBusiness_PremiumAmount_A: '$950',
    CommercialStructure_AnnualRevenueAmount_A: '$1,200,000',
    CommercialPolicy_Question_AAICode_A: 'Yes',
  });
  expect([result.values, codesOf(result)]).toEqual([['950', '1,200,000', 'Y'], []]);
});
