import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument, PDFHexString, PDFName, StandardFonts } from 'pdf-lib';
import { describe, expect, test } from 'vitest';
import { batch, extract, render } from '../../src/index.js';
import { invoke } from '../support/cli.js';
import { collect, EVERY_KIND, fillablePdf, IN_THIS_THREAD, NOW } from '../support/fillable.js';
import { codesOf, folderWith, ufdl } from '../support/forms.js';
import { pageTexts } from '../support/pdf-text.js';

const FORM = ufdl(`
  from = new field { label = "From"; format = ["date", "long"]; }
  sum = new field { label = "Sum"; format = ["float"]; }
  double = new field { label = "Double"; value = sum.value * "2"; }
  name = new field { label = "Name"; }
  photo = new data { mimetype = "image/png"; }
`);

const input = (bytes) => ({ name: 'a.pdf', bytes });
const extracted = (bytes, options) => collect(extract(input(bytes), { ...IN_THIS_THREAD, ...options }));
const textOf = async ({ files }) => (await pageTexts(files[0].bytes)).join(' ');
const wordsOf = ({ messages }) => messages.map(({ code, message }) => [code, message]);

async function changed(bytes, change) {
  const pdf = await PDFDocument.load(bytes);
  await change(pdf);
  return pdf.save();
}

async function typedInto(form, texts, options) {
  return changed(await fillablePdf(form, options), (pdf) => {
    for (const [name, text] of Object.entries(texts)) pdf.getForm().getTextField(name).setText(text);
  });
}

function annotate(pdf, Subtype, entries = {}, page = 0) {
  const texts = Object.entries(entries).map(([key, text]) => [key, PDFHexString.fromText(text)]);
  const annotation = pdf.context.obj({ Type: 'Annot', Subtype, Rect: [0, 0, 9, 9], ...Object.fromEntries(texts) });
  pdf.getPage(page).node.addAnnot(pdf.context.register(annotation));
}

describe('typed text', () => {
  const typed = { 'P.from': '3/4/2027', 'P.sum': '1,234' };

  test.each([
    [typed, {}, ['ambiguous-date', 'ambiguous-number']],
    [typed, { dateOrder: 'dmy', decimal: 'comma' }, []],
    [{ 'P.from': 'next week' }, {}, ['format-failed']],
  ])('%j with %j is read as the option set is', async (set, options, codes) => {
    const bytes = await typedInto(FORM, set);
    const expected = await render(FORM, { set, ...options });
    const [[result], printed] = [await extracted(bytes, options), await render(input(bytes), options)];
    expect(codesOf(expected)).toEqual(codes);
    expect([wordsOf(result), wordsOf(printed)]).toEqual([wordsOf(expected), wordsOf(expected)]);
    expect(result.typed).toEqual(set);
    expect(await textOf(printed)).toBe(await textOf(expected));
  });

  test('the flags reach the threads', async () => {
    const cwd = folderWith({ 'a.pdf': await typedInto(FORM, typed) });
    await invoke(['extract', 'a.pdf', '--date-order', 'dmy', '--decimal', 'comma', '-o', 'a.jsonl'], { cwd });
    expect(JSON.parse(readFileSync(join(cwd, 'a.jsonl'), 'utf8'))).toMatchObject({
      values: { 'P.from': '2027-04-03', 'P.sum': '1.234' },
      computed: { 'P.double': '2.468' },
      typed,
    });
  });

  test.each(['P.photo', 'P.sum2', 'Q.name'])('an added field %s is quoted, and not entered', async (name) => {
    const bytes = await changed(await fillablePdf(FORM), (pdf) => pdf.getForm().createTextField(name).setText('x.png'));
    const [{ status, messages }] = await extracted(bytes);
    expect(status).toBe('ok');
    expect(messages).toMatchObject([
      { code: 'fields-changed', message: expect.stringContaining(`${name} with "x.png"`) },
    ]);
  });
});

describe('what was added to the pages', () => {
  test.each([
    ['FreeText', { Contents: 'Zoë was here' }, 'a text box with "Zoë was here"'],
    ['FreeText', { RC: '<body><p>A &amp; <b>B</b>&#x21;</p></body>' }, 'a text box with "A & B!"'],
    ['Text', { Contents: 'wrong sum' }, 'a note with "wrong sum"'],
    ['Highlight', { Contents: 'should be 5' }, 'a comment with "should be 5"'],
    ['Ink', {}, 'a drawing'],
    ['Highlight', {}, undefined],
    ['Popup', { Contents: 'a copy' }, undefined],
  ])('%s with %j', async (type, entries, words) => {
    const bytes = await changed(await fillablePdf(FORM, { fillable: false }), (pdf) => annotate(pdf, type, entries));
    const expected = words ? [['text-added', `added to page 1 of the PDF, in no field: ${words}`]] : [];
    const printed = await render(input(bytes));
    expect([wordsOf((await extracted(bytes))[0]), wordsOf(printed)]).toEqual([expected, expected]);
    expect(printed.verdict).toBe(words ? 'review' : 'complete');
  });

  test('text that was written into a page is quoted', async () => {
    const bytes = await changed(await fillablePdf(FORM), async (pdf) => {
      pdf.getPage(0).drawText('Zoë\n(was) here', { font: await pdf.embedFont(StandardFonts.Helvetica) });
    });
    expect(wordsOf((await extracted(bytes))[0])).toEqual([
      ['text-added', 'added to page 1 of the PDF, in no field: the text "Zoë (was) here"'],
    ]);
  });

  test('so is text in a form XObject, with a font of two-byte codes', async () => {
    const overlay = await fillablePdf(ufdl('l = new label { value = "Привет, Ada"; }'), { fillable: false });
    const bytes = await changed(await fillablePdf(FORM), async (pdf) => {
      pdf.getPage(0).drawPage((await pdf.embedPdf(overlay))[0]);
    });
    expect((await extracted(bytes))[0].messages).toMatchObject([{ message: expect.stringContaining('"Привет, Ada') }]);
  });

  test('in a merged PDF it is told with its own record, and render refuses the whole', async () => {
    const output = join(folderWith(), 'all.pdf');
    const data = [{ name: 'Ann' }, { name: 'Bob' }, { name: 'Cy' }];
    await collect(batch(FORM, { ...IN_THIS_THREAD, data, output, merge: true }));
    const bytes = await changed(readFileSync(output), (pdf) => annotate(pdf, 'FreeText', { Contents: 'Rob' }, 1));
    expect((await extracted(bytes)).map(codesOf)).toEqual([[], ['text-added'], []]);
    await expect(render(input(bytes))).rejects.toThrow('merges 3 records');
  });
});

describe('pages that were copied into a new PDF', () => {
  async function copied(change = () => {}, names = ['Ann']) {
    const pdf = await PDFDocument.create();
    for (const name of names) {
      const original = await PDFDocument.load(await typedInto(EVERY_KIND, { 'P.name': name }));
      for (const widget of original.getPage(0).node.Annots().asArray()) change(original.context.lookup(widget));
      pdf.addPage((await pdf.copyPages(original, [0]))[0]);
    }
    return pdf.save();
  }

  test('give their fields, also from a folder', async () => {
    const [result] = await collect(extract(folderWith({ 'a.pdf': await copied() }), IN_THIS_THREAD));
    expect(result.values).toMatchObject({ 'P.name': 'Ann', 'P.agree': 'on', 'P.size': 'small', 'P.shade': 'Red' });
    expect([result.typed, codesOf(result)]).toEqual([{ 'P.name': 'Ann' }, ['fields-only']]);
  });

  test('give them without their parents too', async () => {
    const [{ values }] = await extracted(await copied((widget) => widget.delete(PDFName.of('Parent'))));
    expect(values).toMatchObject({ name: 'Ann', agree: 'on', small: 'on', large: 'off' });
  });

  test('lose no value where two have the same fields', async () => {
    const [{ values }] = await extracted(await copied(undefined, ['Ann', 'Bob']));
    expect(values).toMatchObject({ 'P.name': 'Ann', 'P.name#2': 'Bob' });
  });

  test('cannot be rendered', async () => {
    await expect(render(input(await copied()))).rejects.toMatchObject({ code: 'no-source' });
  });

  test("another program's form is still passed over", async () => {
    const pdf = await PDFDocument.create();
    pdf.getForm().createTextField('P.name').addToPage(pdf.addPage());
    const bytes = await pdf.save();
    const results = await collect(extract(folderWith({ 'a.pdf': bytes }), IN_THIS_THREAD));
    expect(results).toMatchObject([{ status: 'passed-over' }]);
    await expect(render(input(bytes))).rejects.toMatchObject({ code: 'not-a-form' });
  });
});

describe('render of a returned PDF', () => {
  test('enters the attached data, what was typed, and then its own values', async () => {
    const bytes = await typedInto(FORM, { 'P.sum': '21', 'P.name': 'Bob' }, { data: { from: '2027-01-02', sum: '1' } });
    const { files } = await render(input(bytes), { set: { name: 'Cy' } });
    expect((await extracted(files[0].bytes))[0]).toMatchObject({
      values: { 'P.from': '2027-01-02', 'P.sum': '21', 'P.name': 'Cy' },
      computed: { 'P.double': '42' },
    });
  });

  test('keeps a date stamp, for the next reader too', async () => {
    const form = ufdl('name = new field { } day = new field { value = date(); }');
    const bytes = await typedInto(form, { 'P.name': 'Bob' }, { data: { name: 'Ann' } });
    const printed = await render(input(bytes));
    const day = NOW.slice(0, 10).replaceAll('-', '');
    expect(await textOf(printed)).toContain(day);
    expect((await extracted(printed.files[0].bytes))[0].values['P.day']).toBe(day);
  });

  test('the command does not write over the PDF', async () => {
    const bytes = await typedInto(FORM, { 'P.sum': '21' });
    const cwd = folderWith({ 'a.pdf': bytes });
    await invoke(['render', 'a.pdf'], { cwd });
    expect((await pageTexts(readFileSync(join(cwd, 'a-printed.pdf')))).join()).toContain('42');
    expect((await invoke(['render', 'a.pdf', '-o', 'a.pdf'], { cwd })).stderr).toContain('output-is-input');
  });
});
