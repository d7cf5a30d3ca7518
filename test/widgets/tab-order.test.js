import { PDFDocument, PDFName } from 'pdf-lib';
import { expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { ufdl } from '../support/forms.js';

/** The fields in the order of the page's annotations, and in that of the tags. */
async function ordersOf(links, page = '') {
  const places = { A: [10, 10], B: [10, 60], C: [300, 10], D: [300, 60] };
  const items = Object.entries(places).map(
    ([tag, [x, y]]) =>
      `${tag} = new field { label = "${tag}"; itemlocation = [["absolute", "${x}", "${y}"]]; ${links[tag] ?? ''} }`,
  );
  const { files } = await render(ufdl(page + items.join('\n')), { fillable: true });
  const pdf = await PDFDocument.load(files[0].bytes);
  const get = (object, key) => pdf.context.lookup(object).get?.(PDFName.of(key));
  const nameOf = (widget) => get(widget, 'T').decodeText();
  const tagged = (element) => {
    const kids = pdf.context.lookup(element).asArray?.() ?? (get(element, 'K') && [get(element, 'K')]);
    return kids ? kids.flatMap(tagged) : get(element, 'Obj') ? [nameOf(get(element, 'Obj'))] : [];
  };
  const annotations = pdf.getPage(0).node.Annots().asArray();
  return [annotations.map(nameOf).join(''), tagged(get(pdf.catalog, 'StructTreeRoot')).join('')];
}

test.each([
  ['ACBD', 'no links', {}],
  ['ABCD', 'next', { A: 'next = "B";', B: 'next = "C";', C: 'next = "P.D";' }],
  ['ABCD', 'previous', { B: 'previous = "A";', C: 'previous = "B";', D: 'previous = "C";' }],
  ['DCBA', 'a chain that ends at the top', { D: 'next = "C";', C: 'next = "B";', B: 'next = "A";' }],
  ['ADCB', 'a ring', { A: 'next = "D";', D: 'next = "A";' }],
  ['BACD', "the page's own next", {}, 'next = "B";'],
  ['ADB', 'a field that cannot be edited', { A: 'next = "C";', C: 'next = "D"; editstate = "readonly";' }],
  ['ACBD', 'a link to nothing', { A: 'next = "Z";' }],
])('the Tab key goes %s with %s', async (order, _, links, page) => {
  expect(await ordersOf(links, page)).toEqual([order, order]);
});
