import { join } from 'node:path';
import { expect, test } from 'vitest';
import { zip } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { folderWith, ufdl } from '../support/forms.js';
import { collectCheaply } from '../support/sweep.js';

const label = (tag) => `${tag} = new label { value = "${tag}"; }`;
const FILES = {
  'a/head.ufdl': `${label('HEAD')} #include "rule.inc"`,
  'a/rule.inc': '#include "rule.ufdl"',
  'a/rule.ufdl': label('RULE'),
  'cycle-1.ufdl': '#include "cycle-2.ufdl"',
  'cycle-2.ufdl': '#include "cycle-1.ufdl"',
  'loan.ufdl': ufdl('#include "a/head.ufdl"\n// #include "unused.ufdl"\n').bytes,
  'unused.ufdl': label('UNUSED'),
  'variant.ufdl': '#include "whole.ufdl"',
  'whole.ufdl': ufdl(label('WHOLE')).bytes,
};
const within = (files) => Object.fromEntries(Object.entries(files).map(([path, bytes]) => [`in/${path}`, bytes]));

test.each([
  ['in', within(FILES)],
  ['in.zip', { 'in.zip': zip(FILES) }],
])('%s: batch and check pass over what is included and is no form by itself', async (name, files) => {
  const cwd = folderWith(files);
  const short = (path) => path.replaceAll('\\', '/').split(`/${name}/`).at(-1);
  const passedOver = [];
  const results = await collectCheaply(join(cwd, name), { onPassedOver: ({ input }) => passedOver.push(short(input)) });
  expect(passedOver).toEqual(['a/head.ufdl', 'a/rule.inc', 'a/rule.ufdl']);
  const failed = ['cycle-1.ufdl', 'cycle-2.ufdl', 'unused.ufdl'];
  expect(results.filter(({ status }) => status === 'failed').map(({ input }) => short(input))).toEqual(failed);
  expect(results.filter(({ status }) => status === 'ok')).toHaveLength(3);

  const checked = JSON.parse((await invoke(['check', join(cwd, name), '--json'], { cwd })).stdout);
  expect(checked.passedOverFiles.map(({ input }) => short(input))).toEqual(passedOver);
  expect(checked.forms.filter(({ ok }) => !ok).map(({ file }) => short(file))).toEqual(failed);
});

test('a part that is found through --include-dir is passed over, and one that is named is not', async () => {
  const cwd = folderWith(within({ 'loan.ufdl': ufdl('#include "head.ufdl"').bytes, 'parts/head.ufdl': label('HEAD') }));
  const check = async (...args) => (await invoke(['check', ...args, '--include-dir', 'in/parts'], { cwd })).status;
  expect([await check('in'), await check('in/loan.ufdl', 'in/parts/head.ufdl')]).toEqual([0, 1]);
});
