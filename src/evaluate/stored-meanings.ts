/**
 * A file stores a copy of `$2,500.00` or `05/03/45` as plain text, without the number or date that it means. A compute
 * that runs recovers the meaning, but signed results, stored results and values written by `set` are not recomputed.
 * This module recovers their meaning from the options that they were copied from.
 */

import { memoize } from '../base/memoize.js';
import { type Call, type Expression, walk } from '../form/expression.js';
import type { Option } from '../form/model.js';
import { optionFilter } from '../form/moved-options.js';
import { allItems } from '../form/references.js';
import { CUTTING_FUNCTIONS, nameOfCall, RESPELLING_FUNCTIONS } from './calls.js';
import { descend } from './elements.js';
import { formatOf, type Meaning, type ValueFormat } from './format/index.js';
import type { Graph } from './graph.js';
import { createCompute, eachNode, type Node } from './nodes.js';
import type { Operand } from './operators.js';
import type { ReferenceTarget } from './references.js';
import { type Environment, Run } from './run.js';
import { callsIn } from './stored-results.js';
import { hasMeaning, sameMeaning, type Value } from './values.js';

/** An expression, and the node whose compute holds it. */
type ExpressionAtNode = readonly [expression: Expression, home: Node];

/** A run without side effects: it registers no dependencies and calls only pure functions. */
class Probe extends Run {
  override visit(): void {}

  override spend(): void {}

  override adapt(value: Value): Value {
    return value;
  }

  override call(call: Call): Operand {
    const name = nameOfCall(call);
    const isPure = name === 'get' ? call.args.length === 1 : !name.includes('.') && !this.environment.natives.has(name);
    return isPure ? super.call(call) : this.missingFunction(name);
  }
}

/** The parts of an expression that may hand on a formatted value as its result. */
function outcomesOf(expression: Expression): Expression[] {
  if (expression.kind === 'decision') {
    return [...expression.branches.map(({ result }) => result), expression.otherwise].flatMap(outcomesOf);
  }
  if (expression.kind === 'operation') {
    const operands = [expression.first, ...expression.rest.map(({ operand }) => operand)];
    const addsWords = operands.some((operand) => operand.kind === 'literal' && operand.text.trim() !== '');
    if (addsWords || expression.rest.some(({ operator }) => operator !== '+.')) return [];
    const joined = operands.flatMap(outcomesOf);
    return joined.length > 0 ? [expression, ...joined] : [];
  }
  if (expression.kind !== 'call') return expression.kind === 'reference' ? [expression] : [];
  const name = nameOfCall(expression);
  if (RESPELLING_FUNCTIONS.has(name) || CUTTING_FUNCTIONS.has(name))
    return expression.args.slice(0, 1).flatMap(outcomesOf);
  return name === 'get' || name === 'formatString' || name === 'date' ? [expression] : [];
}

/** The arguments of each `set` that may hand on a formatted value. */
const copyingCallsIn = memoize((expression: Expression) => {
  const calls: [place: Expression, value: Expression][] = [];
  walk(expression, (part) => {
    const [place, value] = part.kind === 'call' && nameOfCall(part) === 'set' ? part.args : [];
    if (place && value && outcomesOf(value).length > 0) calls.push([place, value]);
  });
  return calls;
});

function holdsCopy(option: Option): boolean {
  const { compute, literal, elements } = option;
  if (!compute) return elements?.some(holdsCopy) ?? false;
  return (literal !== '' && outcomesOf(compute).length > 0) || callsIn(compute).has('set');
}

const optionsWithCopies = optionFilter(holdsCopy);

function agreed(meanings: readonly Meaning[]): Meaning | undefined {
  const [first] = meanings;
  return first && meanings.every((other) => sameMeaning(first, other)) ? first : undefined;
}

function nodeAt(target: ReferenceTarget | undefined): Node | undefined {
  const { node, indexes = [] } = target && 'node' in target ? descend(target) : {};
  return indexes.length === 0 ? node : undefined;
}

class Copies {
  readonly #graph: Graph;
  readonly #environment: Environment;
  /** Of each node that holds a stored text, the expressions that may have put it there. */
  readonly #sources = new Map<Node, ExpressionAtNode[]>();

  constructor(graph: Graph, environment: Environment) {
    this.#graph = graph;
    this.#environment = environment;
  }

  note(home: Node): void {
    const expression = home.origin?.compute;
    if (!expression) return;
    this.#add(home, [expression, home]);
    if (!callsIn(expression).has('set')) return;
    for (const [place, value] of copyingCallsIn(expression))
      this.#add(nodeAt(this.#named([place, home])), [value, home]);
  }

  /**
   * Handles each node after its sources. The stack is explicit, so that a long chain cannot overflow the call stack.
   */
  restore(): void {
    const formats = new Map<Node, ReadonlySet<ValueFormat>>();
    const opened = new Set<Node>();
    const stack = [...this.#sources.keys()];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (formats.has(node)) continue;
      const sources = this.#sources.get(node) ?? [];
      const outcomes = sources.flatMap(([whole, home]) =>
        outcomesOf(whole).map((part): ExpressionAtNode => [part, home]),
      );
      const formatSources = outcomes.map((outcome) => this.#formatSourceOf(outcome));
      if (opened.has(node)) {
        const behind = formatSources.flatMap(({ format, from }) => format ?? [...((from && formats.get(from)) ?? [])]);
        formats.set(node, new Set(behind));
        this.#restoreOne(node, sources, outcomes, behind);
      } else {
        opened.add(node);
        stack.push(node);
        for (const { from } of formatSources)
          if (from && this.#sources.has(from) && !opened.has(from)) stack.push(from);
      }
    }
  }

  #restoreOne(
    node: Node,
    sources: ExpressionAtNode[],
    outcomes: ExpressionAtNode[],
    formats: readonly ValueFormat[],
  ): void {
    const { literal } = node.value;
    const giving = (list: ExpressionAtNode[]): Value[] =>
      list
        .flatMap((source) => this.#probe(source).evaluate() ?? [])
        .filter((value) => hasMeaning(value) && value.literal.trim().toLowerCase() === literal.trim().toLowerCase());
    const matches = giving(outcomes);
    // A source may have changed since the copy was signed. Its format still tells how to read the copy.
    const byFormat = (format: ValueFormat) =>
      (format.present(literal).text === literal && format.meaningOf(literal, literal)) || [];
    const meaning = matches[0] ? (agreed(matches) ?? agreed(giving(sources))) : agreed(formats.flatMap(byFormat));
    if (meaning) node.value = { ...node.value, number: meaning.number, date: meaning.date };
  }

  #add(node: Node | undefined, source: ExpressionAtNode): void {
    if (!node || node.children || node.value.literal === '') return;
    // A node with its own typed format needs no help: that format reads the text.
    if (this.#probe(source).formatAt({ node, indexes: [] })?.isTyped) return;
    if (!this.#sources.get(node)?.push(source)) this.#sources.set(node, [source]);
  }

  /** The format in which an outcome is written or, if it has none, the node that it copies. */
  #formatSourceOf([outcome, home]: ExpressionAtNode): { format?: ValueFormat | undefined; from?: Node | undefined } {
    const probe = this.#probe([outcome, home]);
    const presents = outcome.kind === 'call' && nameOfCall(outcome) === 'formatString';
    const place =
      outcome.kind === 'call' && nameOfCall(outcome) !== 'date' ? outcome.args[Number(presents)] : undefined;
    const target = outcome.kind === 'reference' ? probe.locate(outcome) : place && this.#named([place, home]);
    if (!target) return {};
    const format = presents ? formatOf(probe.rawAt(target), this.#graph.utcOffset) : probe.formatAt(target);
    return format?.isTyped ? { format } : { from: nodeAt(target) };
  }

  /** Evaluates the expression and resolves its result as a reference. */
  #named(source: ExpressionAtNode): ReferenceTarget | undefined {
    const probe = this.#probe(source);
    return probe.lookUp(probe.evaluate()?.literal ?? '');
  }

  #probe([expression, home]: ExpressionAtNode): Probe {
    return new Probe(this.#graph, createCompute(home, expression), this.#environment);
  }
}

/** Gives each stored copy of a formatted value the number or date that it stood for. No text changes. */
export function restoreMeanings(graph: Graph, environment: Environment): void {
  const copies = new Copies(graph, environment);
  for (const item of allItems(graph.form)) {
    for (const name of optionsWithCopies(item)) eachNode(graph.node(item, name), (node) => copies.note(node));
  }
  copies.restore();
}
