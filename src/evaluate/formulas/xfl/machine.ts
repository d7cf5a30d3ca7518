import { quote, type Span } from '../../../base/messages.js';
import { FormulaFault, failFormula, faultAt, wrongType } from '../fault.js';
import { guarded, Handle } from '../registered.js';
import type { FormulaSession } from '../session.js';
import { callFunction, callMember } from './calls.js';
import { Flow } from './flow.js';
import { CURRENT_DOCUMENT, Memory, VariableScope } from './memory.js';
import { operate } from './operators.js';
import type { AliasTarget, AssignmentNode, Chain, Identifier, Member, Name, SyntaxNode, UnaryNode } from './syntax.js';
import {
  asInteger,
  asNumber,
  asObject,
  BLANK,
  first,
  fromBoolean,
  isTrue,
  NOTHING,
  reserve,
  type Scalar,
  toUserValue,
  Unavailable,
  type Value,
} from './values.js';

/** The deepest nesting of expressions, across all calls. The JavaScript stack holds about twice as many. */
const MOST_DEPTH = 1200;
/** Copying elements is far less work than computing them. */
const COPIES_PER_STEP = 32;

/** Evaluates one formula. */
export class Machine {
  readonly memory: Memory;
  readonly flow: Flow = new Flow(this);
  locals = new VariableScope();
  #depth = 0;

  constructor(readonly session: FormulaSession) {
    this.memory = session.state(Memory);
  }

  evaluate(node: SyntaxNode): Value {
    try {
      if (++this.#depth > MOST_DEPTH) throw new FormulaFault('formula-limit', 'the formula nests too deeply');
      this.session.spend(1);
      const value = this.#valueOf(node);
      if (this.memory.debugging && node.kind !== 'constant' && node.kind !== 'name') this.#debug(node.at, value);
      return value;
    } catch (error) {
      throw faultAt(error, node.at);
    } finally {
      this.#depth--;
    }
  }

  /** Like `evaluate`, but returns the errors that Notes treats as values instead of throwing them. */
  attempt(node: SyntaxNode): Value | FormulaFault {
    try {
      return this.evaluate(node);
    } catch (error) {
      if (!(error instanceof FormulaFault) || (error.code !== 'formula-failed' && error.code !== 'formula-type'))
        throw error;
      this.session.spend(100);
      return error;
    }
  }

  /**
   * Runs a statement whose value is not needed. A failed assignment stores its error in the variable, for `@IsError`.
   */
  perform(node: SyntaxNode): void {
    if (node.kind !== 'assignment' || node.index || node.target.kind !== 'name' || node.target.place !== 'any') {
      this.evaluate(node);
      return;
    }
    const value = this.attempt(node);
    if (value instanceof FormulaFault) this.locals.variables.set(this.unalias(node.target).key, value);
  }

  unalias(name: Identifier): Identifier & Partial<AliasTarget> {
    return this.memory.aliases.get(name.key) ?? name;
  }

  #valueOf(node: SyntaxNode): Value {
    const { memory } = this;
    switch (node.kind) {
      case 'constant':
        return node.value;
      case 'name':
        return this.#read(node);
      case 'call':
        return callFunction(this, node);
      case 'member':
        return callMember(this, this.#objectOf(node), node);
      case 'block':
        return this.flow.run(node.statements);
      case 'chain':
        return node.rest[0]?.operator === ':' ? this.#list(node) : this.#chain(node);
      case 'unary':
        return this.#unary(node);
      case 'subscript': {
        const list = this.evaluate(node.list);
        return [list[positionIn(list, this.evaluate(node.index))] ?? null];
      }
      case 'assignment':
        return this.#assign(node);
      case 'define': {
        const { key } = this.unalias(node);
        memory.definitions.set(key, (memory.definitions.get(key) ?? new Map()).set(node.parameters.length, node));
        return BLANK;
      }
      case 'undefine':
        memory.definitions.delete(this.unalias(node).key);
        return BLANK;
      case 'alias':
        memory.aliases.set(node.key, memory.aliases.get(node.target.key) ?? node.target);
        return BLANK;
      case 'label':
        return BLANK;
    }
  }

  #read(node: Name): Value {
    const { name, key, isFunction } = this.unalias(node);
    const { locals, memory } = this;
    const { globals } = memory;
    const currentDocument = key === 'DOC' ? [CURRENT_DOCUMENT] : undefined;
    if (node.place === 'global') return globals.variable(key) ?? globals.objects.get(key) ?? [new Unavailable(name)];
    if (node.place === 'object' || node.place === 'global object') {
      const local = node.place === 'object' ? locals.objects.get(key) : undefined;
      return local ?? globals.objects.get(key) ?? currentDocument ?? NOTHING;
    }
    const variable =
      node.place === 'any'
        ? (locals.variable(key) ?? locals.objects.get(key) ?? globals.variable(key) ?? globals.objects.get(key))
        : undefined;
    const value = variable ?? memory.field(name) ?? (node.searches ? memory.search(name) : currentDocument);
    if (value) return value;
    if (node.place !== 'any' || !(isFunction || memory.definitions.has(key))) return [new Unavailable(name)];
    return callFunction(this, { ...node, kind: 'call', args: [], original: false });
  }

  #assign({ target, index, value: source }: AssignmentNode): Value {
    const { memory } = this;
    if (target.kind === 'member') {
      const object = this.#objectOf(target);
      const value = this.evaluate(source);
      const whole = index ? this.#replaced(callMember(this, object, target), index, value) : value;
      if (object === CURRENT_DOCUMENT) memory.setField(target.name, whole);
      else object.set(target.name, toUserValue(whole, this.session));
      return value;
    }
    const { name, key } = this.unalias(target);
    const { place } = target;
    const existing = place === 'default' ? memory.field(name) : undefined;
    if (existing) return existing;
    const value = this.evaluate(source);
    const scope = place.startsWith('global') ? memory.globals : this.locals;
    const whole = index ? this.#replaced(this.#read(target), index, value) : value;
    if (place === 'field' || place === 'default') memory.setField(name, whole);
    else if (place.endsWith('object')) scope.objects.set(key, asObject(whole));
    else scope.variables.set(key, whole);
    return value;
  }

  #replaced(list: Value, index: SyntaxNode, value: Value): Value {
    const position = positionIn(list, this.evaluate(index));
    if (value.length > 1) wrongType('an element cannot be a list');
    this.session.spend(Math.floor(list.length / COPIES_PER_STEP));
    return list.with(position, first(value));
  }

  #objectOf({ object, name }: Member): Handle {
    const found = first(this.evaluate(object));
    if (found instanceof Handle) return found;
    const hint = 'a field with a dot in its name is read with @GetField';
    return wrongType(`${quote(name)} is asked of ${found === null ? '@Nothing' : 'something that is no object'}`, hint);
  }

  #list({ first, rest }: Chain): Value {
    const parts = [this.evaluate(first), ...rest.map(({ operand }) => this.evaluate(operand))];
    const count = parts.reduce((sum, part) => sum + part.length, 0);
    reserve(count, this.session, COPIES_PER_STEP);
    return parts.length < 1000 ? ([] as Scalar[]).concat(...parts) : parts.flat();
  }

  #chain({ first, rest }: Chain): Value {
    let result = this.evaluate(first);
    for (const { operator, at, operand } of rest) {
      try {
        if (operator === '&') result = fromBoolean(this.holds(result) && this.holds(this.evaluate(operand)));
        else if (operator === '|') result = fromBoolean(this.holds(result) || this.holds(this.evaluate(operand)));
        else result = operate(operator, result, this.evaluate(operand), this.session);
      } catch (error) {
        throw faultAt(error, at);
      }
    }
    return result;
  }

  holds(condition: Value): boolean {
    this.session.spend(condition.length - 1);
    return isTrue(condition);
  }

  #unary({ operator, operand }: UnaryNode): Value {
    const value = this.evaluate(operand);
    if (operator === '!') return fromBoolean(!this.holds(value));
    this.session.spend(value.length);
    return value.map((scalar) => (operator === '-' ? asNumber(scalar).negated() : asNumber(scalar)));
  }

  #debug({ source, start, end }: Span, value: Value): void {
    const { session } = this;
    const view = ({ objects, variables }: VariableScope) => {
      const all = [...objects, ...variables].filter(
        (entry): entry is [string, Value] => !(entry[1] instanceof FormulaFault),
      );
      session.spend(all.reduce((sum, [, each]) => sum + each.length, 0));
      return new Map(all.map(([key, each]) => [key, toUserValue(each, session)]));
    };
    const [locals, globals] = [view(this.locals), view(this.memory.globals)];
    const step = { code: source.text, start, end, value: toUserValue(value, session), locals, globals };
    guarded('formulas.debug', () => session.options.debug?.(step));
  }
}

function positionIn(list: Value, index: Value): number {
  const position = asInteger(first(index));
  return position >= 1 && position <= list.length
    ? position - 1
    : failFormula('the subscript lies outside the list', 'the first element is [1]');
}
