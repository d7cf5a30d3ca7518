import { defineCommand, flagGroup, UsageError } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { FORM_ARGUMENT, FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS } from './flags.js';
import { formatOfName } from './render-flags.js';
import { formInput, inputPath, writeResult } from './streams.js';

const OUTPUT_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    output: { short: 'o', value: 'OUT', required: true, help: 'The filled form to write, or - for standard output' },
  },
});

export const command = defineCommand({
  description: 'Only what the data and the form itself change is rewritten, so the signatures of the form stay valid.',
  args: [FORM_ARGUMENT],
  groups: [OUTPUT_FLAGS, FILL_FLAGS, FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS],
  examples: [['Keep a filled form', 'fill examples/expense-claim.ufdl --set miles=120 -o filled.ufdl']],
  async run({ args: [form], flags, options, paths, terminal }) {
    const out = flags.output;
    if (out === '-' && terminal.json) throw new UsageError('--json and the form cannot share standard output');
    if (formatOfName(out)) {
      throw new UsageError(`fill writes a form, so ${out} is the wrong name`, 'render takes --data and --set too');
    }
    if (flags.data === undefined && flags.set.length + flags.enclose.length + flags.press.length === 0) {
      throw new UsageError('fill needs --data, --set, --enclose or --press');
    }
    const { fill } = await import('../operations/fill.js');
    const { bytes, language, inputs, messages } = await fill(await formInput(form), options);
    if (out.toLowerCase().endsWith(language === 'ufdl' ? '.xfdl' : '.ufdl')) {
      throw new UsageError(`the form is ${language.toUpperCase()} and stays so, so ${out} is the wrong name`);
    }
    return writeResult(out, { bytes, messages, inputs: [inputPath(form), ...inputs, ...paths] }, terminal);
  },
});
