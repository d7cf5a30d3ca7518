// Runs every example that a `--help` prints, through a shell, in a folder with the files that the examples name.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { render } from '../../src/index.js';
import { formpress, MAIN } from '../support/cli.js';
import { folderWith, ROOT, ufdl, xfdl } from '../support/forms.js';
import { computed } from '../support/settling.js';
import { makeSigner, signed, ufdlButton, xfdlButton } from '../support/signing.js';
import { sweep } from '../support/sweep.js';

const ada = await makeSigner();
const CLAIM_XFDL = xfdl(`<field sid="NAME"><label>Name</label><value/></field>
  <field sid="MILES"><label>Miles</label><value>1</value></field>
  <label sid="TOTAL">${computed('value', "MILES.value * '2'")}</label>${xfdlButton('', 'EMPLOYEE_SIGN')}`);
const CLAIM_UFDL = ufdl(`AMOUNT = new field { label = "Amount"; } ${ufdlButton()}`);

/** What cannot be shipped: keys, what was signed with them, and the folders of a home. */
const FILES = {
  'claim-signed.xfdl': (await signed(CLAIM_XFDL, ada, { button: 'EMPLOYEE_SIGN', now: '2019-05-01' })).bytes,
  'claim.pdf': (await render(CLAIM_UFDL, { seal: ada.key })).files[0].bytes,
  'order.ufdl': ufdl('NAME = new field { } SEND = new button { type = "submit"; url = ["https://example.org/"]; }')
    .bytes,
  'ada.p12': ada.p12,
  'office.p12': ada.p12,
  'company-ca.pem': ada.pem,
  '.local/share/bash-completion/completions/other': '',
  '.zfunc/other': '',
  '.config/fish/completions/other': '',
};

/** The programs that examples pipe into only have to be given something. Optimising costs so short a run more than it saves. */
const PRELUDE =
  'set -o pipefail; formpress() { "$NODE" --no-opt "$MAIN" "$@"; }; lpr() { grep -ac .; }; jq() { lpr; };';

function examplesOf(name) {
  const [, section = ''] = formpress([name, '--help']).stdout.split('Examples:');
  const examples = section.match(/formpress .*/g) ?? [];
  expect(examples).not.toEqual([]);
  return examples;
}

/** Those that call a server are run apart: renew in renew.test.js. */
const NAMES = COMMANDS.map(({ name }) => name).filter((name) => name !== 'worker' && name !== 'renew');

/** These read the file that the first example of another command writes. */
const FOLLOWS = { diff: 'render', extract: 'render', verify: 'sign' };

test.skipIf(process.platform === 'win32').each(sweep(NAMES, ['inspect']))('the examples of %s work', (name) => {
  const cwd = folderWith(FILES);
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  const env = { ...process.env, HOME: cwd, NODE: process.execPath, MAIN, FORMPRESS_KEY_PASSWORD: ada.password };
  const earlier = FOLLOWS[name] ? examplesOf(FOLLOWS[name]).slice(0, 1) : [];
  for (const example of [...earlier, ...examplesOf(name)]) {
    const { status, stdout, stderr } = spawnSync('bash', ['-c', `${PRELUDE} ${example}`], { cwd, env });
    const showsEdit = example.includes('<(sed ');
    expect(status, `${example}\n${stderr}`).toBe(showsEdit ? 1 : 0);
    if (showsEdit) expect(String(stdout)).toContain('WEEK.title');
    expect(String(stderr), example).not.toMatch(/^(error|warning)/m);
  }
});

test('the examples of worker get as far as calling their queue', async () => {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const queue = `redis://127.0.0.1:${server.address().port}`;
  for (const example of examplesOf('worker')) {
    const words = example.replace(/rediss?:\S+/, queue).split(' ');
    expect(words).toContain(queue);
    const worker = spawn(process.execPath, [MAIN, ...words.slice(1)]);
    onTestFinished(() => worker.kill('SIGKILL'));
    const called = once(server, 'connection').then(() => 'called');
    expect(await Promise.race([called, once(worker, 'exit')])).toBe('called');
  }
});
