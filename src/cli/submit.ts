import { defineCommand, flagGroup, UsageError } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { FORM_ARGUMENT, FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS } from './flags.js';
import { formatOfName } from './render-flags.js';
import { formInput, inputPath, writeResult } from './streams.js';

const SUBMIT_FLAGS = flagGroup({
  title: 'Submission',
  flags: {
    button: { value: 'REF', required: true, help: 'The button of type submit or done, as ITEM or PAGE.ITEM' },
    output: { short: 'o', value: 'OUT', required: true, help: 'The file to write, or - for standard output' },
  },
});

export const command = defineCommand({
  description: "It follows the button's transmit filters and format, and names the address. It sends nothing.",
  args: [FORM_ARGUMENT],
  groups: [SUBMIT_FLAGS, FILL_FLAGS, FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS],
  examples: [['See what a button sends', 'submit order.ufdl --set NAME=Ada --button SEND -o -']],
  async run({ args: [form], flags, options, paths, terminal }) {
    const out = flags.output;
    if (out === '-' && terminal.json) throw new UsageError('--json and the submission cannot share standard output');
    if (formatOfName(out)) throw new UsageError(`submit writes a form or its values, so ${out} is the wrong name`);
    const { submit } = await import('../operations/submit.js');
    const result = await submit(await formInput(form), { ...options, button: flags.button });
    const remark = `${result.button} would send it to ${result.urls.join(' and ') || 'no address'} as ${result.contentType}`;
    await writeResult(out, { ...result, inputs: [inputPath(form), ...result.inputs, ...paths] }, terminal, remark);
    if (out === '-') terminal.status(remark);
    return 0;
  },
});
