import { expect, test } from 'vitest';
import { Report } from '../src/base/messages.js';
import { Pipeline } from '../src/pipeline.js';
import { input, shown, table, xforms, xml } from './support/xforms.js';

const formWith = (secret) =>
  xforms(
    `<r><v/><s>${secret}</s></r>`,
    table('T', 'r', `${input('V', 'v')}<field sid="S"><xf:secret ref="s"/></field>`),
  );

async function attached(form, options) {
  let files;
  const write = (_, { attachments }) => {
    files = Object.fromEntries(attachments.map(({ name, bytes }) => [name, String(Buffer.from(bytes))]));
    return [];
  };
  await new Pipeline(form, { ...options, format: { write } }, new Report()).print(new Report());
  return files;
}

test('the filled instance is attached without its secrets, and fills the form again', async () => {
  const files = await attached(formWith(''), { data: { T: [{ V: 'a & b', S: 'hush' }] }, set: { 'T/2/S': 'hush' } });
  expect(Object.keys(files)).toEqual(['test.xfdl', 'data.xml']);
  expect(JSON.stringify(files)).not.toContain('hush');
  expect((await shown(formWith(''), { data: xml(files['data.xml']) })).values['T/1/V']).toBe('a & b');
});

test('a source that holds a secret is not attached, even when data replaces the secret', async () => {
  expect(await attached(formWith('hush'))).toEqual({});
  expect(Object.keys(await attached(formWith('hush'), { data: { T: [] } }))).not.toContain('test.xfdl');
  expect(Object.keys(await attached(formWith('hush'), { attachWriteonly: true }))).toEqual(['test.xfdl']);
});
