import { Blanks, gradedForPrint } from '../account/index.js';
import { isCaching } from '../base/cache.js';
import { FormError, type Message, Report } from '../base/messages.js';
import type { BackEnd, OutputFile } from '../document.js';
import { failure } from '../io/failure.js';
import { isBuiltIn, loadFormat } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import type { Host } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { type SaveRecord, saverOf } from '../save/index.js';
import { type BackEnds, InstanceCache } from './instances.js';
import { mapperOf } from './map.js';
import { Merger } from './merge.js';
import { type BatchPlan, type PacketForm, type RecordOutcome, refuseMessages, type Task } from './plan.js';
import { RecordWriter } from './record-writer.js';
import { factsOf, type RecordFacts } from './report/facts.js';
import { type FileSnapshot, replayingHost } from './snapshot.js';
import { type Pairs, toPairs } from './values.js';

interface LoadedForm {
  readonly pipeline: Pipeline;
  readonly save: SaveRecord;
  /** What reading and settling the form reported: each record would, if it were rendered alone. */
  readonly messages: readonly Message[];
  readonly backEnds: BackEnds;
  readonly mapped: (values: Pairs) => Pairs;
}

/** Prints the tasks of one plan, one after another. It holds on to the form, so records share its caches. */
export class Printer {
  readonly #plan: BatchPlan;
  readonly #host: Host;
  readonly #writer: RecordWriter | undefined;
  readonly #merger: Merger | undefined;
  readonly #backEnds: BackEnds = new Map();
  /** The form that data fills, or those of a packet. */
  #forms: LoadedForm[] = [];
  #instances = new InstanceCache();
  #blanks: Blanks | undefined;

  constructor(plan: BatchPlan, host: Host) {
    const { destination, merge, options } = plan;
    this.#plan = plan;
    this.#host = host;
    this.#writer = destination && new RecordWriter(destination);
    this.#merger = merge && new Merger(merge.path, { ...options, duplex: merge.duplex });
  }

  /** Loads the back end and the form, so that this does not count against the first record's timeout. `onForm` is called between the two. */
  async warmUp(onForm?: () => void): Promise<void> {
    try {
      await this.#backEnd(this.#backEnds, undefined);
      onForm?.();
      if (this.#plan.form === undefined) return;
      for (const part of this.#plan.packet?.keys() ?? [0]) await this.#filledForm(part).pipeline.layOut(new Report());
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
      opening = this.#plan.packet?.flatMap((_, part) => this.#filledForm(part).messages) ?? form.messages;
      if (task.picturesOf) return await this.#pictures(form, task);
      facts = factsOf(form.pipeline.form);
      const earlier = task.messages ? [...task.messages, ...opening] : opening;
      const printed = task.earlierCopies
        ? await this.#printCopies(task, report, earlier, check)
        : await this.#printOne(form, task, report, earlier, check);
      const { files, pages } = printed;
      facts = printed.facts;
      if (pages) return { messages: messages(), facts, pages };
      check();
      if (!this.#writer) return { messages: messages(), facts, files };
      if (task.form) this.#writer.protect(task.form.snapshot.files.keys());
      return { messages: messages(), facts, stored: this.#writer.write(task.name, files) };
    } catch (error) {
      // An unexpected error may have left the caches half updated.
      if (!(error instanceof FormError)) [this.#forms, this.#instances] = [[], new InstanceCache()];
      return { ...failure(error, messages()), facts };
    }
  }

  async #printOne(form: LoadedForm, task: Task, report: Report, earlier: readonly Message[], check: () => unknown) {
    const backEnd = this.#merger?.backEnd(task.name, check) ?? (await this.#backEnd(form.backEnds, task.assets));
    const record = form.mapped(toPairs(task));
    const { files, laidOut } = this.#plan.savesForms
      ? { files: [{ bytes: await form.save(report, record) }], laidOut: undefined }
      : await form.pipeline.print(report, record, backEnd, earlier);
    return { files, facts: factsOf(form.pipeline.form, laidOut), pages: this.#merger?.lastPages };
  }

  /** A group's copies, or a packet's forms. All are laid out before any is written, so that a fault leaves none behind. */
  async #printCopies(task: Task, report: Report, earlier: readonly Message[], check: () => unknown) {
    const { packet, options, sealRoom } = this.#plan;
    const pending: Parameters<BackEnd['write']>[] = [];
    const collector: BackEnd = {
      async write(...args) {
        pending.push(args);
        return [];
      },
    };
    const facts: RecordFacts[] = [];
    for (const copy of [...(task.earlierCopies ?? []), { ...task, part: this.#lastPart }]) {
      const { pipeline, mapped } = this.#filledForm(copy.part ?? 0);
      const { laidOut } = await pipeline.print(report, mapped(toPairs(copy)), collector, earlier);
      facts[copy.part ?? 0] = factsOf(pipeline.form, laidOut);
    }
    const bookmarks = pending.map(([{ title }], at) => (packet ? title : `${at + 1}/${pending.length}`));
    const { copiesBackEnd } = await import('../render-pdf/index.js');
    const file = copiesBackEnd(bookmarks, options, sealRoom);
    let files: OutputFile[] = [];
    let pages: [number, number] | undefined;
    for (const [at, [document, context]] of pending.entries()) {
      files = await (this.#merger?.backEnd(`${task.name}: ${bookmarks[at]}`, check) ?? file).write(document, context);
      if (this.#merger) pages = [pages?.[0] ?? this.#merger.lastPages[0], this.#merger.lastPages[1]];
    }
    return { files, facts: joinedFacts(facts), pages };
  }

  async #pictures({ pipeline, mapped }: LoadedForm, task: Task): Promise<RecordOutcome> {
    const { pictureOf } = await import('./report/pictures.js');
    const { options, snapshot, time } = this.#plan;
    const laidOut = await pipeline.layOut(new Report(), mapped(toPairs(task)));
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
    if (!isCaching() && !this.#merger) this.#forms = [];
    return this.#filledForm(this.#lastPart);
  }

  get #lastPart(): number {
    return (this.#plan.packet?.length ?? 1) - 1;
  }

  #filledForm(part: number): LoadedForm {
    const inPacket = this.#plan.packet?.[part];
    this.#forms[part] ??= this.#open(inPacket?.form ?? this.#plan.form ?? '', [], inPacket);
    return this.#forms[part];
  }

  #open(input: FormInput, own: readonly FileSnapshot[], inPacket?: PacketForm): LoadedForm {
    const { snapshot, time, form } = this.#plan;
    const options = inPacket ? { ...this.#plan.options, set: inPacket.set } : this.#plan.options;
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
      const mapped = mapperOf((inPacket ?? this.#plan).map, options, time, this.#host);
      return { pipeline, save, mapped, messages: report.messages, backEnds: caches?.backEnds ?? this.#backEnds };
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

function joinedFacts(all: readonly RecordFacts[]): RecordFacts {
  const signatures = all.flatMap((facts) => facts.signatures ?? []);
  const enclosures = all.flatMap((facts) => facts.enclosures ?? []);
  return {
    ...Object.assign({}, ...all),
    form: all.map(({ form }) => form).join(' + '),
    ...(signatures.length > 0 && { signatures }),
    ...(enclosures.length > 0 && { enclosures }),
  };
}
