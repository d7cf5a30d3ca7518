import { FormError, quote } from '../../base/messages.js';
import { didYouMean } from '../../base/suggest.js';
import type { Call, Reference } from '../../form/expression.js';
import { parseWholeExpression } from '../../read/index.js';
import { evaluateOperand, type Scope } from '../expressions.js';
import { type CallContext, functionTable } from '../functions/index.js';
import { operandText } from '../operators.js';
import { scalar, type Value } from '../values.js';
import { FormulaFault, failFormula, withFaultsAt } from './fault.js';
import type { FormulaSession, Language } from './session.js';
import { LIST_SEPARATOR } from './values.js';

/**
 * Evaluates UFDL expressions over a row. `Total` and `Total.value` name a column; `get("Net total")` names any column.
 */
class RowScope implements Scope {
  readonly blanksMakeZero = false;
  readonly #session: FormulaSession;

  constructor(session: FormulaSession) {
    this.#session = session;
  }

  read({ text }: Pick<Reference, 'text'>): Value {
    const hint = (): string | undefined => didYouMean(text, this.#session.fieldNames());
    return this.#column(text) ?? failFormula(`there is no column ${quote(text)}`, hint());
  }

  call({ name, args }: Call): string {
    const texts = args.map((argument) => operandText(evaluateOperand(argument, this)));
    if (name === 'get') return this.read({ text: texts[0] ?? '' }).literal;
    const { now, utcOffset, random, packages } = this.#session.environment;
    const run = functionTable(packages).get(name) ?? failFormula(`the function ${name} is not available`);
    const { complain, spend } = this;
    const context: CallContext = { now, utcOffset, random, complain, spend, read: (text) => this.#column(text) };
    try {
      const result = String(run(texts, context) ?? '');
      this.spendOnText(result);
      return result;
    } catch (error) {
      if (error instanceof FormulaFault || error instanceof FormError) throw error;
      return failFormula(`${name} failed with ${quote(error instanceof Error ? error.message : String(error), 200)}`);
    }
  }

  complain = (_code: string, reason: string): never => failFormula(reason);

  spend = (steps: number): void => this.#session.spend(steps);

  spendOnText(text: string): void {
    this.#session.spendOnText(text.length);
  }

  #column(name: string): Value | undefined {
    const values = this.#session.field(name) ?? this.#session.field(name.replace(/\.value$/, ''));
    return values && scalar(values.map(({ text }) => text).join(LIST_SEPARATOR));
  }
}

export const language: Language = {
  compile(source) {
    const expression = parseWholeExpression(source.name, source.text, { prefixes: new Set() });
    const at = { source, start: 0, end: source.text.length };
    return (session) => withFaultsAt(at, () => [operandText(evaluateOperand(expression, new RowScope(session)))]);
  },
};
