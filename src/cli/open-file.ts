import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fatal } from '../base/messages.js';
import { reasonOf } from '../platform/host.js';

/** Some launchers run until the program that they start is closed. One that has not failed after this long is assumed to work. */
const LAUNCH_MILLISECONDS = 1000;

/** The program that shows a file, with its arguments. None is a shell, so nothing in a file's name is interpreted. */
export function openerFor(path: string, platform: string, chosen: string | undefined): [string, ...string[]] {
  if (chosen) return [chosen, path];
  if (platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler', path];
  return [platform === 'darwin' ? 'open' : 'xdg-open', path];
}

/** Shows a file in the system's program for its type, which outlives the command. */
export async function openFile(path: string): Promise<void> {
  // An absolute path cannot be taken for a flag or an address.
  const [program, ...args] = openerFor(resolve(path), process.platform, process.env.FORMPRESS_VIEWER);
  const child = spawn(program, args, { detached: true, stdio: 'ignore' });
  const waiting = new AbortController();
  try {
    const patience = sleep(LAUNCH_MILLISECONDS, [0], { signal: waiting.signal });
    const [status, signal] = await Promise.race([once(child, 'exit'), patience]);
    if (status !== 0) throw new Error(`it ended with ${signal ?? `status ${status}`}`);
  } catch (error) {
    throw fatal('no-viewer', `${path} is written, but ${program} cannot show it: ${reasonOf(error)}`, {
      hint: 'open the file yourself, or name a program in FORMPRESS_VIEWER',
    });
  } finally {
    waiting.abort();
    child.unref();
  }
}
