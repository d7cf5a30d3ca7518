// The identity contract of src/document.ts, and that the costly steps are skipped.

import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { PAGE_STEPS } from '../../src/layout/page.js';
import { Pipeline } from '../../src/pipeline.js';
import { xfdl } from '../support/forms.js';

const FORM = xfdl(
  `<label sid="CAPTION"><value>Name</value></label>
   <field sid="NAME"><value></value><custom:length compute="strlen(value)"/></field>
   <check sid="MORE"><value>off</value></check>
   <field sid="DETAIL"><value></value><active compute="MORE.value"/><help>TIP</help></field>
   <field sid="HINT"><value></value></field>
   <help sid="TIP"><value compute="HINT.value"/></help>
   <field sid="WORD"><value>one</value></field>
   <cell sid="FIRST"><group>CELLS</group><value compute="WORD.value"/></cell>
   <cell sid="SECOND"><group>CELLS</group><value>the widest of them all</value></cell>
   <popup sid="CHOICE"><group>CELLS</group><value>FIRST</value></popup>
   <check sid="SHOW"><value>off</value></check>
   <label sid="NOTE"><value>Only sometimes</value><visible compute="SHOW.value"/></label>
   <field sid="ECHOED"><value></value></field>
   <label sid="ECHO"><value compute="ECHOED.value"/></label>
   <field sid="BESIDE"><itemlocation><ae><ae>after</ae><ae>ECHO</ae></ae></itemlocation><value>moves</value></field>
   </page><page sid="Q"><global sid="global"><custom:copy compute="P.NAME.value"/></global>
   <label sid="L"><value>Never changes</value></label>
   <field sid="FAR"><itemlocation><ae><ae>absolute</ae><ae>0</ae><ae>1800</ae></ae></itemlocation><value>x</value></field>`,
);

function opened() {
  const pipeline = new Pipeline(FORM, {}, new Report(), { evaluate: { filling: true } });
  return async (record) => {
    const report = new Report();
    const { document } = await pipeline.layOut(report, Object.entries(record));
    return { sheets: document.sheets, messages: report.messages };
  };
}

/** Lays out the records in turn, and tells what the last one took. */
async function lastOf(...records) {
  const layOut = opened();
  let before;
  for (const record of records.slice(0, -1)) before = (await layOut(record)).sheets;
  const spies = ['planItem', 'drawItem', 'analysePage'].map((step) => [step, vi.spyOn(PAGE_STEPS, step)]);
  const after = (await layOut(records.at(-1))).sheets;
  const known = new Set(before.flatMap(({ groups }) => groups));
  return {
    calls: Object.fromEntries(spies.map(([step, spy]) => [step, spy.mock.calls.length])),
    newGroups: after.flatMap(({ groups }) => groups.filter((group) => !known.has(group)).map(({ ref }) => ref)),
    newSheets: after.filter((sheet) => !before.includes(sheet)).map(({ page }) => page),
    before,
    after,
  };
}

afterEach(() => vi.restoreAllMocks());

test('the same record again gives the same sheets', async () => {
  const { calls, newSheets, after } = await lastOf({ NAME: 'Ada' }, { NAME: 'Ada' });
  expect(after.map(({ page }) => page)).toEqual(['P', 'Q', 'Q']);
  expect(calls).toEqual({ planItem: 0, drawItem: 0, analysePage: 0 });
  expect(newSheets).toEqual([]);
});

test('another text makes one new group in the same box, whatever custom options follow it', async () => {
  const { calls, newGroups, newSheets, before, after } = await lastOf({ NAME: 'Ada' }, { NAME: '' });
  expect(calls).toEqual({ planItem: 0, drawItem: 0, analysePage: 0 });
  expect([newGroups, newSheets]).toEqual([['P.NAME'], ['P']]);
  expect(after[0].groups[1].box).toBe(before[0].groups[1].box);
});

test.each([
  ['a check that activates a field', { MORE: 'on' }, ['P.MORE', 'P.DETAIL']],
  ['the text of a cell', { WORD: 'two' }, ['P.WORD', 'P.CHOICE']],
])('%s changes its own groups, and the page is not arranged again', async (_, record, changed) => {
  const { calls, newGroups } = await lastOf({}, record);
  expect(newGroups).toEqual(changed);
  expect(calls.analysePage).toBe(0);
});

test('when an item moves, the page is arranged again, but only what changed is drawn', async () => {
  const { calls, newGroups } = await lastOf({ ECHOED: 'a' }, { ECHOED: 'a longer text' });
  expect(calls).toEqual({ planItem: 0, drawItem: 3, analysePage: 1 });
  expect(newGroups).toEqual(['P.ECHOED', 'P.ECHO', 'P.BESIDE']);
});

test('a page that returns to an earlier state is not arranged again', async () => {
  const { calls } = await lastOf({}, { SHOW: 'on' }, {});
  expect(calls.analysePage).toBe(0);
});

test('after any records, a record is laid out as it is alone', async () => {
  const text = fc.constantFrom('', 'a', 'b', 'two words', 'cut '.repeat(60), '漢');
  const state = fc.constantFrom('on', 'off');
  const [rarely, colour] = [(values) => fc.oneof({ arbitrary: fc.constant(''), weight: 5 }, values), 'yellow'];
  const records = fc.record({
    ...{ NAME: text, DETAIL: text, HINT: rarely(text), WORD: rarely(text), ECHOED: rarely(text) },
    ...{ MORE: state, SHOW: rarely(state), CHOICE: fc.constantFrom('', 'FIRST', 'SECOND') },
    ...{ 'NAME.bgcolor': rarely(fc.constant(colour)), 'CAPTION.fontcolor': rarely(fc.constantFrom('red', 'none')) },
    'NAME.label': rarely(text),
  });
  const plain = (result) =>
    JSON.stringify(result, (key, value) => (key === 'face' || key === 'source' ? value?.name : value));
  const layOut = opened();
  for (const record of fc.sample(records, { seed: 3, numRuns: 80 }))
    expect(plain(await layOut(record))).toBe(plain(await opened()(record)));
});
