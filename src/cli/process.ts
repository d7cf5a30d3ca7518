// Passes the process's arguments to dispatch.ts, and handles the errors that occur outside a command.

import type { Message } from '../base/messages.js';
import { reasonOf } from '../platform/host.js';
import { dispatch, internalError } from './dispatch.js';
import { Terminal } from './terminal.js';

function abort(message: Message): never {
  new Terminal().report([message]);
  process.exit(1);
}

// A closed pipe, as with `| head`, is no failure: the command finishes and keeps its exit code.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  abort({ severity: 'fatal', code: 'write-failed', message: `cannot write to standard output: ${reasonOf(error)}` });
});
process.stderr.on('error', () => {});
process.on('uncaughtException', (error) => abort(internalError(error)));

// If nothing is left to wait for and the command has not ended, Node exits. That must not look like success.
process.exitCode = 1;
process.exitCode = await dispatch(process.argv.slice(2));
