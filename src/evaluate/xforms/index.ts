import { type Message, Report } from '../../base/messages.js';
import type { Expression } from '../../form/expression.js';
import { typeNameOf } from '../../form/item-types.js';
import type { Entry, Form, InstanceData, Item, SettledForm } from '../../form/model.js';
import { findItem, mapItems } from '../../form/references.js';
import { nodeHost } from '../../platform/host.js';
import { clockOf } from '../clock.js';
import { type Compiled, CompiledForm, type CompileSettings } from '../compiled-form.js';
import type { Medium } from '../entries.js';
import type { Run } from '../run.js';
import { sameItem } from '../settled-state.js';
import type { UndoLog } from '../undo-log.js';
import { Markup } from './markup.js';
import type { ModelSettings } from './models.js';
import { reviewData } from './review.js';
import { findStoredSecret, instanceData } from './saving.js';
import { XFormsSession } from './session.js';

interface Loaded {
  readonly session: XFormsSession;
  readonly compiled: CompiledForm;
}

/**
 * A compiled form with XForms. It is loaded once, and restored to that state before each record. A record that supplies
 * a whole instance loads the form again, because the load actions must see that instance.
 */
export class XFormsForm implements Compiled {
  readonly #markup: Markup;
  /** Messages about the markup from loading the blank form. They are repeated for every record. */
  readonly #markupMessages: readonly Message[];
  readonly #settings: ModelSettings;
  readonly #blank: Loaded;
  readonly #afterLoading: UndoLog;
  readonly #storedSecret: Item | undefined;
  /** The record whose data the session of `#blank` holds. */
  #held: readonly Entry[] | undefined;

  constructor(form: Form, settings: CompileSettings) {
    this.#markup = new Markup(form);
    const clock = clockOf(settings.now, settings.host ?? nodeHost);
    this.#settings = { ...settings, clock, clockRuns: settings.filling === true || settings.now !== undefined };
    this.#blank = this.#load([]);
    this.#markupMessages = this.#markup.report.messages;
    this.#storedSecret = findStoredSecret(this.#blank.session);
    this.#afterLoading = this.#blank.session.checkpoint();
  }

  get form(): SettledForm {
    return this.#blank.compiled.form;
  }

  settle(entries: readonly Entry[], report: Report, medium?: Medium): SettledForm {
    const loaded = this.#readyFor(entries);
    const settled = loaded.compiled.settle(entries, report, medium);
    const pages = new Set(this.#settings.printedPages?.(settled) ?? settled.positions.keys());
    reviewData(loaded.session, settled, pages, report, this.#settings.isTemplateValue);
    this.#copyMessages(loaded, report);
    // Reuse the blank form's object for each unchanged item: later stages cache by identity.
    const shared = mapItems(settled, (item) => {
      const blank = findItem(this.form, item.page, item.tag);
      return blank?.start === item.start && typeNameOf(blank) === typeNameOf(item) && sameItem(blank, item)
        ? blank
        : item;
    });
    const instances = instanceData(loaded.session, settled, this.#storedSecret);
    if (loaded !== this.#blank) return { ...shared, instances };
    const record = [...entries];
    this.#held = record;
    return { ...shared, instances: this.#replayable(instances, record, medium) };
  }

  ask<T>(question: (run: Run) => T, entries: readonly Entry[], report: Report, expression?: Expression): T {
    const loaded = this.#readyFor(entries);
    const { messages } = loaded.session.report;
    const before = messages.length;
    const answer = loaded.compiled.ask(question, entries, report, expression);
    for (const message of messages.slice(before)) report.messages.push(message);
    return answer;
  }

  #readyFor(entries: readonly Entry[]): Loaded {
    this.#markup.report = new Report();
    if (entries.some(({ xml }) => xml)) return this.#load(entries);
    this.#held = undefined;
    this.#afterLoading.undo();
    return this.#blank;
  }

  /**
   * Wraps `instances` so that it stays valid after other records have been settled: its own record is then entered
   * again.
   */
  #replayable(instances: InstanceData, record: readonly Entry[], medium?: Medium): InstanceData {
    const held = (): InstanceData => {
      if (this.#held !== record) this.#readyFor(record).compiled.settle(record, new Report(), medium);
      this.#held = record;
      return instances;
    };
    return {
      storedSecret: instances.storedSecret,
      texts: () => held().texts(),
      shownBy: (item) => held().shownBy(item),
      filled: (withSecrets) => held().filled(withSecrets),
      replacements: (code) => held().replacements(code),
      written: (code) => held().written(code),
      bound: () => held().bound(),
    };
  }

  #load(entries: readonly Entry[]): Loaded {
    const report = new Report();
    const xml = entries.flatMap((entry) => entry.xml ?? []);
    const session = new XFormsSession(this.#markup, this.#settings, xml, report);
    const compiled = new CompiledForm(session.form, report, { ...this.#settings, isFrozen: session.isFrozen }, session);
    return { session, compiled };
  }

  #copyMessages(loaded: Loaded, report: Report): void {
    for (const message of [
      ...this.#markupMessages,
      ...this.#markup.report.messages,
      ...loaded.session.report.messages,
    ]) {
      if (!report.messages.some((known) => known.message === message.message)) report.messages.push(message);
    }
  }
}
