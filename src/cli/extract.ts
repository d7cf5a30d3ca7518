import { once } from 'node:events';
import type { ExtractResult } from '../extract/index.js';
import { NAME_FLAGS, RUN_FLAGS } from './batch-flags.js';
import { defineCommand, flagGroup, UsageError } from './command.js';
import { NOTATION_FLAGS } from './fill-flags.js';
import { FORM_FLAGS, LAYOUT_FLAGS, MESSAGE_FLAGS } from './flags.js';
import { OCR_FLAGS, OCR_LANGUAGE_FLAGS } from './ocr-flags.js';
import { count, counted, duration, Progress } from './progress.js';
import { formInput } from './streams.js';

const EXTRACT_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    output: {
      short: 'o',
      value: 'FILE',
      help: 'A .jsonl, .xlsx or .csv file; by default JSON Lines on standard output',
    },
    captions: { help: 'Also give the words that are printed by each field' },
    enclosures: { value: 'DIR', help: 'Write the files that people enclosed into this folder' },
  },
  options({ output = '-', captions, enclosures }) {
    if (output !== '-' && !/\.(jsonl|ndjson|xlsx|csv)$/i.test(output)) {
      throw new UsageError(`-o cannot be ${output}`, 'name a .jsonl, .xlsx or .csv file');
    }
    return { output: output === '-' ? undefined : output, captions, enclosures };
  },
});

const THREAD_FLAGS = flagGroup({
  title: 'Running',
  flags: {
    jobs: { ...RUN_FLAGS.flags.jobs, help: 'How many threads read; one for each core by default' },
    timeout: { ...RUN_FLAGS.flags.timeout, help: 'End a file that takes longer; 120 by default' },
  },
  options: ({ jobs, timeout }) => ({ jobs, timeout }),
});

export const command = defineCommand({
  description:
    'JSON Lines has a line a form. XLSX and CSV have a row a form and a column a field, with a sheet or a file for ' +
    'each kind of form. Only XLSX keeps a spreadsheet from changing values. ' +
    'batch --data reads them all back into the blank form. A file that fails stops no other.',
  args: [
    { name: 'FORM_FOLDER_OR_PDF', help: 'Forms, folders, ZIP files, and PDFs that formpress made', multiple: true },
  ],
  groups: [
    EXTRACT_FLAGS,
    NOTATION_FLAGS,
    THREAD_FLAGS,
    NAME_FLAGS,
    FORM_FLAGS,
    LAYOUT_FLAGS,
    OCR_FLAGS,
    OCR_LANGUAGE_FLAGS,
    MESSAGE_FLAGS,
  ],
  examples: [
    ['A workbook of a folder, and its enclosures', 'extract examples -o values.xlsx --captions --enclosures files'],
    ['The values of a PDF from render', 'extract timesheet.pdf | jq .values'],
  ],
  async run({ args, flags, options, terminal }) {
    if (options.output === undefined && terminal.json) {
      throw new UsageError('--json and the values cannot share standard output', 'name a file with -o');
    }
    const { extract } = await import('../operations/extract.js');
    const inputs = await Promise.all(args.map(formInput));
    const progress = new Progress(terminal);
    const { signal, interrupt } = progress;
    const log = new ResultLog(progress);
    // The reader of standard output may close it early, as `head` does.
    let isOutputClosed = false;
    process.stdout.once('error', () => {
      isOutputClosed = true;
      interrupt();
    });
    const onStart = (total: number | undefined) => progress.start(total);
    const results = extract(inputs, { ...options, strict: flags.strict, signal, onStart });
    try {
      let step = await results.next();
      for (; !step.done; step = await results.next()) {
        log.add(step.value);
        const { status, messages, ...line } = step.value;
        if (status !== 'ok' || options.output !== undefined) continue;
        progress.clear();
        terminal.printJson(line, 0);
        if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain').catch(interrupt);
      }
      progress.stop();
      log.finish(step.value);
      return progress.failed > 0 ? 1 : 0;
    } catch (error) {
      if (!signal.aborted) throw error;
      if (isOutputClosed) return 0;
      progress.report({
        severity: 'fatal',
        code: 'interrupted',
        message: `stopped after ${count(progress.done)} files`,
      });
      return 1;
    } finally {
      progress.stop();
    }
  },
});

const MAX_MESSAGES_PER_CODE = 10;
const MAX_KINDS_NAMED = 3;

/** Counts results and prints their messages: every failure, and the first few warnings of each code. */
class ResultLog {
  readonly #totals = { forms: 0, enclosures: 0, withMessages: 0 };
  readonly #passedOver = new Map<string, number>();
  readonly #printed = new Map<string, number>();
  /** For `--json`: the results that failed, were passed over or have messages. */
  readonly #listed: Pick<ExtractResult, 'status' | 'file' | 'messages'>[] = [];

  constructor(readonly progress: Progress) {}

  add(result: ExtractResult): void {
    const { status, file, messages } = result;
    const { json } = this.progress.terminal;
    if (json && status !== 'ok') this.#listed.push(result);
    else if (json && messages.length > 0) this.#listed.push({ status, file, messages });
    if (status === 'passed-over') {
      this.#passedOver.set(result.what, (this.#passedOver.get(result.what) ?? 0) + 1);
      return;
    }
    if ((result.record ?? 1) === 1) this.progress.done++;
    if (status === 'failed') this.progress.failed++;
    else {
      this.#totals.forms++;
      this.#totals.enclosures += result.enclosures?.length ?? 0;
      if (messages.length > 0) this.#totals.withMessages++;
    }
    const place = result.record ? `${file}, record ${result.record}` : file;
    for (const message of messages) {
      const { severity, code } = message;
      const earlier = status === 'failed' ? 0 : (this.#printed.get(code) ?? 0);
      if (status === 'ok') this.#printed.set(code, earlier + 1);
      if (earlier > MAX_MESSAGES_PER_CODE) continue;
      const text = message.message.startsWith(`${file} `) ? message.message : `${place}: ${message.message}`;
      const more = { severity, code, message: 'more of these are only in --json' };
      this.progress.report(earlier === MAX_MESSAGES_PER_CODE ? more : { ...message, message: text });
    }
  }

  finish(outputs: readonly string[]): void {
    const { forms, enclosures, withMessages } = this.#totals;
    const { terminal, failed, seconds } = this.progress;
    const others = [...this.#passedOver].sort(([, a], [, b]) => b - a);
    const passedOver = others.reduce((sum, [, number]) => sum + number, 0);
    if (terminal.json) {
      terminal.printJson({
        forms,
        failed,
        passedOver,
        withMessages,
        enclosures,
        seconds,
        outputs,
        files: this.#listed,
      });
      return;
    }
    const kinds = others.map(([what, number], at) => (at < MAX_KINDS_NAMED ? `${count(number)} × ${what}` : '…'));
    const parts = [
      `read ${counted(forms, 'form')} in ${duration(seconds)}`,
      enclosures > 0 && counted(enclosures, 'enclosure'),
      withMessages > 0 && `${count(withMessages)} with messages`,
      failed > 0 && `${count(failed)} failed`,
      passedOver > 0 && `${count(passedOver)} passed over (${kinds.slice(0, MAX_KINDS_NAMED + 1).join(', ')})`,
    ];
    terminal.status(parts.filter(Boolean).join('; '));
    for (const output of outputs) terminal.status(`wrote ${output}`);
  }
}
