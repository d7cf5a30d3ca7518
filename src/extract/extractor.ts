/** Takes one file through the pipeline as far as its values. */

import { createHash } from 'node:crypto';
import { judge } from '../account/index.js';
import { BoundedCache } from '../base/cache.js';
import { FormError, type Message, Report } from '../base/messages.js';
import type { Document } from '../document.js';
import { type FoundForm, hostFor } from '../find/index.js';
import { type Attachment, enclosedByPeople } from '../form/attachments.js';
import type { Entry, Form, Item, SettledForm } from '../form/model.js';
import { itemOfEntry, numbered } from '../form/namesakes.js';
import { referenceTo } from '../form/references.js';
import { eventKindOf } from '../form/tasks.js';
import { failure } from '../io/failure.js';
import {
  fixedTitleOf,
  isAboutRecognition,
  Layout,
  statedLanguage,
  titleOf,
  wantsRecognition,
} from '../layout/index.js';
import type { CaptionOptions } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import { bytesOfInput, ReadCache } from '../read/index.js';
import { FieldOrder } from './field-order.js';
import { type Field, fieldsOf, type ItemField } from './fields.js';
import { digestOfForm } from './form-digest.js';
import type { ExtractOptions } from './options.js';
import { typedIn } from './pdf-fields.js';
import { Replay } from './replay.js';
import { type PdfRecord, pairsOfRecord, recordsIn } from './typed-records.js';

export type ExtractorOptions = CaptionOptions &
  Pick<
    ExtractOptions,
    'includeDirs' | 'now' | 'packages' | 'formulas' | 'fontDirs' | 'enclosures' | 'decimal' | 'dateOrder' | 'host'
  >;

export interface FormValues {
  readonly title: string;
  readonly kind: string;
  /** In reading order. */
  readonly fields: readonly Field[];
  readonly enclosures: readonly Attachment[];
}

/** The values of one record. `form` is absent if reading failed. */
export interface RecordRead {
  readonly form?: FormValues;
  readonly messages: Message[];
}

/** Empty for a PDF that formpress did not make. */
export type FileRead = readonly RecordRead[];

export const failedRead = (error: unknown, earlier: readonly Message[] = []): RecordRead => ({
  messages: failure(error, earlier.filter(bearsOnValues)).messages,
});

const bearsOnValues = (message: Message): boolean =>
  message.code === 'not-restorable' || isAboutRecognition(message) || judge([message]).verdict === 'review';

/** These do not change a print's verdict. They are reported for typed values, since a PDF's fields validate nothing. */
const VALIDATION_CODES: ReadonlySet<string> = new Set(['format-failed', 'constraint-failed']);

const MAX_CACHED_FORMS = 64;

export class Extractor {
  readonly #options: ExtractorOptions;
  readonly #readCache = new ReadCache();
  /** Cached, since layout is the slowest step, and an archive has few kinds of form. */
  readonly #fieldOrders = new BoundedCache<string, { order: FieldOrder; messages: Message[] }>(MAX_CACHED_FORMS);

  constructor(options: ExtractorOptions) {
    this.#options = options;
  }

  async read(file: FoundForm): Promise<FileRead> {
    const report = new Report();
    try {
      if (file.isPdf) return await this.#readPdf(file, report);
      const options = { ...this.#options, host: hostFor(file, this.#options.host ?? nodeHost) };
      const pipeline = new Pipeline(readForm(file.input, options, report, this.#readCache), options, report);
      return [await this.#readRecord(pipeline, undefined, report.messages)];
    } catch (error) {
      return [failedRead(error, report.messages)];
    }
  }

  async #readPdf({ input, name }: FoundForm, report: Report): Promise<FileRead> {
    const { forms, fieldsAlone } = recordsIn(bytesOfInput(input, this.#options.host ?? nodeHost), name, report);
    const read = fieldsAlone.map(({ title, fields, messages }): RecordRead => {
      const kind = digest(fields.map((field) => field.name).sort()).slice(0, 8);
      return { form: { title, kind, fields, enclosures: [] }, messages: [...report.messages, ...messages] };
    });
    for (const { path, records, now, filling, opensForm, ...folder } of forms) {
      // Filling ran the computes that read the clock.
      const time = this.#options.now ?? (filling ? now : undefined);
      const options = { ...this.#options, ...folder, fontDirs: [], now: time };
      const own = new Report();
      const pipeline = new Pipeline(readForm(path, options, own, this.#readCache), options, own, {
        evaluate: { filling: filling && opensForm },
      });
      pipeline.compile(own);
      for (const record of records)
        read.push(await this.#readRecord(pipeline, record, [...report.messages, ...own.messages]));
    }
    return read;
  }

  async #readRecord(
    pipeline: Pipeline,
    record: PdfRecord | undefined,
    earlier: readonly Message[],
  ): Promise<RecordRead> {
    const report = new Report();
    for (const message of earlier) report.include(message);
    try {
      const pairs = record && pairsOfRecord(pipeline.compile(report), record, this.#options, report);
      const entries = pipeline.fill(report, pairs);
      const form = pipeline.compile(report).settle(entries, report, 'screen');
      const found = fieldsOf(form);
      const title = titleOf(form);
      const kind = kindOf(form, found);
      const { packages, formulas } = this.#options;
      const replay = new Replay(pipeline.form, found, {
        packages,
        formulas,
        measureHeight: (each, item) => pipeline.layout.measureHeight(each, item),
      });
      const ordered = (await this.#fieldOrderOf(replay.blank, report)).apply(
        form,
        found.filter((field) => !replay.isWording(field)),
      );
      const typed = new Map(record?.changed.map((field) => [field.name, typedIn(field)]));
      const fields = replay
        .reconcile(ordered, report)
        .map(({ items, ...field }): Field => ({ ...field, typed: typed.get(field.name) }));
      const enclosures = this.#options.enclosures === undefined ? [] : enclosedByPeople(form, entries, report);
      return {
        form: { title, kind, fields: [...fields, ...otherData(form, entries, found)], enclosures },
        messages: report.messages.filter(
          (each) => bearsOnValues(each) || (typed.size > 0 && VALIDATION_CODES.has(each.code)),
        ),
      };
    } catch (error) {
      return failedRead(error, report.messages);
    }
  }

  async #fieldOrderOf(blank: SettledForm, report: Report): Promise<FieldOrder> {
    const key = digestOfForm(blank);
    let known = this.#fieldOrders.get(key);
    if (!known) {
      const ofLayout = new Report();
      const order = new FieldOrder(blank, await this.#documentOf(blank, ofLayout));
      // Their places are in this file, and the next one may be another.
      const messages = ofLayout.messages.filter(isAboutRecognition).map(({ location, ...message }) => message);
      known = this.#fieldOrders.set(key, { order, messages });
    }
    for (const message of known.messages) report.include({ ...message });
    return known.order;
  }

  /** A form that cannot be laid out still has its values, in the order of its file. */
  async #documentOf(blank: SettledForm, report: Report): Promise<Document | undefined> {
    const { fontDirs = [], ocr, ocrText, ocrData, lang = statedLanguage(blank) } = this.#options;
    const recognition = wantsRecognition(this.#options) && { ocr, ocrText, ocrData, lang };
    const layout = new Layout({ fontDirs, pages: 'all', ...recognition }, nodeHost, new Report());
    return layout.document(blank, report).catch((error: unknown) => {
      if (error instanceof FormError && !isAboutRecognition(error)) return undefined;
      throw error;
    });
  }
}

const digest = (texts: readonly string[]): string => createHash('sha256').update(texts.join('\0')).digest('hex');

/** A hash that is the same for forms of one kind. It covers only the title and the inputs: other wording may be computed, and a table has any number of rows. */
function kindOf(form: Form, fields: readonly ItemField[]): string {
  const names = fields.filter(({ table, items }) => !table && items[0].type !== 'label').map(({ name }) => name);
  return digest([fixedTitleOf(form), ...names.sort()]).slice(0, 8);
}

/** What data has put elsewhere than into a field: a label's text, or an option such as `visible`. */
function otherData(form: Form, entries: readonly Entry[], fields: readonly ItemField[]): Field[] {
  const held = new Set(fields.flatMap(({ items }) => items.map(referenceTo)));
  // A choice of a checkgroup or a radiogroup is part of the group's value.
  const isHeld = (item: Item | undefined): boolean =>
    !!item && held.has(item.options.has('xforms:value') ? `${item.page}.${item.parent}` : referenceTo(item));
  return entries.flatMap((entry) => {
    const { page, tag, occurrence, option, indexes, value, xml } = entry;
    const item = itemOfEntry(form, entry);
    if (xml || eventKindOf(option) === 'enclose' || item?.type === 'data' || (option === 'value' && isHeld(item)))
      return [];
    const name = `${page}.${numbered(tag, occurrence)}${option === 'value' ? '' : `.${option}`}${indexes.map((index) => `[${index}]`).join('')}`;
    return leavesOf(name, value);
  });
}

function leavesOf(name: string, { literal, elements }: Entry['value']): Field[] {
  if (!elements) return [{ name, role: 'entered', value: literal }];
  return elements.flatMap((element, index) => leavesOf(`${name}[${index}]`, element));
}
