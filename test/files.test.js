import { linkSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { placeOutputs, writeFiles } from '../src/io/files.js';
import { folderWith } from './support/forms.js';

test('one file takes the name, several are numbered, and a path is kept', () => {
  const paths = (...files) => placeOutputs('site/out.png', files).map(({ path }) => path);
  expect(paths({}, { path: '../shared/a.css' })).toEqual(['site/out.png', join('shared', 'a.css')]);
  expect(paths({}, {})).toEqual(['site/out-1.png', 'site/out-2.png']);
});

test.each(['form', 'soft', 'hard', 'here/form', 'missing/../form'])('%s does not replace the input', (name) => {
  const folder = folderWith({ form: 'original' });
  const input = join(folder, 'form');
  symlinkSync(input, join(folder, 'soft'));
  symlinkSync(folder, join(folder, 'here'));
  linkSync(input, join(folder, 'hard'));
  expect(() => writeFiles([{ path: `${folder}/${name}`, bytes: 'new' }], [input])).toThrow('would replace the input');
  expect(readFileSync(input, 'utf8')).toBe('original');
});

test('when one file fails, none is written and nothing is left behind', () => {
  const folder = folderWith({ old: 'kept', blocker: '' });
  const files = ['old', 'new', 'blocker/inside'].map((name) => ({ path: join(folder, name), bytes: 'new' }));
  expect(() => writeFiles(files)).toThrow(/cannot write .*inside/);
  expect(readdirSync(folder).sort()).toEqual(['blocker', 'old']);
  expect(readFileSync(join(folder, 'old'), 'utf8')).toBe('kept');
});

test('a link to another file is written through', () => {
  const folder = folderWith({ target: 'old' });
  symlinkSync(join(folder, 'target'), join(folder, 'link'));
  writeFiles([{ path: join(folder, 'link'), bytes: 'new' }]);
  expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
  expect(readFileSync(join(folder, 'target'), 'utf8')).toBe('new');
});
