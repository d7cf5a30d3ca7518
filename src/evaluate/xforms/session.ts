import { LIMITS, pastLimit } from '../../base/limits.js';
import { fatal, quote, type Report, type Source } from '../../base/messages.js';
import type { Entry, Form, Item } from '../../form/model.js';
import { textOf } from '../../form/options.js';
import { findItem } from '../../form/references.js';
import type { DataLayer } from '../data-layer.js';
import type { Graph, IsFrozen } from '../graph.js';
import { createNode, type Node } from '../nodes.js';
import type { Run } from '../run.js';
import { UndoLog } from '../undo-log.js';
import { scalar } from '../values.js';
import { Actions } from './actions.js';
import { Binds } from './binds.js';
import { withoutSecrets } from './choices.js';
import { type Control, Controls, enclosingRow, INPUTS } from './controls.js';
import type { DataNode } from './instance.js';
import type { Markup } from './markup.js';
import { type ModelSettings, Models } from './models.js';
import { type PathContext, sourcesOf, textOfResult } from './paths.js';
import { chosenBy, controlValue, labelFor, storedValue } from './presenting.js';
import { Rows } from './rows.js';
import { View } from './view.js';
import { LOAD_EVENTS } from './vocabulary.js';

/** Something that a compute has asked of the data. Its node tells the compute when the answer changes. */
interface Question {
  readonly node: Node;
  readonly ask: () => string;
  answer: string;
}

/** The XForms side of a form: it passes changes between the instances and the computes until both are at rest. */
export class XFormsSession implements DataLayer {
  readonly controls: Controls;
  readonly view: View;
  readonly actions: Actions;
  readonly rows: Rows;
  /** The form with its containers unfolded, for the computes to start from. */
  readonly form: Form;
  /** The nodes that were filled in through an item. */
  readonly entered = new Set<DataNode>();
  /** The items that were filled in. */
  readonly typed = new Set<Item>();
  readonly #models: Models;
  readonly #isFrozen: IsFrozen | undefined;
  readonly #questions = new Map<Item, Map<string, Question>>();
  readonly #written = new Set<Node>();
  #graph!: Graph;
  private settledAt = -1;

  constructor(markup: Markup, settings: ModelSettings, xml: readonly Source[], report: Report) {
    const models = new Models(markup, settings, report);
    this.#models = models;
    this.#isFrozen = settings.isFrozen;
    for (const source of xml) models.replace(source);
    this.controls = new Controls(models, new Binds(models));
    this.actions = new Actions(this.controls);
    this.rows = new Rows(this.controls);
    this.view = new View(this.controls);
    this.#adoptValues(xml.length === 0);
    for (const event of LOAD_EVENTS) {
      for (const model of models.elements) this.actions.dispatch(event, model, { node: models.rootOf(model) });
    }
    this.controls.binds.recalculate();
    this.form = this.view.open();
  }

  /** What loading and the record have had to report. */
  get report(): Report {
    return this.#models.report;
  }

  /** A signature covers a container with all that it holds. Rows store no results, so their computes must run. */
  isFrozen: IsFrozen = (item, option) => {
    const control = this.view.of(item)?.control;
    if (!control) return this.#isFrozen?.(item, option) ?? false;
    return !!this.#isFrozen && !enclosingRow(control) && !control.choice && this.#isSigned(control, option);
  };

  attach(graph: Graph): void {
    this.#graph = graph;
    this.view.refresh(graph);
    graph.onValue = (node) => this.#written.add(node);
  }

  settle(): void {
    const graph = this.#graph;
    const { store } = this.#models;
    for (let round = 0; ; round++) {
      this.#pull();
      if (this.settledAt === store.time) return;
      if (round > LIMITS.computeRuns) {
        const paths = [...store.changed].slice(0, 5).map(({ path }) => path);
        throw fatal('compute-cycle', `XForms and the computes keep changing ${paths.join(', ') || 'the data'}`, {
          hint: 'give one of them a value that does not depend on the others',
        });
      }
      const changed = [...store.changed];
      this.settledAt = store.time;
      this.view.refresh(graph);
      this.#written.clear();
      for (const question of [...this.#questions.values()].flatMap((each) => [...each.values()])) this.#renew(question);
      if (graph.fixedPoint.firesToggles) {
        for (const { control } of changed.flatMap((node) => this.view.boundTo(node))) {
          if (!control.choice) this.actions.dispatch('xforms-value-changed', control.template.control, control.place);
        }
      }
      graph.fixedPoint.settle();
    }
  }

  prepare(entry: Entry): readonly Entry[] {
    if (entry.xml) return [];
    const isBlank = textOf(entry.value) === '';
    if (!isBlank) this.#growTo(entry);
    const control = this.#controlAt(entry.page, entry.tag);
    // A CSV file has columns for more rows than most of its records fill.
    if (!control) return isBlank && entry.tag.includes('/') ? [] : [entry];
    const { kind, node, template } = control;
    const name = `${entry.page}.${entry.tag}`;
    const isValue = entry.option === 'value' && entry.indexes.length === 0;
    if (this.#isSigned(control, entry.option) || (isValue && node && this.#models.isSigned(node))) {
      throw fatal('signed-value', `${name}.${entry.option} cannot be filled: a signature covers it`, {
        at: template.item,
      });
    }
    this.typed.add(findItem(this.#graph.form, entry.page, entry.tag) as Item);
    if (!isValue) return [entry];
    if (kind === 'repeat') {
      const unbound = this.rows.fill(control, entry.value);
      this.settle();
      return unbound;
    }
    if (INPUTS.has(kind) && control.isBound && !isBlank && (!node || node.children.length > 0)) {
      throw fatal('bad-data', `${name} cannot be filled: the instance has no place for its value`, {
        at: template.item,
      });
    }
    if (node) this.entered.add(node);
    if (!kind.startsWith('select')) return [entry];
    const chosen = chosenBy(this.controls, control, entry.value);
    return [
      { ...entry, value: scalar(control.type === 'combobox' ? labelFor(this.controls, control, chosen) : chosen) },
    ];
  }

  get(run: Run, path: string, model: string): string {
    return this.#answer(run, `get ${model} ${path}`, () => {
      const result = this.#models.paths.evaluate(path, this.#placeOf(run.home.item, model), run.home.item);
      return withoutSecrets(this.controls, textOfResult(result) ?? '', run.searchesPages ? sourcesOf(result) : []);
    });
  }

  set(run: Run, path: string, model: string, text: string): boolean {
    let isDone = false;
    run.change(() => {
      this.#pull();
      const { item } = run.home;
      const node = this.#models.paths.nodes(path, this.#placeOf(item, model), item)[0]?.holder;
      if (!node) run.complain('broken-reference', `${quote(path)} refers to nothing`);
      isDone = !!node && this.#models.write(node, text);
      if (node) this.actions.written.add(node);
    });
    return isDone;
  }

  row(run: Run, what: 'position' | 'size'): string {
    return this.#answer(run, what, () => {
      const control = this.view.of(run.home.item)?.control;
      return String((control?.choice ? control : enclosingRow(control))?.place[what] ?? 1);
    });
  }

  /** All that a record can change on this side, as it stands. The graph takes its own changes back. */
  checkpoint(): UndoLog {
    return UndoLog.checkpoint((checkpoint) => {
      for (const part of [this.#models, this.controls.binds, this.actions, this.view]) part.saveTo(checkpoint);
      checkpoint.saveAll(this, this.entered, this.typed, this.rows.given, this.#written, this.#questions);
      for (const questions of this.#questions.values()) checkpoint.saveAll(questions, ...questions.values());
    });
  }

  #answer(run: Run, key: string, ask: () => string): string {
    const { item } = run.home;
    const questions = this.#questions.get(item) ?? new Map<string, Question>();
    const question = questions.get(key) ?? { node: createNode(item, undefined, key, undefined), ask, answer: '' };
    this.#questions.set(item, questions.set(key, question));
    run.settleChanges();
    this.#pull();
    // Others who asked the same learn of a change when the data settles.
    if (!question.node.readers) question.answer = ask();
    run.visit(question.node);
    return ask();
  }

  #renew(question: Question): void {
    const answer = question.ask();
    if (answer !== question.answer) this.#graph.fixedPoint.notify(question.node, question.answer, undefined);
    question.answer = answer;
  }

  #placeOf(item: Item, model: string): PathContext {
    return this.#models.within(model, this.view.of(item)?.control.place ?? { node: this.#models.rootOf() }, item);
  }

  /** Takes the values that were written to bound items into the data. */
  #pull(): void {
    for (const written of this.#written) {
      const shown = this.view.of(written.item);
      const node = shown?.control.node;
      if (!shown || !node) continue;
      const text = textOf(written.value);
      const stored = storedValue(this.controls, shown.control, text);
      if (stored === undefined || text === shown.decided.value) continue;
      const isTaken = this.#models.write(node, stored);
      shown.decided = {
        ...shown.decided,
        value: isTaken ? (controlValue(this.controls, shown.control) ?? text) : text,
      };
      // The item has to go back to what the data holds.
      if (!isTaken) this.#models.store.reshape();
    }
    this.#written.clear();
    this.controls.binds.recalculate();
  }

  #isSigned(control: Control, option: string): boolean {
    const { parent, template } = control;
    if (parent) return this.#isSigned(parent, parent.template.control?.name ?? option);
    return this.#isFrozen?.(template.item, option) ?? false;
  }

  #controlAt(page: string, tag: string): Control | undefined {
    return this.view.of(findItem(this.#graph.form, page, tag))?.control;
  }

  /** Makes the rows that a tag such as `TABLE/3/NAME` speaks of. */
  #growTo({ page, tag }: Entry): void {
    for (const { index, 1: number } of tag.matchAll(/\/(\d+)(?=\/)/g)) {
      const table = this.#controlAt(page, tag.slice(0, index));
      if (table?.kind !== 'repeat') continue;
      if (this.#isSigned(table, 'value'))
        throw fatal('signed-value', `${page}.${tag} cannot be filled: a signature covers it`);
      if (Number(number) > LIMITS.arrayLength)
        throw pastLimit('arrayLength', `${page}.${tag} cannot be filled at so high a row`);
      this.rows.grow(table, Number(number));
      this.settle();
    }
  }

  /** A bound item may have a value of its own, which the data overrules. Where the data is empty, it is kept. */
  #adoptValues(mayAdopt: boolean): void {
    const { report, settings } = this.#models;
    for (const control of this.controls.unfold().flat()) {
      const { node, template, kind } = control;
      const own = template.options.get('value');
      if (!node || !own || own.compute || control.type !== 'field' || !INPUTS.has(kind) || enclosingRow(control))
        continue;
      const text = textOf(own);
      if (!mayAdopt || text.trim() === '' || storedValue(this.controls, control, text) === node.text) continue;
      const isAdopted = node.text === '' && this.#models.write(node, storedValue(this.controls, control, text) ?? text);
      const ref = `${template.item.page}.${control.tag}`;
      if (settings.isTemplateValue?.(ref, text)) continue;
      const outcome = isAdopted ? 'is empty; the value is printed' : 'differs, and is printed in its place';
      const message = `${ref} has a value of its own, but its data at ${node.path} ${outcome}`;
      report.warning('stored-value-differs', message, { at: own });
    }
  }
}
