import { quote } from '../../../base/messages.js';
import { didYouMean } from '../../../base/suggest.js';
import { describeArity, faultAt, missing, withFaultsAt, wrongType } from '../fault.js';
import type { FormulaOptions } from '../options.js';
import { entryOf } from '../registered.js';
import { FUNCTIONS, parameterType } from './functions.js';
import { CAST_HINT, resultType } from './operators.js';
import type { SyntaxNode } from './parser.js';
import { TYPE_NAMES, type Type, typeOf } from './values.js';

export interface KnownTypes {
  readonly options: FormulaOptions;
  /** Throws for a variable that does not exist. */
  typeOfVariable(name: string): Type;
}

/** Finds an expression's type, and every fault of types in it, without evaluating any of it. */
export function checkTypes(node: SyntaxNode, known: KnownTypes): Type {
  try {
    switch (node.kind) {
      case 'constant':
        return typeOf(node.value);
      case 'variable':
        return known.typeOfVariable(node.name);
      case 'field':
        return 'any';
      case 'call':
        return checkCall(node, known);
      case 'unary': {
        const type = node.operator === 'NOT' ? 'boolean' : 'number';
        expectType(type, checkTypes(node.operand, known), node.operator);
        return type;
      }
      case 'chain':
        return node.rest.reduce(
          (left, { operator, at, operand }) => {
            const right = checkTypes(operand, known);
            return withFaultsAt(at, () => resultType(operator, left, right));
          },
          checkTypes(node.first, known),
        );
    }
  } catch (error) {
    throw faultAt(error, node.at);
  }
}

function expectType(wanted: Type, found: Type, user: string): void {
  if (wanted === found || wanted === 'unknown' || found === 'any' || (wanted === 'any' && found !== 'unknown')) return;
  const needs = wanted === 'any' ? 'a value of known type' : TYPE_NAMES[wanted];
  wrongType(`${user} needs ${needs}, not ${TYPE_NAMES[found]}`, found === 'unknown' ? CAST_HINT : undefined);
}

function checkCall({ name, args }: SyntaxNode & { kind: 'call' }, known: KnownTypes): Type {
  const types = args.map((argument) => checkTypes(argument, known));
  const definition = FUNCTIONS.get(name.toUpperCase());
  if (entryOf(known.options.functions, name) && (!definition || definition.run)) return 'any';
  if (!definition) {
    const names = [...FUNCTIONS.values()].map((each) => each.name).concat(Object.keys(known.options.functions ?? {}));
    const hint = didYouMean(name, names) ?? 'a program can supply it in the option formulas.functions';
    missing(`there is no function ${quote(name)}`, hint);
  }
  const { least, most, result, casts } = definition;
  if (args.length < least || args.length > most) {
    wrongType(`${definition.name} takes ${describeArity(least, most)}, not ${args.length}`);
  }
  for (const [index, { at }] of args.entries()) {
    const found = types[index] ?? 'unknown';
    if (casts && found === 'unknown') continue;
    withFaultsAt(at, () => expectType(parameterType(definition, index), found, definition.name));
  }
  if (result === 'last') return types.at(-1) ?? 'unknown';
  if (result !== 'branches') return result;
  const [, yes = 'unknown', no = 'unknown'] = types;
  if (yes === 'unknown' || no === 'unknown') return 'unknown';
  if (yes === no || yes === 'any' || no === 'any') return yes === no ? yes : 'any';
  return wrongType(`${definition.name} cannot give ${TYPE_NAMES[yes]} or else ${TYPE_NAMES[no]}`, 'give both one type');
}
