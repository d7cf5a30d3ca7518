import type { CommandEntry } from './command.js';

/**
 * In the order of the help. To add a command, write a file that exports `command = defineCommand(...)` and list it
 * here; to add a flag, add a line to a `flagGroup`. Parsing, help and completion follow from that.
 */
export const COMMANDS: readonly CommandEntry[] = [
  entry('render', 'Render a form to PDF, HTML or PNG', () => import('./render.js')),
  entry('viewer', 'Write one HTML page that opens forms in a browser', () => import('./viewer.js')),
  entry('batch', 'Fill a form with many records, or convert a folder of forms', () => import('./batch.js')),
  entry('extract', 'Take the values out of forms, folders and PDFs', () => import('./extract.js')),
  entry('inspect', "List a form's items with their boxes and values", () => import('./inspect.js')),
  entry('check', 'Report the faults of forms, without rendering them', () => import('./check.js')),
  entry('eval', 'Evaluate one expression, alone or within a form', () => import('./eval.js')),
  entry('fill', 'Save a form with values filled in, as UFDL or XFDL', () => import('./fill.js')),
  entry('submit', 'Write what a submit button would send, and say where to', () => import('./submit.js')),
  entry('sign', 'Sign a form through one of its signature buttons', () => import('./sign.js')),
  entry('verify', 'Check the signatures of a form, or the seal of a PDF', () => import('./verify.js')),
  entry('renew', 'Add fresh revocation data and a time stamp to a sealed PDF', () => import('./renew.js')),
  entry('diff', 'Compare two forms, PDFs or PNGs, and say why they differ', () => import('./diff.js')),
  entry('test', 'Compare a folder of forms with their golden images', () => import('./test.js')),
  entry('worker', 'Print the records that batches send through a queue', () => import('./worker.js')),
  entry('completion', 'Print a completion script for bash, zsh or fish', () => import('./completion.js')),
];

function entry(name: string, summary: string, load: CommandEntry['load']): CommandEntry {
  return { name, summary, load };
}
