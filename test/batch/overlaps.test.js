// A record's value may reach into its neighbours, whose results are cached from the records before.

import { expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { collect, NOW } from '../support/batch.js';
import { xfdl } from '../support/forms.js';

const at = (x, y, width, height) =>
  `<itemlocation><ae><ae>absolute</ae><ae>${x}</ae><ae>${y}</ae></ae>
     <ae><ae>extent</ae><ae>${width}</ae><ae>${height}</ae></ae></itemlocation>`;
const CLEAR = '<bgcolor>transparent</bgcolor><borderwidth>0</borderwidth>';

const FORM = xfdl(
  `<label sid="UNIT">${at(150, 10, 80, 24)}<value>kilograms</value></label>
   <field sid="WEIGHT">${at(10, 10, 300, 24)}${CLEAR}<acclabel>Weight</acclabel></field>
   <field sid="NOTE">${at(10, 50, 300, 24)}<acclabel>Note</acclabel></field>
   <label sid="STAMP">${at(150, 50, 80, 24)}<bgcolor>red</bgcolor></label>
   <field sid="OWNER">${at(10, 90, 300, 48)}<label>Owner</label></field>`,
);

const SHORT = { WEIGHT: '1', NOTE: 'a', OWNER: 'Ada' };
const LONG = 'M'.repeat(20);
const RECORDS = [SHORT, { ...SHORT, WEIGHT: '2' }, { WEIGHT: LONG }, SHORT, { NOTE: LONG }, { OWNER: 'Bo' }, SHORT];

test.each(['pdf', 'html'])('only the records whose value reaches a neighbour are affected: %s', async (format) => {
  const results = await collect(FORM, { data: RECORDS, format, jobs: 1 });
  const having = (code) => results.flatMap(({ messages }, row) => (messages.some((it) => it.code === code) ? row : []));
  expect(having('unreadable-wording')).toEqual([2]);
  expect(having('covered-value')).toEqual([2, 4]);
  for (const [row, data] of RECORDS.entries()) {
    const { files } = await render(FORM, { data, format, now: NOW });
    expect(Buffer.compare(results[row].files[0].bytes, files[0].bytes), `record ${row}`).toBe(0);
  }
});

test('in HTML, a shape gets a layer of its own only where it covers a value', async () => {
  const results = await collect(FORM, { data: [SHORT, { NOTE: LONG }, SHORT], format: 'html', jobs: 1 });
  const layersOf = ({ files }) => Buffer.from(files[0].bytes).toString().split('id="page-2"')[0].match(/<svg /g).length;
  expect(results.map(layersOf)).toEqual([1, 2, 1]);
});
