import { quote } from '../../../base/messages.js';
import { didYouMean } from '../../../base/suggest.js';
import { describeArity, FormulaFault, missing, unavailable, wrongType } from '../fault.js';
import type { FormulaFunction } from '../options.js';
import { entryOf, guarded, type Handle } from '../registered.js';
import { ONE } from '../values.js';
import { QUIT } from './flow.js';
import { BUILT_INS, UNAVAILABLE_REASONS } from './functions/index.js';
import type { Machine } from './machine.js';
import { CURRENT_DOCUMENT, VariableScope } from './memory.js';
import type { CallNode, DefineNode, Member } from './syntax.js';
import { fromUserValue, spendOnValue, toUserValue, UNAVAILABLE, Unavailable, type Value } from './values.js';

/** Calls a function. A DEFINE takes precedence over a registered function, and that over a built-in one. */
export function callFunction(machine: Machine, call: CallNode): Value {
  const { name, key } = machine.unalias(call);
  const { session } = machine;
  const count = call.args.length;
  const builtIn = BUILT_INS.get(key);
  const overloads = call.original ? undefined : machine.memory.definitions.get(key);
  // A definition that adds parameters to @Today leaves the plain @Today as it is.
  const definition = overloads && (count === 0 && builtIn?.least === 0 ? overloads.get(0) : fitting(overloads, count));
  if (definition) return callDefinition(machine, definition, call);

  const registered = entryOf(session.options.functions, name);
  if (registered) return callRegistered(machine, registered, { ...call, name, key });
  if (!builtIn) return missingFunction(machine, name, overloads);
  if (count < builtIn.least || count > builtIn.most) {
    wrongType(`@${builtIn.name} takes ${describeArity(builtIn.least, builtIn.most)}, not ${count}`);
  }
  if ('control' in builtIn) return builtIn.control(machine, ...call.args);
  const args = call.args.map((argument) => spendOnValue(machine.evaluate(argument), session));
  try {
    return spendOnValue(builtIn.run(session, ...args), session);
  } catch (error) {
    if (error instanceof FormulaFault && error.code !== 'formula-limit')
      error.message = `@${builtIn.name}: ${error.message}`;
    throw error;
  }
}

/** The overload with the fewest parameters that can take `count` arguments. */
function fitting(overloads: ReadonlyMap<number, DefineNode>, count: number): DefineNode | undefined {
  return overloads.get(count) ?? overloads.get(Math.min(...[...overloads.keys()].filter((each) => each > count)));
}

function callDefinition(machine: Machine, { parameters, body }: DefineNode, { args }: CallNode): Value {
  const locals = new VariableScope();
  machine.session.spend(parameters.length);
  for (const [index, parameter] of parameters.entries()) {
    const argument = args[index];
    locals.variables.set(machine.unalias(parameter).key, argument ? machine.evaluate(argument) : UNAVAILABLE);
  }
  return machine.flow.routine(locals, () => machine.evaluate(body));
}

function argumentsOf(machine: Machine, { args }: CallNode | Member) {
  const values = args.map((argument) =>
    toUserValue(spendOnValue(machine.evaluate(argument), machine.session), machine.session),
  );
  return values.slice(0, values.findLastIndex((value) => value !== undefined) + 1);
}

function callRegistered(machine: Machine, run: FormulaFunction, call: CallNode): Value {
  const { session } = machine;
  const args = argumentsOf(machine, call);
  const result = guarded(`@${call.name}`, () => run(...args));
  if (result !== null || (call.key !== 'PROMPT' && call.key !== 'PICKLIST')) {
    return spendOnValue(fromUserValue(result, session), session);
  }
  if (session.options.continueOnCancel) return [ONE.negated()];
  throw QUIT;
}

function missingFunction(
  machine: Machine,
  name: string,
  overloads: ReadonlyMap<number, DefineNode> | undefined,
): never {
  if (overloads)
    wrongType(`@${name} is defined with ${describeArity(0, Math.max(...overloads.keys()))}, and is given more`);
  const reason = UNAVAILABLE_REASONS.get(name.toUpperCase());
  if (reason) unavailable(`@${name} ${reason}`, 'functions');
  const known = [...BUILT_INS.values(), ...machine.memory.definitions.values()].flatMap((each) =>
    each instanceof Map ? [...each.values()].map((definition) => `@${definition.name}`) : `@${each.name}`,
  );
  const hint = didYouMean(`@${name}`, known) ?? 'define it with DEFINE, or in the option formulas.functions';
  return missing(`there is no function ${quote(`@${name}`)}`, hint);
}

export function callMember(machine: Machine, object: Handle, member: Member): Value {
  const { session, memory } = machine;
  session.spend(20);
  if (object !== CURRENT_DOCUMENT) {
    return spendOnValue(fromUserValue(object.use(member.name, argumentsOf(machine, member)), session), session);
  }
  if (member.args.length > 0) unavailable(`doc has fields, but no method ${quote(member.name)}`, 'globals');
  return memory.field(member.name) ?? [new Unavailable(member.name)];
}
