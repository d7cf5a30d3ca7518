import { describe, expect, test } from 'vitest';
import { AccountBuilder } from '../../src/account/index.js';
import { Report } from '../../src/base/messages.js';
import { render } from '../../src/index.js';
import { Pipeline } from '../../src/pipeline.js';
import { corpusFile, corpusForms, ufdl, xfdl } from '../support/forms.js';
import { at } from '../support/layout.js';
import { sweepForms } from '../support/sweep.js';

const faultsIn = (messages) =>
  messages.flatMap(({ code, message }) =>
    code === 'unreadable-wording' ? message.replace('the wording of ', '') : [],
  );
const faultsOf = async (form, options) =>
  faultsIn((await render(form, { ...options, format: { write: async () => [] } })).messages);

const REFUSAL = 'I do NOT agree to the sale of my house';
const label = (more = '', box = [20, 20, 400, 24]) => `a = new label { value = "${REFUSAL}"; ${at(...box)} ${more} }`;
const cover = `b = new field { ${at(48, 16, 62, 32)} }`;

test('covered wording asks for review', async () => {
  expect(await render(ufdl(label() + cover))).toMatchObject({
    verdict: 'review',
    reasons: ['some wording cannot be read'],
  });
});

test.each([
  ['under a field', label() + cover, ['P.a is covered by P.b']],
  [
    'under other wording',
    `${label()} b = new label { value = "No refund is given"; ${at(20, 20, 400, 24)} }`,
    ['P.a is overprinted by P.b', 'P.b is overprinted by P.a'],
  ],
  [
    'under a thick border',
    `${label()} b = new label { bgcolor = "transparent"; borderwidth = "14"; ${at(60, 22, 200, 90)} }`,
    ['P.a is covered by P.b'],
  ],
  ['cut', label('', [20, 20, 60, 16]), ['P.a is cut']],
  ['in tiny type', label('fontinfo = ["Helvetica", "2", "plain"];'), ['P.a is too small to read']],
  ['white on white', label('fontcolor = "white"; bgcolor = "white";'), ['P.a has the colour of its background']],
  ['without room', label('', [20, 20, 400, 1]), ['P.a has no room, and is not printed']],
  [
    'of a button',
    `a = new button { value = "${REFUSAL}"; ${at(20, 20, 330, 26)} } ${cover}`,
    ['P.a is covered by P.b'],
  ],
  ['of a built-in label', `a = new field { label = "${REFUSAL}"; ${at(20, 20)} } ${cover}`, ['P.a is covered by P.b']],
])('wording %s is named', async (_, items, faults) => {
  expect(await faultsOf(ufdl(items))).toEqual(faults);
});

test.each([
  ['a box that overlaps only the empty part of the label', `${label()} b = new field { ${at(380, 16, 90, 32)} }`],
  [
    'a field over a blank',
    `a = new label { value = "Age ________________"; ${at(20, 20)} } b = new field { value = "41"; ${at(70, 18, 60, 26)} }`,
  ],
  ['a rule through the words', `${label()} b = new line { ${at(10, 31, 400, 1)} }`],
  ['the same words twice, as bold', `${label()} b = new label { value = "${REFUSAL}"; ${at(21, 20, 400, 24)} }`],
  [
    'the same words on top',
    `${label()} b = new label { value = "${REFUSAL}"; bgcolor = "yellow"; ${at(20, 20, 400, 24)} }`,
  ],
  ['a label that is parked', label('', [-900, 20, 400, 24])],
  ['a label in the toolbar', `t = new toolbar {} a = new label { value = "Menu"; itemlocation = [["within", "t"]]; }`],
  ['a symbol font', label('fontinfo = ["Wingdings", "8", "plain"];', [20, 20, 900, 24])],
  ['a built-in label in a symbol font', `a = new field { label = "abc"; labelfontinfo = ["Symbol", "8", "plain"]; }`],
])('nothing is said of %s', async (_, items) => {
  expect(await faultsOf(ufdl(items))).toEqual([]);
});

test('nothing is said of a label that the form hides, or of quotes in Windows codes', async () => {
  const items = `<label sid="A"><value>Old</value><visible>off</visible></label>
    <label sid="B"><value>&#147;New&#148;</value></label>`;
  expect(await faultsOf(xfdl(items))).toEqual([]);
});

test('nothing is said of a label in rich text', async () => {
  const item =
    '<label sid="A"><texttype>application/xhtml+xml</texttype><value>&lt;p>Do &lt;b>not&lt;/b> pay&lt;/p></value></label>';
  expect(await faultsOf(xfdl(item, { version: '7.5' }))).toEqual([]);
});

test('each record is judged by its own values', async () => {
  const place = '<itemlocation><ae><ae>absolute</ae><ae>20</ae><ae>20</ae></ae></itemlocation>';
  const form = xfdl(`<field sid="F">${place}</field><label sid="L"><value>Do not pay</value>${place}</label>`);
  const pipeline = new Pipeline(form, {}, new Report());
  const found = [];
  for (const value of ['', 'Ada Lovelace', 'Ada Lovelace', '']) {
    const report = new Report();
    await pipeline.layOut(report, [['F', value]]);
    found.push(faultsIn(report.messages).join());
  }
  expect(found).toEqual(['', 'P.L is overprinted by P.F', 'P.L is overprinted by P.F', '']);
});

describe('the account notices a drawn text that is replaced by another', () => {
  /** The document with one letter changed in the first line that the item draws. */
  function withOtherText(document, ref) {
    const swap = (text) => text.replace(/[\p{L}\p{N}]/u, (letter) => (letter === 'x' ? 'y' : 'x'));
    const replace = (group) => {
      const first = group.drawings.find(({ text }) => text && swap(text) !== text);
      if (group.ref !== ref || !first) return group;
      const drawings = group.drawings.map((each) => (each === first ? { ...each, text: swap(each.text) } : each));
      return { ...group, value: swap(group.value), drawings };
    };
    return { ...document, sheets: document.sheets.map((sheet) => ({ ...sheet, groups: sheet.groups.map(replace) })) };
  }

  async function expectNoticed(input, pick) {
    const { form, document } = await new Pipeline(input, {}, new Report()).layOut(new Report());
    const accountBuilder = new AccountBuilder();
    const faultsFor = async (sheets) => faultsIn((await accountBuilder.account(form, sheets)).findings);
    expect(await faultsFor(document)).toEqual([]);
    for (const ref of pick(
      document.sheets.flatMap(({ page, groups }) => (page === '' ? [] : groups)),
      form,
    ))
      expect(await faultsFor(withOtherText(document, ref))).toEqual([`${ref} is not printed as it is written`]);
  }

  test('in a label, a button and a built-in label', async () => {
    const items = `${label()} b = new button { value = "Send"; } c = new check { label = "Paid"; }`;
    await expectNoticed(ufdl(items), () => ['P.a', 'P.b', 'P.c']);
  });

  test.for(sweepForms(corpusForms()))('in %s', (name) =>
    expectNoticed(corpusFile(name), (groups, { pages }) => {
      const fixed = pages.flatMap(({ items }) =>
        items.filter(
          ({ type, options }) => type === 'label' && !options.get('value')?.compute && !options.has('xforms:control'),
        ),
      );
      const refs = new Set(fixed.map(({ page, tag }) => `${page}.${tag}`));
      const labels = groups.filter(({ ref, value }) => refs.has(ref) && /\p{L}/u.test(value));
      return labels.filter((_, n) => n % 40 === 0).map(({ ref }) => ref);
    }),
  );
});
