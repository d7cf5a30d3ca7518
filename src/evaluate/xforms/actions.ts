import { LIMITS, pastLimit } from '../../base/limits.js';
import type { Option } from '../../form/model.js';
import type { UndoLog } from '../undo-log.js';
import { captionOf } from './choices.js';
import type { Control, Controls } from './controls.js';
import { type DataNode, ELEMENT } from './instance.js';
import { attribute, eventOf } from './markup.js';
import { type PathContext, textOfResult } from './paths.js';
import { RepeatIndexes } from './repeat-indexes.js';
import { HARMLESS_ACTIONS } from './vocabulary.js';

/** Runs the actions that change data or cases. Nothing is ever sent or loaded. */
export class Actions {
  readonly #controls: Controls;
  /** The nodes that actions have written, as opposed to those that a user entered. */
  readonly written = new Set<DataNode>();
  readonly indexes: RepeatIndexes;
  private turns = 0;

  constructor(controls: Controls) {
    this.#controls = controls;
    this.indexes = new RepeatIndexes(controls);
  }

  /** Runs the handlers that are children of `observer`. Returns false if one of them stops the event there. */
  dispatch(event: string, observer: Option | undefined, place: PathContext, target = observer): boolean {
    let goesOn = true;
    for (const handler of observer?.elements ?? []) {
      if (!handler.attributes || eventOf(handler) !== event) continue;
      const wanted = eventOf(handler, 'target');
      if (wanted && wanted !== attribute(target, 'id')) continue;
      this.#run(handler, place);
      goesOn &&= eventOf(handler, 'propagate') !== 'stop';
    }
    return goesOn;
  }

  /** Sends an event to a control, and then to each container around it. */
  bubble(event: string, target: Control): void {
    const { markup } = this.#controls.models;
    const { control: element, item } = target.template;
    for (let control: Control | undefined = target; control; control = control.parent) {
      // A repeat's handlers have run for its row, in the context of that row.
      if (control.kind === 'repeat') continue;
      const own = control.template.control;
      const cases = control.kind === 'switch' ? markup.children(own, 'case') : [];
      const observers = [...cases.filter(({ start, end }) => start < item.start && item.start < end), own];
      for (const observer of observers) if (!this.dispatch(event, observer, control.place, element)) return;
    }
  }

  saveTo(checkpoint: UndoLog): void {
    checkpoint.saveAll(this, this.written, this.#controls.toggled);
    this.indexes.saveTo(checkpoint);
  }

  #run(action: Option, outer: PathContext): void {
    const { models, binds } = this.#controls;
    const place = models.within(attribute(action, 'model'), outer, action);
    const holds = (name: 'if' | 'while'): boolean => {
      const condition = attribute(action, name);
      binds.recalculate();
      this.indexes.update();
      return !condition || models.paths.truth(condition, place, action) === true;
    };
    while (holds('while') && holds('if')) {
      this.#perform(action, place);
      if (!attribute(action, 'while')) break;
      if (++this.turns > LIMITS.loopTurns) {
        throw pastLimit('loopTurns', `actions repeat more than the limit of ${LIMITS.loopTurns} times`, action);
      }
    }
  }

  #perform(action: Option, place: PathContext): void {
    const { models, toggled } = this.#controls;
    const kind = models.markup.kindOf(action);
    if (kind === 'action') for (const inner of action.elements ?? []) this.#run(inner, place);
    else if (kind === 'setvalue') this.#setValue(action, place);
    else if (kind === 'insert' || kind === 'delete') this.#reshape(kind, action, place);
    else if (kind === 'toggle') {
      const id =
        captionOf(this.#controls, models.markup.child(action, 'case'), place) || attribute(action, 'case') || '';
      toggled.push(id);
      for (const control of this.#controls.expand().flat()) {
        const cases = control.kind === 'switch' ? models.markup.children(control.template.control, 'case') : [];
        const state = cases.some((each) => attribute(each, 'id') === id) && this.#controls.stateOf(control);
        if (state) models.write(state, id);
      }
      models.tracker.reshape();
    } else if (kind === 'setindex') {
      const index = Number(models.paths.text(attribute(action, 'index') ?? '1', place, action));
      this.indexes.set(attribute(action, 'repeat') ?? '', index);
    } else if (!HARMLESS_ACTIONS.test(kind)) {
      const reason = kind === 'send' || kind === 'load' ? 'nothing is submitted or fetched' : 'it is not supported';
      models.markup.unsupported(`the action ${action.name} does not run: ${reason}`, action);
    }
  }

  #setValue(action: Option, place: PathContext): void {
    const { models, binds } = this.#controls;
    const node = binds.select(action, place)?.[0]?.holder;
    if (!node) return;
    const path = attribute(action, 'value');
    const result = path ? models.paths.evaluateAgain(path, { node, outer: place.node }, action) : undefined;
    if (result?.readsClock && !models.settings.clockRuns && node.stored !== '') return;
    const text = result ? textOfResult(result) : action.literal;
    if (text !== undefined && models.write(node, text)) this.written.add(node);
  }

  #reshape(kind: 'insert' | 'delete', action: Option, outer: PathContext): void {
    const { models, binds } = this.#controls;
    const { paths } = models;
    const { context, at, origin, position } = action.attributes ?? {};
    const node = context ? paths.nodes(context, outer, action)[0] : outer.node;
    if (!node) return;
    const nodes = binds.select(action, { node }) ?? (kind === 'delete' ? [node] : []);
    const first = nodes[0] && { node: nodes[0], position: 1, size: nodes.length };
    const wanted = at && first ? Math.round(Number(paths.text(at, first, action))) : Number.NaN;
    const target = nodes[Number.isNaN(wanted) ? nodes.length - 1 : Math.min(Math.max(wanted, 1), nodes.length) - 1];
    const sources = origin ? paths.nodes(origin, { node }, action) : nodes.slice(-1);
    const subjects = kind === 'insert' ? sources : at && target ? [target] : nodes;
    if (
      subjects.some(({ nodeType, parentNode }) => nodeType !== ELEMENT || (kind === 'delete' && !parentNode?.parent))
    ) {
      models.markup.unsupported(`${action.name} is supported only for elements within an instance`, action);
      return;
    }

    if (kind === 'delete') {
      const gone = new Set(subjects.filter((each) => !models.isSigned(each)));
      for (const parent of new Set([...gone].map(({ parentNode }) => parentNode))) {
        parent?.replaceChildren(parent.children.filter((child) => !gone.has(child)));
      }
      return;
    }
    const parent = target ? target.parentNode : context ? node : undefined;
    if (!parent || subjects.length === 0 || models.isSigned(parent)) return;
    if (parent.nodeType !== ELEMENT) {
      models.markup.unsupported(`${action.name} cannot replace an instance`, action);
      return;
    }
    const copies = subjects.map((subject) => subject.copy());
    const added = copies.flatMap((copy) => copy.all());
    for (const each of added) this.written.add(each);
    if (this.written.size > LIMITS.tableItems) {
      throw pastLimit('tableItems', `actions add more than the limit of ${LIMITS.tableItems} nodes`, action);
    }
    const index = target ? parent.children.indexOf(target) + (position === 'before' ? 0 : 1) : 0;
    parent.replaceChildren(parent.children.slice(0, index).concat(copies, parent.children.slice(index)));
    this.indexes.update(copies);
  }
}
