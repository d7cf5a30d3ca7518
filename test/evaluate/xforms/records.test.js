import { expect, test } from 'vitest';
import { Report } from '../../../src/base/messages.js';
import { optionText } from '../../../src/form/options.js';
import { open, render } from '../../../src/index.js';
import { Pipeline } from '../../../src/pipeline.js';
import { input, output, table, xforms, xml } from '../../support/xforms.js';

test('the records of a batch do not affect each other, even when one fails', async () => {
  const form = xforms(
    '<a/><r><v>0</v></r>',
    input('A', 'a') + table('T', 'r', input('V', 'v')) + output('SUM', 'sum(r/v)'),
  );
  const pipeline = new Pipeline(form, {}, new Report());
  const print = async (record) => {
    const { items } = (await pipeline.layOut(new Report(), Object.entries(record))).form.pages[0];
    return items.map((item) => optionText(item, 'value')).filter(Boolean);
  };
  expect(await print({ A: 'one', T: [[1], [2]] })).toEqual(['one', '1', '2', '3']);
  await expect(print({ A: 'two', T: [[5], { W: 1 }] })).rejects.toMatchObject({ code: 'unknown-name' });
  expect(await print({ 'xforms:instance': '<d><a>three</a><r><v>7</v></r></d>', 'T/2/V': 1 })).toEqual([
    'three',
    '7',
    '1',
    '8',
  ]);
  expect(await print({})).toEqual(['0', '0']);
});

test('a record is told only of the unsupported markup that it meets itself', async () => {
  const picture = '<label sid="L"><xf:output ref="a" mediatype="image/png"/></label>';
  const row = `${input('V', 'v')}<xf:input ref="v"/>`;
  const form = xforms('<a/><rows/>', input('A', 'a') + picture + table('T', 'rows/r', row));
  const [address, rows, plain] = [{ A: 'a.png' }, { T: [[1]] }, { A: '' }];
  const instance = xml('<d><a/><rows/></d>');
  const opened = await open(form);
  const counts = [];
  for (const data of [address, plain, rows, instance, rows, plain, address]) {
    const { messages } = await opened.render({ data });
    expect(messages).toEqual((await render(form, { data })).messages);
    counts.push(messages.filter(({ code }) => code === 'unsupported').length);
  }
  expect(counts).toEqual([1, 0, 1, 0, 1, 0, 1]);
});
