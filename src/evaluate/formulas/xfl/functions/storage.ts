import { quote } from '../../../../base/messages.js';
import { unavailable } from '../../fault.js';
import { entryOf, guarded } from '../../registered.js';
import type { Machine } from '../machine.js';
import { CURRENT_DOCUMENT, type VariableScope } from '../memory.js';
import { type Identifier, identifier, type SyntaxNode } from '../syntax.js';
import {
  asObject,
  first,
  fromBoolean,
  fromUserValue,
  isUnavailable,
  NOTHING,
  resultText,
  spendOnValue,
  toList,
  toUserValue,
  UNAVAILABLE,
  Unavailable,
  type Value,
} from '../values.js';
import { textArgument } from './control.js';
import { type ControlFunctions, MANY } from './define.js';

type ScopeOf = (machine: Machine) => VariableScope;
const local: ScopeOf = (machine) => machine.locals;
const global: ScopeOf = (machine) => machine.memory.globals;

function nameArgument(machine: Machine, node: SyntaxNode): Identifier {
  const name = textArgument(machine, node);
  return machine.unalias({ ...identifier(name), name });
}

function getter(get: (machine: Machine, name: Identifier) => Value | undefined): ControlFunctions[string] {
  return [
    1,
    1,
    (machine, node) => {
      const name = nameArgument(machine, node);
      return get(machine, name) ?? [new Unavailable(name.name)];
    },
  ];
}

function setter(set: (machine: Machine, name: Identifier, value: Value) => unknown): ControlFunctions[string] {
  return [
    2,
    2,
    (machine, node, source) => {
      const [name, value] = [nameArgument(machine, node), machine.evaluate(source)];
      set(machine, name, value);
      return value;
    },
  ];
}

function names(scopeOf: ScopeOf, kind: 'variables' | 'objects'): ControlFunctions[string] {
  return [0, 0, (machine) => spendOnValue(toList([...scopeOf(machine)[kind].keys()]), machine.session)];
}

/** What a registered `DocumentUniqueID` gives, else the field `UNID`, else zeros. */
function currentId({ session, memory }: Machine): string {
  const registered = entryOf(session.options.functions, 'DocumentUniqueID');
  const id = registered ? fromUserValue(guarded('@DocumentUniqueID', registered), session) : memory.field('UNID');
  return id ? resultText(first(id)) : '0'.repeat(32);
}

function isAvailable(machine: Machine, node: SyntaxNode): boolean {
  const isQuoted = node.kind === 'constant' && typeof node.value[0] === 'string';
  return isQuoted ? !!machine.memory.field(nameArgument(machine, node).name) : !isUnavailable(machine.evaluate(node));
}

export const STORAGE: ControlFunctions = {
  Get: getter(({ locals, memory }, { key }) => locals.variable(key) ?? memory.globals.variable(key)),
  GetGlobal: getter(({ memory }, { key }) => memory.globals.variable(key)),
  GetField: getter(({ memory }, { name }) => memory.field(name)),
  GetObject: getter(({ locals }, { key }) => locals.objects.get(key) ?? NOTHING),
  GetGlobalObject: getter(
    ({ memory }, { key }) => memory.globals.objects.get(key) ?? (key === 'DOC' ? [CURRENT_DOCUMENT] : NOTHING),
  ),
  Set: setter(({ locals }, { key }, value) => locals.variables.set(key, value)),
  SetGlobal: setter(({ memory }, { key }, value) => memory.globals.variables.set(key, value)),
  SetField: setter(({ memory }, { name }, value) => memory.setField(name, value)),
  SetObject: setter(({ locals }, { key }, value) => locals.objects.set(key, asObject(value))),
  SetGlobalObject: setter(({ memory }, { key }, value) => memory.globals.objects.set(key, asObject(value))),
  XFLVariables: names(local, 'variables'),
  XFLGlobalVariables: names(global, 'variables'),
  XFLGlobalObjects: names(global, 'objects'),
  DocFields: [0, 0, ({ session }) => toList(session.fieldNames())],
  DocumentUniqueID: [0, 0, (machine) => [currentId(machine)]],
  GetDocField: [
    2,
    2,
    (machine, document, field) => {
      const { memory } = machine;
      const [id, { name }] = [textArgument(machine, document), nameArgument(machine, field)];
      const value = id === currentId(machine) ? memory.field(name) : memory.fieldOf(memory.document(id), name);
      return spendOnValue(value ?? [new Unavailable(name)], machine.session);
    },
  ],
  SetDocField: [
    3,
    3,
    (machine, document, field, source) => {
      const { memory } = machine;
      const [id, { name }, value] = [
        textArgument(machine, document),
        nameArgument(machine, field),
        machine.evaluate(source),
      ];
      if (id === currentId(machine)) memory.setField(name, value);
      else memory.setFieldOf(memory.document(id), name, spendOnValue(value, machine.session));
      return value;
    },
  ],
  CreateObject: [
    1,
    MANY,
    (machine, className, ...rest) => {
      const { session } = machine;
      const name = textArgument(machine, className);
      const create =
        entryOf(session.options.classes, name) ?? unavailable(`there is no class ${quote(name)}`, 'classes');
      const args = rest.map((argument) => toUserValue(spendOnValue(machine.evaluate(argument), session), session));
      const object = guarded(`@CreateObject(${quote(name)})`, () => create(...args));
      return asObject(fromUserValue(object, session));
    },
  ],
  Nothing: [0, 0, () => NOTHING],
  IsNothing: [
    1,
    1,
    (machine, object) => {
      const value = machine.evaluate(object);
      return fromBoolean(first(value) === null || isUnavailable(value));
    },
  ],
  Unavailable: [0, 0, () => UNAVAILABLE],
  DeleteField: [0, 0, () => UNAVAILABLE],
  IsAvailable: [1, 1, (machine, field) => fromBoolean(isAvailable(machine, field))],
  IsUnavailable: [1, 1, (machine, field) => fromBoolean(!isAvailable(machine, field))],
};
