import { defineCommand, flagGroup, UsageError } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { FORM_ARGUMENT, FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS } from './flags.js';
import { OCR_FLAGS, OCR_LANGUAGE_FLAGS } from './ocr-flags.js';
import { formInput } from './streams.js';
import { formatTable, printable } from './terminal.js';

const HEADINGS = ['item', 'type', 'x', 'y', 'width', 'height', 'value'];
const LONGEST_TEXT = 60;

const LISTING_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    items: { help: 'List every item with its box and value on a terminal too' },
    'data-template': { help: 'Print only a CSV header, with a column for all that can be filled' },
    'map-template': { help: 'Print only a map for batch --map; --data then gives the rows whose headings it matches' },
  },
});

export const command = defineCommand({
  description:
    'Lists what can be filled, the printed inputs first. In a pipe or with --items, every item follows. Boxes are in form pixels. The table shortens long values; --json has them whole.',
  args: [FORM_ARGUMENT],
  groups: [LISTING_FLAGS, FORM_FLAGS, FILL_FLAGS, LAYOUT_FLAGS, OCR_FLAGS, OCR_LANGUAGE_FLAGS, MESSAGE_FLAGS],
  examples: [
    ['List what can be filled', 'inspect examples/expense-claim.ufdl'],
    [
      'Start a map for a batch',
      'inspect examples/expense-claim.ufdl --map-template --data examples/expense-claims.csv > map.json',
    ],
    [
      'Pick out one value',
      `inspect examples/expense-claim.ufdl --json | jq '.pages[].items[] | select(.tag == "due").value'`,
    ],
  ],
  async run({ args: [form], flags, options, terminal }) {
    if (flags['map-template']) {
      if (flags['data-template']) throw new UsageError('--map-template cannot go with --data-template');
      const { mapTemplate } = await import('../operations/map-template.js');
      const { data, ...rest } = options;
      const { text, messages } = await mapTemplate(await formInput(form), data, rest);
      terminal.accept(messages);
      terminal.print(text);
      return 0;
    }
    const { inspect } = await import('../operations/inspect.js');
    const result = await inspect(await formInput(form), options);
    terminal.accept(result.messages);
    if (flags['data-template']) {
      terminal.print((await import('../fill/index.js')).dataTemplate(result.fillable));
      return 0;
    }
    if (terminal.json) {
      terminal.printJson(result);
      return 0;
    }
    const inputs = (await import('./input-list.js')).describeInputs(result.fillable, terminal);
    // On a terminal, thousands of items would push the inputs out of sight.
    if (process.stdout.isTTY && !flags.items && inputs.length > 0) {
      terminal.print(inputs.join('\n\n'));
      terminal.status('--items lists every item with its box and value');
      return 0;
    }
    const tables = result.pages.map(({ tag, items }) => {
      const rows = items.map(({ tag, type, box, value, text }) => [
        tag,
        type,
        ...[box?.x, box?.y, box?.width, box?.height].map(formatPixels),
        describeValue(value ?? '', text ?? ''),
      ]);
      const table = formatTable([HEADINGS, ...rows], (cell, row) => (row === 0 ? terminal.paint('dim', cell) : cell));
      return `${terminal.paint('bold', `page ${printable(tag)}`)}\n${table}`;
    });
    terminal.print([...inputs, ...tables].join('\n\n'));
    return 0;
  },
});

function formatPixels(length: number | undefined): string {
  return length === undefined ? '-' : String(Math.round(length * 10) / 10);
}

function describeValue(value: string, text: string): string {
  const short = (each: string) => (each.length > LONGEST_TEXT ? `${each.slice(0, LONGEST_TEXT)}…` : each);
  return text === '' || text === value ? short(value) : `${short(value)} (shown as ${short(text)})`.trimStart();
}
