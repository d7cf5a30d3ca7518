import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Host, nodeHost } from '../platform/host.js';
import { flagGroup, UsageError } from './command.js';
import type { Terminal } from './terminal.js';

export const EDITING_FLAGS = flagGroup({
  title: 'While editing a form',
  flags: {
    outline: { help: "Draw each item's box and tag over the output" },
    'outline-inputs': { help: 'Draw only the inputs, with names that cover no other' },
    watch: { short: 'w', help: 'Render and check again whenever the form, an include or the data changes' },
  },
  options: (flags) => ({ outline: flags['outline-inputs'] ? ('inputs' as const) : flags.outline }),
});

const POLL_MILLISECONDS = 100;

export interface Watched {
  /** The command's arguments, and the files that its flags name. */
  readonly paths: readonly string[];
  readonly output: unknown;
  run(host: Host): Promise<unknown>;
  onError(error: unknown): void;
}

/**
 * Runs the command again whenever a file changes that its last run read, or looked for and did not find.
 * It polls, because change events miss editors that save by renaming, network drives and files that do not exist yet.
 */
export async function watch({ paths, output, run, onError }: Watched, terminal: Terminal): Promise<never> {
  if (paths.includes('-') || output === '-') throw new UsageError('--watch needs files, not standard input or output');
  for (let first = true; ; first = false) {
    const states = new Map<string, string>();
    // The state is taken before the file is read, so a change during a run starts the next.
    const note = (path: string) => states.has(path) || states.set(path, stateOf(path));
    const noting =
      <Result>(use: (path: string) => Result) =>
      (path: string): Result => {
        note(path);
        return use(path);
      };
    paths.forEach(note);
    try {
      await run({ ...nodeHost, readFile: noting(nodeHost.readFile), realPath: noting(nodeHost.realPath) });
    } catch (error) {
      if (first && error instanceof UsageError) throw error;
      onError(error);
    }
    if (first) terminal.status('watching for changes; Ctrl+C stops');
    terminal.status(`${await nextChange(states)} changed`);
  }
}

async function nextChange(states: ReadonlyMap<string, string>): Promise<string> {
  for (;;) {
    await sleep(POLL_MILLISECONDS);
    const [path] = [...states].find(([each, state]) => stateOf(each) !== state) ?? [];
    if (path === undefined) continue;
    // An editor may still be writing.
    await sleep(POLL_MILLISECONDS / 2);
    return path;
  }
}

function stateOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true });
    // A folder's times change with every output that is written into it.
    return stats.isDirectory() ? 'folder' : `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
  } catch {
    return 'absent';
  }
}
