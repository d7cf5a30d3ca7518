import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { judge, UNJUDGED } from '../../src/account/verdict.js';
import { render } from '../../src/index.js';
import { codesOf, corpusFile, hasCorpus, ROOT, ufdl, xfdl } from '../support/forms.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const reasonsFor = (...codes) => judge(codes.map((code) => ({ severity: 'warning', code, message: '' }))).reasons;

test('every code that a print survives is classified in src/account/verdict.ts', () => {
  const documented = [...read('docs/reference/messages.md').matchAll(/^\| (`.*?) \| (?:warning|error|any) /gm)].flatMap(
    ([, codes]) => codes.match(/[a-z-]+/g),
  );
  const RAISED =
    /(?:\b(?:warning|error|complain|warn)\(|\(\s*'(?:warning|error)',|'(?:warning|error)',\s*code:)\s*'([a-z-]+)'/g;
  const raised = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((file) => file.endsWith('.ts') && !file.startsWith('check'))
    .flatMap((file) => [...read(join('src', file)).matchAll(RAISED)].map(([, code]) => code));
  expect(Math.min(documented.length, raised.length)).toBeGreaterThan(50);
  expect([...new Set([...documented, ...raised])].filter((code) => reasonsFor(code).includes(UNJUDGED))).toEqual([]);
});

test('a code that nobody has classified asks for review', () => {
  expect(reasonsFor('never-heard-of')).toEqual([UNJUDGED]);
});

test('each reason is given once, the gravest first', () => {
  expect(reasonsFor('bad-image', 'text-overflow', 'signature-expired', 'signature-invalid')).toEqual([
    'a signature is not valid',
    'a picture is missing',
  ]);
});

test('a value that goes on to the continuation sheet is complete', async () => {
  const form = ufdl('a = new field { size = ["5", "1"]; }');
  const result = await render(form, { data: { a: 'long '.repeat(60) } });
  expect(codesOf(result)).toEqual(['text-overflow']);
  expect(result).toMatchObject({ verdict: 'complete', reasons: [] });
});

test('a broken compute is a reason only when the print depends on it', async () => {
  const broken = '<custom:x xfdl:compute="GONE.value"></custom:x>';
  const unread = await render(xfdl(`<field sid="A"><value>1</value>${broken}</field>`));
  expect(unread.verdict).toBe('complete');
  const shown = await render(xfdl(`<field sid="A"><value compute="custom:x"></value>${broken}</field>`));
  expect(shown).toMatchObject({ verdict: 'review', reasons: ['a computed value may be wrong'] });
});

test('so is a compute that does not parse', async () => {
  const broken = '<custom:x xfdl:compute="1 +">7</custom:x>';
  const unread = await render(xfdl(`<field sid="A"><value>1</value>${broken}</field>`));
  expect(unread).toMatchObject({ verdict: 'complete', messages: [{ code: 'compute-syntax', harmless: true }] });
  const shown = await render(xfdl(`<field sid="A"><value compute="custom:x">7</value>${broken}</field>`));
  expect(shown.verdict).toBe('review');
  expect(shown.messages[1].message).toContain('P.A.custom:x');
});

const many = (count, item) => ufdl(Array.from({ length: count }, (_, at) => `f${at} = new ${item}`).join('\n'));

test('messages of one kind are summed up, and the summary holds each of them', async () => {
  const { messages, verdict } = await render(many(40, 'label { value = "x"; bgcolor = ["no colour"]; }'));
  expect(verdict).toBe('review');
  expect(messages).toHaveLength(6);
  expect(messages[5].message).toBe('35 more like this (bad-setting), in P.f5, P.f6, P.f7, …');
  expect(messages[5].summed).toHaveLength(35);
  expect(messages[5].summed[34]).toMatchObject({ message: expect.stringContaining('P.f39'), location: { line: 43 } });
});

test('a summary of messages about values names every item', async () => {
  const { messages } = await render(
    many(10, `field { label = "A"; size = ["5", "1"]; value = "${'long '.repeat(60)}"; }`),
  );
  expect(messages.at(-1).message).toBe('5 more like this (text-overflow), in P.f5, P.f6, P.f7, P.f8, P.f9');
});

test('every value of a page that is left out is named, also in a summary', async () => {
  const fields = (page) => [...'abcde'].map((tag) => `${tag} = new field { value = "${page} ${tag}"; }`).join('');
  const pages = [...'QRSTUVW'].map((page) => `${page} = new page { ${fields(page)} }`);
  const text = `version = "4.0.1"; printsettings = [pages = ["keep", "P"]]; P = new page {} ${pages.join('')}`;
  const { messages } = await render(Buffer.from(text));
  expect(messages).toHaveLength(6);
  expect(messages.flatMap(({ message }) => message.match(/\b[Q-W]\.[a-e]\b/g))).toHaveLength(35);
});

test.runIf(hasCorpus)('a check is no loss on a wizard page when the form links it to a printed one', async () => {
  const form = corpusFile('da2166-8.xfdl');
  const { messages } = await render(form, { blank: form, data: { 'PAGE1.REVIEWER_CONCUR': true } });
  expect(messages).toEqual([]);
});

test('a check that is not printed is no loss when it is bound to the same data as one that is', async () => {
  const bind = (ref, item) =>
    `<bind><ref>[custom:data][custom:${ref}]</ref><boundoption>P.${item}.value</boundoption></bind>`;
  const form = (ref) =>
    xfdl('<check sid="A"><printvisible>off</printvisible></check><check sid="B"><value>on</value></check>', {
      settings: `<xmlmodel><instances><instance><custom:data><custom:x/><custom:y/></custom:data></instance></instances>
        <bindings>${bind('x', 'A')}${bind(ref, 'B')}</bindings></xmlmodel>`,
    });
  expect(codesOf(await render(form('x'), { data: { A: true } }))).toEqual([]);
  expect(codesOf(await render(form('y'), { data: { A: true } }))).toEqual(['hidden-value']);
});

test('a form that only respells a date or changes letter case has not changed the value', async () => {
  const tidying = (result) =>
    xfdl(`<field sid="A"><custom:x xfdl:compute="toggle(value) == '1' ? set('value', '${result}') : ''"/></field>`);
  const verdictOf = async (given, result) => (await render(tidying(result), { data: { A: given } })).verdict;
  expect(await verdictOf('2024-03-15', '20240315')).toBe('complete');
  expect(await verdictOf('Smith', 'SMITH')).toBe('complete');
  expect(await verdictOf('2024-03-15', '20240316')).toBe('review');
  expect(await verdictOf('10-15', '1015')).toBe('review');
});

test('a value that is printed in two parts is whole, but not when a part is left out', async () => {
  const part = (sid, from, to) => `<field sid="${sid}"><value compute="substr(A.value, '${from}', '${to}')"/></field>`;
  const form = (end) =>
    xfdl(`<field sid="A"><printvisible>off</printvisible></field>${part('CODE', 0, 1)}${part('TITLE', 3, end)}`);
  expect(codesOf(await render(form(8), { data: { A: '12|Annual' } }))).toEqual([]);
  expect(codesOf(await render(form(7), { data: { A: '12|Annual' } }))).toEqual(['hidden-value']);
});
