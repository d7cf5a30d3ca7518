import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formpress, invoke } from '../support/cli.js';
import { folderWith } from '../support/forms.js';

test('viewer writes one page that may run only its own script, and holds its notices', async () => {
  const cwd = folderWith();
  const { status, stdout } = await formpress(['viewer', '--json'], { cwd });
  expect([status, JSON.parse(stdout)]).toEqual([0, { files: ['formpress.html'], messages: [] }]);
  const page = readFileSync(join(cwd, 'formpress.html'), 'utf8');
  expect(Buffer.byteLength(page)).toBeLessThan(15e6);

  const policy = /Content-Security-Policy" content="(.*?)"/.exec(page)[1];
  const sources = Object.fromEntries(
    policy
      .replace(/&#x(\w+);/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
      .split('; ')
      .map((directive) => directive.split(/ (.*)/, 2)),
  );
  const hashOf = (tag) => {
    const start = page.lastIndexOf(`<${tag}>`) + tag.length + 2;
    const text = page.slice(start, page.indexOf(`</${tag}>`, start));
    return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  };
  expect(sources).toEqual({
    'default-src': "'none'",
    'script-src': `${hashOf('script')} 'wasm-unsafe-eval'`,
    'style-src': hashOf('style'),
    'worker-src': 'blob:',
    'img-src': 'blob: data:',
    'form-action': "'none'",
    'base-uri': "'none'",
  });
  const notices = page.match(/(?<=<summary>)[\w-]+/g);
  expect(notices).toEqual(expect.arrayContaining(['Arimo', 'DejaVu', 'PDFium', 'pdfkit', 'pako']));
  expect(/SIL Open Font License/i.test(page)).toBe(true);
});

test('viewer never writes over a form that -o names by mistake', async () => {
  const cwd = folderWith({ 'claim.xfdl': 'kept' });
  expect((await invoke(['viewer', '-o', 'claim.xfdl'], { cwd })).status).toBe(2);
  expect(readFileSync(join(cwd, 'claim.xfdl'), 'utf8')).toBe('kept');
});

test.each([
  ['claim.ufdl', ['formpress render claim.ufdl --open', 'formpress viewer']],
  ['my claim', [/formpress render ['"]my claim['"]/]],
  ['forms', ['is a folder', 'formpress batch forms -o']],
  ['made.pdf', ['formpress verify made.pdf']],
])('%s without a command gets the commands that would open it', async (name, expected) => {
  const cwd = folderWith({
    'claim.ufdl': '',
    'my claim': '',
    'forms/a.ufdl': '',
    'made.pdf': '%PDF-',
  });
  const { status, stderr } = await invoke([name], { cwd });
  expect(status).toBe(2);
  for (const words of expected) expect(stderr).toMatch(words);
});
