import type { NotationOptions } from '../fill/index.js';
import { flagGroup, UsageError } from './command.js';
import { formInput } from './streams.js';

const DECIMAL_SIGNS: ReadonlyMap<string, NotationOptions['decimal']> = new Map([
  ['point', 'point'],
  ['.', 'point'],
  ['comma', 'comma'],
  [',', 'comma'],
]);

export const NOTATION_FLAGS = flagGroup({
  title: 'Data',
  flags: {
    decimal: { value: 'point|comma', help: 'The decimal sign, where the numbers do not tell' },
    'date-order': { choices: ['dmy', 'mdy', 'ymd'], help: 'The order within dates, where they do not tell' },
  },
  options(flags): NotationOptions {
    const decimal = flags.decimal === undefined ? undefined : DECIMAL_SIGNS.get(flags.decimal.toLowerCase());
    if (flags.decimal !== undefined && !decimal) throw new UsageError('--decimal takes point or comma');
    return { decimal, dateOrder: flags['date-order'] };
  },
});

export const FILL_FLAGS = flagGroup({
  title: 'Data',
  flags: {
    data: {
      value: 'FILE',
      input: true,
      help: 'Fill in the values of this JSON file, XML instance or submission; - is standard input',
    },
    set: { value: 'REF=VALUE', multiple: true, help: 'Fill in one value; REF is ITEM, PAGE.ITEM or PAGE.ITEM.OPTION' },
    enclose: {
      value: 'ITEM=FILE',
      multiple: true,
      help: 'Put a file into a data item, or add it through an enclose button',
    },
    'enclose-dir': { value: 'DIR', help: 'The folder of the files that the data names for data items' },
    press: { value: 'REF', multiple: true, help: 'Press a button or pick a cell, after the data' },
    ...NOTATION_FLAGS.flags,
  },
  async options({ data, set, enclose, 'enclose-dir': encloseDir, press, ...notation }) {
    const { decimal, dateOrder } = (await NOTATION_FLAGS.options?.(notation)) ?? {};
    return {
      data: data === undefined ? undefined : await formInput(data),
      set: set.map(splitAssignment),
      enclose: enclose.length > 0 ? filesByItem(enclose) : undefined,
      encloseDir,
      press: press.length > 0 ? press : undefined,
      decimal,
      dateOrder,
    };
  },
});

function splitAssignment(text: string): [string, string] {
  const at = text.indexOf('=');
  // The message leaves out the text, which may be a write-only value.
  if (at < 1) throw new UsageError('--set needs a name, then = and the value', 'as in --set NAME="Ada Lovelace"');
  return [text.slice(0, at), text.slice(at + 1)];
}

function filesByItem(texts: readonly string[]): Record<string, string[]> {
  const files = new Map<string, string[]>();
  for (const [item, file] of texts.map(splitEnclosure)) files.set(item, [...(files.get(item) ?? []), file]);
  return Object.fromEntries(files);
}

function splitEnclosure(text: string): [string, string] {
  if (!/^[^=]+=./.test(text))
    throw new UsageError('--enclose needs a data item or a button, then = and a file', 'as in --enclose PHOTO=ada.jpg');
  return splitAssignment(text);
}
