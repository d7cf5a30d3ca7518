import { chmodSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openerFor } from '../../src/cli/open-file.js';
import { invoke } from '../support/cli.js';
import { folderWith, ufdl } from '../support/forms.js';

const FORM = { 'a.ufdl': ufdl('a = new label { value = "x"; }').bytes };
const onUnix = test.skipIf(process.platform === 'win32');

/** A folder in which the system's opener is this script. */
function withOpener(script) {
  const [program] = openerFor('', process.platform);
  const cwd = folderWith({ ...FORM, [`bin/${program}`]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(cwd, 'bin', program), 0o755);
  return { cwd, env: { PATH: join(cwd, 'bin'), FORMPRESS_VIEWER: '' } };
}

onUnix('the opener gets the whole path of the finished file as its one argument', async () => {
  const place = withOpener('test -s "$1" && printf "%s|" "$@" > seen');
  const name = "-a b;$(echo c)&'.html";
  expect((await invoke(['render', 'a.ufdl', `--output=${name}`, '--open'], place)).status).toBe(0);
  expect(readFileSync(join(place.cwd, 'seen'), 'utf8')).toBe(`${join(realpathSync(place.cwd), name)}|`);
});

onUnix.each([
  ['fails', '', 'status 3'],
  ['is missing', 'no-such-viewer', 'no-such-viewer'],
])('when the viewer %s, the file stays and the error says so', async (how, FORMPRESS_VIEWER, reason) => {
  // A process shows each name only once.
  const name = `${how}.html`;
  const { cwd, env } = withOpener('exit 3');
  const { status, stderr } = await invoke(['render', 'a.ufdl', '-o', name, '--open'], {
    cwd,
    env: { ...env, FORMPRESS_VIEWER },
  });
  expect([status, existsSync(join(cwd, name))]).toEqual([1, true]);
  expect(stderr).toMatch(new RegExp(`${name} is written, but .*${reason}`));
});

test('standard output cannot be opened', async () => {
  expect((await invoke(['render', 'a.ufdl', '-o', '-', '--open'], { cwd: folderWith(FORM) })).status).toBe(2);
});

test('each system has its opener, and none is a shell', () => {
  expect(['linux', 'darwin', 'win32'].map((platform) => openerFor('F', platform))).toEqual([
    ['xdg-open', 'F'],
    ['open', 'F'],
    ['rundll32', 'url.dll,FileProtocolHandler', 'F'],
  ]);
});
