// The command line: finds the command in commands.ts, has parse.ts check the words against what that command declares,
// and runs it. Files named after a command hold that command; `*-flags.ts` hold groups of flags that several share.

import { FormError, type Message, quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { type Host, nodeHost, packageVersion, reasonOf } from '../platform/host.js';
import { type Command, type CommandEntry, flagsOf, type Invocation, UsageError } from './command.js';
import { COMMANDS } from './commands.js';
import { commandsForFile } from './commands-for-file.js';
import { COMPLETION_REQUEST, completions } from './completion.js';
import { commandHelp, overview, usage } from './help.js';
import { type Parsed, parse } from './parse.js';
import { Terminal } from './terminal.js';

/** Returns the exit code. */
export async function dispatch(words: readonly string[]): Promise<number> {
  let terminal = new Terminal();
  let usageHint = "run 'formpress --help' for the commands";
  try {
    const [name, ...rest] = words;
    if (name === undefined) {
      process.stderr.write(`${await overview(COMMANDS, (_, text) => text)}\n`);
      return 2;
    }
    if (['help', '--help', '-h'].includes(name)) {
      if (rest[0] !== undefined) return await dispatch([rest[0], '--help']);
      terminal.print(await overview(COMMANDS, terminal.paint));
      return 0;
    }
    if (['--version', '-V'].includes(name)) {
      terminal.print(packageVersion());
      return 0;
    }
    if (name === COMPLETION_REQUEST) {
      for (const word of await completions(COMMANDS, rest)) terminal.print(word);
      return 0;
    }
    const entry = findCommand(name);
    const { command } = await entry.load();
    usageHint = `usage: ${usage(name, command)}\nrun 'formpress ${name} --help' for more`;
    const parsed = parse(command, rest);
    if (parsed === 'help') {
      terminal.print(await commandHelp(entry, command, terminal.paint));
      return 0;
    }
    terminal = new Terminal(parsed.flags);
    const work = () => run(command, parsed, terminal);
    const { ocr, 'ocr-text': text, 'ocr-data': data } = parsed.flags;
    return await (ocr || text || data ? (await import('./ocr-flags.js')).showingRecognition(terminal, work) : work());
  } catch (error) {
    if (error instanceof UsageError) {
      terminal.report([{ severity: 'fatal', code: 'usage', message: error.message, hint: error.hint ?? usageHint }]);
      return 2;
    }
    reportError(error, terminal);
    return 1;
  }
}

function reportError(error: unknown, terminal: Terminal): void {
  const messages = error instanceof FormError ? error.messages : [internalError(error)];
  terminal.report(messages);
  if (terminal.json) terminal.printJson({ messages });
}

function findCommand(name: string): CommandEntry {
  const entry = COMMANDS.find((each) => each.name === name);
  if (entry) return entry;
  if (name.startsWith('-')) throw new UsageError(`unknown flag ${name}`, didYouMean(name, ['--help', '--version']));
  const names = COMMANDS.map((each) => each.name);
  const hint = name.includes('.') ? `did you mean formpress render ${name}?` : didYouMean(name, names);
  throw commandsForFile(name) ?? new UsageError(`unknown command ${quote(name)}`, hint);
}

async function run(command: Command, { args, flags }: Parsed, terminal: Terminal): Promise<number> {
  const paths = [...flagsOf(command)].flatMap(([name, { input }]) => (input ? (flags[name] ?? []) : []));
  const once = async (host: Host) => {
    const options = { host };
    for (const group of command.groups) Object.assign(options, await group.options?.(flags as never));
    return command.run({ args, flags, options, paths, terminal } as unknown as Invocation);
  };
  if (!flags.watch) return once(nodeHost);
  const { watch } = await import('./watch.js');
  const onError = (error: unknown) => reportError(error, terminal);
  return watch({ paths: [...args, ...paths].map(String), output: flags.output, run: once, onError }, terminal);
}

export function internalError(error: unknown): Message {
  const stack = process.env.FORMPRESS_DEBUG && error instanceof Error ? error.stack : undefined;
  const hint = stack ?? 'this is a fault in formpress; FORMPRESS_DEBUG=1 shows where, for a bug report';
  return { severity: 'fatal', code: 'internal', message: reasonOf(error), hint };
}
