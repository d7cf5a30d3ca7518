// The account is handed the settled form of one print with the drawings of another, as a stale cache would leave them.
import { describe, expect, test } from 'vitest';
import { AccountBuilder } from '../../src/account/index.js';
import { Report } from '../../src/base/messages.js';
import { Pipeline } from '../../src/pipeline.js';
import { ufdl, xfdl } from '../support/forms.js';
import { at } from '../support/layout.js';

const layOut = (form) => new Pipeline(form, {}, new Report()).layOut(new Report());

/** The document with other drawings. All that its groups say of themselves stays. */
const redrawn = (document, drawingsOf) => ({
  ...document,
  sheets: document.sheets.map((sheet, onSheet) => ({
    ...sheet,
    groups: sheet.groups.map((group, position) => ({
      ...group,
      drawings: drawingsOf(group, sheet, onSheet, position),
    })),
  })),
});

async function faultsOf(form, document, accountBuilder = new AccountBuilder()) {
  const { findings } = await accountBuilder.account(form, document);
  return findings.filter(({ code }) => code === 'covered-value').map(({ message }) => message.replace(/;.*/, ''));
}

const field = (more) => (value) => ufdl(`a = new field { value = "${value}"; ${at(20, 20, 300, 26)} ${more} }`);
const CELLS = ['Oak', 'Elm', 'Ash']
  .map((tree) => `${tree} = new cell { group = "g"; value = "${tree} wood"; }`)
  .join(' ');
const choice = (type) => (value) =>
  ufdl(`a = new ${type} { group = "g"; value = "${value}"; ${at(20, 20, 200, 90)} } ${CELLS}`);
const rich = (value) =>
  xfdl(`<field sid="a"><texttype>text/html</texttype><value>&lt;b>${value}&lt;/b> due</value></field>`);
const DIFFERS = ['the value of P.a differs from the text that is drawn for it'];

describe.each([
  ['plain text of the same length', field(''), '41000', '41700'],
  ['text that holds the value', field(''), '1200', '41200'],
  ['the same characters in another order', field(''), '1200', '2100'],
  ['a formatted amount', field('format = ["dollar", "add_ds"];'), '1200', '1300'],
  ['a symbol font', field('fontinfo = ["Wingdings", "10", "plain"];'), 'ab', 'ac'],
  ['text from right to left', field(''), 'אבג 12', 'אבד 12'],
  ['a popup', choice('popup'), 'Oak', 'Elm'],
  ['a list that shows both cells', choice('list'), 'Oak', 'Elm'],
  ['rich text', rich, '1200', '1300'],
])('%s', (_, formWith, value, other) => {
  test('passes as it is drawn, and fails with the drawings of another value', async () => {
    const [own, stale] = [await layOut(formWith(value)), await layOut(formWith(other))];
    expect(await faultsOf(own.form, own.document)).toEqual([]);
    const document = redrawn(own.document, (_, __, sheet, at) => stale.document.sheets[sheet].groups[at].drawings);
    expect(await faultsOf(own.form, document)).toEqual(DIFFERS);
  });
});

test('the glyphs count, and not only the text of their line', async () => {
  const [own, stale] = [await layOut(field('')('41000')), await layOut(field('')('41700'))];
  const { runs } = stale.document.sheets[0].groups[0].drawings.at(-1);
  const document = redrawn(own.document, ({ drawings }) => drawings.map((it) => (it.runs ? { ...it, runs } : it)));
  expect(await faultsOf(own.form, document)).toEqual(DIFFERS);
});

test('a secret must be drawn as its mask, and is not continued in the clear', async () => {
  const [own, open] = [await layOut(field('editstate = "writeonly";')('4711')), await layOut(field('')('4711'))];
  expect(await faultsOf(own.form, own.document)).toEqual([]);
  const account = await new AccountBuilder().account(
    own.form,
    redrawn(own.document, () => open.document.sheets[0].groups[0].drawings),
  );
  expect(account.toContinue).toEqual([{ ref: 'P.a', text: '****' }]);
});

test('the continuation sheet must hold the rest of a value that is cut', async () => {
  const long = (end) => field('')(`${'many words '.repeat(30)}${end}`);
  const [own, stale] = [await layOut(long('1200')), await layOut(long('1300'))];
  expect(await faultsOf(own.form, own.document)).toEqual([]);
  expect(await faultsOf(own.form, stale.document)).toEqual(['the value of P.a is not drawn in full']);
});

test('a page that was accounted for is looked at again when only a cell has changed', async () => {
  const pipeline = new Pipeline(choice('popup')('Oak'), {}, new Report());
  const first = await pipeline.layOut(new Report());
  const second = await pipeline.layOut(new Report(), [['P.Oak.value', 'Fir wood']]);
  const accountBuilder = new AccountBuilder();
  expect(await faultsOf(first.form, first.document, accountBuilder)).toEqual([]);
  expect(await faultsOf(second.form, first.document, accountBuilder)).toEqual(DIFFERS);
});
