import { locate, quote } from '../../../../base/messages.js';
import { FormulaFault, failFormula, withFaultsAtCall } from '../../fault.js';
import { guarded } from '../../registered.js';
import { countTurn, Return } from '../flow.js';
import { formatCode } from '../formatter.js';
import type { Machine } from '../machine.js';
import { parse } from '../parser.js';
import { type Identifier, identifier, type SyntaxNode } from '../syntax.js';
import {
  asInteger,
  asText,
  BLANK,
  first,
  fromBoolean,
  reserve,
  resultText,
  type Scalar,
  spendOnValue,
  TRUE,
  toList,
  type Value,
} from '../values.js';
import { type ControlFunctions, MANY } from './define.js';

export function textArgument(machine: Machine, node: SyntaxNode): string {
  const text = asText(first(machine.evaluate(node)));
  machine.session.spendOnText(text.length);
  return text;
}

function labelArgument(machine: Machine, node: SyntaxNode): Identifier {
  return node.kind === 'name' ? node : identifier(textArgument(machine, node));
}

/** Runs `turn` until it gives false. A limit that is reached within is reported at the loop. */
function loop(turn: () => boolean): Value {
  try {
    for (let turns = 1; turn(); turns++) countTurn(turns);
    return TRUE;
  } catch (error) {
    if (error instanceof FormulaFault && error.code === 'formula-limit' && !error.isAtLoop) {
      [error.at, error.isAtLoop] = [undefined, true];
    }
    throw error;
  }
}

function parsed(machine: Machine, node: SyntaxNode) {
  const source = { name: 'text', text: textArgument(machine, node) };
  machine.session.spend(100 + 2 * source.text.length);
  return { source, formula: () => parse(source, machine.session.options.dateOrder) };
}

function print(machine: Machine, ...args: SyntaxNode[]): Value {
  let value = BLANK;
  for (const argument of args) {
    value = spendOnValue(machine.evaluate(argument), machine.session);
    machine.session.spend(10 * value.length);
    for (const line of value.map(resultText)) guarded('formulas.print', () => machine.session.options.print?.(line));
  }
  return value;
}

/** An unregistered command does nothing, but its parameters are evaluated, since they may assign. */
function ignoreCommand(machine: Machine, ...args: SyntaxNode[]): Value {
  for (const argument of args) machine.evaluate(argument);
  return TRUE;
}

export const CONTROL: ControlFunctions = {
  Do: [1, MANY, (machine, ...statements) => machine.flow.run(statements)],
  If: [
    3,
    MANY,
    (machine, ...args) => {
      if (args.length % 2 === 0) failFormula('@If takes an odd number of parameters');
      let at = 0;
      while (at < args.length - 1 && !machine.holds(machine.evaluate(args[at] as SyntaxNode))) at += 2;
      return machine.evaluate(args[Math.min(at + 1, args.length - 1)] as SyntaxNode);
    },
  ],
  For: [
    3,
    MANY,
    (machine, start, condition, increment, ...body) => {
      machine.evaluate(start);
      return loop(
        () => machine.holds(machine.evaluate(condition)) && !!machine.flow.run(body) && !!machine.evaluate(increment),
      );
    },
  ],
  While: [
    2,
    MANY,
    (machine, condition, ...body) => loop(() => machine.holds(machine.evaluate(condition)) && !!machine.flow.run(body)),
  ],
  DoWhile: [2, MANY, (machine, ...statements) => loop(() => machine.holds(machine.flow.run(statements)))],
  Goto: [1, 1, (machine, label) => machine.flow.goto(labelArgument(machine, label))],
  Gosub: [1, 1, (machine, label) => machine.flow.gosub(labelArgument(machine, label))],
  Return: [
    0,
    1,
    (machine, value?: SyntaxNode) => {
      throw new Return(value ? machine.evaluate(value) : BLANK);
    },
  ],
  Eval: [
    1,
    1,
    (machine, code) => {
      const { source, formula } = parsed(machine, code);
      return withFaultsAtCall(source, () => machine.flow.routine(machine.locals, () => machine.evaluate(formula())));
    },
  ],
  Transform: [
    3,
    3,
    (machine, list, name, formula) => {
      const elements = machine.evaluate(list);
      const { key } = machine.unalias(identifier(textArgument(machine, name)));
      const results: Scalar[] = [];
      for (const element of elements) {
        machine.locals.variables.set(key, [element]);
        for (const result of machine.evaluate(formula)) if (result !== null) results.push(result);
        reserve(results.length, machine.session, MANY);
      }
      return spendOnValue(toList(results), machine.session);
    },
  ],
  IsDefined: [
    1,
    1,
    (machine, name) =>
      fromBoolean(machine.memory.definitions.has(machine.unalias(identifier(textArgument(machine, name))).key)),
  ],
  Error: [
    0,
    2,
    (machine, number?: SyntaxNode, message?: SyntaxNode) => {
      if (!number) return failFormula('the formula gives @Error');
      const code = asInteger(first(machine.evaluate(number)));
      const words = message ? `${code}: ${textArgument(machine, message)}` : String(code);
      throw new FormulaFault('formula-raised', `the formula raises the error ${quote(words, 200)}`);
    },
  ],
  Failure: [
    1,
    1,
    (machine, message) => {
      throw new FormulaFault('formula-raised', `the formula fails with ${quote(textArgument(machine, message), 200)}`);
    },
  ],
  IsError: [1, 1, (machine, value) => fromBoolean(machine.attempt(value) instanceof FormulaFault)],
  IfError: [
    1,
    2,
    (machine, attempted, otherwise?: SyntaxNode) => {
      const value = machine.attempt(attempted);
      return value instanceof FormulaFault ? (otherwise ? machine.evaluate(otherwise) : BLANK) : value;
    },
  ],
  Print: [1, MANY, print],
  StatusBar: [1, MANY, print],
  Command: [1, MANY, ignoreCommand],
  PostedCommand: [1, MANY, ignoreCommand],
  Debug: [
    1,
    1,
    (machine, mode) => {
      const on = machine.holds(machine.evaluate(mode));
      machine.memory.debugging = on && !!machine.session.options.debug;
      return TRUE;
    },
  ],
  CheckFormulaSyntax: [
    1,
    1,
    (machine, code) => {
      const { formula } = parsed(machine, code);
      try {
        formula();
        return ['1'];
      } catch (error) {
        if (!(error instanceof FormulaFault) || !error.at) throw error;
        const { line, column } = locate(error.at);
        const { source, start, end } = error.at;
        return [error.message, line, column, start, end - start, source.text.slice(start, end)].map(String);
      }
    },
  ],
  XFLFormatCode: [
    1,
    1,
    (machine, code) => {
      const { source, formula } = parsed(machine, code);
      withFaultsAtCall(source, formula);
      return spendOnValue([formatCode(source)], machine.session);
    },
  ],
  XFLVersion: [0, 0, () => ['2.85']],
};
