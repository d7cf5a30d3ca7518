import { defineCommand, flagGroup, UsageError } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { FORM_ARGUMENT, FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS } from './flags.js';
import { KEY_FLAGS, openKey } from './keys.js';
import { formInput, inputPath, writeResult } from './streams.js';
import { TIME_STAMP_FLAGS, timeStampOptions } from './time-stamp-flags.js';

const SIGN_FLAGS = flagGroup({
  title: 'Signature',
  flags: {
    button: { value: 'REF', required: true, help: 'The signature button, as ITEM or PAGE.ITEM' },
    key: { value: 'FILE', required: true, input: true, help: 'The key, in a PKCS#12 or PEM file' },
    remove: { help: "Delete the button's signature, which must be your own, so that the form can be corrected" },
    ...KEY_FLAGS,
    ...TIME_STAMP_FLAGS,
    output: { short: 'o', value: 'OUT', required: true, help: 'The signed form to write, or - for standard output' },
  },
  options: (flags) => timeStampOptions(flags),
});

export const command = defineCommand({
  description: `The button's filters say what is signed. The key's password comes from FORMPRESS_KEY_PASSWORD or a
    prompt.`,
  args: [FORM_ARGUMENT],
  groups: [SIGN_FLAGS, FORM_FLAGS, FILL_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS],
  examples: [
    ['Fill in and sign', 'sign examples/expense-claim.ufdl --set miles=120 --button sign --key ada.p12 -o signed.ufdl'],
  ],
  async run({ args: [form], flags, options, paths, terminal }) {
    const out = flags.output;
    if (out === '-' && terminal.json) throw new UsageError('--json and the form cannot share standard output');
    if (/\.(pdf|html?|png)$/i.test(out)) {
      throw new UsageError(
        `sign writes a form, so ${out} is the wrong name`,
        'sign first, and then render the signed form',
      );
    }
    const key = await openKey(flags.key, flags);
    const { sign } = await import('../operations/sign.js');
    const result = await sign(await formInput(form), { ...options, button: flags.button, key, remove: flags.remove });
    const inputs = [inputPath(form), ...result.inputs, ...paths];
    return writeResult(
      out,
      { ...result, inputs },
      terminal,
      `${result.button} ${flags.remove ? 'no longer ' : ''}signed by ${result.signer}`,
    );
  },
});
