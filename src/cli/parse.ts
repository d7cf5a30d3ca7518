import { quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { type Argument, type Command, type Flag, flagsOf, HELP_FLAG, takesValue, UsageError } from './command.js';
import { parsingYargs, yargsWith } from './yargs.js';

export interface Parsed {
  args: string[];
  flags: Record<string, unknown>;
}

type FlagsByName = ReadonlyMap<string, Flag>;

// yargs interprets arguments such as `-`, `-1 + 2`, `true`, `--o` and `--_`. To prevent that, every argument that is
// not a declared flag gets a prefix. No real argument has it, since a command line cannot hold a NUL.
const WORD_MARK = '\0w';
/** For a value in the same word as its flag: `--output=x` or `-ox`. */
const ATTACHED_MARK = '\0a';
const unmarked = (text: string): string => text.replace(/^\0./, '');

/** Reads the words after a command's name, and checks them against what it declares. */
export function parse(command: Command, words: readonly string[]): Parsed | 'help' {
  const declared = flagsOf(command);
  const known = new Map([...declared, ['help', HELP_FLAG]]);
  let complaint: string | undefined;
  const argv = yargsWith(known, parsingYargs)
    .fail((message) => {
      complaint = message;
    })
    .parseSync(words.map((word) => markWord(word, known)));

  const others = argv._.map((word) => unmarked(String(word)));
  // No flag starts with a digit, so `-1 + 2` is an argument.
  const unknown = others.filter((word) => /^-[^\d.( ]/.test(word));
  if (argv.help || unknown.some((word) => /^-[^-]*h/.test(word))) return 'help';
  if (unknown[0] !== undefined) throw unknownFlag(unknown[0], known);
  if (complaint !== undefined) throw wrongValueCount(complaint, known);

  const flags: Record<string, unknown> = {};
  for (const [name, flag] of declared) {
    const given = [argv[name] ?? []].flat() as string[];
    flags[name] = takesValue(flag) ? valueOfFlag(name, flag, given, words) : given.length > 0;
  }
  const afterDashes = words.slice(words.length - ((argv['--'] as unknown[] | undefined)?.length ?? 0));
  const args = checkArguments(command.args, [...others, ...afterDashes]);
  for (const [name, { required, value }] of declared) {
    if (required && argv[name] === undefined) throw new UsageError(`--${name} ${value} is required`);
  }
  return { args, flags };
}

function markWord(word: string, known: FlagsByName): string {
  if (word === '--') return word;
  const [, long = '', value] = /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
  if (known.has(long)) return value === undefined ? word : `--${long}=${ATTACHED_MARK}${value}`;

  const { switches, rest } = splitShortFlags(word, known);
  if (switches && !rest) return word;
  if (!word.startsWith('-') || !shortFlag(rest[0], known)) return WORD_MARK + word;
  return rest.length === 1 ? word : `-${switches}${rest[0]}=${ATTACHED_MARK}${rest.slice(1)}`;
}

/** `-qoFILE` starts with the switch `q`, and the rest is `oFILE`. */
function splitShortFlags(word: string, known: FlagsByName): { switches: string; rest: string } {
  const letters = word.startsWith('-') ? word.slice(1) : '';
  const end = `${letters} `.split('').findIndex((letter) => {
    const flag = shortFlag(letter, known);
    return !flag || takesValue(flag);
  });
  return { switches: letters.slice(0, end), rest: letters.slice(end) };
}

function shortFlag(letter: string | undefined, known: FlagsByName): Flag | undefined {
  return [...known.values()].find(({ short }) => short !== undefined && short === letter);
}

function unknownFlag(word: string, known: FlagsByName): UsageError {
  const [letter] = splitShortFlags(word, known).rest;
  const written = word.startsWith('--') ? word.replace(/(?<=...)=.*/s, '') : `-${letter}`;
  const names = [...known.keys()].map((name) => `--${name}`);
  const meant = `--${word.replace(/^-+|=.*/gs, '')}`;
  const longer = names.find((name) => name.startsWith(meant));
  return new UsageError(`unknown flag ${written}`, longer ? `did you mean ${longer}?` : didYouMean(meant, names));
}

/** yargs fails only for a missing or an extra value, and its message ends with the flag's name. */
function wrongValueCount(complaint: string, known: FlagsByName): UsageError {
  const name = complaint.split(' ').at(-1) ?? '';
  const flag = known.get(name) ?? shortFlag(name, known);
  const written = known.has(name) ? `--${name}` : `-${name}`;
  return flag && takesValue(flag) ? valueIsMissing(written, flag) : new UsageError(`${written} takes no value`);
}

function valueIsMissing(written: string, flag: Flag): UsageError {
  return new UsageError(`${written} needs a value: ${flag.choices?.join(', ') ?? flag.value}`);
}

function valueOfFlag(name: string, flag: Flag, given: readonly string[], words: readonly string[]): unknown {
  const isLong = !flag.short || words.some((word) => word.split('=')[0] === `--${name}`);
  const written = isLong ? `--${name}` : `-${flag.short}`;
  const values = given.map((marked, index) => {
    if (index > 0 && !flag.multiple) throw new UsageError(`--${name} is given twice`);
    const text = unmarked(marked);
    // In `-o --strict` the value was forgotten.
    const isNextFlag = !marked.startsWith(ATTACHED_MARK) && /^--?[a-z]/i.test(text);
    if (text === '' || isNextFlag) throw valueIsMissing(written, flag);
    if (flag.choices && !flag.alsoAccepts?.(text)) return choose(written, flag.choices, text);
    return flag.range ? numberWithin(written, flag.range, text) : text;
  });
  return flag.multiple ? values : values[0];
}

function numberWithin(name: string, { min, max, fractions }: NonNullable<Flag['range']>, text: string): number {
  const number = Number(text);
  if ((fractions ? /^-?(\d+\.?\d*|\.\d+)$/ : /^-?\d+$/).test(text) && number >= min && number <= max) return number;
  throw new UsageError(`${name} takes a ${fractions ? '' : 'whole '}number from ${min} to ${max}, not ${quote(text)}`);
}

function choose(name: string, choices: readonly string[], text: string): string {
  const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase());
  if (choice === undefined) throw new UsageError(`${name} cannot be ${quote(text)}`, `choose ${choices.join(', ')}`);
  return choice;
}

function checkArguments(declared: readonly Argument[], given: readonly string[]): string[] {
  const args = [...given];
  for (const [index, { name, choices }] of declared.entries()) {
    const text = args[index];
    if (text === undefined) throw new UsageError(`${name} is missing`);
    if (choices) args[index] = choose(name, choices, text);
  }
  const extra = args[declared.length];
  if (extra !== undefined && !declared.at(-1)?.multiple) throw new UsageError(`unexpected argument ${quote(extra)}`);
  return args;
}
