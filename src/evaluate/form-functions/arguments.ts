import type { Call } from '../../form/expression.js';
import type { DataLayer } from '../data-layer.js';
import { evaluateOperand } from '../expressions.js';
import { type Operand, operandText } from '../operators.js';
import type { NativeFunction, Run } from '../run.js';

/** Reports a bad argument, and returns the function's failure result. */
export function refuse(run: Run, reason: string, result = ''): string {
  run.complain('bad-argument', reason);
  return result;
}

export function hasArguments(run: Run, { name, args }: Call, least: number, most: number): boolean {
  if (args.length >= least && args.length <= most) return true;
  refuse(run, `${name} takes ${least === most ? least : `${least} to ${most}`} parameters, not ${args.length}`);
  return false;
}

/** A function whose arguments are all evaluated first. `failure` is its result when their number is wrong. */
export function native(
  least: number,
  most: number,
  body: (run: Run, texts: string[], operands: Operand[]) => Operand,
  failure = '',
): NativeFunction {
  return (run, call) => {
    if (!hasArguments(run, call, least, most)) return failure;
    const operands = call.args.map((argument) => evaluateOperand(argument, run));
    return body(run, operands.map(operandText), operands);
  };
}

/** The XForms data and model id, if the call's last argument is `xforms`. Undefined for an ordinary XFDL reference. */
export function xformsModel(run: Run, rest: readonly string[]): { data: DataLayer; model: string } | undefined {
  if (rest.at(-1)?.toLowerCase() !== 'xforms') return undefined;
  return {
    data: run.environment.data ?? run.missingFunction('an XForms path without a model'),
    model: rest.at(-2) ?? '',
  };
}
