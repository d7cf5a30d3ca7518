import { flagGroup, UsageError } from './command.js';
import { FILL_FLAGS, NOTATION_FLAGS } from './fill-flags.js';
import { formInput } from './streams.js';

export function checkQueue(url: string): void {
  // The message leaves out the URL, which may hold a password.
  if (/^rediss?:\/\/[^/]/.test(url) && URL.canParse(url)) return;
  throw new UsageError('--queue needs the URL of a Redis server', 'write redis://HOST:PORT, or rediss:// for TLS');
}

export const BATCH_OUTPUT_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    output: { short: 'o', value: 'DIR', required: true, help: 'The folder to write to; with --merge the file, or -' },
    name: { value: 'TEMPLATE', help: "Each file's name, or bookmark, from {{COLUMN}}, {{row}} and {{form}}" },
    merge: { help: 'Write one PDF, with a bookmark a record' },
    duplex: { help: 'With --merge, start each record on a front side' },
    bag: { help: 'Make the output folder a BagIt bag, with the files in data/' },
    report: { value: 'FILE.html', help: 'Write a page that shows what failed or needs a look' },
    accept: {
      value: 'FILE.csv',
      input: true,
      help: 'Record who has looked at what, from the decisions that the report saved',
    },
    index: {
      value: 'FILE.csv|FILE.xlsx',
      help: 'List every record in a table, with its kind, date, signers, verdict and hash',
    },
  },
  options({ output, name, merge, bag, duplex, report, accept, index }) {
    if (bag && merge) throw new UsageError('--bag cannot go with --merge');
    if (duplex && !merge) throw new UsageError('--duplex needs --merge');
    if (report !== undefined && !/\.html?$/i.test(report))
      throw new UsageError(
        `--report writes an HTML page, and cannot write ${report}`,
        'name a file that ends in .html',
      );
    if (report !== undefined && output === '-') throw new UsageError('--report links to the output, so -o cannot be -');
    if (index !== undefined && !/\.(csv|xlsx)$/i.test(index))
      throw new UsageError(
        `--index writes a table, and cannot write ${index}`,
        'name a file that ends in .csv or .xlsx',
      );
    if (accept === '-') throw new UsageError('--accept names a file, and cannot be -');
    return { name, merge, bag, duplex, report, accept, index };
  },
});

/** `batch` has these in place of `FILL_FLAGS`, which fill in a single record. */
export const ROW_FLAGS = flagGroup({
  title: 'Data',
  flags: {
    data: {
      value: 'ROWS',
      input: true,
      help: 'The records, as CSV, TSV, XLSX, JSON or JSON Lines; - is standard input',
    },
    set: { ...FILL_FLAGS.flags.set, help: 'Fill in the same value in every record' },
    enclose: { ...FILL_FLAGS.flags.enclose, help: 'Put the same file into a data item of every record' },
    'enclose-dir': FILL_FLAGS.flags['enclose-dir'],
    press: { ...FILL_FLAGS.flags.press, help: 'Press a button or pick a cell in every record, after its data' },
    map: { value: 'FILE', input: true, help: 'Give each item a column or a formula, as this JSON file says' },
    'group-by': { value: 'COLUMN', help: "Fill one form's table or grid with the rows that share this column's value" },
    'ignore-column': { value: 'NAME', multiple: true, help: 'Leave out this column' },
    ...NOTATION_FLAGS.flags,
    encoding: { value: 'NAME', help: 'The encoding of a text file, such as windows-1251' },
    delimiter: { value: 'CHARACTER', help: 'What separates cells, where that is not found: a character, or tab' },
    sheet: { value: 'NAME', help: 'The sheet of an XLSX workbook; by default the first that fits the form' },
    'skip-hidden': { help: 'Leave out the rows that a workbook hides or filters out' },
  },
  async options(flags) {
    const { data, map, encoding, sheet, 'ignore-column': ignoreColumns, 'skip-hidden': skipHidden } = flags;
    const aboutRows = ['map', 'group-by', 'ignore-column', 'encoding', 'delimiter', 'sheet'] as const;
    const notation = flags.set.length > 0 ? [] : (['decimal', 'date-order'] as const);
    const stray = skipHidden ? 'skip-hidden' : [...aboutRows, ...notation].find((name) => flags[name]?.length);
    if (data === undefined && stray) throw new UsageError(`--${stray} needs --data`);
    const delimiter = flags.delimiter?.replace(/^(tab|\\t)$/i, '\t');
    if (delimiter !== undefined && !/^[^"\r\n]$/.test(delimiter))
      throw new UsageError('--delimiter takes one character, or tab');
    const values = await FILL_FLAGS.options?.({ ...flags, data: undefined });
    const rows = data === undefined ? undefined : await formInput(data);
    return {
      ...values,
      data: rows,
      map,
      groupBy: flags['group-by'],
      ignoreColumns,
      encoding,
      delimiter,
      sheet,
      skipHidden,
    };
  },
});

export const NAME_FLAGS = flagGroup({
  title: 'Running',
  flags: {
    'name-encoding': { value: 'NAME', help: 'The encoding of file names that are not UTF-8, such as shift_jis' },
  },
  options: (flags) => ({ nameEncoding: flags['name-encoding'] }),
});

export const RUN_FLAGS = flagGroup({
  title: 'Running',
  flags: {
    jobs: {
      short: 'j',
      value: 'N',
      range: { min: 1, max: 1024 },
      help: 'How many threads print; one for each core by default',
    },
    ...NAME_FLAGS.flags,
    resume: { help: 'Keep the files that are up to date, and do the rest' },
    timeout: {
      value: 'SECONDS',
      range: { min: 0.1, max: 1e6, fractions: true },
      help: 'End a record that takes longer; 120 by default',
    },
    queue: { value: 'URL', help: 'Have formpress workers print, through this Redis server' },
  },
  options({ jobs, resume, 'name-encoding': nameEncoding, timeout, queue }) {
    if (queue !== undefined) checkQueue(queue);
    if (queue !== undefined && jobs !== undefined) throw new UsageError('with --queue, --jobs belongs to the workers');
    return { jobs, resume, nameEncoding, timeout, queue };
  },
});
