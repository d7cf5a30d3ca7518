/** What a viewer does besides taking values: it opens the form, turns pages, presses buttons, encloses files and prints. */
import { fatal, quote } from '../base/messages.js';
import { cellsOf, hasCells } from '../form/groups.js';
import { type Entry, GLOBAL, type Item, type Page } from '../form/model.js';
import { itemOfEntry, occurrenceOf } from '../form/namesakes.js';
import { keyword, listOf, optionText, plainOption, textOf } from '../form/options.js';
import { findItem, findPage, referenceTo, withItems } from '../form/references.js';
import { type EventKind, findPressable, taskOf } from '../form/tasks.js';
import type { DataLayer } from './data-layer.js';
import type { NodeFinding } from './findings.js';
import type { Graph } from './graph.js';
import { scalar } from './values.js';

/** Tasks that a press leaves undone, although the person who asked for it may expect them, with what does them. */
const UNDONE_TASKS: ReadonlyMap<string, string | undefined> = new Map([
  ['submit', 'formpress submit writes what it sends'],
  ['done', 'formpress submit writes what it sends'],
  ['signature', 'formpress sign signs through it'],
  ['enclose', 'give its file with --enclose'],
  ['remove', undefined],
  ['replace', undefined],
]);

/** Whether a compute depends on `printing`, so that a print may differ from the screen. */
export function watchesPrinting(graph: Graph): boolean {
  return !!graph.node(graph.form.global, 'printing').readers?.length;
}

export class Events {
  readonly findings: NodeFinding[] = [];
  readonly #graph: Graph;
  readonly #data: DataLayer | undefined;
  readonly #enter: (entry: Entry) => void;

  /** `enter` enters a value as a user would. */
  constructor(graph: Graph, data: DataLayer | undefined, enter: (entry: Entry) => void) {
    this.#graph = graph;
    this.#data = data;
    this.#enter = enter;
  }

  /** Activates the form and then its first page. */
  open(): void {
    this.#signal(this.#graph.form.global, 'activated', 'on');
    this.#show(this.#graph.form.pages[0] as Page, []);
  }

  print(): void {
    this.#signal(this.#graph.form.global, 'printing', 'on');
  }

  run(kind: EventKind, entry: Entry): void {
    const graph = this.#graph;
    const item = kind === 'enclose' ? itemOfEntry(graph.form, entry) : findPressable(graph.form, entry.value.literal);
    if (!item) throw fatal('unknown-name', `${entry.page}.${entry.tag} takes no file: the form no longer has it`);
    if (!this.#isActive(item)) {
      throw fatal('bad-value', `${referenceTo(item)} cannot be pressed: it is inactive`, {
        at: item,
        hint: 'the form may want other values, or another press, first',
      });
    }
    if (kind === 'submit') {
      this.#signal(item, 'activated', 'on');
      this.#signal(graph.form.global, 'triggeritem', referenceTo(item));
    } else if (kind === 'enclose') this.#activate(item, () => this.#enclose(graph.current(item), listOf(entry.value)));
    else if (!this.#choose(item)) this.#activate(item, () => this.#doPressedTask(item));
  }

  #isActive(item: Item): boolean {
    return keyword(this.#graph.current(item), 'active') !== 'off';
  }

  #activate(item: Item, task: () => void): void {
    this.#signal(item, 'activated', 'on');
    task();
    this.#signal(item, 'activated', 'off');
  }

  /**
   * Sets an option that is the viewer's own. It does not count as written, so no signature locks it, and no item changes
   * unless a compute changes it.
   */
  #signal(item: Item, name: string, text: string): void {
    const graph = this.#graph;
    const node = graph.node(item, name);
    const before = textOf(node.value);
    graph.removeCompute(node);
    graph.undoLog.save(node);
    node.value = scalar(text);
    if (before === text || !node.readers?.length) return;
    graph.fixedPoint.nextRound();
    graph.fixedPoint.notify(node, before, undefined);
    this.#settle();
  }

  #settle(): void {
    this.#graph.fixedPoint.settle();
    this.#data?.settle();
  }

  /** `passed` are the pages whose actions led here. A page that comes up again stays, so that actions cannot loop. */
  #show(page: Page, passed: readonly string[]): void {
    const graph = this.#graph;
    this.#signal(page.global, 'activated', 'on');
    if (passed.includes(page.tag)) return;
    for (const delay of [-1, 0]) {
      for (const action of findPage(graph.form, page.tag)?.items.filter(({ type }) => type === 'action') ?? []) {
        if (!this.#isShown(page)) return;
        if (delayOf(graph.current(action)) !== delay || !this.#isActive(action)) continue;
        this.#activate(action, () => this.#turnPage(action, [...passed, page.tag]));
      }
    }
  }

  #isShown({ global }: Page): boolean {
    return this.#graph.node(global, 'activated').value.literal === 'on';
  }

  /** Does the task `pagedone`, if that is the item's. */
  #turnPage(item: Item, passed: readonly string[]): void {
    const graph = this.#graph;
    const current = graph.current(item);
    if (taskOf(current) !== 'pagedone') return;
    const [, tag = ''] = /^#?([^.]+)\./.exec(listOf(current.options.get('url'))[0] ?? '') ?? [];
    const next = tag === GLOBAL ? graph.form.pages[0] : findPage(graph.form, tag);
    if (!next || this.#isShown(next)) return;
    for (const page of graph.form.pages) if (this.#isShown(page)) this.#signal(page.global, 'activated', 'off');
    this.#show(next, passed);
  }

  #doPressedTask(item: Item): void {
    this.#data?.press(item);
    this.#settle();
    this.#turnPage(item, []);
    const task = taskOf(this.#graph.current(item));
    if (!UNDONE_TASKS.has(task)) return;
    this.findings.push({
      severity: 'warning',
      code: 'unsupported',
      node: this.#graph.node(item, 'type'),
      message: `${referenceTo(item)} is pressed, but its task ${quote(task)} is not done`,
      hint: UNDONE_TASKS.get(task),
      harmless: true,
    });
  }

  /** Enters a cell into its list, popup or combobox, which activates it. False for an item that is no such choice. */
  #choose(cell: Item): boolean {
    const { form } = this.#graph;
    const current = this.#graph.current(cell);
    if (cell.type !== 'cell' || taskOf(current) !== 'select') return false;
    const all = form.pages.flatMap(({ items }) =>
      items.filter((it) => hasCells(it) && cellsOf(form, it).includes(cell)),
    );
    const [chooser, another] = all;
    if (!chooser) return false;
    if (another) {
      throw fatal(
        'bad-value',
        `${referenceTo(cell)} is a choice of both ${referenceTo(chooser)} and ${referenceTo(another)}`,
        {
          hint: `say which is meant, as in --set ${referenceTo(chooser)}=${cell.tag}`,
        },
      );
    }
    const { page, tag, type } = chooser;
    const name = cell.page === page ? cell.tag : referenceTo(cell);
    const text = optionText(current, 'xforms:value') || (type === 'combobox' ? optionText(current, 'value') : name);
    this.#enter({
      page,
      tag,
      occurrence: occurrenceOf(form, chooser),
      option: 'value',
      indexes: [],
      value: scalar(text),
    });
    return true;
  }

  /** Puts a file into the data item that the button names, or into a new one in its first datagroup. */
  #enclose(button: Item, [filename = '', mimetype = '', mimedata = '']: readonly string[]): void {
    const graph = this.#graph;
    const data = optionText(button, 'data').trim();
    const [folder = ''] = listOf(button.options.get('datagroup'));
    const [, pageTag = button.page, name] = /^(?:([^.]+)\.)?([^.]+)$/.exec(data || folder) ?? [];
    const page = findPage(graph.form, pageTag);
    const old = data && name ? findItem(graph.form, pageTag, name) : undefined;
    if (!page || !name || (old && old.type !== 'data')) {
      throw fatal('bad-value', `${referenceTo(button)} names no data item or datagroup for its file`, { at: button });
    }
    let tag = name;
    for (let number = 1; !data && (number === 1 || page.positions.has(tag)); number++) tag = `DATA${number}`;

    const texts = { ...(!data && { datagroup: name }), filename, mimetype, mimedata };
    const options = new Map(old && graph.current(old).options);
    for (const [option, literal] of Object.entries(texts)) {
      options.set(option, plainOption({ name: option, literal, elements: undefined }, button));
    }
    // A new item, so that the `encoding` of an earlier file does not apply to this one.
    const { source, start, end } = button;
    const item: Item = { page: pageTag, tag, type: 'data', options, source, start, end };
    if (graph.isFrozen(old ?? item, 'mimedata')) {
      throw fatal('signed-value', `${referenceTo(button)} cannot enclose a file: a signature covers its place`, {
        at: button,
      });
    }
    const items = old ? page.items.map((each) => (each === old ? item : each)) : [...page.items, item];
    graph.form = {
      ...graph.form,
      pages: graph.form.pages.map((each) => (each === page ? withItems(page, items) : each)),
    };
    graph.fixedPoint.nextRound();
    if (old) graph.removeItem(old, undefined);
    graph.touched.add(item);
    graph.fixedPoint.notify(graph.structure, undefined, undefined);
    this.#settle();
  }
}

/** The seconds after which an action runs once. Undefined for one that repeats. */
function delayOf({ options }: Item): number | undefined {
  const words = listOf(options.get('delay')).map((word) => word.toLowerCase());
  return words.includes('repeat') ? undefined : Number(words.find((word) => word !== '' && word !== 'once') ?? 0);
}
