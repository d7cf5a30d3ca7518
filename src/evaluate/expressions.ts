import type { Call, Expression, Operation, Operator, Reference } from '../form/expression.js';
import {
  calculate,
  compare,
  isEmpty,
  isFormatted,
  isSame,
  isTrue,
  join,
  type Listener,
  negate,
  type Operand,
  truth,
} from './operators.js';
import { operandOf, type Value, valueFrom } from './values.js';

/** What an expression needs from the form around it. */
export interface Scope extends Listener {
  readonly blanksMakeZero: boolean;
  read(reference: Reference): Value;
  call(call: Call): Operand;
  /** Counts work, and throws at the limit. */
  spend(steps: number): void;
  /** Counts the work of building a text, and throws if the text is too long. */
  spendOnText(text: string): void;
}

/** The cost in steps of each operator that costs more than one. */
const COSTS: Partial<Record<Operator, number>> = { '/': 5, '%': 5, '^': 500 };

/** An expression's result. Only a reference, chosen by a decision or not, can give an array. */
export function evaluateValue(expression: Expression, scope: Scope): Value {
  const chosen = decide(expression, scope);
  return chosen.kind === 'reference' ? scope.read(chosen) : valueFrom(evaluateOperand(chosen, scope));
}

export function evaluateOperand(expression: Expression, scope: Scope): Operand {
  switch (expression.kind) {
    case 'literal':
      return expression.text;
    case 'reference':
      return operandOf(scope.read(expression));
    case 'call':
      return scope.call(expression);
    case 'operation':
      return evaluateOperation(expression, scope);
    case 'decision':
      return evaluateOperand(decide(expression, scope), scope);
    case 'unary': {
      const operand = evaluateOperand(expression.operand, scope);
      return expression.operator === '!' ? truth(!isTrue(operand)) : negate(operand, scope);
    }
  }
}

function decide(expression: Expression, scope: Scope): Expression {
  if (expression.kind !== 'decision') return expression;
  const branch = expression.branches.find(({ condition }) => isTrue(evaluateOperand(condition, scope)));
  return decide(branch?.result ?? expression.otherwise, scope);
}

function evaluateOperation({ first, rest }: Operation, scope: Scope): Operand {
  let result = evaluateOperand(first, scope);
  for (const { operator, operand } of rest) {
    // Forms use `x == ""` to test whether x was filled in, so 0 must not equal "" here.
    if ((operator === '==' || operator === '!=') && (isEmptyLiteral(operand) || isEmptyLiteral(first))) {
      result = truth(isSame(result, evaluateOperand(operand, scope)) === (operator === '=='));
    } else result = apply(operator, result, operand, scope);
    scope.spend(COSTS[operator] ?? 1);
    if (typeof result === 'string') scope.spendOnText(result);
    else if (isFormatted(result)) scope.spendOnText(result.literal);
  }
  return result;
}

function isEmptyLiteral(expression: Expression): boolean {
  return expression.kind === 'literal' && expression.text === '';
}

function apply(operator: Operator, left: Operand, operand: Expression, scope: Scope): Operand {
  if (operator === '&&') return truth(isTrue(left) && isTrue(evaluateOperand(operand, scope)));
  if (operator === '||') return truth(isTrue(left) || isTrue(evaluateOperand(operand, scope)));
  const right = evaluateOperand(operand, scope);
  switch (operator) {
    case '+.':
      return join(left, right);
    case '+':
    case '-':
    case '*':
      if (scope.blanksMakeZero && isEmpty(left) && isEmpty(right)) return '0';
      return calculate(operator, left, right, scope);
    case '/':
    case '%':
    case '^':
      return calculate(operator, left, right, scope);
    default:
      return truth(compare(operator, left, right));
  }
}
