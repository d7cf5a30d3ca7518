import { LIMITS } from '../../base/limits.js';
import { textOf } from '../../form/options.js';
import { dataText } from '../date-parts.js';
import { descend, ensureNode } from '../elements.js';
import { evaluateOperand } from '../expressions.js';
import { overLimit } from '../fixed-point.js';
import type { Node } from '../nodes.js';
import { asNumber, isEmpty, isSame, operandText, truth } from '../operators.js';
import type { NativeFunction, Run } from '../run.js';
import { wasTypedAfter } from '../stored-results.js';
import { scalar, type Value, valueFrom } from '../values.js';
import { hasArguments, native, refuse, xformsModel } from './arguments.js';

/**
 * Writes to an option, and removes its compute. False if the reference leads nowhere or a signature covers the option.
 */
export function write(run: Run, reference: string, value: Value): boolean {
  const { graph, compute } = run;
  const target = run.find(reference, true);
  if (!target || 'text' in target || graph.isLocked(target.node)) return false;
  if (!graph.fixedPoint.firesToggles && textOf(value) === '' && wasTypedAfter(compute, target.node)) return true;
  const adapted = target.indexes.length === 0 ? run.adapt(value, target.node) : value;
  let node: Node | undefined;
  run.change(() => {
    node = ensureNode(graph, target, compute);
    if (!node) throw overLimit(compute, 'arrayLength', (most) => `an array grows past the limit of ${most} elements`);
    graph.removeCompute(node);
    graph.write(node, adapted, compute);
  });
  run.wrote = value.literal;
  return true;
}

export const set = native(
  2,
  4,
  (run, [reference = '', , ...rest], [, value = '']) => {
    const xforms = xformsModel(run, rest);
    const given = valueFrom(value);
    if (!xforms) return truth(write(run, reference, given));
    const text = given.number ?? dataText(given.date, given.literal) ?? given.literal;
    return truth(xforms.data.set(run, reference, xforms.model, text));
  },
  '0',
);

/** Writes each count into an option, and lets the computes that watch it settle before the next. */
export const forLoop = native(
  3,
  3,
  (run, [reference = ''], [, from = '', to = '']) => {
    const { fixedPoint } = run.graph;
    const [first, last] = [from, to].map((bound) => (isEmpty(bound) ? 0 : asNumber(bound)?.toNumber()));
    if (first === undefined || last === undefined || !Number.isInteger(first) || !Number.isInteger(last)) {
      return refuse(run, 'for counts between two whole numbers', '0');
    }
    run.change(() => {});
    if (last - first >= LIMITS.loopTurns) {
      throw overLimit(run.compute, 'loopTurns', (most) => `for would take more than the limit of ${most} turns`);
    }
    if (fixedPoint.depth >= LIMITS.loopNesting) {
      throw overLimit(run.compute, 'loopNesting', (most) => `loops nest deeper than the limit of ${most}`);
    }
    // `toggle` must see the counter change even while the form loads, or the loop would have no effect.
    const { firesToggles } = fixedPoint;
    fixedPoint.firesToggles = true;
    let works = true;
    for (let turn = 0; works && turn <= last - first; turn++) {
      run.spend(10);
      fixedPoint.nextRound();
      works = write(run, reference, scalar(String(first + turn)));
      run.settleChanges();
    }
    fixedPoint.firesToggles = firesToggles;
    return truth(works);
  },
  '0',
);

export const toggle: NativeFunction = (run, call) => {
  const [watched, ...states] = call.args;
  if (!hasArguments(run, call, 1, 3) || !watched) return '';
  if (states.length === 1) return refuse(run, 'toggle takes a reference, alone or with both its states');
  const target = run.find(watched.kind === 'reference' ? watched : operandText(evaluateOperand(watched, run)));
  if (!target) return '';

  const parts: Node[] = [];
  run.trace = parts;
  if (watched.kind === 'reference' && watched.steps.length > 1) run.lookUp(watched);
  const now = run.textAt(target);
  run.trace = undefined;
  const [from, to] = states.map((state) => evaluateOperand(state, run));
  if (from === undefined || to === undefined) {
    return truth(parts.some((part) => run.changes?.has(part) && run.changes.get(part) !== textOf(part.value)));
  }
  const before = 'node' in target ? run.changes?.get(descend(target).node) : undefined;
  return truth(before !== undefined && before !== now && isSame(before, from) && isSame(now, to));
};
