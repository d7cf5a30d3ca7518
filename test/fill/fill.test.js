import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { dataTemplate, readData, TypedValue } from '../../src/fill/index.js';
import { inspect } from '../../src/index.js';
import { nodeHost } from '../../src/platform/host.js';
import { folderWith, ufdl } from '../support/forms.js';
import { fatalOf, settled } from '../support/settling.js';

const FORM = Buffer.from(`version = "4.0.1";
P = new page {
  caption = new label { value = "Full name"; }
  name = new field { format = ["string", "mandatory"]; itemlocation = [["after", "caption"]]; }
  age = new field { label = "Age"; format = ["integer"]; }
  next_age = new field { value = age + "1"; }
  initial = new field { value = value != "" ? substr(value, "0", "0") : ""; }
  fixed = new field { editstate = "readonly"; }
  member = new check { label = "Member"; }
  state = new popup { label = "State"; group = "Q.states"; }
  chosen = new label { value = state.value->value; }
  cash = new radio { group = "pay"; label = "In cash"; }
  card = new radio { group = "pay"; label = "By card"; }
  rule = new line {}
}
Q = new page {
  name = new field { label = "Name again"; }
  c1 = new cell { group = "states"; value = "TX"; label = "Texas"; }
  c2 = new cell { group = "states"; value = "OH"; label = "Ohio"; }
  c3 = new cell { group = "states"; value = "Save"; type = "save"; }
}`);
const filled = (data) => settled(FORM, data);

describe('values', () => {
  test.each([
    ...['on', 'TRUE', 'Yes', 'x', 'X', '1', ' on ', true, 1].map((value) => [value, 'on']),
    ...['off', 'False', 'NO', '0', '', false, 0, null].map((value) => [value, 'off']),
  ])('a check takes %j for %s', (member, state) => {
    expect(filled({ member }).get('member')).toBe(state);
  });

  test.each(['c2', 'Q.c2', 'OH', 'Ohio', ' ohio '])('a popup takes %j', (state) => {
    const { get } = filled({ state });
    expect([get('state'), get('chosen')]).toEqual(['Q.c2', 'OH']);
  });

  test.each([{ pay: 'cash' }, { 'P.pay': 'in cash' }, { cash: 'yes' }])('a radio group takes %j', (data) => {
    const { get, codes } = filled(data);
    expect([get('cash'), get('card'), codes]).toEqual(['on', 'off', []]);
  });

  test.each([
    [0, '0'],
    [1e21, '1000000000000000000000'],
    [-1.5e-7, '-0.00000015'],
    [null, ''],
    [new Date('2024-02-29'), '2024-02-29'],
    ['"1" + set("age.value", "9")', '"1" + set("age.value", "9")'],
    [' 007\n', ' 007\n'],
  ])('a field takes %j as text', (value, text) => {
    expect(filled({ 'P.name': value }).get('name')).toBe(text);
  });

  test.each([
    [{ member: 'maybe' }, /on or off/],
    [{ state: 'Texsa' }, /did you mean Texas/],
    [{ state: 'Save' }, /choose from "TX", "OH"$/],
    [{ pay: 'cheque' }, /"In cash", "By card"/],
  ])('%j is refused', (data, hint) => {
    expect(fatalOf(() => filled(data))).toMatchObject({ code: 'bad-value', hint: expect.stringMatching(hint) });
  });

  test('a list or a number that is none is refused for a field', () => {
    for (const age of [['1', '2'], Number.NaN]) expect(fatalOf(() => filled({ age })).code).toBe('bad-value');
  });

  test('a value replaces a compute', () => {
    expect(filled({ next_age: 50, age: 1 }).get('next_age')).toBe('50');
  });

  test('but not one that reads it, and then the change is told', () => {
    const { get, messages } = filled({ initial: 'Quincy' });
    expect(get('initial')).toBe('Q');
    expect(messages).toMatchObject([
      { code: 'filled-value-changed', message: expect.stringMatching(/"Quincy" to "Q"/) },
    ]);
  });
});

describe('names', () => {
  test('reach options, elements and other pages', () => {
    const { get } = filled({
      Q: { name: 'far' },
      'P.age.bgcolor': [1, 2, 3],
      'age.label': 'Years',
      'P.age.format[0]': 'float',
    });
    expect([get('Q.name'), ...['bgcolor', 'label', 'format'].map((name) => get('age', name))]).toEqual([
      'far',
      '1,2,3',
      'Years',
      'float',
    ]);
  });

  test('a bare one that several pages have means the first, with a warning', () => {
    const { get, codes } = filled({ name: 'Ada' });
    expect([get('P.name'), get('Q.name'), codes]).toEqual(['Ada', '', ['ambiguous-name']]);
  });

  test.each([
    ['membr', 'member'],
    ['P.agee', 'P.age'],
    ['Q.age', 'P.age'],
    ['P.age.valeu', 'value'],
  ])('%s is unknown, and %s is suggested', (name, near) => {
    expect(fatalOf(() => filled({ [name]: '1' }))).toMatchObject({
      code: 'unknown-name',
      hint: `did you mean ${near}?`,
    });
  });

  test.each(['rule', 'constructor', '', 'P', 'P.age.value.more', 'age[', 'global'])('%j cannot be filled', (name) => {
    expect(fatalOf(() => filled({ [name]: '1' })).code).toBe('unknown-name');
  });
});

describe('a JSON file', () => {
  const load = (content, report = new Report()) =>
    readData({ data: join(folderWith({ 'data.json': content }), 'data.json'), set: { z: 'last' } }, nodeHost, report);

  test('keeps its order and its digits', () => {
    expect(
      load('{"b": 1.50, "7": 12345678901234567890, "P": {"a": 1.2E3}, "__proto__": "\\"}", "c": [0, null]}'),
    ).toEqual([
      ['b', new TypedValue('1.50')],
      ['7', new TypedValue('12345678901234567890')],
      ['P.a', new TypedValue('1200')],
      ['__proto__', '"}'],
      ['c', [new TypedValue('0'), null]],
      ['z', 'last'],
    ]);
  });

  test('may have a byte-order mark, be UTF-16, or be a list of one record', () => {
    for (const content of ['\ufeff{"a": "é"}', Buffer.from('\ufeff{"a": "é"}', 'utf16le'), '[{"a": "é"}]']) {
      expect(load(content)[0]).toEqual(['a', 'é']);
    }
  });

  test('one that is not UTF-8 gets a warning', () => {
    const report = new Report();
    expect(load(Buffer.from('{"a": "é"}', 'latin1'), report)[0]).toEqual(['a', 'é']);
    expect(report.messages).toMatchObject([{ code: 'encoding' }]);
  });

  test('a repeated name gets a warning', () => {
    const report = new Report();
    expect(load('{"a": 1, "a": 2}', report)[0]).toEqual(['a', new TypedValue('2')]);
    expect(report.messages).toMatchObject([{ code: 'repeated-name' }]);
  });

  test.each(['', '{"pin": secret}', '[{}, {}]', '"text"', 'null'])('%j is refused without being quoted', (content) => {
    const message = fatalOf(() => load(content));
    expect(message.code).toBe('bad-data');
    expect(JSON.stringify(message)).not.toContain('secret');
  });
});

describe('what can be filled', () => {
  test('is listed with label, type and choices', async () => {
    const { fillable } = await inspect(FORM);
    expect(dataTemplate(fillable)).toBe('P.name,age,initial,fixed,member,state,pay,Q.name');
    expect(fillable[0]).toMatchObject({ type: 'field', label: 'Full name', mandatory: true });
    expect(fillable[1]).toMatchObject({ ref: 'P.age', label: 'Age', format: 'integer', mandatory: false });
    expect(fillable[5].choices).toEqual([
      { tag: 'c1', value: 'TX', label: 'Texas' },
      { tag: 'c2', value: 'OH', label: 'Ohio' },
    ]);
    expect(fillable[6]).toMatchObject({
      type: 'radio',
      value: 'card',
      choices: [{ tag: 'cash' }, { label: 'By card' }],
    });
  });

  test('shows no write-only value', async () => {
    const result = await inspect(ufdl('pin = new field { editstate = "writeonly"; }'), { data: { pin: 'secret' } });
    expect(result.fillable[0].value).toBe('******');
    expect(JSON.stringify(result)).not.toContain('secret');
  });
});
