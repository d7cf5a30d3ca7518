// Every command of the manual, pasted into bash. They use OpenSSL, poppler, jq and curl.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/forms.js';
import { follow, scriptOf } from '../support/manual.js';

const TUTORIAL = 'docs/getting-started/tutorial.md';
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md') && page !== TUTORIAL && scriptOf(page).lines.length > 0);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function followed(page) {
  const folder = folderWith();
  const { status, stdout, stderr } = follow(page, folder, { port: await freePort() });
  expect(status, stderr).toBe(0);
  const text = readFileSync(join(ROOT, page), 'utf8');
  const codes = stderr.match(/(?<=\b(?:error|warning)\[)[a-z-]+/g) ?? [];
  const unexplained = codes.filter((code) => !text.includes(`\`${code}\``));
  expect(unexplained, stderr).toEqual([]);
  return { folder, stdout };
}

test('the commands of the manual are found', () => {
  expect(PAGES.flatMap((page) => scriptOf(page).commands).length).toBeGreaterThan(60);
});

test.each(PAGES)('the commands of %s work', followed);

test('the tutorial ends with what it promises', async () => {
  const { folder, stdout } = await followed(TUTORIAL);
  const archived = execFileSync('pdftotext', [join(folder, 'archived.pdf'), '-'], { encoding: 'utf8' });
  expect(archived).toContain('$204.50');
  const shown = [...readFileSync(join(ROOT, TUTORIAL), 'utf8').matchAll(/^```text\n(.*?)^```/gms)];
  expect(shown).not.toEqual([]);
  for (const line of shown.flatMap(([, output]) => output.split('\n'))) expect(stdout).toContain(line);
});
