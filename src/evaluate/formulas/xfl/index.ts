/** XFL: parser.ts makes a tree of a formula, machine.ts runs it, and functions/ holds the built-in @functions. */
import { withFaultsAt } from '../fault.js';
import type { FormulaSession, Language } from '../session.js';
import { QUIT } from './flow.js';
import { formatCode } from './formatter.js';
import { Machine } from './machine.js';
import { Memory } from './memory.js';
import { parse } from './parser.js';
import type { BlockNode } from './syntax.js';
import { BLANK, resultText, spendOnValue, type Value } from './values.js';

function runFormula(formula: BlockNode, session: FormulaSession): Value {
  const machine = new Machine(session);
  try {
    return machine.flow.routine(machine.locals, () => machine.evaluate(formula));
  } catch (signal) {
    if (signal === QUIT) return BLANK;
    throw signal;
  }
}

export const language: Language = {
  compile(source, { init, dateOrder }) {
    const formula = parse(source, dateOrder);
    const start = init === undefined ? undefined : parse({ name: 'formulas.init', text: init }, dateOrder);
    return (session) =>
      withFaultsAt(formula.at, () => {
        const memory = session.state(Memory);
        if (start && !memory.initialised) {
          memory.initialised = true;
          runFormula(start, session);
        }
        return spendOnValue(runFormula(formula, session), session).map(resultText);
      });
  },
  format(source, { dateOrder }) {
    parse(source, dateOrder);
    return formatCode(source);
  },
};
