import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { vi } from 'vitest';
import { setLimits } from '../../src/base/limits.js';
import { dispatch } from '../../src/cli/dispatch.js';
import { ROOT } from './forms.js';

export const MAIN = join(ROOT, 'dist/cli/main.js');

/** `bytes` is the standard output undecoded, and `json` the same parsed. */
const outcomeOf = ({ status, stdout, stderr }) => ({
  status,
  bytes: stdout,
  stdout: String(stdout),
  stderr: String(stderr),
  get json() {
    return JSON.parse(stdout);
  },
});

/** Runs the built command in a process of its own. */
export function formpress(args, { cwd, input = '', env } = {}) {
  const { FORMPRESS_KEY_PASSWORD: _, ...inherited } = process.env;
  const options = { cwd, input, env: { ...inherited, ...env }, maxBuffer: 1 << 28 };
  // Optimising costs so short a run more than it saves.
  return outcomeOf(spawnSync(process.execPath, ['--no-opt', MAIN, ...args], options));
}

/**
 * Runs a command in this process, one at a time, which saves loading the modules and fonts. It is not for what needs a
 * process: standard input, signals, `--watch`, and a batch of `--data`, which tunes V8.
 */
export async function invoke(args, { cwd = '.', env } = {}) {
  const [folder, limits, stdout, stderr] = [process.cwd(), setLimits({}), [], []];
  process.chdir(cwd);
  for (const [name, value] of Object.entries({ FORMPRESS_KEY_PASSWORD: undefined, ...env })) vi.stubEnv(name, value);
  const capture = (stream, chunks) =>
    vi.spyOn(stream, 'write').mockImplementation((chunk) => chunks.push(Buffer.from(chunk)) > 0);
  const spies = [capture(process.stdout, stdout), capture(process.stderr, stderr)];
  try {
    return outcomeOf({ status: await dispatch(args), stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr) });
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
    setLimits(limits);
    process.chdir(folder);
  }
}
