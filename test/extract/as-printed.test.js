import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { formatOf } from '../../src/evaluate/index.js';
import { groupOf, selectedCells } from '../../src/form/groups.js';
import { uniqueName, uniqueTag } from '../../src/form/namesakes.js';
import { isWriteOnly, optionText } from '../../src/form/options.js';
import { referenceTo } from '../../src/form/references.js';
import { inspect, open, render } from '../../src/index.js';
import { Pipeline } from '../../src/pipeline.js';
import { expectRoundTrip, extracted, HERE, instanceOf, samplesFor } from '../support/extract.js';
import { codesOf, corpusFile, corpusForms, ufdl, xfdl } from '../support/forms.js';
import { sweepForms } from '../support/sweep.js';
import { input, table, xforms } from '../support/xforms.js';

describe('a choice', () => {
  const cells = '<cell sid="C1"><value>Apple</value></cell><cell sid="C2"><value>Pear</value></cell>';
  const popup = (value) => `<popup sid="FRUIT"><value>${value}</value><group>G</group></popup>`;

  test('whose cells have no group is given, and taken back', async () => {
    const form = xfdl(popup('C2') + cells);
    expect(await extracted(form)).toMatchObject([{ values: { 'P.FRUIT': 'Pear' }, messages: [] }]);
    await expectRoundTrip(xfdl(popup('') + cells), [form]);
  });

  test('of a cell in another group is given, with a warning', async () => {
    const [result] = await extracted(xfdl(`${popup('C2') + cells}<cell sid="C3"><group>G</group></cell>`));
    expect([result.values, codesOf(result)]).toEqual([{ 'P.FRUIT': 'Pear' }, ['not-restorable']]);
  });
});

describe('a tag that is used twice', () => {
  const twice = (first, second) =>
    ufdl(`
      a = new field { label = "One"; value = "${first}"; }
      b = new field { label = "Between"; }
      a = new field { label = "Two"; value = "${second}"; }
      r = new radio { group = "g"; } r = new radio { group = "g"; } s = new radio { group = "g"; }
    `);
  const set = { a: 'first', 'a#2': 'second', g: 'r#2' };
  const values = { 'P.a': 'first', 'P.b': '', 'P.a#2': 'second', 'P.g': 'r#2' };

  test('gives both values with their own captions, and data takes them back', async () => {
    const instance = await instanceOf(twice('', ''), set);
    const [result] = await extracted(instance, { ...HERE, captions: true });
    expect(Object.entries(result.values)).toEqual(Object.entries(values));
    expect(result).toMatchObject({ captions: { 'P.a': 'One', 'P.a#2': 'Two' }, messages: [] });
    await expectRoundTrip(twice('', ''), [instance]);
  });

  test.each([false, true])('comes back from a PDF (fillable: %s)', async (fillable) => {
    const { files } = await render(twice('x', 'y'), { set, fillable });
    expect((await extracted({ name: 'a.pdf', bytes: files[0].bytes }))[0].values).toEqual(values);
  });

  test('does not let a stored secret into the attachments', async () => {
    const form = ufdl('a = new field { } a = new field { editstate = "writeonly"; value = "old"; }');
    const result = await render(form, { set: { 'a#2': 'new' } });
    expect(codesOf(result)).toEqual(expect.arrayContaining(['source-not-attached', 'data-not-attached']));
  });
});

test.each([{}, { T: [{ N: '5' }, { N: '6' }] }])(
  'an XForms action does not run twice for a PDF, with %j',
  async (rows) => {
    const count = '<xf:setvalue ev:event="xforms-value-changed" ref="../count" value=". + 1"/>';
    const form = xforms(
      '<a/><count>0</count><row><n>1</n></row>',
      `<field sid="A"><xf:input ref="a">${count}</xf:input></field>${input('COUNT', 'count')}${table('T', 'row', input('N', 'n'))}`,
    );
    const { files } = await render(form, { set: [['A', 'x'], ['A', 'y'], ...Object.entries(rows)] });
    expect(await extracted({ name: 'a.pdf', bytes: files[0].bytes })).toMatchObject([
      { values: { 'P.A': 'y', 'P.COUNT': '2', 'P.T': rows.T ?? [{ N: '1' }] }, messages: [] },
    ]);
  },
);

describe('what is kept from one form serves no other', () => {
  const help = (one, other) =>
    `g = new help { value = "Gross"; } n = new help { value = "Net"; }
     a = new field { help = "${one}"; } b = new field { help = "${other}"; }`;
  const sized = (width) =>
    `a = new field { size = ["${width}", "1"]; itemlocation = [["absolute", "10", "10"]]; }
     l = new label { value = "Far"; itemlocation = [["absolute", "500", "10"]]; }
     b = new check { itemlocation = [["absolute", "470", "10"]]; printvisible = "${width > 9 ? 'off' : 'on'}"; }`;

  test.each([
    ['help', help('g', 'n'), help('n', 'g')],
    ['size and printvisible', sized(5), sized(50)],
  ])('captions that differ by %s', async (_, one, other) => {
    const captionsOf = async (...forms) =>
      (
        await extracted(
          forms.map((items) => ufdl(items)),
          { ...HERE, captions: true },
        )
      ).map(({ captions }) => captions);
    const alone = [...(await captionsOf(one)), ...(await captionsOf(other))];
    expect(alone[0]).not.toEqual(alone[1]);
    expect(await captionsOf(one, other)).toEqual(alone);
  });

  const row = (words, tag, place) =>
    `<label sid="L${tag}">${place}<value>${words}</value></label><field sid="${tag}"><acclabel>Amount</acclabel>
     <itemlocation><ae><ae>after</ae><ae>L${tag}</ae></ae></itemlocation><value></value></field>`;
  const form = xfdl(
    row('Gross', 'A', '') + row('Net', 'B', '<itemlocation><ae><ae>below</ae><ae>LA</ae></ae></itemlocation>'),
  );
  const set = { 'P.A.acclabel': 'Amount' };

  test("a correction that equals the author's text is used as written", async () => {
    const labels = async (options) => (await inspect(form, options)).fillable.map(({ label }) => label);
    expect([await labels({}), await labels({ set })]).toEqual([
      ['Gross', 'Net'],
      ['Amount', 'Net'],
    ]);
  });

  test('such a correction holds for its own record alone', async () => {
    const format = { write: async ({ sheets }) => [{ bytes: sheets[0].groups.find(({ ref }) => ref === 'P.A').name }] };
    const opened = await open(form, { format });
    const names = [];
    for (const each of [{ B: '1' }, set, { B: '2' }]) names.push((await opened.render({ set: each })).files[0].bytes);
    expect(names).toEqual(['Gross', 'Amount', 'Gross']);
  });
});

/** The values and results of a line, with each table's cells under their paths. */
function flat(values, prefix = '') {
  return Object.entries(values).flatMap(([name, value]) =>
    Array.isArray(value)
      ? value.flatMap((row, at) => flat(row, `${prefix}${name}/${at + 1}/`))
      : [[prefix + name, value]],
  );
}

/** Whether `extract` gives what is drawn for an item. A choice may be given by any of its cell's names. */
function agrees(form, item, { value: printed, checked }, given) {
  const value = given.get(uniqueName(form, item));
  if (item.options.has('xforms:value') && value === undefined) {
    const chosen = given.get(`${item.page}.${item.parent}`);
    const own = optionText(item, 'xforms:value');
    return checked ? ` ${chosen} `.includes(` ${own} `) : chosen !== own || own === '';
  }
  if (item.type === 'radio' && value === undefined)
    return (given.get(groupOf(item)) === uniqueTag(form, item)) === checked;
  if (checked !== undefined) return (value === 'on') === checked;
  if (value === undefined) return false;
  if (value.trim() === printed.trim()) return true;
  if (item.type === 'popup' || item.type === 'list') {
    const names = (cell) => [cell.tag, ...['value', 'label', 'xforms:value'].map((name) => optionText(cell, name))];
    return value !== '' && selectedCells(form, item).some((cell) => names(cell).includes(value));
  }
  return formatOf(item.options.get('format'))?.present(value).text === printed;
}

test.each(sweepForms(corpusForms()))(
  '%s, as it is and filled: extract gives what is printed in each input',
  async (name) => {
    const now = '2026-01-01T00:00:00Z';
    const path = corpusFile(name);
    for (const set of [undefined, await samplesFor(path)]) {
      const options = { now, set, pages: 'all', attachWriteonly: true };
      const { files, laidOut } = await new Pipeline(path, options, new Report()).print(new Report());
      const { form, document } = laidOut;
      const source = set ? { name: 'a.pdf', bytes: files[0].bytes } : path;
      const [{ values, computed, withheld = [], messages }] = await extracted(source, { ...HERE, now });
      expect(messages.filter(({ message }) => message.includes('PDF'))).toEqual([]);
      const given = new Map([...flat(values), ...Object.entries(computed)]);
      const groups = new Map(
        document.sheets.flatMap(({ groups }) => groups.map((each) => [`${each.span?.start} ${each.ref}`, each])),
      );
      const differing = form.pages
        .flatMap(({ items }) => items.filter(({ type }) => /^(field|check|radio|popup|list|combobox)$/.test(type)))
        .filter((item) => !isWriteOnly(item) && !withheld.includes(referenceTo(item)))
        .flatMap((item) => {
          const group = groups.get(`${item.start} ${referenceTo(item)}`);
          if (!group || agrees(form, item, group, given)) return [];
          return [[group.ref, group.type, group.checked ?? group.value, given.get(group.ref)]];
        });
      expect(differing).toEqual([]);
    }
  },
  120_000,
);
