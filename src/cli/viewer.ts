import { defineCommand, flagGroup, UsageError } from './command.js';
import { MESSAGE_FLAGS } from './flags.js';
import { writeResult } from './streams.js';

const { json, quiet } = MESSAGE_FLAGS.flags;

const VIEWER_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    output: {
      short: 'o',
      value: 'OUT',
      help: 'The page to write, or - for standard output; formpress.html by default',
    },
    open: { help: 'Show the page in your browser' },
    json,
    quiet,
  },
});

export const command = defineCommand({
  description: `The page holds formpress and its fonts. Whoever has it can drop a form on it, read it, print it and
    save it as PDF, with nothing installed and no network. It can be mailed, or put on an intranet.`,
  args: [],
  groups: [VIEWER_FLAGS],
  examples: [['Write the page', 'viewer -o formpress.html']],
  async run({ flags: { output: out = 'formpress.html', open }, terminal }) {
    if (out === '-' && terminal.json) throw new UsageError('--json and the page cannot share standard output');
    if (out === '-' && open) throw new UsageError('--open needs an output file', 'name one with -o');
    // Someone who takes -o for the form to open must not lose that form.
    if (out !== '-' && !/\.html?$/i.test(out)) {
      throw new UsageError('the name of the page must end in .html', 'write the page, open it, and drop forms on it');
    }
    const { viewer } = await import('../operations/viewer.js');
    await writeResult(out, { ...(await viewer()), inputs: [], messages: [] }, terminal, 'open it in a browser');
    if (open) await (await import('./open-file.js')).openFile(out);
    return 0;
  },
});
