import { Report } from '../base/messages.js';
import { defineCommand, flagGroup, UsageError } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { FORM_FLAGS, MESSAGE_FLAGS } from './flags.js';
import { formInput, readStandardInput } from './streams.js';
import { printable, type Terminal } from './terminal.js';

const EVAL_FLAGS = flagGroup({
  title: 'Form',
  flags: { form: { value: 'FORM', help: 'Evaluate within this form, once it has settled' } },
});

const LANGUAGE_FLAGS = flagGroup({
  title: 'Language',
  flags: {
    language: { choices: ['ufdl', 'xfl', 'campground'], help: 'The language of the expression; ufdl by default' },
    check: { help: 'Only check the syntax; print nothing when it is right' },
    reformat: { help: 'Print an XFL formula laid out, without running it' },
  },
});

export const command = defineCommand({
  description:
    'Prints the bare result. An expression that has none, such as a division by zero, gives an empty line and a message.',
  args: [
    {
      name: 'EXPRESSION',
      help: 'A compute as UFDL or XFDL writes it, a formula in another language, or - for standard input',
    },
  ],
  groups: [LANGUAGE_FLAGS, EVAL_FLAGS, FORM_FLAGS, FILL_FLAGS, MESSAGE_FLAGS],
  examples: [
    ['Try a function', `eval 'round("19.995", "0.01")'`],
    ['Ask a filled form', `eval 'due.value * "2"' --form examples/expense-claim.ufdl --set miles=120`],
    ['Try a Notes formula', `eval --language xfl '@Sort(@Explode("pear fig"))'`],
  ],
  async run({ args: [given], flags, options, terminal }) {
    if (flags.form === undefined && (flags.data !== undefined || flags.set.length > 0)) {
      throw new UsageError('--data and --set need a form to fill', 'name it with --form');
    }
    const { evaluateExpression } = await import('../operations/evaluate-expression.js');
    const expression = given === '-' ? await expressionFromInput(terminal) : given;
    const { language = 'ufdl', 'date-order': dateOrder } = flags;
    if (dateOrder === 'ymd' && language !== 'ufdl')
      throw new UsageError('XFL and Campground Master take --date-order mdy or dmy');
    const formulas = {
      ...(dateOrder && dateOrder !== 'ymd' && { dateOrder }),
      print: (line: string) => terminal.status(line),
    };
    if (flags.check || flags.reformat) {
      if (flags.reformat && language !== 'xfl') throw new UsageError('only XFL has a formatter', 'add --language xfl');
      const { checkFormula, formatFormula } = await import('../evaluate/formulas/index.js');
      const messages = checkFormula(expression, { language, formulas });
      const value = flags.reformat && messages.length === 0 ? formatFormula(expression, { language, formulas }) : '';
      terminal.report(messages);
      if (terminal.json) terminal.printJson({ value, messages });
      else if (value !== '') terminal.print(forScreen(value));
      return messages.length === 0 ? 0 : 1;
    }
    const form = flags.form === undefined ? undefined : await formInput(flags.form);
    const result = await evaluateExpression(expression, { ...options, form, language, formulas });
    terminal.accept(result.messages);
    if (terminal.json) terminal.printJson(result);
    else terminal.print(forScreen(result.value));
    return 0;
  },
});

/** A formula that was saved on Windows may be in UTF-16 or in a code page. */
async function expressionFromInput(terminal: Terminal): Promise<string> {
  const { decodeText } = await import('../read/index.js');
  const report = new Report();
  const text = decodeText(Buffer.from(await readStandardInput()), 'expression', report);
  terminal.accept(report.messages);
  return text;
}

function forScreen(text: string): string {
  return process.stdout.isTTY ? text.split('\n').map(printable).join('\n') : text;
}
