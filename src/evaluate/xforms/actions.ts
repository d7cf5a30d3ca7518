import { LIMITS, pastLimit } from '../../base/limits.js';
import type { Option } from '../../form/model.js';
import type { UndoLog } from '../undo-log.js';
import { captionOf } from './choices.js';
import type { Controls } from './controls.js';
import { type DataNode, ELEMENT } from './instance.js';
import { attribute, eventOf } from './markup.js';
import { type PathContext, textOfResult } from './paths.js';
import { HARMLESS_ACTIONS } from './vocabulary.js';

/** Runs the actions that change data or cases. Nothing is ever sent or loaded. */
export class Actions {
  readonly #controls: Controls;
  /** The nodes that actions have written, as opposed to those that a user entered. */
  readonly written = new Set<DataNode>();
  private turns = 0;

  constructor(controls: Controls) {
    this.#controls = controls;
  }

  dispatch(event: string, target: Option | undefined, place: PathContext): void {
    for (const handler of target?.elements ?? []) {
      if (handler.attributes && eventOf(handler) === event) this.#run(handler, place);
    }
  }

  saveTo(checkpoint: UndoLog): void {
    checkpoint.saveAll(this, this.written, this.#controls.toggled);
  }

  #run(action: Option, outer: PathContext): void {
    const { models, binds } = this.#controls;
    const place = models.within(attribute(action, 'model'), outer, action);
    const holds = (name: 'if' | 'while'): boolean => {
      const condition = attribute(action, name);
      binds.recalculate();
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
      if (index >= 1) models.indexes.set(attribute(action, 'repeat') ?? '', Math.round(index));
      models.tracker.reshape();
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
  }
}
