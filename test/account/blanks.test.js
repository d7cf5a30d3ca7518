import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { open, render } from '../../src/index.js';
import { codesOf, corpusFile, corpusForms, folderWith, hasCorpus, xfdl } from '../support/forms.js';
import { collectCheaply, sweepForms } from '../support/sweep.js';
import { input, xforms } from '../support/xforms.js';

const format = { write: async () => [] };

/** Its second page is not printed. */
function claim(office, { wording = 'Claim', more = '' } = {}) {
  const text = `version = "4.0.1"; printsettings = [pages = ["keep", "P"]];
    P = new page { TITLE = new label { value = "${wording}"; } NAME = new field { label = "Name"; } ${more} }
    Q = new page { OFFICE = new field { value = "${office}"; } }`;
  return Buffer.from(text);
}

test("a value that equals its template's is no entry, and any other is", async () => {
  const blank = claim('Leeds');
  expect(await render(blank, { format })).toMatchObject({ verdict: 'review', messages: [{ code: 'page-left-out' }] });
  expect(await render(blank, { format, blank })).toMatchObject({ verdict: 'complete', messages: [] });
  expect(codesOf(await render(claim('York'), { format, blank }))).toEqual(['page-left-out']);
  expect(codesOf(await render(blank, { format, blank, data: { OFFICE: 'York' } }))).toEqual(['page-left-out']);
});

test('a form that has gained an item still has its template', async () => {
  const grown = claim('Leeds', { more: 'ROW2 = new field { label = "Row"; }' });
  expect((await render(grown, { format, blank: claim('Leeds') })).messages).toEqual([]);
});

test('another form with the same tags is no template', async () => {
  const result = await render(claim('Leeds'), { format, blank: claim('Leeds', { wording: 'Order' }) });
  expect(codesOf(result)).toEqual(['no-blank', 'page-left-out']);
});

test('a filled copy among the blanks does not pass its entries off as defaults', async () => {
  const result = await render(claim('York'), { format, blank: [claim('York'), claim('Leeds')] });
  expect(result.verdict).toBe('review');
});

test('a compute may replace what the template stores, but not what a person saved', async () => {
  const saved = (value) => xfdl(`<field sid="A"><value compute="'1' + '1'">${value}</value></field>`);
  expect((await render(saved('0'), { format, blank: saved('0') })).messages).toEqual([]);
  expect(codesOf(await render(saved('5'), { format, blank: saved('0') }))).toEqual(['stored-value-differs']);
});

test("XForms data that no item shows is no entry while it equals its template's", async () => {
  const saved = (office) => xforms(`<name/><office>${office}</office>`, input('NAME', 'name'));
  const blank = saved('Leeds');
  expect(codesOf(await render(blank, { format }))).toEqual(['data-not-shown']);
  expect(codesOf(await render(blank, { format, blank }))).toEqual([]);
  expect(codesOf(await render(saved('York'), { format, blank }))).toEqual(['data-not-shown']);
});

test('a batch finds each template in a folder, whatever the files are called', async () => {
  const folder = folderWith({
    'blanks/a.ufdl': claim('York', { wording: 'Order' }),
    'blanks/deep/b.ufdl': claim('Leeds'),
    'blanks/settings.xml': '<settings/>',
    'forms/a.ufdl': claim('Leeds'),
    'forms/b.ufdl': claim('York'),
    'forms/c.ufdl': claim('York', { wording: 'Order' }),
  });
  const results = await collectCheaply(join(folder, 'forms'), { blank: join(folder, 'blanks') });
  expect(results.map(({ verdict }) => verdict)).toEqual(['complete', 'review', 'complete']);
});

test('a blank that cannot be read, or a folder without one, is an error', async () => {
  const folder = folderWith({ 'notes.txt': '' });
  await expect(render(claim(''), { blank: folder })).rejects.toMatchObject({ code: 'no-forms' });
  await expect(collectCheaply(claim(''), { blank: join(folder, 'gone') })).rejects.toMatchObject({
    code: 'unreadable-file',
  });
});

describe.skipIf(!hasCorpus)('real forms', () => {
  test.each(sweepForms(corpusForms()))('blank, %s has nothing to review but a signature', async (name) => {
    const result = await render(corpusFile(name), { format, blank: corpusFile(name) });
    expect(result.reasons).toEqual(name.includes('signed') ? ['a signature cannot be verified'] : []);
    expect(codesOf(result)).not.toContain('page-left-out');
  });
});

test('render and open find a template in a folder by its content', async () => {
  const options = { format, blank: folderWith({ template: claim('Leeds') }) };
  expect((await render(claim('Leeds'), options)).messages).toEqual([]);
  expect((await (await open(claim('Leeds'), options)).render()).messages).toEqual([]);
});
