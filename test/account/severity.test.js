import { describe, expect, test } from 'vitest';
import { check, render } from '../../src/index.js';
import { ufdl, xfdl } from '../support/forms.js';
import { collectCheaply } from '../support/sweep.js';

const said = ({ messages }) => messages.map(({ severity, code }) => `${severity} ${code}`);

test.each([
  ['format-failed', ufdl('a = new field { value = "many"; format = ["integer"]; }')],
  ['duplicate-tag', ufdl('a = new field {} a = new field {}')],
  ['missing-tag', xfdl('<label><value>Name</value></label>')],
])('%s is a warning in a complete print, and still fails check and --strict', async (code, form) => {
  const [printed, [record]] = [await render(form), await collectCheaply(form, {})];
  for (const result of [printed, record])
    expect([result.verdict, said(result)]).toEqual(['complete', [`warning ${code}`]]);
  const checked = await check(form);
  expect([checked.ok, said(checked)[0]]).toEqual([false, `error ${code}`]);
  expect(await collectCheaply(form, { strict: true })).toMatchObject([{ status: 'failed' }]);
});

test('an error stays where the print suffers', async () => {
  expect(said(await render(ufdl('a = new label { value = "1" / "0"; }')))).toEqual(['error division-by-zero']);
});

describe('a broken reference in the format of an item on a page that is not printed', () => {
  const settings = '<printsettings><pages><filter>keep</filter><pageref>P</pageref></pages></printsettings>';
  const BROKEN = '<ae compute="W.GONE.format[1]"/>';
  const wizard = (format, read = 'value', count = 1) => {
    const each = (make) => Array.from({ length: count }, (_, at) => make(at)).join('');
    const printed = each((at) => `<field sid="F${at}"><value compute="W.A${at}.${read}"/></field>`);
    const inputs = each((at) => `<field sid="A${at}"><value>1200</value><format>${format}</format></field>`);
    return xfdl(`<label sid="L"><value>Pay</value></label>${printed}</page><page sid="W">${inputs}`, { settings });
  };

  test('is harmless when the value is printed as it was entered', async () => {
    const result = await render(wizard(`<ae>string</ae>${BROKEN}`));
    expect([result.verdict, said(result)]).toEqual(['complete', ['warning broken-reference']]);
    expect((await render(wizard(`<ae>string</ae>${BROKEN}`, 'value', 9))).verdict).toBe('complete');
    expect((await check(wizard(`<ae>string</ae>${BROKEN}`))).ok).toBe(false);
  });

  test.each([
    ['the format respells the value', wizard(`<ae>dollar</ae>${BROKEN}`)],
    ['the format itself is printed', wizard(`<ae>string</ae>${BROKEN}`, 'format[1]')],
  ])('counts when %s', async (_, form) => {
    expect((await render(form)).reasons).toContain('a computed value may be wrong');
  });
});
