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
import { chosenBy, controlValue, labelFor, storedValue } from './derived-options.js';
import type { DataNode } from './instance.js';
import type { Markup } from './markup.js';
import { type ModelSettings, Models } from './models.js';
import { type PathContext, sourcesOf, textOfResult } from './paths.js';
import { Rows } from './rows.js';
import { View } from './view.js';
import { LOAD_EVENTS } from './vocabulary.js';

/** An XForms query that a compute depends on. Its node notifies the compute when the answer changes. */
interface Query {
  readonly node: Node;
  readonly ask: () => string;
  answer: string;
}

/** The XForms state of a form. It passes changes between the instances and the computes until both have settled. */
export class XFormsSession implements DataLayer {
  readonly controls: Controls;
  readonly view: View;
  readonly actions: Actions;
  readonly rows: Rows;
  /** The form with its containers expanded, from which the computes start. */
  readonly form: Form;
  /** The nodes that were filled in through an item. */
  readonly entered = new Set<DataNode>();
  /** The items that were filled in. */
  readonly typed = new Set<Item>();
  readonly #models: Models;
  readonly #isFrozen: IsFrozen | undefined;
  readonly #queries = new Map<Item, Map<string, Query>>();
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
    this.actions.indexes.update();
    this.controls.binds.recalculate();
    this.form = this.view.open();
  }

  /** The messages from loading and from the current record. */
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
    const { tracker } = this.#models;
    for (let round = 0; ; round++) {
      this.#writeBack();
      this.actions.indexes.update();
      this.controls.binds.recalculate();
      if (this.settledAt === tracker.time) return;
      if (round > LIMITS.computeRuns) {
        const paths = [...tracker.changed].slice(0, 5).map(({ path }) => path);
        throw fatal('compute-cycle', `XForms and the computes keep changing ${paths.join(', ') || 'the data'}`, {
          hint: 'give one of them a value that does not depend on the others',
        });
      }
      const changed = [...tracker.changed];
      this.settledAt = tracker.time;
      this.view.refresh(graph);
      this.#written.clear();
      for (const query of [...this.#queries.values()].flatMap((each) => [...each.values()])) this.#refreshQuery(query);
      if (graph.fixedPoint.firesToggles) {
        for (const { control } of changed.flatMap((node) => this.view.boundTo(node))) {
          // Rows, choices and helps share their owner's element, and containers have no value.
          const hasValue = control.kind === control.template.kind && !/^(group|switch|repeat)$/.test(control.kind);
          if (hasValue) this.actions.bubble('xforms-value-changed', control);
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
    this.actions.indexes.focus(control);
    if (!kind.startsWith('select')) return [entry];
    const chosen = chosenBy(this.controls, control, entry.value);
    return [
      { ...entry, value: scalar(control.type === 'combobox' ? labelFor(this.controls, control, chosen) : chosen) },
    ];
  }

  press(item: Item): void {
    const control = this.view.of(item)?.control;
    this.actions.indexes.focus(control);
    if (control?.template.control && !control.choice) this.actions.bubble('DOMActivate', control);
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
      this.#writeBack();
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

  /** Saves all the XForms state that a record can change. The graph undoes its own changes. */
  checkpoint(): UndoLog {
    return UndoLog.checkpoint((checkpoint) => {
      for (const part of [this.#models, this.controls.binds, this.actions, this.view]) part.saveTo(checkpoint);
      checkpoint.saveAll(this, this.entered, this.typed, this.rows.given, this.#written, this.#queries);
      for (const queries of this.#queries.values()) checkpoint.saveAll(queries, ...queries.values());
    });
  }

  #answer(run: Run, key: string, ask: () => string): string {
    const { item } = run.home;
    const queries = this.#queries.get(item) ?? new Map<string, Query>();
    const query = queries.get(key) ?? { node: createNode(item, undefined, key, undefined), ask, answer: '' };
    this.#queries.set(item, queries.set(key, query));
    run.settleChanges();
    this.#writeBack();
    // If the query already has readers, keep its old answer, so that they are notified when the data settles.
    if (!query.node.readers) query.answer = ask();
    run.visit(query.node);
    return ask();
  }

  #refreshQuery(query: Query): void {
    const answer = query.ask();
    if (answer !== query.answer) this.#graph.fixedPoint.notify(query.node, query.answer, undefined);
    query.answer = answer;
  }

  #placeOf(item: Item, model: string): PathContext {
    return this.#models.within(model, this.view.of(item)?.control.place ?? { node: this.#models.rootOf() }, item);
  }

  /** Copies the values that were written to bound items into the instances. */
  #writeBack(): void {
    for (const written of this.#written) {
      const shown = this.view.of(written.item);
      const node = shown?.control.node;
      if (!shown || !node) continue;
      const text = textOf(written.value);
      const stored = storedValue(this.controls, shown.control, text);
      if (stored === undefined || text === shown.derived.value) continue;
      const isTaken = this.#models.write(node, stored);
      shown.derived = {
        ...shown.derived,
        value: isTaken ? (controlValue(this.controls, shown.control) ?? text) : text,
      };
      // The write was refused, so force a refresh that restores the item's value from the data.
      if (!isTaken) this.#models.tracker.reshape();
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

  /** Adds the rows that a tag such as `TABLE/3/NAME` needs. */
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

  /** Reconciles a bound field's own stored value with its data. The data wins, unless it is empty. */
  #adoptValues(mayAdopt: boolean): void {
    const { report, settings } = this.#models;
    for (const control of this.controls.expand().flat()) {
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
