import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { presentItem } from '../../src/evaluate/format/index.js';
import { listOf } from '../../src/form/options.js';
import { codesOf, folderWith, xfdl } from '../support/forms.js';
import { readForm, refusalOf } from '../support/reading.js';

const field = (value) => `<field sid="A"><value>${value}</value></field>`;
const textOf = (items, options) => xfdl(items, options).bytes.toString();

test.each(['6.0', '6.5', '7.0', '7.7', '8.0'])('takes version %s from the namespace', (version) => {
  const { form, value } = readForm(xfdl(field('x'), { version }));
  expect(form).toMatchObject({ language: 'xfdl', version });
  expect(value('A')).toBe('x');
});

test('refuses version 3, and a form with no version', () => {
  expect(refusalOf('<XFDL version="3.1.0"><page sid="P"/></XFDL>')).toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('3.1.0'),
  });
  expect(refusalOf('<XFDL><page sid="P"/></XFDL>').code).toBe('not-a-form');
});

test('keeps the settings, and items in build order under their sid', () => {
  const items = '<label sid="Z"/><field sid="__proto__"/><custom:note sid="A"/>';
  const { form, item } = readForm(xfdl(items, { settings: '<bgcolor>white</bgcolor>' }));
  expect(form.global.options.get('bgcolor').literal).toBe('white');
  expect(form.pages[0].items.map(({ tag, type, writtenType }) => `${writtenType ?? type} ${tag}`)).toEqual([
    'label Z',
    'field __proto__',
    'custom:note A',
  ]);
  expect(item('__proto__').type).toBe('field');
});

test('reads the nested arrays of XFDL 6', () => {
  const location = '<ae><ae>absolute</ae> <ae>10</ae> <ae>20</ae></ae>\n<ae><ae>after</ae><ae>B</ae></ae>';
  const { item } = readForm(xfdl(`<label sid="A"><itemlocation>${location}</itemlocation></label>`));
  expect(item('A').options.get('itemlocation').elements.map(listOf)).toEqual([
    ['absolute', '10', '20'],
    ['after', 'B'],
  ]);
});

test('reads the named children of XFDL 7', () => {
  const font =
    '<fontinfo><fontname>Arial</fontname><size>8</size><effect>bold</effect><effect>italic</effect></fontinfo>';
  const { item } = readForm(xfdl(`<label sid="A">${font}</label>`, { version: '7.7' }));
  const elements = item('A').options.get('fontinfo').elements;
  expect(elements.map(({ name, literal }) => `${name}=${literal}`)).toEqual([
    'fontname=Arial',
    'size=8',
    'effect=bold',
    'effect=italic',
  ]);
});

test('reads a form whose every element has a prefix', () => {
  const prefixed = textOf(field('x'))
    .replace(/<(\/?)(?=\w)/g, '<$1xfdl:')
    .replace(/ xmlns="[^"]*"/, '');
  expect(readForm(prefixed).value('A')).toBe('x');
});

test('keeps text whole across references, CDATA, comments and line ends', () => {
  const { value } = readForm(xfdl(field(' a &amp; &#66;<![CDATA[<c>&amp;]]><!-- no -->d\r\ne ')));
  expect(value('A')).toBe(' a & B<c>&amp;d\ne ');
});

describe('a compute', () => {
  test.each(['compute', 'xfdl:compute'])('in %s keeps its stored result beside it', (attribute) => {
    const { item } = readForm(xfdl(`<field sid="A"><value ${attribute}="'1' + '2'">3</value></field>`));
    expect(item('A').options.get('value')).toMatchObject({ literal: '3', compute: { kind: 'operation' } });
  });

  test('that does not parse is an error, and its stored result stays', () => {
    const result = readForm(xfdl(`<field sid="A"><value compute="'1' + (">3</value></field>`));
    expect(result.messages).toMatchObject([{ code: 'compute-syntax', location: { line: 5 } }]);
    expect(result.value('A')).toBe('3');
  });
});

test('keeps an item that has no sid, with an error', () => {
  const result = readForm(xfdl('<label><value>kept</value></label>'));
  expect(codesOf(result)).toEqual(['missing-tag']);
  expect(result.value(result.form.pages[0].items[0].tag)).toBe('kept');
});

describe('a DOCTYPE', () => {
  const withDoctype = (doctype, value) => textOf(field(value)).replace('<XFDL', `<!DOCTYPE XFDL ${doctype}>\n<XFDL`);
  const fileWith = (content) => pathToFileURL(join(folderWith({ outside: content }), 'outside'));

  test('is passed over', () => {
    expect(readForm(withDoctype('[<!ELEMENT XFDL ANY>]', 'x')).value('A')).toBe('x');
  });

  test.each([
    ['an external entity', () => `[<!ENTITY e SYSTEM "${fileWith('hidden words')}">]`],
    ['an external subset', () => `SYSTEM "${fileWith('<!ENTITY e "hidden words">')}"`],
    ['a parameter entity', () => `[<!ENTITY % p SYSTEM "${fileWith('<!ENTITY e "hidden words">')}"> %p;]`],
    ['entities that multiply', () => '[<!ENTITY d "ha"><!ENTITY e "&d;&d;&d;&d;">]'],
  ])('never gives text through %s', (_, doctype) => {
    const message = refusalOf(withDoctype(doctype(), '&e;'));
    expect(message).toMatchObject({ code: 'syntax', hint: expect.stringContaining('never read') });
    expect(JSON.stringify(message)).not.toContain('hidden words');
  });
});

test('shows where XML is not well-formed', () => {
  expect(refusalOf(xfdl('<field sid="A"><value>x</field>'))).toMatchObject({
    code: 'syntax',
    location: { file: 'test.xfdl', line: 5 },
    excerpt: { text: '<field sid="A"><value>x</field>' },
  });
});

test('refuses nesting past the limit', () => {
  expect(refusalOf(xfdl(field('<ae>'.repeat(5000) + '</ae>'.repeat(5000)))).code).toBe('limit');
});

test('formats follow the xml:lang of the form', () => {
  const amount = '<field sid="A"><value>1200.5</value><format><datatype>currency</datatype></format></field>';
  const shownIn = (lang) =>
    presentItem(readForm(textOf(amount, { version: '7.7' }).replace('<XFDL', `<XFDL xml:lang="${lang}"`)).item('A'))
      .text;
  expect(['en-US', 'de-DE'].map(shownIn)).toEqual(['$1,200.50', '1.200,50\u00a0€']);
});
