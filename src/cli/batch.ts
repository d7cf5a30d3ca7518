import { createReadStream, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Message } from '../base/messages.js';
import type { BatchOptions, BatchResult } from '../batch/index.js';
import type { PassedOver } from '../find/index.js';
import { FORMAT_NAMES, FORMATS, loadFormat, namesModule } from '../options.js';
import type { FormInput } from '../read/index.js';
import { summaryLines } from './batch-ending.js';
import { BATCH_OUTPUT_FLAGS, ROW_FLAGS, RUN_FLAGS } from './batch-flags.js';
import { defineCommand, flagGroup, UsageError } from './command.js';
import { FILL_FLAGS } from './fill-flags.js';
import { MESSAGE_FLAGS } from './flags.js';
import { assetsOption } from './html-flags.js';
import { count, counted, duration, Progress, rate } from './progress.js';
import { checkFlagsFit, FORMAT_FLAGS, formatOfName, RENDER_FLAGS } from './render-flags.js';
import { formInput } from './streams.js';
import type { Terminal } from './terminal.js';

type SharedFlags = Exclude<(typeof RENDER_FLAGS)[number], typeof FILL_FLAGS | typeof FORMAT_FLAGS>;
const SHARED_FLAGS = RENDER_FLAGS.filter(
  (group): group is SharedFlags => group !== FILL_FLAGS && group !== FORMAT_FLAGS,
);

const BATCH_FORMAT_FLAGS = flagGroup({
  title: 'Output',
  flags: {
    format: {
      choices: [...FORMAT_NAMES, 'form'],
      alsoAccepts: namesModule,
      help: "Or a back end's module; pdf by default; form saves each filled form as UFDL or XFDL",
    },
    dpi: FORMAT_FLAGS.flags.dpi,
  },
  options: ({ dpi }) => ({ dpi }),
});

export const command = defineCommand({
  description:
    'With --data, fills one form with each record, or several as a packet in one PDF. Without, converts every form given and every form beneath ' +
    'a folder or in a ZIP file, whatever its name, keeping the tree. A record that fails stops no other; manifest.jsonl in the output folder says ' +
    'what became of each.',
  args: [{ name: 'FORM_OR_FOLDER', help: 'The form to fill; or forms and folders to convert', multiple: true }],
  groups: [BATCH_OUTPUT_FLAGS, BATCH_FORMAT_FLAGS, ROW_FLAGS, RUN_FLAGS, ...SHARED_FLAGS, MESSAGE_FLAGS],
  examples: [
    [
      'One PDF a row',
      "batch examples/expense-claim.ufdl --data examples/expense-claims.csv -o out --name '{{name}}-{{row}}'",
    ],
    [
      'One PDF for the printer',
      'batch examples/expense-claim.ufdl --data examples/expense-claims.csv --merge --duplex -o claims.pdf',
    ],
    ['Convert and seal an archive, going on where it stopped', 'batch examples -o pdfs --seal office.p12 --resume'],
    [
      'See which files need a look, and list them all',
      'batch examples -o pdfs --report report.html --index index.xlsx',
    ],
  ],
  async run({ args, flags, options, terminal }) {
    const { output, merge, format = 'pdf' } = flags;
    checkFlagsFit(format, format === 'form' ? undefined : await loadFormat(format), flags);
    if (flags.data !== undefined && args.length > 1 && format !== 'pdf')
      throw new UsageError('--data fills several forms only as a packet, in one PDF');
    if (format === 'form' && flags.data === undefined) throw new UsageError('--format form needs --data');
    if (merge && flags.queue) throw new UsageError('--merge cannot go with --queue: one thread writes a merged PDF');
    if (merge && !FORMATS[formatOfName(output) ?? 'pdf'].can.merge)
      throw new UsageError(`--merge writes a PDF, and cannot write ${output}`);
    if (!merge && (output === '-' || /\.pdf$/i.test(output))) {
      throw new UsageError(`-o names a folder, and cannot be ${output}`, 'add --merge for one PDF');
    }
    if (output === '-' && terminal.json) throw new UsageError('--json and the document cannot share standard output');
    if (output === '-' && process.stdout.isTTY) throw new UsageError('a terminal cannot show PDF', 'use a pipe');

    const forms = await Promise.all(args.map(formInput));
    const all: BatchOptions = {
      ...options,
      format,
      output,
      ...assetsOption(flags.assets, output),
      strict: flags.strict,
    };
    if (output !== '-') return runBatch(forms, all, terminal, output);
    const folder = mkdtempSync(join(tmpdir(), 'formpress-'));
    try {
      const file = join(folder, 'merged.pdf');
      const code = await runBatch(forms, { ...all, output: file }, terminal, undefined);
      if (existsSync(file)) await pipeline(createReadStream(file), process.stdout, { end: false }).catch(() => {});
      return code;
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
});

/** `output` is undefined when the result goes to standard output. */
async function runBatch(forms: FormInput[], options: BatchOptions, terminal: Terminal, output: string | undefined) {
  const [{ batch }, { expectShortLivedRecords, manifestOf, passedOverListOf, BatchSummary }] = await Promise.all([
    import('../operations/batch.js'),
    import('../batch/index.js'),
  ]);
  expectShortLivedRecords();
  const progress = new Progress(terminal);
  const { signal } = progress;
  const log = new MessageLog(progress, options.data !== undefined);
  const [summary, passedOverFiles] = [new BatchSummary(), [] as PassedOver[]];
  const onPassedOver = (file: PassedOver) => {
    summary.addPassedOver(file);
    if (passedOverFiles.length < MAX_LISTED) passedOverFiles.push(file);
  };
  try {
    const onStart = (total: number | undefined) => {
      log.printsOnlyFailures = options.data === undefined && total !== 1;
      progress.start(total);
    };
    for await (const result of batch(forms, { ...options, signal, onStart, onPassedOver, onMessage: log.general })) {
      progress.done++;
      if (result.kept) progress.kept++;
      if (result.status === 'failed') progress.failed++;
      summary.add(result);
      log.record(result);
    }
  } catch (error) {
    if (!signal.aborted) throw error;
    const [message, hint] = [`stopped after ${count(progress.done)} records`, 'go on with --resume'];
    log.general({ severity: 'fatal', code: 'interrupted', message, ...(!options.merge && { hint }) });
  } finally {
    progress.stop();
  }

  const { done, failed, kept, seconds } = progress;
  const written = done - failed - kept;
  const manifest = output === undefined ? undefined : manifestOf(output, options.merge);
  const { complete, review, accepted, duplicates, unsearchable } = summary;
  const hasDecisions = accepted > 0 || options.accept !== undefined;
  const passedOver = summary.passedOver.total;
  if (terminal.json) {
    const { withMessages, failures, messages } = log;
    terminal.printJson({
      records: done,
      written,
      kept,
      failed,
      passedOver,
      complete,
      review,
      accepted: hasDecisions ? accepted : undefined,
      duplicates: duplicates || undefined,
      unsearchable: unsearchable || undefined,
      withMessages,
      seconds,
      manifest,
      report: signal.aborted ? undefined : options.report,
      index: signal.aborted ? undefined : options.index,
      failures,
      passedOverFiles,
      messages,
    });
  } else if (!signal.aborted) {
    const toSee = [
      failed + review + log.withMessages > 0 && manifest,
      passedOver > 0 && output !== undefined && passedOverListOf(output, options.merge),
    ];
    const see = options.report ?? toSee.filter(Boolean).join(' and ');
    const speed = written > 1 ? ` (${rate(written / seconds)})` : '';
    const decided = ` (${count(accepted)} accepted, ${count(review - accepted)} still open)`;
    const parts = [
      `wrote ${counted(written, 'record')} to ${output ?? 'standard output'} in ${duration(seconds)}${speed}`,
      kept > 0 && `${count(kept)} up to date`,
      complete > 0 && `${count(complete)} complete`,
      review > 0 && `${count(review)} to review${hasDecisions ? decided : ''}`,
      log.withMessages > 0 && `${count(log.withMessages)} with messages`,
      failed > 0 && `${count(failed)} failed`,
      passedOver > 0 && `${count(passedOver)} passed over`,
      see && `see ${see}`,
    ];
    for (const line of summaryLines(summary, process.stderr.columns || undefined)) terminal.status(line);
    terminal.status(parts.filter(Boolean).join('; '));
  }
  return failed > 0 || signal.aborted ? 1 : 0;
}

const MAX_MESSAGES_PER_CODE = 10;
const MAX_LISTED = 1000;

/** Prints each message once, with the first record that has it, and only the first few of each code. */
class MessageLog {
  readonly messages: Message[] = [];
  readonly failures: BatchResult[] = [];
  withMessages = 0;
  /** Different forms have different messages, which would bury the summary. The manifest and the report have them. */
  printsOnlyFailures = false;
  readonly #printed = new Map<string, Set<string>>();

  constructor(
    readonly progress: Progress,
    readonly hasRows: boolean,
  ) {}

  general = (message: Message): void => {
    this.messages.push(message);
    this.progress.report(message);
  };

  record(result: BatchResult): void {
    const { row, input, line, status, messages } = result;
    if (status === 'failed' && this.failures.length < MAX_LISTED) this.failures.push(result);
    if (status === 'ok' && messages.length > 0) this.withMessages++;
    if (status === 'ok' && this.printsOnlyFailures) return;
    const place = this.hasRows ? `row ${row}${line ? ` (${input}:${line})` : ''}` : input;
    for (const message of messages) {
      const { severity, code } = message;
      const printed = this.#printed.get(code) ?? new Set<string>();
      const text = severity === 'fatal' ? `${row} ${message.message}` : message.message;
      if (printed.size > MAX_MESSAGES_PER_CODE || printed.has(text)) continue;
      this.#printed.set(code, printed.add(text));
      if (printed.size > MAX_MESSAGES_PER_CODE)
        this.progress.report({ severity, code, message: 'more of these are only in the manifest' });
      else if (message.message.startsWith(`${place} `)) this.progress.report(message);
      else this.progress.report({ ...message, message: `${place}: ${message.message}` });
    }
  }
}
