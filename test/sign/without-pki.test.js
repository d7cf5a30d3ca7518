import { execFileSync } from 'node:child_process';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { render } from '../../src/index.js';
import * as pki from '../../src/platform/pki.js';
import { codesOf, folderWith, ROOT } from '../support/forms.js';

const SIGNED = join(ROOT, 'test/stored/0.2.0/signed/version-2.xfdl');
const PROGRAM = `
import { render } from './dist/index.js';
const { files, verdict, messages } = await render(process.argv[2]);
console.log(JSON.stringify({ files: files.length, verdict, messages }));
`;

test('a platform without certificates prints a signed form, and says that it cannot verify it', async () => {
  const folder = folderWith({ 'program.js': PROGRAM });
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  for (const name of ['fonts', 'node_modules']) symlinkSync(join(ROOT, name), join(folder, name), 'junction');
  const lacking = Object.keys(pki).map((name) =>
    name === 'HAS_PKI' ? 'export const HAS_PKI = false;' : `export function ${name}() { process.exit(1); }`,
  );
  writeFileSync(join(folder, 'dist/platform/pki.js'), lacking.join('\n'));

  const result = JSON.parse(execFileSync(process.execPath, ['program.js', SIGNED], { cwd: folder }));

  expect(result).toMatchObject({ files: 1, verdict: 'review' });
  expect(result.messages).toContainEqual(
    expect.objectContaining({
      code: 'signature-unverifiable',
      message: expect.stringContaining('cannot be verified here'),
    }),
  );
  expect(codesOf(await render(SIGNED))).not.toContain('signature-unverifiable');
});
