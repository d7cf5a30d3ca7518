import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { collect, zip } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { IN_THIS_THREAD } from '../support/fillable.js';
import { folderWith, ufdl } from '../support/forms.js';

const FORM = ufdl('A = new label { value = "a"; }').bytes;
const raw = (text) => Buffer.from(text, 'latin1');

/** A ZIP file whose one entry has these bytes as its name. */
function zipNamed(hex) {
  const name = Buffer.from(hex, 'hex');
  const stand = '#'.repeat(name.length);
  return raw(
    zip({ [`${stand}.ufdl`]: FORM })
      .toString('latin1')
      .replaceAll(stand, () => name.toString('latin1')),
  );
}

async function converted(input, options) {
  const general = [];
  const results = await collect(input, { ...IN_THIS_THREAD, ...options, onMessage: (each) => general.push(each) });
  return { outputs: results.map(({ output }) => output), general };
}

test.each([
  // Both characters end in the byte of a backslash.
  ['shift_jis', '955c835c', '表ソ'],
  ['cp866', '8faba0e2f1a6', 'Платёж'],
])('names in a ZIP file are read as %s, and a guess is announced once', async (nameEncoding, hex, name) => {
  const folder = folderWith({ 'a.zip': zipNamed(hex), 'b.zip': zipNamed(hex) });
  expect(await converted(folder, { nameEncoding })).toEqual({
    outputs: [`a/${name}.pdf`, `b/${name}.pdf`],
    general: [],
  });
  const { general } = await converted(folder);
  expect(general).toMatchObject([
    { code: 'name-encoding', hint: expect.stringContaining(`${nameEncoding} gives "${name}`) },
  ]);
});

test('an encoding that no name can be in is refused', async () => {
  for (const nameEncoding of ['klingon', 'utf-16le'])
    await expect(converted(folderWith(), { nameEncoding })).rejects.toMatchObject({ code: 'usage' });
});

// Other systems refuse such names.
test.runIf(process.platform === 'linux')('names on the disk that are not UTF-8 are converted', async () => {
  const folder = folderWith();
  const at = (name) => raw(join(folder, name));
  mkdirSync(at('Antr\xe4ge'));
  writeFileSync(at('M\xfcller.ufdl'), FORM);
  writeFileSync(at('\xfc.zip'), zip({ 'z.ufdl': FORM }));
  writeFileSync(at('Antr\xe4ge/a.ufdl'), ufdl('#include "part.frm"').bytes);
  writeFileSync(at('Antr\xe4ge/part.frm'), 'A = new label { value = "a"; }');
  const { outputs, general } = await converted(folder);
  expect(outputs).toEqual(['Anträge/a.pdf', 'Müller.pdf', 'ü/z.pdf']);
  expect(general.map(({ code }) => code)).toEqual(['name-encoding']);
  expect((await converted(folder, { nameEncoding: 'windows-1251' })).outputs[1]).toBe('Mьller.pdf');
  // As Node passes such an argument on.
  expect((await converted(join(folder, 'M\ufffdller.ufdl'))).outputs).toEqual(['Müller.pdf']);

  const checked = await invoke(['check', '.', '--name-encoding', 'latin1', '--json'], { cwd: folder });
  expect(JSON.parse(checked.stdout)).toMatchObject({ ok: true, messages: [], passedOver: 1 });
  const extracted = await invoke(['extract', '.', '--jobs', '1'], { cwd: folder });
  expect(extracted.stdout).toContain('"file":"Müller.ufdl"');
  expect([extracted.status, extracted.stderr.match(/warning\[name-encoding/g).length]).toEqual([0, 1]);
});
