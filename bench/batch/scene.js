// What the benchmarks that run other tools share.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/builds.js';
import { pageTexts, squeeze } from '../support/pdf-text.js';
import { recordOf } from './workload.js';

export function installPeers() {
  const cwd = join(ROOT, 'bench');
  if (existsSync(join(cwd, 'node_modules/.package-lock.json'))) return;
  console.log('installing the peers in bench/node_modules');
  const options = { cwd, stdio: 'inherit', shell: process.platform === 'win32' };
  execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], options);
}

/** Nobody is timed for less than the whole work: the pages are there, with every label and value. Gives the size. */
export async function checkScene(scene, name, path, record) {
  const pages = await pageTexts(path);
  const values = recordOf(scene.fields, record);
  const missing = scene.pages.flatMap(({ texts }, page) =>
    texts
      .filter(({ isComputed }) => !isComputed)
      .map(({ text, column }) => text ?? values[column])
      .filter((text) => !pages[page]?.includes(squeeze(text))),
  );
  if (missing.length > 0 || pages.length !== scene.pages.length) {
    throw new Error(`${name} wrote ${pages.length} pages, which lack ${JSON.stringify(missing)}`);
  }
  return readFileSync(path).length;
}
