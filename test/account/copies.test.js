import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { Pipeline } from '../../src/pipeline.js';
import { ufdl, xfdl } from '../support/forms.js';
import { at } from '../support/layout.js';

async function statusOf(form, data) {
  const { account } = await new Pipeline(form, { data }, new Report()).layOut(new Report());
  return account.values().find(({ item }) => item.tag === 'a').status;
}

const hidden = (more, type = 'field') => ufdl(`a = new ${type} { visible = "off"; } ${more}`);
const saved = (more, own = '', settings = '') =>
  xfdl(`<field sid="a"><printvisible>off</printvisible><value>1200</value>${own}</field>${more}`, { settings });
const SAME = '<field sid="b"><value>1200</value></field>';
const onChange = (call) => `<custom:copy xfdl:compute="toggle(value) == '1' ? ${call} : ''"/>`;
const binding = (tag, name) => `<bind><ref>[d][${name}]</ref><boundoption>P.${tag}.value</boundoption></bind>`;
const model = (
  name,
) => `<xmlmodel><instances><instance xmlns="http://www.w3.org/2003/xforms"><d xmlns=""><x>1200</x><y>1200</y></d></instance></instances>
  <bindings>${binding('a', 'x')}${binding('b', name)}</bindings></xmlmodel>`;
const X = 'xmlns:xforms="http://www.w3.org/2002/xforms"';
const xforms = (control) =>
  xfdl(
    `<field sid="a"><xforms:input ${X} ref="x"><xforms:label/></xforms:input><printvisible>off</printvisible></field>
    <label sid="b"><xforms:output ${X} ${control}/></label>`,
    {
      version: '7.6',
      settings: `<xformsmodels><xforms:model ${X}><xforms:instance><d xmlns=""><x>1200</x><y>1200</y></d></xforms:instance></xforms:model></xformsmodels>`,
    },
  );

describe('a value that is not printed has a copy', () => {
  test.each([
    ['through a compute', hidden('b = new field { value = a.value; }'), { a: '7' }],
    ['through a hidden step', hidden('b = new field { my_step = a.value; value = my_step; }'), { a: '7' }],
    ['through get', hidden('b = new field { value = get("a" +. ".value"); }'), { a: '7' }],
    ['in another format', hidden('b = new field { value = a.value; format = ["dollar", "add_ds"]; }'), { a: '1200' }],
    ['as a tick', hidden('b = new check { value = a.value; }', 'check'), { a: 'on' }],
    ['that a set wrote before the form was saved', saved(SAME, onChange("set('b.value', value)"))],
    [
      'in a label that a set wrote',
      saved('<label sid="b"><value>1200</value></label>', onChange("set('P.b.value', value)")),
    ],
    [
      'at a place that is computed',
      saved(SAME, `<custom:to>P.b</custom:to>${onChange("set(custom:to +. '.value', value)")}`),
    ],
    ['through a binding', saved(SAME, '', model('x'))],
    ['through XForms data', xforms('ref="x"')],
    ['in an XForms output', xforms(`value="concat('Tax: ', x)"`)],
  ])('%s', async (_, form, data) => expect(await statusOf(form, data)).toBe('readable'));
});

describe('equal text is no copy', () => {
  const SUM = 'p = new field {} b = new field {} t = new field { value = p.value + b.value; }';
  test.each([
    ['in an entry', hidden(SUM), { p: '41000', b: '1500', a: '1500' }],
    ['in a saved value', saved(SAME)],
    ['in a label', saved('<label sid="b"><value>1200</value></label>')],
    ['within a result', saved(`<field sid="b"><value compute="'41000' + '200'">41200</value></field>`)],
    ['within a number that it is added to', hidden('b = new field { value = a.value + "40000"; }'), { a: '1200' }],
    ['before the cents of such a number', hidden('b = new field { value = a.value + "0.5"; }'), { a: '1200' }],
    ['once data has replaced the compute', hidden('b = new field { value = a.value; }'), { a: '7', b: '7' }],
    [
      'under the same tag on another page',
      ufdl('a = new check { visible = "off"; } } Q = new page { a = new check { value = "on"; }'),
      { 'P.a': 'on' },
    ],
    ['in an item that a set only clears', saved(SAME, onChange("set('b.value', '')"))],
    ['in an item that is bound to other data', saved(SAME, '', model('y'))],
    ['in other XForms data', xforms('ref="y"')],
    [
      'in a copy that cannot be read',
      saved(
        '<label sid="b"><value>1200</value><fontcolor>white</fontcolor></label>',
        onChange("set('b.value', value)"),
      ),
    ],
  ])('%s', async (_, form, data) => expect(await statusOf(form, data)).toBe('lost'));

  test('in the item that covers it', async () => {
    const under = (value) =>
      ufdl(`a = new field { ${at(9, 9, 99, 26)} } b = new field { value = ${value}; ${at(9, 9, 99, 26)} }`);
    expect(await statusOf(under('"1200"'), { a: '1200' })).toBe('continued');
    expect(await statusOf(under('a.value'), { a: '1200' })).toBe('readable');
  });
});

describe('a value that computes cut into parts', () => {
  const parts = (...ranges) =>
    hidden(
      ranges.map(([from, to], at) => `p${at} = new field { value = substr(a.value, "${from}", "${to}"); }`).join(' '),
    );
  test.each([
    ['a code and a title', '12|Annual', parts([0, 1], [3, 8]), 'readable'],
    ['a date in three boxes', '2025-03-04', parts([8, 9], [5, 6], [0, 3]), 'readable'],
    ['a date without its day', '2025-03-04', parts([5, 6], [0, 3]), 'lost'],
    ['a day that equals the month', '2025-03-03', parts([5, 6], [0, 3]), 'lost'],
    ['an amount without its sign', '-12.50', parts([1, 2], [4, 5]), 'lost'],
    [
      'parts that are no results',
      '12|Annual',
      hidden('b = new field { value = "12"; } c = new field { value = "Annual"; }'),
      'lost',
    ],
  ])('%s', async (_, a, form, status) => expect(await statusOf(form, { a })).toBe(status));
});
