import { expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { checkGeometry } from '../../src/check/overlaps.js';
import { Pipeline } from '../../src/pipeline.js';
import { corpusFile, exampleFile, hasCorpus, ufdl } from '../support/forms.js';

async function warnings(input) {
  const pipeline = new Pipeline(input, {}, new Report());
  const { form, document } = await pipeline.layOut(new Report());
  const report = new Report();
  checkGeometry(document, await pipeline.layout.items(form, new Report()), report);
  return report.messages.map(({ message }) => message);
}

const item = (tag, type, value, [x, y, width = 300, height = 30]) =>
  `${tag} = new ${type} { value = "${value}"; itemlocation = [["absolute", "${x}", "${y}"], ["extent", "${width}", "${height}"]]; }\n`;
const label = (tag, value, ...box) => item(tag, 'label', value, box);

test('text over text is reported once for a pair', async () => {
  expect(await warnings(ufdl(label('a', 'Some words here', 0, 20) + label('b', 'Other words there', 9, 24)))).toEqual([
    'the text of P.b overlaps that of P.a',
  ]);
});

test.each([
  ['beside it', 'Name', 100, 0],
  ['on the next line', 'Name and address', 0, 13],
  ['in its gap', `Name${' '.repeat(40)}Date`, 60, 0],
  ['on its blank', 'Name ________________', 60, 0],
])("text in a label's box but %s is fine", async (_, text, x, y) => {
  expect(await warnings(ufdl(label('a', text, 0, 0) + label('b', 'Ada', x, y)))).toEqual([]);
});

test('an item past the printable width is off the page, but a long page is not', async () => {
  expect(await warnings(ufdl(label('a', 'a', 660, 3000) + label('b', 'b', 700, 50)))).toEqual([
    'P.b reaches 40 px past the right edge of its page',
  ]);
});

test('an item above the origin is off the page', async () => {
  const form = ufdl('a = new label { value = "a"; itemlocation = [["offset", "0", "-9"]]; }');
  expect(await warnings(form)).toEqual(['P.a reaches 9 px past the top edge of its page']);
});

test('so is text that lies wholly to the left of it', async () => {
  const form = ufdl(`${label('a', 'a', 0, 0)}b = new label { value = "b"; itemlocation = [["offset", "-500", "0"]]; }`);
  expect(await warnings(form)).toEqual(['P.b reaches 500 px past the left edge of its page']);
});

test('a corner spacer sets the size of the page', async () => {
  const corner = item('corner', 'spacer', '', [1500, 800, 1, 1]);
  expect(await warnings(ufdl(label('a', 'a', 1200, 0) + label('b', 'b', 0, 790) + corner))).toEqual([
    'P.b reaches 20 px past the bottom edge of its page',
  ]);
});

test('a heap of labels gives a bounded list', async () => {
  const heap = Array.from({ length: 500 }, (_, index) => label(`a${index}`, 'Words', 0, 0));
  expect(await warnings(ufdl(heap.join('')))).toHaveLength(21);
});

test.each(['expense-claim.ufdl', 'purchase-order.ufdl', 'timesheet.xfdl'])('%s is clean', async (name) => {
  expect(await warnings(exampleFile(name))).toEqual([]);
});

test.skipIf(!hasCorpus).each(['da4856.xfdl', 'da2062.xfdl'])('%s is clean', async (name) => {
  expect(await warnings(corpusFile(name))).toEqual([]);
});
