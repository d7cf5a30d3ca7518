// The builds that are measured side by side: this one, and an earlier commit as the baseline.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMIT = '350f304';
export const ROOT = fileURLToPath(new URL('../../', import.meta.url));

function buildCommit(root) {
  console.log(`building ${COMMIT} in ${root}`);
  // Under another name until it is whole, so that an interrupted build is not taken for one.
  const cwd = `${root}.partial`;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  const archive = execSync(`git archive ${COMMIT}`, { cwd: ROOT, maxBuffer: 1 << 28 });
  execSync('tar -xf -', { cwd, input: archive });
  execSync('npm ci --ignore-scripts --no-audit --no-fund && npm run build', { cwd });
  rmSync(root, { recursive: true, force: true });
  renameSync(cwd, root);
}

/** The folder of the built baseline: `named`, or else one that is built from git's history. */
export function baselineRoot(named) {
  const isBuilt = (root) => existsSync(join(root, 'dist/index.js'));
  if (named && !isBuilt(named)) throw new Error(`there is no dist/index.js in ${named}`);
  if (named) return resolve(named);
  const root = join(ROOT, 'bench/.cache', COMMIT);
  if (!isBuilt(root)) buildCommit(root);
  return root;
}
