// Runs whole commands, a few at a time, and reads what each used.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

const USAGE = new URL('../batch/usage.js', import.meta.url).href;

// With this variable, Node parses a file of certificates before it runs any program.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

/** Gives the `cpu` seconds and the peak `megabytes` of all threads, and what the program `printed` before. */
export async function measure(args, variables) {
  const child = spawn(process.execPath, ['--import', USAGE, ...args], { env: { ...env, ...variables } });
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  const at = stdout.lastIndexOf('{"cpu"');
  if (at < 0) throw new Error(`${args.join(' ')} did not end by itself: ${stderr.slice(-2000)}`);
  return { ...JSON.parse(stdout.slice(at)), printed: stdout.slice(0, at), stderr: stderr.slice(-2000) };
}

/** Gives a function that runs tasks in the order of its calls, `count` at a time. */
export function limitTo(count) {
  const waiting = [];
  let free = count;
  return async (task) => {
    if (free > 0) free--;
    else await new Promise((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      if (waiting.length > 0) waiting.shift()();
      else free++;
    }
  };
}
