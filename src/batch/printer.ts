import { Blanks, gradedForPrint } from '../account/index.js';
import { isCaching } from '../base/cache.js';
import { FormError, type Message, Report } from '../base/messages.js';
import type { BackEnd } from '../document.js';
import { failure } from '../io/failure.js';
import { isBuiltIn, loadFormat } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import type { Host } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { type SaveRecord, saverOf } from '../save/index.js';
import { type BackEnds, InstanceCache } from './instances.js';
import { mapperOf } from './map.js';
import { Merger } from './merge.js';
import { type BatchPlan, type RecordOutcome, refuseMessages, type Task } from './plan.js';
import { RecordWriter } from './record-writer.js';
import { factsOf, type RecordFacts } from './report/facts.js';
import { type FileSnapshot, replayingHost } from './snapshot.js';
import { type Pairs, toPairs, type Values } from './values.js';

interface LoadedForm {
  readonly pipeline: Pipeline;
  readonly save: SaveRecord;
  /** What reading and settling the form reported: each record would, if it were rendered alone. */
  readonly messages: readonly Message[];
  readonly backEnds: BackEnds;
}

/** Prints the tasks of one plan, one after another. It holds on to the form, so records share its caches. */
export class Printer {
  readonly #plan: BatchPlan;
  readonly #host: Host;
  readonly #writer: RecordWriter | undefined;
  readonly #merger: Merger | undefined;
  readonly #backEnds: BackEnds = new Map();
  readonly #mapped: (values: Pairs) => Pairs;
  #form: LoadedForm | undefined;
  #instances = new InstanceCache();
  #blanks: Blanks | undefined;

  constructor(plan: BatchPlan, host: Host) {
    const { destination, merge, options, map, time } = plan;
    this.#plan = plan;
    this.#host = host;
    this.#writer = destination && new RecordWriter(destination);
    this.#merger = merge && new Merger(merge.path, { ...options, duplex: merge.duplex });
    this.#mapped = mapperOf(map, options, time, host);
  }

  /** Loads the back end and the form, so that this does not count against the first record's timeout. `onForm` is called between the two. */
  async warmUp(onForm?: () => void): Promise<void> {
    try {
      const { form } = this.#plan;
      await this.#backEnd(this.#backEnds, undefined);
      onForm?.();
      this.#form = form === undefined ? undefined : this.#open(form, []);
      await this.#form?.pipeline.layOut(new Report());
    } catch {
      // The same error is thrown, and reported, for each record.
    }
  }

  async print(task: Task): Promise<RecordOutcome> {
    const report = new Report();
    let opening: readonly Message[] = [];
    let facts: RecordFacts | undefined;
    const messages = () => gradedForPrint([...opening, ...report.messages]);
    const check = () => this.#plan.strict && refuseMessages(messages());
    try {
      if (task.endsMerge) return { messages: [], stored: await this.#merger?.end() };
      const form = this.#formOf(task);
      opening = form.messages;
      if (task.picturesOf) return await this.#pictures(form.pipeline, task);
      facts = factsOf(form.pipeline.form);
      const earlier = task.messages ? [...task.messages, ...opening] : opening;
      const backEnd = task.earlierCopies
        ? await this.#afterCopies(form.pipeline, task.earlierCopies, report)
        : (this.#merger?.backEnd(task.name, check) ?? (await this.#backEnd(form.backEnds, task.assets)));
      const record = this.#mapped(toPairs(task));
      const { files, laidOut } = this.#plan.savesForms
        ? { files: [{ bytes: await form.save(report, record) }], laidOut: undefined }
        : await form.pipeline.print(report, record, backEnd, earlier);
      facts = factsOf(form.pipeline.form, laidOut);
      if (this.#merger) return { messages: messages(), facts, pages: this.#merger.lastPages };
      check();
      if (!this.#writer) return { messages: messages(), facts, files };
      if (task.form) this.#writer.protect(task.form.snapshot.files.keys());
      return { messages: messages(), facts, stored: this.#writer.write(task.name, files) };
    } catch (error) {
      // An unexpected error may have left the caches half updated.
      if (!(error instanceof FormError)) [this.#form, this.#instances] = [undefined, new InstanceCache()];
      return { ...failure(error, messages()), facts };
    }
  }

  /** A back end that holds these copies already, and finishes their file with one more. */
  async #afterCopies(pipeline: Pipeline, copies: readonly Values[], report: Report): Promise<BackEnd> {
    const { copiesBackEnd } = await import('../render-pdf/index.js');
    const backEnd = copiesBackEnd(copies.length + 1, this.#plan.options, this.#plan.sealRoom);
    for (const copy of copies) await pipeline.print(report, toPairs(copy), backEnd);
    return backEnd;
  }

  async #pictures(pipeline: Pipeline, task: Task): Promise<RecordOutcome> {
    const { pictureOf } = await import('./report/pictures.js');
    const { options, snapshot, time } = this.#plan;
    const laidOut = await pipeline.layOut(new Report(), this.#mapped(toPairs(task)));
    const pictured = { pipeline, laidOut, options, host: replayingHost(this.#host, [snapshot], time) };
    const pictures = [];
    for (const messages of task.picturesOf ?? []) pictures.push(await pictureOf(pictured, messages));
    return { messages: [], pictures };
  }

  #formOf({ form }: Task): LoadedForm {
    if (form) {
      this.#instances.nextFile(form.moreFollow);
      return this.#open(form.input, [form.snapshot]);
    }
    // A merged file embeds each picture object once, so its records must come from one pipeline.
    if (!isCaching() && !this.#merger) this.#form = undefined;
    this.#form ??= this.#open(this.#plan.form ?? '', []);
    return this.#form;
  }

  #open(input: FormInput, own: readonly FileSnapshot[]): LoadedForm {
    const { options, snapshot, time, form } = this.#plan;
    const host = replayingHost(this.#host, [...own, snapshot], time);
    const report = new Report();
    try {
      this.#blanks ??= Blanks.of(options, replayingHost(this.#host, [snapshot], time));
      const evaluate = form === undefined ? {} : { filling: true };
      const instances = form === undefined ? this.#instances : undefined;
      const read = readForm(input, { ...options, host }, report, instances?.read);
      // A back end of the caller's may keep its documents, whose spans would follow later instances.
      const caches = isBuiltIn(options.format ?? 'pdf') ? instances?.cachesFor(read) : undefined;
      const pipeline = new Pipeline(read, { ...options, host }, report, {
        evaluate,
        blanks: this.#blanks,
        cache: caches?.pipeline,
      });
      pipeline.compile(report);
      const save = saverOf(pipeline, input, { ...options, host });
      return { pipeline, save, messages: report.messages, backEnds: caches?.backEnds ?? this.#backEnds };
    } catch (error) {
      if (error instanceof FormError) error.messages = [...report.messages, ...error.messages];
      throw error;
    }
  }

  #backEnd(backEnds: BackEnds, assets: string | undefined): Promise<BackEnd> {
    const { options, sealRoom } = this.#plan;
    const backEnd =
      backEnds.get(assets) ??
      (sealRoom === undefined
        ? loadFormat(options.format).then((format) => format.backEnd({ ...options, assets }))
        : import('../render-pdf/index.js').then(({ unsealedPdfBackEnd }) => unsealedPdfBackEnd(sealRoom)));
    if (isCaching()) backEnds.set(assets, backEnd);
    return backEnd;
  }
}
