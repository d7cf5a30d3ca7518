import type { Call, Expression } from '../../form/expression.js';
import { PAGE_NUMBER_FUNCTIONS, placeholderFor } from '../../form/page-numbers.js';
import { type Node, optionNode } from '../nodes.js';
import type { NativeFunction } from '../run.js';

/**
 * These return a placeholder that is filled in after layout, so they are available only in the text of a header or
 * footer.
 */
export const PAGE_NUMBERS: readonly [string, NativeFunction][] = Object.keys(PAGE_NUMBER_FUNCTIONS).map((name) => [
  name,
  (run, call) =>
    isInHeaderOrFooter(run.home) && isOnlyJoined(call, run.compute.expression)
      ? placeholderFor(name)
      : run.missingFunction(name),
]);

function isInHeaderOrFooter(node: Node): boolean {
  const isBanner = (part: Node | undefined): boolean => part?.name === 'header' || part?.name === 'footer';
  return optionNode(node).name === 'printsettings' && (isBanner(node) || isBanner(node.parent));
}

/** Whether the call's result is only concatenated or selected, and so reaches the expression's result unchanged. */
function isOnlyJoined(call: Call, expression: Expression): boolean {
  const holds = (part: Expression): boolean => isOnlyJoined(call, part);
  if (expression.kind === 'decision')
    return holds(expression.otherwise) || expression.branches.some(({ result }) => holds(result));
  if (expression.kind !== 'operation') return expression === call;
  const { first, rest } = expression;
  return (
    rest.every(({ operator }) => operator === '+.') && (holds(first) || rest.some(({ operand }) => holds(operand)))
  );
}
