import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { ufdl } from '../support/forms.js';
import { fatalOf, itemOf, readForm } from '../support/settling.js';

const plain = ({ name, literal, elements }) => {
  const value = elements ? elements.map(plain) : literal;
  return name ? { [name]: value } : value;
};
const optionIn = (text, name) => itemOf(readForm(ufdl(`a = new label { ${text} }`)), 'a').options.get(name);
const source = (text) => ({ name: 'form.ufdl', bytes: Buffer.from(text) });
const codesIn = (input) => {
  const report = new Report();
  readForm(input, [], report);
  return report.messages.map(({ severity, code }) => `${severity} ${code}`);
};

test('reads settings, pages and items in build order, custom ones too', () => {
  const form = readForm(
    source(`version = "3.2.0"; label = "Title";
      one = new page { bgcolor = ["ivory"]; b = new field {} a$1 = new sql_query { my_text = "x"; } }
      two = new page { b = new check { value = "on"; } }`),
  );
  expect([form.language, form.version, form.global.options.get('label').literal]).toEqual(['ufdl', '3.2.0', 'Title']);
  expect(
    form.pages.flatMap(({ items }) =>
      items.map(({ page, tag, type, writtenType }) => `${page}.${tag}:${writtenType ?? type}`),
    ),
  ).toEqual(['one.b:field', 'one.a$1:sql_query', 'two.b:check']);
  expect(plain(form.pages[0].global.options.get('bgcolor'))).toEqual({ bgcolor: ['ivory'] });
  expect(itemOf(form, 'one.a$1').options.get('my_text').literal).toBe('x');
});

test('reads nested arrays with named elements', () => {
  expect(plain(optionIn('format = ["integer", range = [low = "1", "10"], [], [["x"]]];', 'format'))).toEqual({
    format: ['integer', { range: [{ low: '1' }, '10'] }, [], [['x']]],
  });
});

test.each([
  ['"one "\n  "two"', 'one two'],
  ['"a" /* between */ "b" // after\n "c"', 'abc'],
  [String.raw`"\t\n\"\\"`, '\t\n"\\'],
  [String.raw`"\x41\101\q\477"`, 'AAq477'],
  ['"// no /* comment */ #include"', '// no /* comment */ #include'],
  ['""', ''],
])('reads the string %s', (text, expected) => {
  const { literal, compute } = optionIn(`value = ${text};`, 'value');
  expect([literal, compute]).toEqual([expected, undefined]);
});

test('reads start values, on options and on elements', () => {
  expect(optionIn('value<"Jane"> = b.value;', 'value')).toMatchObject({
    literal: 'Jane',
    compute: { text: 'b.value' },
  });
  expect(optionIn('value<"5">= b.value;', 'value').literal).toBe('5');
  const size = optionIn('size = [wide<"7"> = b.value, <"2"> = c.value, n < "5" ? "1" : "2"];', 'size');
  expect(size.elements.map(({ name, literal, compute }) => [name, literal, compute.kind])).toEqual([
    ['wide', '7', 'reference'],
    ['', '2', 'reference'],
    ['', '', 'decision'],
  ]);
});

test('reads gzip, a byte-order mark, Windows line ends and Windows-1252 alike', () => {
  const text = 'version = "4.0.1";\r\nP = new page {\r\na = new label { value = "café"; }\r\n}\r\n';
  for (const bytes of [gzipSync(text), Buffer.from(`\ufeff${text}`), Buffer.from(text, 'latin1')]) {
    expect(itemOf(readForm(bytes), 'a').options.get('value').literal).toBe('café');
  }
});

test('takes __proto__ and constructor for ordinary names', () => {
  const form = readForm(ufdl('__proto__ = new label { __proto__ = "x"; } constructor = new label {}'));
  expect(itemOf(form, '__proto__').options.get('__proto__').literal).toBe('x');
  expect(itemOf(form, 'toString')).toBeUndefined();
});

test('reports what it can recover from', () => {
  expect(codesIn(source('P = new page {}'))).toEqual(['error version']);
  expect(codesIn(ufdl('a = new label {} a = new field {}'))).toEqual(['error duplicate-tag']);
  expect(codesIn(ufdl('a = new label { value = "1"; value = "2"; }'))).toEqual(['warning duplicate-option']);
  expect(codesIn(ufdl('a = new lable {}'))).toEqual(['warning unknown-item-type']);
});

describe('a syntax error has a place, the line and a hint', () => {
  test.each([
    ['a = new label { value = "x"\n}', 28, /expected ";"/],
    ['a = new label { value = "x; }', 25, /never ends/],
    ["a = new label { value = 'x'; }", 25, /unexpected character/],
    ['a = new label { value = ("1" + "2"; }', 35, /expected "\)"/],
    ['a = new label { size = ["1" "2"; }', 32, /expected "]"/],
    ['a = new label { b.value = "x"; }', 18, /expected "="/],
    ['a = new label { value = b ? ["1"] : "2"; }', 29, /expected a value/],
    ['a = new label { b = new label {} }', 17, /inside the label a/],
    ['/* open', 1, /comment never ends/],
  ])('%s', (text, column, words) => {
    const { code, message, location, excerpt, hint } = fatalOf(() => readForm(ufdl(text)));
    expect({ code, ...location }).toEqual({ code: 'syntax', file: 'test.ufdl', line: 4, column });
    expect(message).toMatch(words);
    expect(excerpt).toEqual({ text: text.split('\n')[0], offset: column - 1 });
    expect(hint).toBeTruthy();
  });
});

test.each([
  ['version = "4.0.1";', 'no-pages'],
  ['version = "4.0.1"; P = new page {', 'syntax'],
  ['version = "4.0.1"; a = new label {}', 'syntax'],
  ['version = "4.0.1"; P = new page {} P = new page {}', 'duplicate-tag'],
  [`version = "4.0.1"; x_y = ${'['.repeat(5000)}`, 'limit'],
  [`version = "4.0.1"; x_y = ${'('.repeat(5000)}`, 'limit'],
  [`version = "4.0.1"; x_y = ${'-'.repeat(50_000)}"1";`, 'limit'],
])('refuses form %#', (text, code) => {
  expect(fatalOf(() => readForm(source(text))).code).toBe(code);
});
