import { basename, dirname, join, parse, relative, resolve, sep } from 'node:path';
import { judge, storedJudgement } from '../account/index.js';
import { orFault } from '../base/attempt.js';
import { sumUp } from '../base/message-summaries.js';
import { FormError, type Message, quote, Report, shortList } from '../base/messages.js';
import { errorOf, failure } from '../io/failure.js';
import { whereIs } from '../io/files.js';
import { UniqueNames } from '../io/unique-names.js';
import type { FormInput } from '../read/index.js';
import { Bag, nameInBag, refuseBag } from './bag.js';
import { LISTED, type Replaced } from './earlier-files.js';
import { type KeyOf, keyMakerFor } from './fingerprint.js';
import { lockOutput } from './lock.js';
import { Manifest, RESUME_HINT } from './manifest.js';
import { filesOf, type ManifestLine, type Provenance } from './manifest-lines.js';
import { MergedFile } from './merge.js';
import type { BatchOptions, BatchResult } from './options.js';
import { Origins } from './origins.js';
import { type Executor, type RecordOutcome, refuseMessages } from './plan.js';
import { placed, removeTemporaryFiles } from './record-writer.js';
import { storedAcceptance } from './report/decisions.js';
import { storedFacts } from './report/facts.js';
import { type Draw, ReportWriter } from './report/index.js';
import { executorFor, type Setup, setUp } from './setup.js';
import { sha256 } from './snapshot.js';
import type { PendingRecord } from './source.js';
import { NO_VALUES } from './values.js';

/** `warnings` are about the options. Even `strict` lets them pass, as they say nothing of a print. */
export async function* runBatch(
  forms: readonly FormInput[],
  options: BatchOptions,
  warnings: readonly Message[],
): AsyncGenerator<BatchResult, void> {
  const report = new BatchMessages(options.onMessage);
  let run: BatchRun | undefined;
  try {
    for (const warning of warnings) report.warning(warning.code, warning.message, warning);
    run = new BatchRun(await setUp(forms, options, report), options, report, new ReportWriter(forms, options));
    yield* run.results();
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof FormError) error.messages = [...report.take(), ...error.messages];
    throw error;
  } finally {
    await run?.close();
  }
}

/** The messages about the batch as a whole. Each goes to `onMessage`, or else waits for `take`. */
class BatchMessages extends Report {
  #taken = 0;

  constructor(readonly onMessage: BatchOptions['onMessage']) {
    super();
  }

  override add(...details: Parameters<Report['add']>): void {
    super.add(...details);
    if (this.onMessage) for (const message of this.take()) this.onMessage(message);
  }

  take(): Message[] {
    const fresh = this.messages.slice(this.#taken);
    this.#taken = this.messages.length;
    return fresh;
  }
}

type ResultFields = Omit<BatchResult, 'row' | 'input'>;

interface FinishedRecord {
  readonly result: BatchResult;
  readonly provenance: Provenance;
  /** The file that it replaced, if that had the same name from the data and other values. */
  readonly changed?: string | undefined;
  /** Only for a report, which may want a picture of it. */
  readonly work: PendingRecord['work'] | undefined;
}

/** The messages to repeat when `resume` skips a record. Skipping replaces no file, so that warning is dropped. */
const repeatable = (messages: Message[]): Message[] =>
  messages.filter((message) => message?.code !== 'output-replaced');

/** Names the records, hands them to the executor, writes the manifest, and yields the results in order. */
class BatchRun {
  readonly #names: UniqueNames;
  readonly #keyMaker: ReturnType<typeof keyMakerFor>;
  /** The files that were written over by a record of the same name and other values. */
  readonly #changed: string[] = [];
  #executor: Executor | undefined;
  #manifest: Manifest | undefined;
  #merged: MergedFile | undefined;
  #bag: Bag | undefined;
  /** For each output that it has locked, the function that unlocks it. */
  readonly #locks = new Map<string, () => void>();
  /** Whether a thread may have been ended while it wrote. */
  #mayHaveLeftFiles = false;
  /** How many records have begun and are not yet in the manifest. */
  #unrecorded = 0;
  readonly #abort = () => void this.#executor?.close();

  constructor(
    readonly setup: Setup,
    readonly options: BatchOptions,
    readonly report: BatchMessages,
    readonly reportWriter: ReportWriter,
  ) {
    this.#names = new UniqueNames(setup.numbersFiles);
    this.#keyMaker = keyMakerFor(options, setup.plan);
    const { dir, name, ext } = parse(relative(options.output ?? '', options.report ?? ''));
    // No record may take the report's name.
    if (options.report && ext.toLowerCase() === setup.extension)
      this.#names.claim([...dir.split(sep), name].filter(Boolean).join('/'));
  }

  async *results(): AsyncGenerator<BatchResult> {
    const executor = await this.#open();
    const underWay: Promise<FinishedRecord>[] = [];
    let row = 0;
    for await (const pending of this.setup.source.records()) {
      if ('what' in pending) {
        this.reportWriter.addPassedOver(pending);
        continue;
      }
      const done = this.#begin(pending, ++row, executor);
      // Avoids an unhandled rejection: the promise is awaited later, or never if the batch ends first.
      done.catch(() => {});
      underWay.push(done);
      while (underWay.length >= executor.tasksAhead)
        yield this.#finish(await (underWay.shift() as Promise<FinishedRecord>));
    }
    for (const done of underWay) yield this.#finish(await done);

    this.#reportChanged();
    this.#manifest?.finish(this.report);
    if (this.#merged) await this.#endMerge(this.#merged, executor);
    await this.reportWriter.finish(this.setup.plan.time, this.setup.inputs, this.report);
    await this.#bag?.finish(this.setup.plan.time, this.report);
  }

  async #endMerge(merged: MergedFile, executor: Executor): Promise<void> {
    const end = merged.isEmpty ? undefined : await executor.run({ ...NO_VALUES, name: '', endsMerge: true });
    if (end?.failed) throw errorOf(end.messages);
    if (end) this.#reportReplaced(merged);
    merged.finish(end?.stored?.[0]?.sha256, this.report);
  }

  async close(): Promise<void> {
    this.options.signal?.removeEventListener('abort', this.#abort);
    try {
      await this.#executor?.close();
      this.#reportChanged();
      this.#merged?.close();
      this.#manifest?.close();
      if (this.#manifest && (this.#mayHaveLeftFiles || this.#unrecorded > 0)) this.#removeTemporaryFiles();
    } finally {
      for (const unlock of this.#locks.values()) unlock();
    }
  }

  #removeTemporaryFiles(): void {
    for (const folder of this.#locks.keys()) removeTemporaryFiles(folder);
  }

  async #open(): Promise<Executor> {
    const { plan, source, extension, inputs } = this.setup;
    const { output, merge, duplex = false, bag, resume = false, signal } = this.options;
    await this.reportWriter.open(inputs, this.report);
    if (merge && output !== undefined) {
      this.#locks.set(output, await lockOutput(output, true, signal));
      this.#merged = new MergedFile(output, inputs, plan.form);
    }
    const destination = output === undefined || merge ? undefined : { folder: output, extension, inputs };
    const merging = this.#merged && { path: this.#merged.temporary, duplex };
    this.#executor = await executorFor({ ...plan, destination, merge: merging }, this.options, this.report);
    signal?.addEventListener('abort', this.#abort);

    const total = await source.survey();
    if (total === 0) this.report.warning('no-records', 'the data holds no record');
    if (plan.strict)
      refuseMessages(
        this.report.messages.filter(({ code }) => code !== 'option-ignored' && code !== 'caption-matched'),
      );
    signal?.throwIfAborted();
    if (destination) {
      // The manifest lies in the output folder, and `name` may put all records into another batch's.
      const [top, inner] = [destination.folder, join(destination.folder, source.fixedFolder ?? '.')];
      for (const folder of bag || whereIs(inner) === whereIs(top) ? [top] : [top, inner])
        this.#locks.set(folder, await lockOutput(folder, false, signal));
      if (bag) this.#bag = new Bag(top, this.options, inputs);
      else refuseBag(top);
      this.#bag?.begin();
      if (resume) this.#removeTemporaryFiles();
      this.#manifest = new Manifest(top, new Origins(top, plan.form, this.reportWriter.forms));
      this.#manifest.open(resume, inputs);
    }
    this.options.onStart?.(total);
    return this.#executor;
  }

  /** Runs in the order of the records, so each gets the same name in every run. */
  #begin(pending: PendingRecord, row: number, executor: Executor): Promise<FinishedRecord> {
    const { input, line, work, content, identity: record } = pending;
    const { extension } = this.setup;
    this.#unrecorded++;
    const ownName = this.#bag ? nameInBag(pending.name) : pending.name;
    const name = this.#merged ? ownName : this.#names.claim(ownName);
    const messages = [...pending.messages];
    if (name !== ownName && !(work instanceof FormError)) {
      const [wanted, given] = [ownName, name].map((each) => quote(each + extension, 200));
      const message = `an earlier record has the name ${wanted}, so this one is ${given}`;
      messages.push({ severity: 'warning', code: 'name-taken', message });
    }
    const place: Pick<BatchResult, 'row' | 'input' | 'line' | 'source'> =
      line === undefined ? { row, input } : { row, input, line };
    if (pending.group) Object.assign(place, { group: pending.group });
    if (this.setup.filled) place.source = this.setup.filled;
    else Object.assign(place, pending.about);
    const pictured = this.options.report === undefined ? undefined : work;
    const isKeyed = this.#manifest && content !== undefined && !(work instanceof FormError);
    const keyOf = isKeyed
      ? this.#keyMaker?.({ name, content, messages, input, snapshot: work.form?.snapshot })
      : undefined;
    const earlier = keyOf && this.options.resume ? this.#upToDate(name, keyOf) : undefined;
    if (earlier) {
      // The file that is kept has the date that its source had then.
      if (earlier.source && earlier.source.sha256 === place.source?.sha256) place.source = earlier.source;
      const outcome = { stored: filesOf(earlier), messages: repeatable(earlier.messages), facts: storedFacts(earlier) };
      // A file of decisions replaces those of earlier runs.
      const accepted = this.options.accept === undefined && storedAcceptance(earlier);
      return Promise.resolve({
        result: {
          ...place,
          ...this.#fieldsOf(outcome, name, []),
          ...storedJudgement(earlier),
          ...accepted,
          kept: true,
        },
        provenance: { record, key: earlier.key },
        work: pictured,
      });
    }

    const replaced = work instanceof FormError ? undefined : this.#replacedBy(name, input, record);
    // Where the data gives the name, new values under it are most likely a correction, which `strict` must let pass.
    const isNamedByData = !this.setup.source.namesByPosition && name === ownName;
    const changed = replaced?.isOfThisBatch && isNamedByData ? replaced.path : undefined;
    const replacing = replaced && changed === undefined ? [this.#replacementWarning(replaced)] : [];
    if (this.setup.plan.strict) messages.push(...replacing);
    // An `await` would keep `content`, which may be large, in memory while the record waits.
    return this.#print(work, name, messages, executor).then((outcome) => {
      this.#checkCanGoOn(outcome);
      if (!outcome.failed) messages.push(...replacing);
      const result = Object.assign(place, this.#fieldsOf(outcome, name, messages));
      if (outcome.failed) return { result, provenance: { key: null }, work: pictured };
      const key = keyOf?.(repeatable(result.messages).length > 0) ?? null;
      return { result, provenance: { record, key }, changed, work: pictured };
    });
  }

  /** Where a record's first file may be: its name has a number only if it has several sheets. */
  #pathsFor(name: string): string[] {
    return (this.#names.numbersSheets ? [name, `${name}-1`] : [name]).map((stem) => stem + this.setup.extension);
  }

  #upToDate(name: string, keyOf: KeyOf): ManifestLine | undefined {
    return this.#manifest?.upToDate(this.#pathsFor(name), ({ key, messages, signatures }) => {
      // A certificate may have been revoked since, or a responder be back.
      if (this.options.revocationOnline && signatures) return false;
      return key === keyOf(repeatable(messages).length > 0);
    });
  }

  #replacedBy(name: string, input: string, record: string | undefined): Replaced | undefined {
    return this.#pathsFor(name)
      .map((path) => this.#manifest?.earlierFiles.replacedAt(path, input, record))
      .find(Boolean);
  }

  #replacementWarning({ description, isOfThisBatch }: Replaced): Message {
    const message = `the record ${this.setup.plan.strict ? 'would replace' : 'replaces'} ${description}`;
    const hint = isOfThisBatch
      ? 'give new data a folder of its own, or a --name with a column that tells the records apart'
      : 'give each batch a folder or a --name of its own';
    return { severity: 'warning', code: 'output-replaced', message, hint };
  }

  #reportChanged(): void {
    const paths = this.#changed.splice(0);
    if (paths.length === 0) return;
    const what = paths.length === 1 ? 'is replaced, as its record has' : 'are replaced, as their records have';
    this.report.warning('output-replaced', `${shortList(paths, LISTED)} ${what} changed since an earlier run`, {
      hint: 'if that is new data and no correction, give it a folder of its own',
    });
  }

  #reportReplaced({ path, replaced }: MergedFile): void {
    if (!replaced) return;
    const refuses = this.setup.plan.strict && replaced.isAnother;
    const message = `the merged PDF ${refuses ? 'would replace' : 'replaces'} ${path}, ${replaced.description}`;
    this.report.warning('output-replaced', message, { hint: 'give each batch a file of its own' });
    if (refuses) refuseMessages(this.report.messages.slice(-1));
  }

  async #print(
    work: PendingRecord['work'],
    name: string,
    messages: Message[],
    executor: Executor,
  ): Promise<RecordOutcome> {
    if (work instanceof FormError) return failure(work);
    const refusal = this.setup.plan.strict && orFault(() => refuseMessages(messages));
    if (refusal) return failure(refusal);
    const { names, values, form, earlierCopies } = work;
    const task = { name, names, values, form, earlierCopies, assets: this.#assetsFrom(name) };
    return executor.run(messages.length > 0 ? { ...task, messages } : task);
  }

  #assetsFrom(name: string): string | undefined {
    const { assets, output = '.' } = this.options;
    if (assets === undefined) return undefined;
    return relative(resolve(output, dirname(name)), resolve(output, assets)).replaceAll(sep, '/') || '.';
  }

  /** Stops the batch when the disk is full or read-only, since every further record would fail too. */
  #checkCanGoOn({ failed, messages }: RecordOutcome): void {
    const last = messages.at(-1);
    if (!failed || !last) return;
    this.#mayHaveLeftFiles ||= last.code === 'timeout' || last.code === 'record-crashed';
    if (last.code === 'write-failed' && (this.#merged || /(disk is (full|read-only)|EDQUOT.*)$/.test(last.message))) {
      throw new FormError({ ...last, hint: RESUME_HINT });
    }
  }

  #fieldsOf(outcome: RecordOutcome, name: string, before: readonly Message[]): ResultFields {
    const messages = sumUp([...before, ...outcome.messages]);
    if (outcome.failed) return { output: null, sha256: null, status: 'failed', messages, ...outcome.facts };
    const { pages } = outcome;
    const printed = { status: 'ok', ...judge(messages), messages, ...outcome.facts } as const;
    if (this.#merged) return { output: basename(this.#merged.path), sha256: null, ...printed, pages };
    const files = outcome.files && placed(name, this.setup.extension, outcome.files);
    const [first, ...more] = files?.map(({ path, bytes }) => ({ path, sha256: sha256(bytes) })) ?? outcome.stored ?? [];
    const fields: ResultFields = { output: first?.path ?? null, sha256: first?.sha256 ?? null, ...printed };
    if (more.length > 0) fields.moreFiles = more;
    if (files) fields.files = files;
    return fields;
  }

  #drawerOf(work: PendingRecord['work']): Draw | undefined {
    const executor = this.#executor;
    // A message does not say which copy of a form it is about.
    if (work instanceof FormError || !executor || work.earlierCopies) return undefined;
    const { names, values, form } = work;
    return async (picturesOf) => (await executor.run({ name: '', names, values, form, picturesOf })).pictures ?? [];
  }

  async #finish({ result, provenance, changed, work }: FinishedRecord): Promise<BatchResult> {
    this.options.signal?.throwIfAborted();
    const reviewed = this.reportWriter.review(result, provenance.record);
    this.#manifest?.add(result, provenance);
    this.#merged?.add(result, provenance.record);
    if (changed !== undefined) this.#changed.push(changed);
    this.#unrecorded--;
    if (work) await this.reportWriter.add(result, this.#drawerOf(work), reviewed);
    const general = this.report.take();
    return general.length === 0 ? result : { ...result, messages: [...general, ...result.messages] };
  }
}
