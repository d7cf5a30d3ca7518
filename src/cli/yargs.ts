import { createRequire } from 'node:module';
import path from 'node:path';
import { format } from 'node:util';
import type { Argv } from 'yargs';
import { type Flag, takesValue } from './command.js';

type Yargs = () => Argv;

const require = createRequire(import.meta.url);

/** All of yargs, for help and completion. */
const wholeYargs: Yargs = () => require('yargs')();

/**
 * yargs without its help formatter, whose Unicode tables would make each command a tenth slower to start. It is built
 * from yargs's internal factory, which is no public interface: the version is pinned, and test/cli/parsing.test.js
 * covers it.
 */
export const parsingYargs: Yargs = () => {
  const requireInYargs = createRequire(require.resolve('yargs'));
  return requireInYargs('./build/lib/yargs-factory.js').YargsFactory({
    Parser: requireInYargs('yargs-parser'),
    assert: { strictEqual() {}, notStrictEqual() {} },
    findUp: () => undefined,
    getEnv: () => undefined,
    getProcessArgvBin: () => '',
    path,
    process: { argv: () => [], cwd: () => '.' },
    y18n: { __: format, setLocale() {}, getLocale: () => 'en' },
  })();
};

/** A yargs that prints nothing, never exits, uses English and does not convert arguments. */
export function createYargs(yargs = wholeYargs): Argv {
  return yargs()
    .scriptName('formpress')
    .locale('en')
    .help(false)
    .version(false)
    .exitProcess(false)
    .parserConfiguration({
      // `--no-attachments` is a flag of its own, and `--no-strict` does not exist.
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'nargs-eats-options': true,
      'populate--': true,
    });
}

/** A yargs that knows these flags. All values are strings to it, or it would read `--dpi abc` as NaN. */
export function yargsWith(flags: ReadonlyMap<string, Flag>, yargs = wholeYargs): Argv {
  const parser = createYargs(yargs);
  for (const [name, flag] of flags) {
    const kind = takesValue(flag) ? ({ type: 'string', nargs: 1 } as const) : ({ type: 'boolean', nargs: 0 } as const);
    parser.option(name, { ...kind, describe: flag.help, ...(flag.short && { alias: flag.short }) });
  }
  return parser;
}
