import { describe, expect, test } from 'vitest';
import { compareStoredResults } from '../../bench/agreement.js';
import { check, inspect, render } from '../../src/index.js';
import { codesOf, corpusFile, corpusForms, hasCorpus } from '../support/forms.js';
import { settled } from '../support/settling.js';
import { sweepForms } from '../support/sweep.js';

/** Each difference in what is printed, with its cause. */
const EXPLAINED = {
  // The original seems to take text of only commas and spaces for the number 0, and so for equal to an empty value.
  'da2166-8.xfdl': [
    // Compares an empty value with ', '. It is on a wizard page, which is not printed.
    'INTRO.LABEL19.value',
    // Compares an empty value with ',,,'. It shows or hides an empty field.
    'PAGE1.NON_RATED_CODE.printvisible',
  ],
};

describe.skipIf(!hasCorpus)('real forms', () => {
  const files = corpusForms();

  test.each(sweepForms(files))(
    '%s: every compute parses, and agrees with the original in all that is printed',
    (name) => {
      const { results, messages } = compareStoredResults(corpusFile(name));
      expect(codesOf({ messages })).not.toContain('compute-syntax');
      // The picture forms and the college's have no computes.
      expect(results.length > 0).toBe(!/^(picture|college)-/.test(name));
      const differing = results.filter(({ printable, stored, agrees }) => printable && stored !== '' && !agrees);
      expect(differing.map(({ ref }) => ref)).toEqual(EXPLAINED[name] ?? []);
      const filledByUs = results.filter(({ ref, printable, agrees }) => printable && !agrees && ref.endsWith('.value'));
      expect(filledByUs.filter(({ stored }) => stored === '')).toEqual([]);
    },
  );

  test('da705 adds up its points', () => {
    const points = { 'PAGE1.POINTS_A': 77, 'PAGE1.POINTS_AA': '85', 'PAGE1.POINTS_AAA': 100, 'PAGE1.POINTS_BB': 60 };
    const { form, codes } = settled(corpusFile('da705.xfdl'), points, { printedPages: () => ['PAGE1'] });
    const totals = form.pages[0].items.filter((item) => item.type === 'field' && item.options.get('value')?.compute);
    expect([totals.map((item) => item.options.get('value').literal), codes]).toEqual([['262', '60', '', ''], []]);
  });

  test('da638 copies NAME and SSN to its later pages', async () => {
    const data = { 'PAGE1.NAME': 'Lovelace, Ada', 'PAGE1.SSN': '000-12-3456' };
    const { pages } = await inspect(corpusFile('da638.xfdl'), { data });
    const showing = (text) =>
      pages.filter(({ items }) => items.some((item) => item.text === text)).map(({ tag }) => tag);
    for (const text of Object.values(data)) {
      expect(showing(text)).toEqual(expect.arrayContaining(['PAGE1', 'PAGE2', 'PAGE3', 'PAGE8', 'PAGE9']));
    }
  });

  test("da638 prints a continuation page once that page's field is filled", async () => {
    const pagesWith = async (data) => {
      const { sheets } = await render(corpusFile('da638.xfdl'), { data, format: 'html' });
      return sheets.map(({ page }) => page);
    };
    expect(await pagesWith({})).toEqual(['PAGE1', 'PAGE2', 'PAGE3']);
    expect(await pagesWith({ 'PAGE6.FIELD1': 'More to say' })).toEqual(['PAGE1', 'PAGE2', 'PAGE3', 'PAGE6']);
  });

  test('da2166-8 carries a value from its wizard to its printed pages through its bindings', () => {
    const { get } = settled(corpusFile('da2166-8.xfdl'), { 'WIZ_3.SSN': '000-12-3456' });
    expect([get('PAGE1.SSN'), get('PAGE2.SSN')]).toEqual(['000-12-3456', '000-12-3456']);
  });

  test('check sums up the vendor machinery of a sound form in a few warnings', async () => {
    const { ok, messages } = await check(corpusFile('da2062.xfdl'));
    expect(ok).toBe(true);
    expect(messages.length).toBeLessThan(8);
  });
});
