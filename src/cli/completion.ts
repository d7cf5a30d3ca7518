import { type CommandEntry, defineCommand, flagsOf, HELP_FLAG } from './command.js';
import { createYargs, yargsWith } from './yargs.js';

/** With this flag, a completion script asks what may follow the words on the line. */
export const COMPLETION_REQUEST = '--get-yargs-completions';

export const command = defineCommand({
  args: [{ name: 'SHELL', help: 'The shell to write a script for', choices: ['bash', 'zsh', 'fish'] }],
  groups: [],
  examples: [
    ['bash', 'completion bash > ~/.local/share/bash-completion/completions/formpress'],
    ['zsh, with ~/.zfunc in fpath', 'completion zsh > ~/.zfunc/_formpress'],
    ['fish', 'completion fish > ~/.config/fish/completions/formpress.fish'],
  ],
  async run({ args: [shell], terminal }) {
    // yargs takes the shell from these alone.
    process.env.SHELL = shell;
    delete process.env.ZSH_NAME;
    createYargs()
      .completion('completion')
      .parseSync(['completion'], {}, (_error, _argv, script) => terminal.print(adapted(script, shell)));
    return 0;
  },
});

function adapted(script: string, shell: string): string {
  return (
    script
      .replaceAll('formpress completion', `$& ${shell}`)
      // The answer's format must suit this shell, which need not be the login shell.
      .replace(`formpress ${COMPLETION_REQUEST}`, `SHELL=${shell} $&`)
      // bash and zsh: complete the word at the cursor, not the last on the line.
      .replace('COMP_WORDS[@]', '$&:0:COMP_CWORD+1')
      .replace('words[@]', '(@)words[1,CURRENT]')
      // fish: offer files too.
      .replace('complete -f', 'complete')
      .trimEnd()
  );
}

/** The completions of the last word of `line`. If there are none, the shell offers files. */
export async function completions(commands: readonly CommandEntry[], line: readonly string[]): Promise<string[]> {
  // fish leaves out the program's name.
  const words = /(^|[\\/])formpress$/.test(line[0] ?? '') ? line.slice(1) : line;
  const current = words.at(-1) ?? '';
  const entry = commands.find(({ name }) => name === words[0]);
  if (!entry) {
    const parser = createYargs().help().version();
    for (const { name, summary } of commands) parser.command(name, summary);
    return words.length > 1 ? [] : [...(await parser.getCompletion([current]))];
  }
  const { command } = await entry.load();
  const flags = new Map([...flagsOf(command), ['help', HELP_FLAG]]);
  const parser = yargsWith(flags);
  for (const [name, { choices }] of flags) if (choices) parser.choices(name, choices);
  // yargs would not offer a flag again that it sees on the line, but some can be repeated.
  const found = await parser.getCompletion(words.slice(1).slice(-2));
  // It spells `-o` as `--o`.
  if (current.startsWith('-')) return found.map((word) => word.replace(/^-(?=-\w(?![\w-]))/, ''));
  return [...found.filter((word) => !word.startsWith('-')), ...(command.args[0]?.choices ?? [])];
}
