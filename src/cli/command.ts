import type { Terminal } from './terminal.js';

export interface Flag {
  readonly help: string;
  /** What help calls the flag's value, such as FILE. A flag with neither this nor `choices` is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** Accepts a value that is not one of `choices`. */
  readonly alsoAccepts?: (text: string) => boolean;
  /** Makes the value a number within these bounds, and a whole one unless `fractions` is set. */
  readonly range?: { readonly min: number; readonly max: number; readonly fractions?: boolean };
  readonly short?: string;
  readonly multiple?: boolean;
  readonly required?: boolean;
  /** The value names a file that is read, so no output may replace it. */
  readonly input?: boolean;
}

/** Every command takes it. */
export const HELP_FLAG = { short: 'h', help: 'Show help' } as const satisfies Flag;

/** Flags by their long names, without the dashes. */
export type Flags = Readonly<Record<string, Flag>>;

type Single<F> = F extends { alsoAccepts: unknown }
  ? string
  : F extends { choices: readonly (infer Choice)[] }
    ? Choice
    : F extends { range: object }
      ? number
      : string;

type FlagValue<F> = F extends { multiple: true }
  ? Single<F>[]
  : F extends { required: true }
    ? Single<F>
    : F extends { value: string } | { choices: object }
      ? Single<F> | undefined
      : boolean;

export type FlagValues<F> = { [Name in keyof F]: FlagValue<F[Name]> };

/** Related flags, and the library options that they stand for. */
export interface FlagGroup<F extends Flags = Flags, Options extends object = object> {
  /** The heading in help. Groups with the same title are shown as one. */
  readonly title: string;
  readonly flags: F;
  /** Runs before the command does. It may load code, read files and throw a `UsageError`. */
  options?(flags: FlagValues<F>): Options | Promise<Options>;
}

export interface Argument {
  readonly name: string;
  readonly help: string;
  readonly choices?: readonly string[];
  /** Only the last argument can be repeated. */
  readonly multiple?: boolean;
}

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type FlagsOf<Group> = Group extends { flags: infer F } ? FlagValues<F> : never;
type OptionsOf<Group> = Group extends { options?(flags: never): infer Options } ? Awaited<Options> : never;

export interface Invocation<Groups extends readonly FlagGroup[] = readonly FlagGroup[]> {
  readonly args: readonly [string, ...string[]];
  readonly flags: Intersection<FlagsOf<Groups[number]>>;
  /** What the `options` of all groups gave, merged: ready to hand to the library. */
  readonly options: Intersection<OptionsOf<Groups[number]>>;
  /** The values of the flags that are marked `input`: files to protect from being overwritten. */
  readonly paths: readonly string[];
  readonly terminal: Terminal;
}

/**
 * Help, completion and the parser are all derived from this. A command's file is loaded for its help too,
 * so it imports the library inside `run`.
 */
export interface Command<Groups extends readonly FlagGroup[] = readonly FlagGroup[]> {
  /** Paragraphs for help, beneath the summary. */
  readonly description?: string;
  readonly args: readonly Argument[];
  readonly groups: Groups;
  /** Each has a description, and the arguments after `formpress`. */
  readonly examples: readonly (readonly [purpose: string, words: string])[];
  /** Returns the exit code. A `FormError` that it throws is printed, with exit code 1. */
  run(invocation: Invocation<Groups>): Promise<0 | 1>;
}

export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  load(): Promise<{ command: Command }>;
}

export function flagGroup<const F extends Flags, Options extends object = object>(
  group: FlagGroup<F, Options>,
): FlagGroup<F, Options> {
  return group;
}

export function defineCommand<const Groups extends readonly FlagGroup[]>(command: Command<Groups>): Command {
  return command as unknown as Command;
}

export function flagsOf(command: Command): Map<string, Flag> {
  return new Map(command.groups.flatMap((group) => Object.entries(group.flags)));
}

export function takesValue(flag: Flag): boolean {
  return flag.value !== undefined || flag.choices !== undefined;
}

/** The command line itself is wrong: exit code 2. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}
