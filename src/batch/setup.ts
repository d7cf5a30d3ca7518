import { availableParallelism } from 'node:os';
import { fatal, Report } from '../base/messages.js';
import { clockOf } from '../evaluate/index.js';
import { checkThreadOptions, needsThisThread } from '../io/threads/index.js';
import { DEFAULT_TIMEOUT, loadWithin } from '../io/time-limit.js';
import { checkSupport, loadFormat, namesModule, type OutputFormat, type RenderOptions } from '../options.js';
import { type Host, nodeHost } from '../platform/host.js';
import { type FormInput, read } from '../read/index.js';
import { inThisThread, inThreads } from './executors.js';
import { formSource } from './forms.js';
import type { BatchOptions, SourceFile } from './options.js';
import { type BatchPlan, type Executor, renderOptionsOf } from './plan.js';
import { checkRecognition } from './recognition.js';
import { emptySnapshot, recordingHost } from './snapshot.js';
import { type RecordSource, sourceFileOf } from './source.js';

export interface Setup {
  readonly plan: BatchPlan;
  readonly source: RecordSource;
  /** The form that data fills. */
  readonly filled: SourceFile | undefined;
  /** With its dot, or empty. */
  readonly extension: string;
  readonly numbersFiles: boolean;
  /** The files that no output may replace. */
  readonly inputs: string[];
}

/** The format `form` has no back end. Its extension is the language of the form. */
const SAVED_FORM: Pick<OutputFormat, 'extension' | 'can' | 'numbersFiles'> = { extension: '', can: {} };

/** Checks the options, and reads all that the records share. */
export async function setUp(forms: readonly FormInput[], options: BatchOptions, report: Report): Promise<Setup> {
  checkOptions(forms, options);
  const { data, map, format = 'pdf', host: original = nodeHost } = options;
  const savesForms = format === 'form' || undefined;
  const output = checkSupport(savesForms ? SAVED_FORM : await loadFormat(format), options);
  const snapshot = emptySnapshot();
  const host = recordingHost(original, snapshot);
  const rendering = renderOptionsOf(options, host, report);
  const { time } = clockOf(options.now, original);
  const form = data === undefined ? undefined : forms[0];
  const suffix = savesForms && form !== undefined ? languageOf(form, rendering, host) : output.extension;
  const extension = suffix && `.${suffix}`;
  const [strict, timeout] = [options.strict ?? false, options.timeout ?? DEFAULT_TIMEOUT];
  let source: RecordSource;
  if (form === undefined) source = formSource(forms, options, extension, report);
  else {
    const { recordSource } = await import('./records.js');
    const shared = { rendering, host, extension, canMerge: output.can.merge ?? false, time, report };
    const packet = forms.length > 1 ? await import('./packet.js') : undefined;
    source = loadWithin(
      () => packet?.packetSource(forms, options, shared) ?? recordSource(form, options, shared),
      timeout,
    );
  }
  const plan = {
    form,
    options: rendering,
    snapshot,
    time,
    map: source.map,
    packet: source.packet,
    strict,
    timeout,
    savesForms,
  };
  const inputs = [...forms, data, map, options.accept, ...snapshot.files.keys()].filter(
    (each) => typeof each === 'string',
  );
  const filled = form === undefined ? undefined : sourceFileOf(form, host);
  return { plan, source, filled, extension, numbersFiles: output.numbersFiles ?? false, inputs };
}

function languageOf(form: FormInput, { includeDirs = [] }: RenderOptions, host: Host): string {
  return read(form, includeDirs, host, new Report()).language;
}

function checkOptions(forms: readonly FormInput[], options: BatchOptions): void {
  const { data, output, merge, queue, format = 'pdf' } = options;
  const aboutRows = ['map', 'groupBy', 'decimal', 'dateOrder', 'encoding', 'delimiter', 'sheet'] as const;
  const stray = aboutRows.find((name) => options[name] !== undefined);
  const refusals: [unknown, string][] = [
    [forms.length === 0, 'a batch needs a form or a folder'],
    [options.delimiter === '', 'the delimiter cannot be empty'],
    [
      data !== undefined && forms.length > 1 && format !== 'pdf',
      'data fills several forms only as a packet, in one PDF',
    ],
    [data === undefined && stray, `${stray} needs data`],
    [output === undefined && (merge || options.resume), `${merge ? 'merge' : 'resume'} needs an output`],
    [data === undefined && format === 'form', 'the format form needs data'],
    [output === undefined && options.report !== undefined, 'report needs an output'],
    [output === undefined && options.index !== undefined, 'index needs an output'],
    [options.index !== undefined && !/\.(csv|xlsx)$/i.test(options.index), 'index names a .csv or .xlsx file'],
    [options.bag && (output === undefined || merge), 'bag needs an output folder, and cannot go with merge'],
    [options.duplex && !merge, 'duplex needs merge'],
    [queue !== undefined && namesModule(format), "a queue's workers load no module, so use a built-in format"],
    [merge && queue !== undefined, 'a merged PDF is written by one thread, and cannot go through a queue'],
    [
      queue !== undefined && options.revocationOnline,
      "a queue's workers make no requests, so give revocation data as files",
    ],
    // The seal never goes through the queue.
    [
      queue !== undefined && needsThisThread({ ...options, seal: undefined }),
      'options that hold functions cannot go through a queue',
    ],
  ];
  const refusal = refusals.find(([applies]) => applies);
  if (refusal) throw fatal('usage', refusal[1]);
  checkThreadOptions(options);
  checkRecognition(options);
}

/** The first threads start at once, and load the form while the data is surveyed. */
const EAGER_THREADS = 2;

export async function executorFor(plan: BatchPlan, options: BatchOptions, report: Report): Promise<Executor> {
  if (options.queue !== undefined)
    return (await import('./queue/client.js')).QueueClient.open(options.queue, plan, report);
  if (needsThisThread(options)) return inThisThread(plan, options.host ?? nodeHost);
  return inThreads(plan, plan.merge ? 1 : (options.jobs ?? availableParallelism()), {
    eager: EAGER_THREADS,
    isLocal: true,
  });
}
