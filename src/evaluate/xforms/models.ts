import { fatal, quote, Report, type Source, type Span } from '../../base/messages.js';
import type { Option } from '../../form/model.js';
import type { Clock } from '../clock.js';
import type { CompileSettings } from '../compiled-form.js';
import { seededRandom } from '../functions/index.js';
import type { UndoLog } from '../undo-log.js';
import { ChangeTracker, DataNode, DOCUMENT } from './instance.js';
import { parseData } from './instance-text.js';
import { attribute, type Markup, startIndexOf } from './markup.js';
import { type PathContext, Paths } from './paths.js';
import { unreadAroundModels } from './vocabulary.js';

export interface Instance {
  readonly id: string;
  readonly model: Option;
  readonly document: DataNode;
  /** Its root element as stored in the form, even if the data has replaced the instance. */
  readonly original: DataNode;
}

export interface ModelSettings extends CompileSettings {
  readonly clock: Clock;
  /** Whether an expression that reads the clock runs even though it has a stored result. */
  readonly clockRuns: boolean;
}

/** The models of a form with their instances. */
export class Models {
  readonly tracker = new ChangeTracker();
  readonly markup: Markup;
  report: Report;
  readonly settings: ModelSettings;
  readonly paths: Paths;
  readonly elements: readonly Option[];
  readonly instances: Instance[] = [];
  /** The current row of each repeat that has left its `startindex`, by the place where the repeat starts. */
  readonly indexes = new Map<number, number>();
  /** The context where a form has no instance. */
  readonly #nowhere = new DataNode(this.tracker, DOCUMENT, '#document');
  private randomDraws = 0;

  constructor(markup: Markup, settings: ModelSettings, report: Report) {
    this.markup = markup;
    this.settings = settings;
    this.report = report;
    this.elements = markup.children(markup.form.global.options.get('xformsmodels'), 'model');
    for (const { message, at } of unreadAroundModels(markup)) markup.unsupported(message, at);
    for (const model of this.elements)
      for (const element of markup.children(model, 'instance')) this.#load(model, element);
    const { clock } = settings;
    const access = {
      instance: (id: string, from: DataNode) =>
        id === ''
          ? this.rootOf(this.modelOf(from))
          : this.instances.find((each) => each.id === id)?.document.children[0],
      repeatIndex: (id: string) => {
        const repeat = markup.repeatWithId(id);
        return repeat ? this.indexOf(repeat) : Number.NaN;
      },
      now: () => clock.time,
      random: () => seededRandom(String(clock.time), this.randomDraws++)(),
      utcOffset: clock.utcOffset,
    };
    this.paths = new Paths(this.tracker, markup, access, this);
  }

  /** The root of a model's first instance, where its paths start. */
  rootOf(model = this.elements[0]): DataNode {
    return this.instances.find((instance) => instance.model === model)?.document.children[0] ?? this.#nowhere;
  }

  indexOf(repeat: Option): number {
    return this.indexes.get(repeat.start) ?? startIndexOf(repeat);
  }

  modelOf(node: DataNode): Option | undefined {
    const { ownerDocument } = node;
    return this.instances.find(({ document }) => document === ownerDocument)?.model;
  }

  /** `place` if it is in the model with this id, or else that model's root. */
  within(id: string | undefined, place: PathContext, at: Span): PathContext {
    if (!id) return place;
    const model = this.elements.find((element) => attribute(element, 'id') === id);
    if (!model) this.report.error('broken-binding', `there is no XForms model ${quote(id)}`, { at });
    return !model || model === this.modelOf(place.node) ? place : { node: this.rootOf(model) };
  }

  isSigned(node: DataNode): boolean {
    const { span, ownerElement, parent } = node;
    const { isSignedData } = this.settings;
    if (!isSignedData) return false;
    if (span?.source !== this.markup.form.global.source) return !!parent && this.isSigned(parent);
    return isSignedData(span, ownerElement ? node.nodeName : undefined);
  }

  /** Writes a node's text, unless a signature covers it or it holds elements. */
  write(node: DataNode, text: string): boolean {
    if (node.children.length > 0 || this.isSigned(node)) return false;
    node.write(text);
    return true;
  }

  /**
   * Replaces the instance that best matches this XML. An `xforms:instance` wrapper with an id selects one explicitly.
   */
  replace(source: Source): void {
    const given = parseData({ source, start: 0, end: source.text.length }, this.tracker, new Map());
    const isWrapped = given.localName === 'instance' && given.children.length === 1 && given.nodeName.includes(':');
    const [root = given, id] = isWrapped ? [given.children[0], given.getAttribute('id')] : [];
    const fitting = this.instances.filter((each) => (id ? each.id === id : each.original.localName === root.localName));
    const likeness = ({ original }: Instance): number =>
      original.children.filter(({ localName }) => root.childrenNamed(localName).length > 0).length;
    const [instance] = fitting.sort((a, b) => likeness(b) - likeness(a));
    if (!instance) {
      const roots = this.instances.map((each) => (id ? each.id : `<${each.original.nodeName}>`));
      const reason = id ? `its id is ${quote(id)}` : `its root is <${root.nodeName}>`;
      throw fatal('bad-data', `${source.name} fits no instance of the form: ${reason}`, {
        hint: roots.length > 0 ? `the form has ${[...new Set(roots)].join(', ')}` : 'the form has none; give JSON',
      });
    }
    if (instance.original.all().some((node) => this.isSigned(node))) {
      throw fatal('signed-value', `${source.name} cannot replace the instance: a signature covers it`, {
        at: instance.original.span,
      });
    }
    instance.document.replaceChildren([root]);
  }

  saveTo(checkpoint: UndoLog): void {
    const [fields, messages] = [{ ...this }, [...this.report.messages]];
    this.tracker.saveTo(checkpoint);
    this.paths.saveTo(checkpoint);
    checkpoint.saveAll(this.#nowhere, this.indexes);
    checkpoint.onUndo(() => {
      Object.assign(this, fields, { report: new Report() });
      for (const message of messages) this.report.include(message);
    });
  }

  #load(model: Option, element: Option): void {
    const id = attribute(element, 'id') ?? '';
    const [root] = element.elements ?? [];
    const address = attribute(element, 'src') ?? (root ? undefined : attribute(element, 'resource'));
    if (address) {
      const message = `the instance ${quote(id)} is not fetched from ${quote(address)}: only what the form holds is printed`;
      this.report.warning('unsupported', message, { at: element });
    }
    if (!root) return;
    const original = parseData(root, this.tracker, this.markup.namespaces);
    const document = new DataNode(this.tracker, DOCUMENT, '#document').adopt([original]);
    this.tracker.documents.push(document);
    this.instances.push({ id, model, document, original });
  }
}
