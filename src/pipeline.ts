/**
 * The stages, in running order:
 *
 *     bytes -> read -> Form -> fill -> evaluate -> settled Form -> layout -> Document -> account -> back end -> bytes
 *
 * None changes its input, and none touches the outside but through the host. `Pipeline` has a method for each stage,
 * in that order, and `print` runs them all. The functions in operations/ put no stages together themselves.
 */
import { type Account, AccountBuilder, type AccountMemory, Blanks } from './account/index.js';
import { fatal, Report } from './base/messages.js';
import type { Attachment, BackEnd, Document, OutputFile } from './document.js';
import { type Clock, type CompiledForm, type CompileSettings, clockOf, compile } from './evaluate/index.js';
import { type DataPairs, fill, readData, readRecord } from './fill/index.js';
import { collectAttachments, collectEnclosures } from './form/attachments.js';
import type { Entry, Form, SettledForm } from './form/model.js';
import { type Additions, Layout, type LayoutMemory, printedPages, statedLanguage } from './layout/index.js';
import type { RenderOptions } from './options.js';
import { type Host, nodeHost } from './platform/host.js';
import { type FormInput, Includes, type ReadingMemory, read } from './read/index.js';
import type { FormEditor } from './save/index.js';
import { checkSignaturesKept, type Review, reviewSignatures, signedInstanceData, signedOptions } from './sign/index.js';

export interface LaidOut {
  readonly entries: readonly Entry[];
  readonly form: SettledForm;
  readonly document: Document;
  readonly account: Account;
  readonly signatures: Review['results'];
}

export interface Printed {
  readonly files: OutputFile[];
  readonly document: Document;
  readonly laidOut: LaidOut;
}

/** Where each item is, on every page, printed or not. */
export type Placements = Awaited<ReturnType<Layout['items']>>;

/** What `audit` shows after each stage. */
export interface Auditor {
  read(form: Form): void;
  settled(form: SettledForm): void;
  /** `ofLayout` is what layout and the account had to report; `ofAllItems` covers what is not printed too. */
  laidOut(document: Document, items: Placements, ofLayout: Report, ofAllItems: Report): void;
}

/** What one pipeline leaves to the next, which must have the same options. */
export interface PipelineMemory {
  readonly layout: LayoutMemory;
  readonly account: AccountMemory;
}

/** One form on its way through the stages. It is read once, and can then be printed any number of times, in turn. */
export class Pipeline {
  readonly form: Form;
  readonly layout: Layout;
  readonly #accountBuilder: AccountBuilder;
  readonly #options: RenderOptions;
  readonly #host: Host;
  readonly #settings: CompileSettings;
  /** The values of the options `data` and `set`, as they were given. */
  readonly #data: DataPairs;
  /** The same as the form takes them, and what reading them had to report. */
  #values: { pairs: DataPairs; report: Report } | undefined;
  /** Where the form lies, for its includes. */
  readonly #path: string | undefined;
  /** The same form with its includes copied into it, as it is saved. */
  #withIncludes: Pipeline | undefined;
  #editor: FormEditor | undefined;
  #clock: Clock | undefined;
  #compiled: CompiledForm | undefined;
  #backEnd: Promise<BackEnd> | undefined;

  /**
   * Reads the form, unless it is read already. Whoever opens many forms passes the options' `blanks`, read once, and may
   * pass the `memory` of a pipeline that is no longer used.
   */
  constructor(
    input: FormInput | AlreadyRead,
    options: RenderOptions,
    report: Report,
    settings: CompileSettings = {},
    blanks?: Blanks,
    memory?: PipelineMemory,
  ) {
    const { form, path } = input instanceof AlreadyRead ? input : new AlreadyRead(input, options, report);
    this.#options = options;
    this.#path = path;
    this.#host = options.host ?? nodeHost;
    this.form = form;
    this.layout = new Layout(
      { ...options, lang: options.lang ?? statedLanguage(form) },
      this.#host,
      report,
      memory?.layout,
    );
    this.#accountBuilder = new AccountBuilder(memory?.account);
    const data = readData(options, this.#host, report);
    const signed = signedOptions(this.form);
    this.#data = data;
    this.#settings = {
      ...options,
      filling: data.length > 0,
      isFrozen: signed && ((item, option) => signed(item, option) !== undefined),
      isSignedData: signedInstanceData(this.form),
      isTemplateValue: (blanks ?? Blanks.of(options, this.#host))?.match(this.form, report),
      measureHeight: (form, item) => this.layout.measureHeight(form, item),
      printedPages: (form) => printedPages(form, options.pages).map(({ page }) => page.tag),
      ...settings,
    };
  }

  /** All stages: the one path that `render`, an open form and each record of a batch take. */
  async print(report: Report, record?: DataPairs, backEnd?: BackEnd): Promise<Printed> {
    const laidOut = await this.layOut(report, record);
    const document = this.#options.fillable ? await this.#withWidgets(laidOut, report) : laidOut.document;
    const files = await this.write(document, report, this.#attachments(laidOut, report), backEnd);
    return { files, document: laidOut.document, laidOut };
  }

  /** Everything but the back end. A `record` is entered before the values of the options. */
  async layOut(report: Report, record: DataPairs = []): Promise<LaidOut> {
    this.#clock = undefined;
    const entries = this.fill(report, record);
    const form = this.settle(report, entries);
    const signatures = await this.review(form, report);
    const { document, account } = await this.draw(form, report, signatures, entries);
    return { entries, form, document, account, signatures: signatures.results };
  }

  /**
   * In place of layout and a back end: the form's own file, with the values in it. It is opened again, to prove that it
   * shows them and that its signatures hold.
   */
  async save(report: Report, record: DataPairs = []): Promise<OutputFile> {
    const { copyIncludes, editorOf, FILLING, reportChangesOnOpening } = await import('./save/index.js');
    const { form } = this;
    const { name } = form.global.source;
    const open = (bytes: Uint8Array, set: DataPairs, filling: boolean) => {
      const options = { ...this.#options, data: undefined, set, enclose: undefined, blank: undefined };
      return new Pipeline({ name, bytes }, options, new Report(), { filling });
    };
    if (form.sources.length > 1) {
      const includes = new Includes(name, this.#path, this.#options.includeDirs ?? [], this.#host, new Report());
      this.#withIncludes ??= open(copyIncludes(form, includes, FILLING), this.#data, true);
      this.compile(report);
      this.#withIncludes.compile(new Report());
      return this.#withIncludes.save(report, record);
    }
    const settled = this.settle(report, this.fill(report, record));
    this.#editor ??= editorOf(form, FILLING);
    const bytes = this.#editor.save(this.#editor.editsToStore(settled), report);
    const saved = open(bytes, [], false);
    await checkSignaturesKept(form, saved.form);
    reportChangesOnOpening(settled, saved.settle(new Report()), report);
    return { bytes };
  }

  /** For `inspect`: the stages up to layout, with a place for the items of every page. */
  static async inspect(input: FormInput, options: RenderOptions, report: Report) {
    const pipeline = new Pipeline(input, options, report, { printedPages: (form) => form.positions.keys() });
    const form = pipeline.settle(report);
    const items = await pipeline.layout.items(form, report);
    const document = await pipeline.layout.document(form, new Report());
    return { read: pipeline.form, form, items, document };
  }

  /** For `check`: the stages up to the account. What the auditor has found stays when a later stage fails. */
  static async audit(input: FormInput, options: RenderOptions, report: Report, auditor: Auditor): Promise<void> {
    const pipeline = new Pipeline(input, options, report, { audit: true, printedPages: undefined });
    auditor.read(pipeline.form);
    const form = pipeline.settle(report);
    auditor.settled(form);
    const [ofLayout, ofAllItems] = [new Report(), new Report()];
    const { document } = await pipeline.draw(form, ofLayout);
    auditor.laidOut(document, await pipeline.layout.items(form, ofAllItems), ofLayout, ofAllItems);
  }

  /** The form, settled once and ready for any number of records. */
  compile(report: Report): CompiledForm {
    this.#compiled ??= compile(this.form, report, this.#settings);
    return this.#compiled;
  }

  /** Fill: matches the values of a record, and then those of the options, to the form's items. */
  fill(report: Report, record: DataPairs = []): Entry[] {
    const { form } = this.compile(report);
    if (!this.#values) {
      const own = new Report();
      this.#values = { pairs: readRecord(form, this.#data, this.#options, own), report: own };
    }
    for (const message of this.#values.report.messages) report.include({ ...message });
    return fill(form, [...record, ...this.#values.pairs], report);
  }

  /** Evaluate: enters the values, and runs the computes until nothing changes. */
  settle(report: Report, entries: Entry[] = this.fill(report)): SettledForm {
    return this.compile(report).settle(entries, report);
  }

  /** Verifies the form's signatures, if it has any. */
  review(settled: SettledForm, report: Report): Promise<Review> {
    const draw = (signatures: Review['signatures']) => this.layout.document(settled, new Report(), { signatures });
    const reviewing = { form: this.form, settled, host: this.#host, now: this.#now(), words: this.layout.words, draw };
    return reviewSignatures(reviewing, this.#options, report);
  }

  /** Layout and its account. If that finds values that cannot be read, the form is laid out again to continue them. */
  async draw(
    form: SettledForm,
    report: Report,
    additions: Additions = {},
    entries?: readonly Entry[],
  ): Promise<Pick<LaidOut, 'document' | 'account'>> {
    const { isTemplateValue } = this.#settings;
    const options = { entries, isTemplateValue, pagesChosen: this.#options.pages !== undefined };
    const document = await this.layout.document(form, report, additions);
    const account = await this.#accountBuilder.account(form, document, options);
    for (const finding of account.findings) report.warning(finding.code, finding.message, finding);
    if (account.toContinue.length === 0) return { document, account };
    const whole = await this.layout.document(form, report, { ...additions, continued: account.toContinue });
    return { document: whole, account: await this.#accountBuilder.account(form, whole, options) };
  }

  /** The back end. */
  async write(
    document: Document,
    report: Report,
    attachments: readonly Attachment[] = [],
    backEnd?: BackEnd,
  ): Promise<OutputFile[]> {
    const context = { host: this.#host, now: this.#now(), attachments, report };
    if (backEnd) return backEnd.write(document, context);
    this.#backEnd ??= backEndFor(this.#options);
    return (await this.#backEnd).write(document, context);
  }

  /** For a PDF to type in: the same document, in which the inputs that can be edited have widgets. */
  async #withWidgets({ form: settled, document }: LaidOut, report: Report): Promise<Document> {
    const { format = 'pdf', seal } = this.#options;
    if (seal || format !== 'pdf') throw fatal('usage', 'only a PDF that is not sealed can be fillable');
    const { withWidgets } = await import('./layout/widgets/index.js');
    const pages = document.sheets.map(({ page }) => page);
    const lookOf = await this.layout.inputLooks(settled, pages);
    return withWidgets(document, { read: this.form, settled, lookOf }, report);
  }

  /** One moment for the signatures and the file of one print. */
  #now(): Date {
    this.#clock ??= clockOf(this.#options.now, this.#host);
    return new Date(this.#clock.time);
  }

  /** An archive holds the form itself; a page that is published holds only its enclosures. */
  #attachments({ entries, form: settled }: LaidOut, report: Report): Attachment[] {
    const options = this.#options;
    if (options.format === 'png') return [];
    if (options.format === 'html') return collectEnclosures(settled, options, report);
    return collectAttachments({ read: this.form, entries, settled }, options, report);
  }
}

/** Each is loaded only when it is asked for. */
export async function backEndFor(options: RenderOptions): Promise<BackEnd> {
  const { format = 'pdf' } = options;
  if (format === 'pdf') return (await import('./render-pdf/index.js')).pdfBackEnd(options);
  if (options.seal) throw fatal('usage', 'only a PDF can be sealed');
  if (format === 'png') return (await import('./render-png/index.js')).pngBackEnd(options);
  if (format === 'html') return (await import('./render-html/index.js')).htmlBackEnd(options);
  return format;
}

/** A form that several pipelines start from. */
export class AlreadyRead {
  readonly form: Form;
  readonly path: string | undefined;

  constructor(
    input: FormInput,
    { includeDirs = [], host = nodeHost }: RenderOptions,
    report: Report,
    memory?: ReadingMemory,
  ) {
    this.form = read(input, includeDirs, host, report, memory);
    this.path = typeof input === 'string' ? input : undefined;
  }
}
