import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fill, inspect } from '../../src/index.js';
import { codesOf, corpusFile, hasCorpus, ufdl, xfdl } from '../support/forms.js';

const saved = async (form, data) => Buffer.from((await fill(form, { data })).bytes);
const valuesOf = async (form, data) =>
  (await inspect(form, { data })).pages.flatMap((page) =>
    page.items.map(({ tag, value }) => `${page.tag}.${tag}=${value}`),
  );

describe('XFDL 4 and 5', () => {
  const early = (a, b, c, settings = '') =>
    `<XFDL version="4.1.0"><page sid="P">${settings}<field sid="A">${a}</field>` +
    `<field sid="B"><value content="compute">${b}<compute>A.value * "2"</compute></value></field>` +
    `<field sid="C">${c}</field></page></XFDL>`;
  const computed = '<value content="compute"><cval>1</cval><compute>A.value</compute></value>';

  test('a result goes into cval, and an entered value replaces its compute', async () => {
    const bytes = await saved(Buffer.from(early('', '', computed)), { A: '21', C: 'own', 'P.global.label': 'One' });
    expect(String(bytes)).toBe(
      early('<value>21</value>', '<cval>42</cval>', '<value>own</value>', '<label>One</label>'),
    );
    expect(await valuesOf(bytes, { A: '4' })).toEqual(['P.A=4', 'P.B=8', 'P.C=own']);
  });

  test.runIf(hasCorpus)('a real form changes only in its value', async () => {
    const path = corpusFile('college-exam.xfdl');
    const text = String(await saved(path, { 'field-18': 'João' }));
    expect(text).toContain('<value>João</value>');
    expect(text.replace('João', '')).toBe(readFileSync(path, 'utf8'));
  });
});

describe('what duplicate and destroy did', () => {
  const when = (calls) => `toggle(GO.value) == "1" ? ${calls} : ""`;
  const forms = {
    UFDL: (calls) =>
      ufdl(`GO = new field { my_go = ${when(calls)}; } // note\n} T = new page { A = new field {}
        B = new label { value = A.value +. "!"; } C = new field { value = "c"; }`),
    XFDL: (calls) =>
      xfdl(`<field sid="GO"><custom:go xfdl:compute='${when(calls)}'/></field></page><page sid="T"><field sid="A"/>
        <label sid="B"><value compute="A.value +. '!'"/></label><field sid="C"><value>c</value></field>`),
  };

  describe.each(Object.entries(forms))('in %s', (_, form) => {
    test('a copied page is saved with its own values, and its computes still work', async () => {
      const calls = `duplicate("T", "page", "T", "page", "before_sibling", "N") +. set("N.A.value", "new")
        +. destroy("N.C", "item")`;
      const bytes = await saved(form(calls), { GO: 'x' });
      expect(await valuesOf(bytes)).toEqual(['P.GO=x', 'N.A=new', 'N.B=new!', 'T.A=', 'T.B=!', 'T.C=c']);
      expect(await valuesOf(bytes, { 'N.A': 'later' })).toContain('N.B=later!');
    });

    test('a copied item outlives the page of its original', async () => {
      const calls = 'duplicate("T.C", "item", "P.GO", "item", "before_sibling", "D") +. destroy("T", "page")';
      expect(await valuesOf(await saved(form(calls), { GO: 'x' }))).toEqual(['P.D=c', 'P.GO=x']);
    });

    test('a removed option is gone', async () => {
      const { bytes, messages } = await fill(form('destroy("T.C.value", "option")'), { data: { GO: 'x' } });
      expect([await valuesOf(bytes), messages]).toEqual([['P.GO=x', 'T.A=', 'T.B=!', 'T.C='], []]);
    });
  });

  test('a copied element keeps its compute and attributes', async () => {
    const calls = 'duplicate("GO.custom:rows[0]", "array", "GO.custom:rows[0]", "array", "after_sibling")';
    const form = xfdl(`<field sid="GO"><custom:go xfdl:compute='${when(calls)}'/>
      <custom:rows><custom:row kind="a" xfdl:compute="GO.value"/></custom:rows></field>`);
    expect(String(await saved(form, { GO: 'x' }))).toContain(
      '<custom:row kind="a" xfdl:compute="GO.value">x</custom:row>'.repeat(2),
    );
  });
});

describe('saveformat', () => {
  const withFormat = (format) => xfdl('<field sid="A"/>', { settings: `<saveformat>${format}</saveformat>` });

  test('packs a plain form', async () => {
    const form = ufdl(
      'A = new field {}',
      String.raw`saveformat = "application/uwi_form; content-encoding = \"gzip\"";`,
    );
    expect(String(gunzipSync(await saved(form, { A: 'x' })))).toContain('value = "x";');

    const format = 'application/vnd.xfdl;content-encoding="base64-gzip"';
    const [header, ...lines] = String(await saved(withFormat(format), { A: 'x' })).split('\n');
    expect(header).toBe(format);
    expect(String(gunzipSync(Buffer.from(lines.join(''), 'base64')))).toContain('<value>x</value>');
  });

  test.each(['base64', 'asc-gzip'])('%s opens again', async (encoding) => {
    const bytes = await saved(withFormat(`application/x-xfdl;content-encoding="${encoding}"`), { A: 'x' });
    expect([String(bytes).includes('<'), await valuesOf(bytes)]).toEqual([false, ['P.A=x']]);
  });

  test('unpacks a packed form', async () => {
    expect(String(await saved(gzipSync(withFormat('application/vnd.xfdl').bytes), { A: 'x' }))).toMatch(/^<\?xml/);
  });

  test('that gives no form is not followed, with a warning', async () => {
    const result = await fill(withFormat('application/x-www-form-urlencoded'), { data: { A: 'x' } });
    expect([await valuesOf(result.bytes), codesOf(result)]).toEqual([['P.A=x'], ['unsupported']]);
  });
});
