import { buffer } from 'node:stream/consumers';
import type { Message } from '../base/messages.js';
import { UsageError } from './command.js';
import type { Terminal } from './terminal.js';

let inputTaken = false;

export function readStandardInput(): Promise<Uint8Array> {
  if (inputTaken) throw new UsageError('- is given twice, but standard input can be read only once');
  inputTaken = true;
  return buffer(process.stdin);
}

/** A form as the library takes it: its path, or for `-` the bytes of standard input. */
export async function formInput(argument: string): Promise<string | { name: string; bytes: Uint8Array }> {
  return argument === '-' ? { name: 'stdin', bytes: await readStandardInput() } : argument;
}

/** The path to protect from being overwritten. Standard input has one too, since it may be redirected from a file. */
export function inputPath(argument: string): string {
  return argument === '-' ? '/dev/stdin' : argument;
}

/** Writes a command's single output, never over an input, and reports it: as JSON, or with `remark` after its name. */
export async function writeResult(
  out: string,
  { bytes, inputs, ...result }: { bytes: Uint8Array; inputs: readonly string[]; messages: Message[] },
  terminal: Terminal,
  remark?: string,
): Promise<0> {
  terminal.accept(result.messages);
  if (out === '-') {
    process.stdout.write(bytes);
    return 0;
  }
  (await import('../io/files.js')).writeFiles([{ path: out, bytes }], inputs);
  if (terminal.json) terminal.printJson({ files: [out], ...result });
  else terminal.status(remark ? `wrote ${out} (${remark})` : `wrote ${out}`);
  return 0;
}
