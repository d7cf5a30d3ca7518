import { LIMITS } from '../../../base/limits.js';
import { quote } from '../../../base/messages.js';
import { didYouMean } from '../../../base/suggest.js';
import { faultAt, limitFault, unavailable, withFaultsAt, withFaultsAtCall, wrongType } from '../fault.js';
import { entryOf, guarded } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { checkTypes } from './checker.js';
import { FUNCTIONS, parameterType } from './functions.js';
import { operate } from './operators.js';
import { parse, type SyntaxNode } from './parser.js';
import { as, CurrentRecord, fieldNamed, fieldOf, fromUserValue, toUserValue, typeOf, type Value } from './values.js';
import { Variables } from './variables.js';

/** Evaluates one expression and its sub-expressions. There is no short-circuiting: only quoted parts can be skipped. */
export class Evaluator {
  readonly variables: Variables;

  constructor(readonly session: FormulaSession) {
    this.variables = new Variables(session);
  }

  /** Checks the types against the variables as they are now, then evaluates. */
  run(expression: SyntaxNode): Value {
    checkTypes(expression, { options: this.session.options, typeOfVariable: (name) => typeOf(this.#variable(name)) });
    return this.#evaluate(expression);
  }

  /** Parses and evaluates these in turn as one sub-expression, and gives the last result. */
  evaluateQuoted = (texts: readonly string[]): Value => {
    if (this.variables.depth >= LIMITS.nesting) {
      throw limitFault('nesting', `sub-expressions nest deeper than the limit of ${LIMITS.nesting}`);
    }
    return this.variables.inSubExpression(() =>
      texts.reduce<Value>((_, text) => {
        const source = { name: 'text', text };
        this.session.spend(20 + 2 * text.length);
        return withFaultsAtCall(source, () => this.run(parse(source, this.session.options.dateOrder)));
      }, ''),
    );
  };

  /** A name that is no variable may be a field. */
  #variable(name: string): Value {
    const variable = this.variables.get(name);
    const value = variable === undefined ? fieldNamed(name, this.session) : variable;
    if (value !== undefined) return value;
    const hint = didYouMean(name, [...this.variables.names(), ...this.session.fieldNames()]);
    return wrongType(
      `there is no variable ${quote(name)}`,
      hint ?? 'a variable must exist before its expression is parsed: set and use it in two parameters of EvalQ',
    );
  }

  #evaluate(node: SyntaxNode): Value {
    const { session } = this;
    try {
      session.spend(2);
      switch (node.kind) {
        case 'constant':
          return node.value;
        case 'variable':
          return this.#variable(node.name);
        case 'field': {
          const isRegistered = entryOf(session.options.functions, `This${node.table}`) !== undefined;
          const record = isRegistered ? this.#call(`This${node.table}`, []) : new CurrentRecord(node.table);
          return fieldOf(as('record', record, session), node.name, session);
        }
        case 'call':
          return this.#call(
            node.name,
            node.args.map((argument) => this.#evaluate(argument)),
          );
        case 'unary': {
          const value = this.#evaluate(node.operand);
          if (node.operator === 'NOT') return !as('boolean', value, session);
          return as('number', value, session).times(node.operator === '-' ? -1 : 1);
        }
        case 'chain':
          return node.rest.reduce((left, { operator, at, operand }) => {
            const right = this.#evaluate(operand);
            return withFaultsAt(at, () => operate(operator, left, right, session));
          }, this.#evaluate(node.first));
      }
    } catch (error) {
      throw faultAt(error, node.at);
    }
  }

  #call(name: string, args: Value[]): Value {
    const { session } = this;
    for (const argument of args) if (typeof argument === 'string') session.spendOnText(argument.length);
    const registered = entryOf(session.options.functions, name);
    if (registered) {
      const given = args.map((argument) => toUserValue(argument, session));
      const result = guarded(name, () => registered(...given));
      return result === undefined && /^This/i.test(name) ? null : fromUserValue(result, session);
    }
    const definition = FUNCTIONS.get(name.toUpperCase());
    if (!definition?.run) return unavailable(`${name} needs Campground Master`, 'functions');
    const typed = args.map((argument, index) => as(parameterType(definition, index), argument, session));
    return definition.run(this, ...(typed as never[]));
  }
}
