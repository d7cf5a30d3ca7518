import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { batch, fill, inspect, open, render } from '../../src/index.js';
import { invoke } from '../support/cli.js';
import { extracted } from '../support/extract.js';
import { codesOf, corpusFile, folderWith, hasCorpus, ufdl, xfdl } from '../support/forms.js';
import { makeSigner, signed, ufdlButton } from '../support/signing.js';

async function valuesOf(form, options) {
  const { pages } = await inspect(form, options);
  return Object.fromEntries(pages.flatMap(({ items }) => items.map(({ tag, value }) => [tag, value])));
}
const saved = async (form, options) => Buffer.from((await fill(form, options)).bytes);

const LOG = 'LOG = new field {} A = new field {}';
const logs = (word, watched = 'activated') =>
  `my_${word} = toggle(${watched}, "off", "on") == "1" ? set("P.LOG.value", P.LOG.value +. "${word} ") : "";`;

describe('opening', () => {
  const action = (word, options) => `${word} = new action { type = "select"; ${options} ${logs(word)} }`;
  const form =
    ufdl(`${LOG} W = new label { ${logs('page', 'P.global.activated')} ${logs('form', 'global.global.activated')} }
    ${action('zero', '')} ${action('early', 'delay = ["once", "-1"];')} ${action('timed', 'delay = ["once", "5"];')}
    ${action('again', 'delay = ["repeat", "0"];')} ${action('idle', 'active = "off";')}
    } Q = new page { ${action('other', '')}`);

  test("activates the form, its first page, and that page's immediate actions, in this order", async () => {
    expect((await valuesOf(form, { set: { A: 1 } })).LOG).toBe('form page early zero ');
  });

  test('does not happen to a form that is only printed', async () => expect((await valuesOf(form)).LOG).toBe(''));

  test('follows pagedone, and ends where pages send each other back', async () => {
    const go = (word, to) => `${word} = new action { type = "pagedone"; url = ["#${to}.global"]; ${logs(word)} }`;
    const pages = ufdl(`${LOG} ${go('there', 'Q')} } Q = new page { ${go('back', 'P')}`);
    expect((await valuesOf(pages, { set: { A: 1 } })).LOG).toBe('there back ');
  });
});

describe('a press', () => {
  const form = ufdl(`${LOG} STATE = new label { value = B.activated; }
    B = new button { type = "select"; active = A.value == "no" ? "off" : "on"; ${logs('b')} }
    SEND = new button { type = "submit"; }
    PICK = new popup { group = "G"; } C = new cell { group = "G"; value = "Cee"; ${logs('c')} }`);

  test('comes after the data, as often as it is given, and ends', async () => {
    const values = await valuesOf(form, { set: { LOG: 'x ' }, press: ['B', 'C', 'P.B'] });
    expect(values).toMatchObject({ LOG: 'x b c b ', STATE: 'off', PICK: 'C' });
  });

  test('is refused for what cannot be pressed', async () => {
    await expect(inspect(form, { press: ['A'] })).rejects.toMatchObject({ code: 'unknown-name' });
    await expect(inspect(form, { set: { A: 'no' }, press: ['B'] })).rejects.toThrow('P.B cannot be pressed');
  });

  test('says when its task is not done', async () => {
    expect(codesOf(await inspect(form, { press: ['SEND'] }))).toEqual(['unsupported']);
  });

  test('happens once for each record of a batch, and of an open form', async () => {
    const output = folderWith();
    for await (const _ of batch(form, { data: [{ A: 1 }, { A: 2 }], press: ['B'], jobs: 1, output, name: '{{row}}' }));
    writeFileSync(join(output, '3.pdf'), (await (await open(form)).render({ press: ['B', 'B'] })).files[0].bytes);
    const logOf = async (name) => (await extracted(join(output, name)))[0].values['P.LOG'];
    expect([await logOf('1.pdf'), await logOf('2.pdf'), await logOf('3.pdf')]).toEqual(['b ', 'b ', 'b b ']);
  });

  test('works on a signed form, where it changes only what is not signed', async () => {
    const items = `${LOG} B = new button { type = "select"; } W = new label { ${logs('b', 'B.activated')} }`;
    const sealed = await signed(
      ufdl(`${items} ${ufdlButton('signitemrefs = ["omit", "LOG", "W"];')}`),
      await makeSigner(),
    );
    expect((await valuesOf(await saved(sealed, { press: ['B'] }))).LOG).toBe('b ');
  });

  test.runIf(hasCorpus)('adds the continuation pages of a real form, which can be saved and then filled', async () => {
    const form = corpusFile('da2166-8.xfdl');
    const pagesOf = async (...args) =>
      (await inspect(...args)).pages.map(({ tag }) => tag).filter((tag) => /^CODE\d/.test(tag));
    const { bytes, messages } = await fill(form, { press: ['WIZ_1.ADD'] });
    expect(messages).toEqual([]);
    expect(await pagesOf(bytes, { press: ['CODE1.BUTTON1'] })).toEqual(['CODE1', 'CODE2']);
  });
});

describe('printing', () => {
  const form =
    xfdl(`<field sid="MODE"><value compute="global.global.printing == 'on' ? 'paper' : 'screen'">screen</value></field>
    <field sid="A"><value>120</value></field><label sid="COPY"><value>none</value>
    <custom:a xfdl:compute="toggle(global.global.printing, 'off', 'on') == '1' ? set('COPY.value', A.value) : ''"/></label>`);

  test('goes from off to on for a print, after the data', async () => {
    expect(await valuesOf(form)).toMatchObject({ MODE: 'paper', COPY: '120' });
    expect(await valuesOf(form, { set: { A: 7 } })).toMatchObject({ COPY: '7' });
    expect((await render(form)).messages).toEqual([]);
  });

  test('is off in fill and extract', async () => {
    const { bytes, messages } = await fill(form, { set: { A: 7 } });
    expect([String(Buffer.from(bytes)), messages]).toEqual([String(form.bytes).replace('120', '7'), []]);
    expect((await extracted(form))[0].computed['P.MODE']).toBe('screen');
  });

  test('is off in sign', async () => {
    const mode = 'M = new field { value = global.global.printing == "on" ? "paper" : "screen"; }';
    expect(String((await signed(ufdl(`${mode} ${ufdlButton()}`), await makeSigner())).bytes)).toContain(
      'value<"screen">',
    );
  });

  test('does not overwrite a saved value in silence', async () => {
    const wipes = ufdl(
      'A = new field { value = "typed"; my_a = global.global.printing == "on" ? set("value", "") : ""; }',
    );
    expect(codesOf(await render(wipes))).toContain('stored-value-differs');
  });
});

describe('an enclose button', () => {
  const form = ufdl(`ADD = new button { type = "enclose"; datagroup = ["RECEIPTS"]; }
    ONE = new button { type = "enclose"; data = "PHOTO"; } N = new label { value = countDatagroupItems("RECEIPTS"); }`);
  const file = (name) => ({ name, bytes: Buffer.from(name) });
  const filesIn = (bytes) => String(bytes).match(/\w+ = new data \{[^}]*filename = "[^"]*"/g);

  test('adds each file to its datagroup, or replaces that of its data item', async () => {
    const cwd = folderWith({ 'f.ufdl': form.bytes, 'a.txt': 'a', 'b.txt': 'b' });
    await invoke('fill f.ufdl --enclose ADD=a.txt --enclose ADD=b.txt --enclose ONE=a.txt -o g.ufdl'.split(' '), {
      cwd,
    });
    const bytes = await saved(readFileSync(join(cwd, 'g.ufdl')), { enclose: { ONE: file('c.txt') } });
    expect(filesIn(bytes)).toEqual([
      'DATA1 = new data { datagroup = "RECEIPTS"; filename = "a.txt"',
      'DATA2 = new data { datagroup = "RECEIPTS"; filename = "b.txt"',
      'PHOTO = new data { filename = "c.txt"',
    ]);
    expect((await valuesOf(form, { enclose: { ADD: [file('a'), file('b')] } })).N).toBe('2');
  });

  test('gives a PDF from which the file comes out again', async () => {
    const { files } = await render(form, { enclose: { ADD: file('a.txt') } });
    const folder = folderWith({ 'a.pdf': files[0].bytes });
    await invoke('extract a.pdf -o a.jsonl --enclosures out'.split(' '), { cwd: folder });
    const [path] = JSON.parse(readFileSync(join(folder, 'a.jsonl'), 'utf8')).enclosures;
    expect(path).toMatch(/a\.txt$/);
  });

  test('is refused where a signature covers the place', async () => {
    const sealed = await signed(
      ufdl(`ADD = new button { type = "enclose"; data = "D"; } ${ufdlButton()}`),
      await makeSigner(),
    );
    await expect(fill(sealed, { enclose: { ADD: file('a') } })).rejects.toMatchObject({ code: 'signed-value' });
  });
});

describe('XForms', () => {
  const form = (data, items, binds = '') => {
    const settings = `<xformsmodels><xf:model><xf:instance xmlns=""><d>${data}</d></xf:instance>${binds}</xf:model></xformsmodels>`;
    const namespaces = 'xmlns:xf="http://www.w3.org/2002/xforms" xmlns:ev="http://www.w3.org/2001/xml-events"';
    return Buffer.from(String(xfdl(items, { settings, version: '8.0' }).bytes).replace('<XFDL', `$& ${namespaces}`));
  };
  const trigger = (sid, actions) =>
    `<button sid="${sid}"><xf:trigger><xf:action ev:event="DOMActivate">${actions}</xf:action></xf:trigger></button>`;
  const table = (attributes = '') =>
    form(
      '<r>a</r><r>b</r><r>c</r>',
      `<table sid="T"><xf:repeat id="t" nodeset="r" ${attributes}><field sid="F"><xf:input ref="."/></field>
        ${trigger('DROP', `<xf:delete nodeset="/d/r" at="index('t')"/>`)}</xf:repeat></table>
      <label sid="AT"><xf:output value="concat(index('t'), ':', /d)"/></label>
      ${trigger('ADD', `<xf:insert nodeset="r" at="index('t')"/><xf:setvalue ref="r[index('t')]">n</xf:setvalue>`)}
      ${trigger('CUT', '<xf:delete nodeset="r" at="last()"/>')} ${trigger('FAR', '<xf:setindex repeat="t" index="9"/>')}`,
    );

  test.each([
    ['', [], '1:abc'],
    ['startindex="2"', [], '2:abc'],
    ['startindex="7"', [], '3:abc'],
    ['', ['ADD', 'ADD'], '3:annbc'],
    ['', ['FAR'], '3:abc'],
    ['', ['FAR', 'CUT'], '2:ab'],
    ['', ['CUT', 'CUT', 'CUT'], '0:'],
    ['', ['T/2/DROP'], '2:ac'],
  ])('the index of a repeat with %j after the presses %j', async (attributes, press, expected) => {
    expect((await valuesOf(table(attributes), { press })).AT).toBe(expected);
  });

  test('a copy of a plain item is saved, and a copy of a control is refused', async () => {
    const copies = (sid) => `<button sid="${sid}2"><custom:a xfdl:compute="toggle(activated, 'off', 'on') == '1'
      ? duplicate('${sid}', 'item', '${sid}', 'item', 'after_sibling', 'NEW') : ''"/></button>`;
    const items = '<label sid="L"><value>l</value></label><field sid="F"><xf:input ref="a"/></field>';
    const both = form('<a>1</a>', items + copies('L') + copies('F'));
    expect(await valuesOf(await saved(both, { press: ['L2'] }))).toMatchObject({ L: 'l', NEW: 'l', F: '1' });
    await expect(saved(both, { press: ['F2'] })).rejects.toMatchObject({ code: 'cannot-save' });
  });

  test('rows that a press added are saved', async () => {
    expect((await valuesOf(await saved(table(), { press: ['ADD'] }))).AT).toBe('1:anbc');
  });

  test.each([
    ['', 'input inner outer '],
    ['ev:propagate="stop"', 'input inner '],
    ['ev:target="other"', 'input outer '],
  ])('an event bubbles past a handler with %j', async (attributes, expected) => {
    const handler = (word, more = '') =>
      `<xf:setvalue ev:event="xforms-value-changed" ${more} ref="/d/log" value="concat(., '${word} ')"/>`;
    const items = `<pane sid="O"><xf:group>${handler('outer')}<pane sid="I"><xf:switch><xf:case id="c">${handler('inner', attributes)}
      <field sid="F"><xf:input ref="a"><xf:hint>h</xf:hint>${handler('input')}</xf:input></field>
      </xf:case></xf:switch></pane></xf:group></pane><label sid="LOG"><xf:output ref="log"/></label>`;
    const { pages, messages } = await inspect(form('<a/><log/>', items), { set: { F: 1 } });
    expect([pages[0].items.at(-1).value, messages]).toEqual([expected, []]);
  });

  test.each([
    ['negativeInteger', ['-1'], ['word', '0', '-0', '1']],
    ['nonPositiveInteger', ['-1', '0'], ['word', '1']],
  ])('the type %s', async (type, good, bad) => {
    const typed = form('<a/>', '<field sid="F"><xf:input ref="a"/></field>', `<xf:bind nodeset="a" type="${type}"/>`);
    for (const F of [...good, ...bad]) {
      expect(codesOf(await inspect(typed, { set: { F } })), F).toEqual(bad.includes(F) ? ['constraint-failed'] : []);
    }
  });
});
