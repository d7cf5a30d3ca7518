import { pastLimit } from '../base/limits.js';
import { fatal, quote } from '../base/messages.js';
import { walk } from '../form/expression.js';
import { cellsOf, hasCells, selectedCells } from '../form/groups.js';
import { traitsOf } from '../form/item-types.js';
import type { Entry } from '../form/model.js';
import { itemOfEntry } from '../form/namesakes.js';
import { isWriteOnly, optionText, textOf } from '../form/options.js';
import { eventKindOf } from '../form/tasks.js';
import type { DataLayer } from './data-layer.js';
import { ensureNode } from './elements.js';
import { Events } from './events.js';
import type { NodeFinding } from './findings.js';
import type { Graph } from './graph.js';
import { type Compute, isValueNode, type Node, nameOf, spanOf, toOption } from './nodes.js';
import { isSame } from './operators.js';
import { Reader } from './reading.js';
import { scalar } from './values.js';

/** Whether the form is wanted as it prints, or as it stands in a viewer: `printing` is on only for paper. */
export type Medium = 'paper' | 'screen';

/** Opens the form as a viewer does, before anything is entered. */
export function openForm(graph: Graph, data: DataLayer | undefined): void {
  new Events(graph, data, () => {}).open();
}

/** Enters values one at a time, as a user would. Returns a finding for each value that the computes then changed. */
export function enter(
  graph: Graph,
  entries: readonly Entry[],
  data: DataLayer | undefined,
  medium: Medium,
): NodeFinding[] {
  const entered = new Map<Node, string>();
  /** For each bound node that an entry changed, the nodes bound to it. */
  const overruled = new Map<Node, readonly Node[]>();
  const enterOne = (entry: Entry): void => {
    const node = nodeFor(graph, entry);
    graph.fixedPoint.nextRound();
    if (node.compute && readsItself(graph, node.compute)) graph.fixedPoint.schedule(node.compute);
    else graph.removeCompute(node);
    if (node.bound && textOf(node.value) !== textOf(entry.value)) overruled.set(node, node.bound);
    graph.write(node, entry.value, undefined);
    // Touch the node even if its value is unchanged, so that the entry overrides rich text that differs.
    if (node.item.options.has('rtf')) graph.touch(node);
    // A cell is activated for the moment in which it is chosen.
    const activations = activationsBy(graph, node);
    for (const state of activations.length > 0 ? ['on', 'off'] : ['on']) {
      for (const activated of activations) graph.write(activated, scalar(state), undefined);
      graph.fixedPoint.settle();
      data?.settle();
    }
    entered.set(node, textOf(entry.value));
  };
  const enterValue = (entry: Entry): void => {
    if (data) data.prepare(entry).forEach(enterOne);
    else enterOne(entry);
  };
  const events = new Events(graph, data, enterValue);
  for (const entry of entries) {
    const kind = eventKindOf(entry.option);
    if (kind) events.run(kind, entry);
    else enterValue(entry);
  }

  // Remove computes on options bound to an entered value. They would overwrite it when the saved form is opened.
  for (const [node, bound] of overruled) {
    if (textOf(node.value) !== entered.get(node)) continue;
    for (const other of bound) {
      const follows = other.compute?.sources.some((source) => bound.includes(source));
      if (follows === false && !graph.isLocked(other)) graph.removeCompute(other);
    }
  }

  const { findings } = events;
  if (medium === 'paper') findings.push(...print(graph, events));
  for (const [node, given] of entered) {
    const settled = textOf(node.children ? toOption(node) : node.value);
    // The form may fill a blank entry without a warning.
    if (given === settled || given === '' || isSame(given, settled)) continue;
    const change = isWriteOnly(graph.current(node.item)) ? '' : ` from ${quote(given)} to ${quote(settled)}`;
    const message = `the form changed the value filled into ${nameOf(node)}${change}`;
    const hint = 'values are entered in the order of the data, and the form reacts to each';
    findings.push({
      severity: 'warning',
      code: 'filled-value-changed',
      node,
      message,
      hint,
      harmless: differsOnlyInNotation(given, settled),
    });
  }
  return findings;
}

/** Turns `printing` on. Returns a finding for each input whose saved value that overwrites. */
function print(graph: Graph, events: Events): NodeFinding[] {
  const { touched } = graph;
  graph.touched = new Set();
  events.print();
  const changed = [...graph.touched];
  graph.touched = touched;
  return changed.flatMap((item): NodeFinding[] => {
    const wasEntered = touched.has(item);
    touched.add(item);
    if (wasEntered || !traitsOf(item.type).input) return [];
    const node = graph.node(item, 'value');
    const saved = textOf(node.origin);
    if (saved === '' || node.origin?.compute || isSame(saved, textOf(node.value))) return [];
    const message = `the form changes the saved value of ${nameOf(node)} when it is printed`;
    return [{ severity: 'warning', code: 'stored-value-differs', node, message }];
  });
}

/** The `activated` nodes of the cells that an entered value selects, limited to those that a compute reads. */
function activationsBy(graph: Graph, node: Node): Node[] {
  if (!hasCells(node.item) || !isValueNode(node)) return [];
  const [chooser, text] = [graph.current(node.item), textOf(node.value)];
  if (text === '') return [];
  // A combobox holds the text of its choice, not the tag.
  const cells =
    chooser.type === 'combobox'
      ? cellsOf(graph.form, chooser)
          .filter((cell) => optionText(graph.current(cell), 'value') === text)
          .slice(0, 1)
      : selectedCells(graph.form, chooser);
  return cells.map((cell) => graph.node(cell, 'activated')).filter(({ readers }) => readers?.length);
}

/** Whether it is the same text in other letter case, or the same date without its hyphens. */
function differsOnlyInNotation(given: string, settled: string): boolean {
  const plain = (text: string): string =>
    text
      .trim()
      .toUpperCase()
      .replace(/^(\d{4})-(\d\d)-(\d\d)$/, '$1$2$3');
  return plain(given) === plain(settled);
}

function nodeFor(graph: Graph, entry: Entry): Node {
  const { page, tag, option, indexes } = entry;
  const item = itemOfEntry(graph.form, entry);
  if (!item) throw fatal('unknown-name', `${page}.${tag} cannot be filled: the form no longer has it`);
  const top = graph.node(item, option);
  if (graph.isLocked(top)) {
    throw fatal('signed-value', `${nameOf(top)} cannot be filled: a signature covers it`, { at: spanOf(top) });
  }
  const node = ensureNode(graph, { node: top, indexes }, undefined);
  if (!node) throw pastLimit('arrayLength', `${nameOf(top)} cannot be filled at so high a position`);
  return node;
}

function readsItself(graph: Graph, { node, expression, sources }: Compute): boolean {
  const reader = new Reader(graph, node);
  let found = sources.includes(node);
  walk(expression, (part) => {
    const target = part.kind === 'reference' ? reader.locate(part) : undefined;
    found ||= target !== undefined && 'node' in target && target.node === node;
  });
  return found;
}
