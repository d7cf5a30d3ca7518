import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { batch, inspect, submit } from '../src/index.js';
import { invoke } from './support/cli.js';
import { codesOf, folderWith, ufdl, xfdl } from './support/forms.js';
import { makeSigner, signed, statusesOf, ufdlButton, xfdlFilter } from './support/signing.js';

const send = (options = '') => `SEND = new button { type = "submit"; url = ["https://example.org/in"]; ${options} }`;
const URL_ENCODED = 'transmitformat = "application/x-www-form-urlencoded";';
const sent = async (form, options) => Buffer.from((await submit(form, { button: 'SEND', ...options })).bytes);
const textSent = async (form, options) => String(await sent(form, options));
const valuesOf = async (form, options) =>
  Object.fromEntries(
    (await inspect(form, options)).pages.flatMap(({ items }) => items.map(({ tag, value }) => [tag, value])),
  );

describe('the whole form', () => {
  test('is filtered by type, then datagroup, then item, then option, as in section 2.7 of the draft', async () => {
    const button = send(`transmititems = ["omit", "data"]; transmitdatagroups = ["keep", "plans", "bills"];
      transmititemrefs = ["omit", "P.BILL"]; transmitoptions = ["omit", "filename"];`);
    const attach = 'ATTACH = new button { type = "enclose"; image = "CLIP"; datagroup = ["plans", "bills"]; }';
    const form = ufdl(`${button}
${attach}
PLAN = new data {
  datagroup = ["plans"];
  filename = "plan.txt";
  mimedata = "cGxhbg==";
}
BILL = new data { datagroup = ["bills"]; filename = "bill.txt"; mimedata = "YmlsbA=="; }
CLIP = new data { filename = "clip.png"; mimedata = "Y2xpcA=="; }`);
    const left = ufdl(`${button}\n${attach}\nPLAN = new data {\n  datagroup = ["plans"];\n  mimedata = "cGxhbg==";\n}`);
    expect(await textSent(form)).toBe(`${left.bytes}\ntriggeritem = "P.SEND";\n`);
  });

  test('keeps its version, and a single option of an item that is left out', async () => {
    const filters =
      'transmititems = ["omit", "field"]; transmitoptions = ["keep", "type"]; transmitoptionrefs = ["keep", "P.A.value"];';
    const form = ufdl(`A = new field { label = "x"; label = "x"; value = "1"; } B = new field {} ${send(filters)}`);
    expect((await textSent(form)).replace(/\s+/g, ' ')).toBe(
      'version = "4.0.1"; P = new page { A = new field { value = "1"; } SEND = new button { type = "submit"; } } ',
    );
  });

  test('is filtered by group', async () => {
    const cells = 'C = new cell { group = "G"; } D = new cell { group = "H"; }';
    expect(
      Object.keys(await valuesOf(await sent(ufdl(`${cells} ${send('transmitgroups = ["omit", "G"];')}`)))),
    ).toEqual(['D', 'SEND']);
  });

  test('holds what follows from activated and triggeritem, but not activated or focused', async () => {
    const form = ufdl(
      `A = new field { focused = "on"; value = SEND.activated +. global.global.triggeritem; } ${send()}`,
    );
    expect(await textSent(form)).toContain('A = new field {  value<"onP.SEND"> =');
    expect(await textSent(form)).not.toContain('activated =');
  });

  test("takes the button's format, else the page's, else the form's", async () => {
    const GZIP = String.raw`transmitformat = "application/uwi_form; content-encoding=\"gzip\"";`;
    const field = 'A = new field { value = "1"; }';
    expect(String(gunzipSync(await sent(ufdl(`${field} ${send()}`, GZIP))))).toContain(field);
    expect(await textSent(ufdl(`${URL_ENCODED} ${field} ${send()}`, GZIP))).toBe('A=1');
    expect(await textSent(ufdl(`${GZIP} ${field} ${send(URL_ENCODED)}`))).toBe('A=1');
  });

  test('in XFDL is filtered by page and namespace too', async () => {
    const filters =
      xfdlFilter('transmitpagerefs', 'omit', 'Q') +
      xfdlFilter('transmitnamespaces', 'omit', 'http://www.PureEdge.com/XFDL/Custom');
    const button = `<button sid="SEND"><type>done</type>${filters}</button>`;
    const form =
      xfdl(`<field sid="A" custom:id="7"><custom:note>n</custom:note></field><custom:thing xfdl:sid="T"/>${button}
</page><page sid="Q"><field sid="B"/>`);
    const left = xfdl(`<field sid="A"> <value>1</value></field>${button}`, {
      settings: '<triggeritem>P.SEND</triggeritem>',
    });
    const squeezed = (text) => String(text).replace(/>\s+</g, '><');
    expect(squeezed(await sent(form, { set: { A: 1 } }))).toBe(squeezed(left.bytes));
  });

  test('has its includes copied in', async () => {
    const folder = folderWith({ 'a.ufdl': ufdl(`#include "part"\n${send()}`).bytes, part: 'A = new field {}' });
    expect(await valuesOf(await sent(join(folder, 'a.ufdl'), { set: { A: 1 } }))).toMatchObject({ A: '1' });
  });
});

describe('a signature', () => {
  const signedWith = async (filters, signing = 'signoptions = ["omit", "triggeritem"];') =>
    signed(ufdl(`A = new field { value = "1"; } ${send(filters)} ${ufdlButton(signing)}`), await makeSigner());

  test.each([
    ['', undefined, ['valid'], []],
    ['', '', ['valid'], ['value-not-sent']],
    ['transmititems = ["omit", "field"];', undefined, ['invalid'], ['signature-not-sent']],
  ])('under the filter %j and the signing filter %j', async (filters, signing, statuses, codes) => {
    const result = await submit(await signedWith(filters, signing), { button: 'SEND' });
    expect([await statusesOf(result.bytes), codesOf(result)]).toEqual([statuses, codes]);
  });

  test('cannot be URL-encoded', async () => {
    expect(codesOf(await submit(await signedWith(URL_ENCODED), { button: 'SEND' }))).toEqual(['signature-not-sent']);
  });
});

describe('is refused', () => {
  test('while a mandatory item is empty', async () => {
    const form = ufdl(
      `A = new field { format = ["string", "mandatory"]; } B = new field { format = ["string", "mandatory"]; } ${send()}`,
    );
    await expect(sent(form)).rejects.toMatchObject({
      code: 'mandatory-empty',
      message: expect.stringMatching(/P\.A.*P\.B/),
    });
    expect(await textSent(form, { set: { A: 1, B: 2 } })).toContain('triggeritem');
  });

  test.each(['type = "save";', 'transmitformat = "text/html";', 'transmititems = ["drop", "field"];'])(
    'for a button with %s',
    (option) => expect(sent(ufdl(send(option)))).rejects.toMatchObject({ code: 'cannot-submit' }),
  );
});

describe('URL-encoded', () => {
  const items = `NAME = new field {} NOTE = new field { value = "preset"; } L = new label { value = "text"; }
    RUSH = new check { value = "on"; } GIFT = new check {}
    R1 = new radio { group = "SIZE"; } R2 = new radio { group = "SIZE"; }
    PICK = new popup { group = "G"; } C = new cell { group = "G"; value = "Sea green"; }`;
  const form = (options = '', more = '') => ufdl(`${items} ${send(URL_ENCODED + options)} ${more}`);
  const set = { NAME: 'Zoë & Co.\n', NOTE: '', RUSH: 'off', GIFT: 'on', SIZE: 'R1', PICK: 'C' };
  const BODY = 'NAME=Zo%C3%AB+%26+Co%2E%0A&GIFT=on&SIZE=R1&PICK=Sea+green';
  const file = (text) => ({ name: 'log.txt', bytes: Buffer.from(text) });

  test('holds the inputs that have a value', async () => {
    expect(await textSent(form(), { set })).toBe(BODY);
    expect(await textSent(form('transmitoptions = ["omit", "value"];'), { set })).toBe('SIZE=R1');
  });

  test('warns of a value that it cannot hold', async () => {
    expect(codesOf(await submit(form('', 'X = new combobox { value = "x"; }'), { button: 'SEND' }))).toEqual([
      'value-not-sent',
    ]);
  });

  test('names the page in a form of several, and fills the form again', async () => {
    const paged = form('', '} Q = new page { NAME = new field { value = "q"; }');
    const body = await textSent(paged, { set });
    expect(body).toBe(`${BODY.replace(/^|&/g, '$&P-')}&Q-NAME=q`);
    const pagesOf = async (options) =>
      (await inspect(paged, options)).pages.map((page) => page.items.map(({ value }) => value));
    expect(await pagesOf({ data: file(`${body}\n`) })).toEqual(await pagesOf({ set }));
  });

  test('leaves a missing value alone, with a warning, where a filter may have left it out', async () => {
    const result = await inspect(form('transmititemrefs = ["omit", "NOTE"];'), { data: file('RUSH=on&SIZE=R1') });
    expect([result.pages[0].items[1].value, codesOf(result)]).toEqual(['preset', ['value-not-sent']]);
  });

  test('with escapes of another encoding is read with a warning', async () => {
    const result = await inspect(form(), { data: file('NAME=Zo%EB') });
    expect([result.pages[0].items[0].value, codesOf(result)]).toEqual(['Zoë', ['encoding']]);
  });

  test('a log is a batch, in which a damaged line fails alone', async () => {
    const [output, results] = [folderWith(), []];
    const data = file(`${BODY}\r\n\nno submission\nP-NAME=Bob&RUSH=on&SIZE=R2`);
    for await (const result of batch(form(), { data, format: 'form', output, name: '{{row}}', jobs: 1 }))
      results.push(result);
    expect(results.map(codesOf)).toEqual([[], ['bad-data'], []]);
    expect(await valuesOf(join(output, '1.ufdl'))).toMatchObject({ NAME: set.NAME, NOTE: '', RUSH: 'off', PICK: 'C' });
    expect(await valuesOf(join(output, '3.ufdl'))).toMatchObject({ NAME: 'Bob', RUSH: 'on' });
    await expect(inspect(form(), { data })).rejects.toMatchObject({ code: 'bad-data' });
  });
});

test('the command writes the body, and says where it would go', async () => {
  const cwd = folderWith({ 'a.ufdl': ufdl(`A = new field {} ${send(URL_ENCODED)}`).bytes });
  const { stdout } = await invoke('submit a.ufdl --button SEND --set A=1 -o body.txt --json'.split(' '), { cwd });
  expect(JSON.parse(stdout)).toEqual({
    files: ['body.txt'],
    button: 'P.SEND',
    urls: ['https://example.org/in'],
    contentType: 'application/x-www-form-urlencoded',
    messages: [],
  });
  expect(readFileSync(join(cwd, 'body.txt'), 'utf8')).toBe('A=1');
});
