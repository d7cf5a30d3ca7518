/**
 * Runs the stages in order:
 *
 *     bytes -> read -> Form -> fill -> evaluate -> settled Form -> layout -> Document -> account -> back end -> bytes
 *
 * `Pipeline.print` lists them. No stage changes its input, and none does I/O except through the host. Operations that
 * stop early (save, inspect, check) call the same methods, and never set up a stage themselves.
 */
import { type Account, AccountBuilder, type AccountCache, Blanks, judge } from './account/index.js';
import { type Message, Report } from './base/messages.js';
import type { BackEnd, BackEndContext, Document, OutputFile } from './document.js';
import { type Clock, type CompiledForm, type CompileSettings, clockOf, compile } from './evaluate/index.js';
import {
  type DataPairs,
  fill,
  hasCurrencySign,
  printedSigns,
  readData,
  readRecord,
  withoutPrintedSign,
} from './fill/index.js';
import { type Attachment, collectAttachments, collectEnclosures, sourceHashOf } from './form/attachments.js';
import type { Entry, Form, SettledForm } from './form/model.js';
import {
  type Additions,
  type FormLanguage,
  Layout,
  type LayoutCache,
  languageOf,
  printedPages,
} from './layout/index.js';
import { checkSupport, loadFormat, type OutputFormat, type RenderOptions } from './options.js';
import { type Host, nodeHost } from './platform/host.js';
import { type FormInput, type ReadCache, read } from './read/index.js';
import { checkSignaturesKept, type Review, reviewSignatures, signedInstanceData, signedOptions } from './sign/index.js';

/** Lets a pipeline reuse the work of an earlier one that had the same options and is no longer in use. */
export interface PipelineCache {
  readonly layout: LayoutCache;
  readonly account: AccountCache;
}

/** Internal settings, as opposed to the user's options. */
export interface PipelineSetup {
  /** Overrides the settings that follow from the options. */
  readonly evaluate?: CompileSettings;
  /** The templates of the option `blank`, for a caller that reads them once for many forms. */
  readonly blanks?: Blanks | undefined;
  readonly cache?: PipelineCache | undefined;
}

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

/** The position of every item, on printed and unprinted pages. */
export type Placements = Awaited<ReturnType<Layout['items']>>;

/** The read stage alone, for a caller that makes several pipelines of one form or shares a cache between forms. */
export function readForm(input: FormInput, options: RenderOptions, report: Report, cache?: ReadCache): Form {
  return read(input, options.includeDirs ?? [], options.host ?? nodeHost, report, cache);
}

/** One form and its options. The form is read and compiled once, and can print any number of records, one at a time. */
export class Pipeline {
  readonly form: Form;
  readonly layout: Layout;
  readonly #accountBuilder: AccountBuilder;
  readonly #options: RenderOptions;
  readonly #host: Host;
  readonly #settings: CompileSettings;
  /** The values of the options `data` and `set`, as they were given. */
  readonly #data: DataPairs;
  /** `#data` converted to the form's notation, with the messages of that conversion. */
  #values: { pairs: DataPairs; report: Report } | undefined;
  #signs: ReadonlyMap<string, string> | undefined;
  readonly #languageDoubt: FormLanguage['doubt'];
  #clock: Clock | undefined;
  #compiled: CompiledForm | undefined;
  #format: Promise<OutputFormat> | undefined;
  #backEnd: Promise<BackEnd> | undefined;

  constructor(input: FormInput | Form, options: RenderOptions, report: Report, setup: PipelineSetup = {}) {
    const form = isForm(input) ? input : readForm(input, options, report);
    const { host = nodeHost } = options;
    const { tag: lang, doubt } = languageOf(form, options.lang);
    this.#languageDoubt = doubt;
    this.form = form;
    this.#options = options;
    this.#host = host;
    this.layout = new Layout({ ...options, lang }, host, report, setup.cache?.layout);
    this.#accountBuilder = new AccountBuilder(setup.cache?.account);
    const data = readData(options, host, report);
    this.#data = data;
    const signed = signedOptions(form);
    this.#settings = {
      ...options,
      filling: data.length > 0,
      isFrozen: signed && ((item, option) => signed(item, option) !== undefined),
      isSignedData: signedInstanceData(form),
      isTemplateValue: (setup.blanks ?? Blanks.of(options, host))?.match(form, report),
      measureHeight: (form, item) => this.layout.measureHeight(form, item),
      printedPages: (form) => printedPages(form, options.pages).map(({ page }) => page.tag),
      ...setup.evaluate,
    };
  }

  /** All stages. `render`, an open form and each record of a batch take this path. `earlier` are the record's messages that are not in `report`, which its verdict covers too. */
  async print(
    report: Report,
    record?: DataPairs,
    backEnd?: BackEnd,
    earlier: readonly Message[] = [],
  ): Promise<Printed> {
    const format = await this.#outputFormat();
    const laidOut = await this.layOut(report, record, this.#options);
    const doubt = this.#languageDoubt;
    if (doubt) report.warning(doubt.code, doubt.message, doubt);
    const attachments = this.#attachments(format, laidOut, report);
    const provenance = {
      sourceSha256: sourceHashOf({ read: this.form, entries: laidOut.entries, settled: laidOut.form }, this.#options),
      verdict: judge([...earlier, ...report.messages]).verdict,
    };
    const files = await this.write(laidOut.document, report, { attachments, provenance }, backEnd);
    return { files, document: laidOut.document, laidOut };
  }

  /** All stages but the back end. The values of the options are entered after those of `record`. */
  async layOut(report: Report, record: DataPairs = [], output: OutputOptions = {}): Promise<LaidOut> {
    this.#clock = undefined;
    const entries = await this.fillAsPrinted(report, record);
    const form = this.settle(report, entries);
    const signatures = await this.review(form, report);
    const { document, account } = await this.draw(form, report, { additions: signatures, entries, output });
    return { entries, form, document, account, signatures: signatures.results };
  }

  /** Evaluates the form without data. Every record starts from the result. */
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

  /** `fill`, but an amount loses the currency sign that is printed before its box. Only such an amount costs a layout. */
  async fillAsPrinted(report: Report, record?: DataPairs): Promise<Entry[]> {
    const entries = this.fill(report, record);
    if (!entries.some(hasCurrencySign)) return entries;
    const { form } = this.compile(report);
    this.#signs ??= printedSigns(await this.layout.document(form, new Report()));
    const signs = this.#signs;
    return entries.map((entry) => withoutPrintedSign(entry, form, signs));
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

  /** Layout and the account, followed by `DOCUMENT_STEPS`. */
  async draw(form: SettledForm, report: Report, { additions, entries, output = {} }: DrawOptions = {}): Promise<Drawn> {
    const { isTemplateValue } = this.#settings;
    const accounting = { entries, isTemplateValue, pagesChosen: this.#options.pages !== undefined };
    const drawWith = async (more: Additions): Promise<Drawn> => {
      const document = await this.layout.document(form, report, { ...additions, ...more });
      return { document, account: await this.#accountBuilder.account(form, document, accounting) };
    };
    let drawn = await drawWith({});
    for (const step of DOCUMENT_STEPS) drawn = await step(drawn, { pipeline: this, form, output, report, drawWith });
    return drawn;
  }

  /** The back end: that of the option `format`, unless one is passed. */
  async write(
    document: Document,
    report: Report,
    about: Pick<BackEndContext, 'attachments' | 'provenance'> = { attachments: [] },
    backEnd?: BackEnd,
  ): Promise<OutputFile[]> {
    const context = { host: this.#host, now: this.#now(), report, ...about };
    if (backEnd) return backEnd.write(document, context);
    this.#backEnd ??= this.#outputFormat().then((format) => format.backEnd(this.#options));
    return (await this.#backEnd).write(document, context);
  }

  /** A pipeline for another file of this form. It has the same options, and their values only if it is `filling`. */
  reopen(bytes: Uint8Array, { filling }: { filling: boolean }): Pipeline {
    const values = {
      data: undefined,
      set: filling ? this.#data : [],
      enclose: undefined,
      press: undefined,
      blank: undefined,
    };
    const input = { name: this.form.global.source.name, bytes };
    return new Pipeline(input, { ...this.#options, ...values }, new Report(), { evaluate: { filling } });
  }

  /** Throws if a signature that holds in this form does not hold in `saved`. */
  checkSignaturesKept(saved: Form): Promise<void> {
    return checkSignaturesKept(this.form, saved);
  }

  async #outputFormat(): Promise<OutputFormat> {
    this.#format ??= loadFormat(this.#options.format);
    return checkSupport(await this.#format, this.#options);
  }

  #attachments(format: OutputFormat, { entries, form: settled }: LaidOut, report: Report): Attachment[] {
    if (format.attaches === 'nothing') return [];
    if (format.attaches === 'enclosures') return collectEnclosures(settled, this.#options, report, entries);
    return collectAttachments({ read: this.form, entries, settled }, this.#options, report);
  }

  /** The clock is read once for each record, so that its signatures are checked at the time that its file states. */
  #now(): Date {
    this.#clock ??= clockOf(this.#options.now, this.#host);
    return new Date(this.#clock.time);
  }
}

const isForm = (input: FormInput | Form): input is Form => input instanceof Object && 'sources' in input;

type Drawn = Pick<LaidOut, 'document' | 'account'>;

/** The options that matter only to a document that goes to a back end. */
type OutputOptions = Pick<RenderOptions, 'fillable'>;

interface DrawOptions {
  readonly additions?: Additions;
  readonly entries?: readonly Entry[];
  readonly output?: OutputOptions;
}

interface StepContext {
  readonly pipeline: Pipeline;
  readonly form: SettledForm;
  readonly output: OutputOptions;
  readonly report: Report;
  /** Runs layout and the account again, with these additions. */
  drawWith(more: Additions): Promise<Drawn>;
}

/** What is done to a document after layout, in order. A step returns its input where it has nothing to do. */
const DOCUMENT_STEPS: readonly ((drawn: Drawn, context: StepContext) => Drawn | Promise<Drawn>)[] = [
  reportFindings,
  addContinuationSheets,
  addWidgets,
];

function reportFindings(drawn: Drawn, { report }: StepContext): Drawn {
  for (const finding of drawn.account.findings) report.warning(finding.code, finding.message, finding);
  return drawn;
}

/** Values that cannot be read in their place are printed in full on extra sheets. */
async function addContinuationSheets(drawn: Drawn, { drawWith }: StepContext): Promise<Drawn> {
  const continued = drawn.account.toContinue;
  return continued.length > 0 ? drawWith({ continued }) : drawn;
}

/** In a fillable PDF, each input that can be edited becomes a field. */
async function addWidgets(drawn: Drawn, { pipeline, form, output, report }: StepContext): Promise<Drawn> {
  if (!output.fillable) return drawn;
  const { withWidgets } = await import('./layout/widgets/index.js');
  const pages = drawn.document.sheets.map(({ page }) => page);
  const lookOf = await pipeline.layout.inputLooks(form, pages);
  return { ...drawn, document: withWidgets(drawn.document, { read: pipeline.form, settled: form, lookOf }, report) };
}
