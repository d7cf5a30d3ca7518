import { LIMITS } from '../../../base/limits.js';
import { quote } from '../../../base/messages.js';
import { failFormula, limitFault } from '../fault.js';
import type { Machine } from './machine.js';
import type { VariableScope } from './memory.js';
import type { Identifier, SyntaxNode } from './syntax.js';
import { BLANK, type Value } from './values.js';

/** A block of statements that is being executed. */
interface BlockFrame {
  readonly statements: readonly SyntaxNode[];
  readonly locals: VariableScope;
  readonly outer: BlockFrame | undefined;
  jumps: number;
}

/** Thrown by `@Goto`. It does not extend `Error`, to avoid the cost of a stack trace. */
class Jump {
  constructor(
    readonly frame: BlockFrame,
    readonly position: number,
  ) {}
}

/** Thrown by `@Return`. */
export class Return {
  constructor(readonly value: Value) {}
}

/** Thrown to end the whole formula, as a cancelled prompt does. */
export const QUIT = Symbol('quit');

/** Throwing is slow beside other steps. */
const STEPS_PER_THROW = 20;

/** Control flow: blocks, jumps and routines. */
export class Flow {
  readonly #machine: Machine;
  #frame: BlockFrame | undefined;
  #routines = 0;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  /** Gives the value of the last statement. */
  run(statements: readonly SyntaxNode[], from = 0, outer = this.#frame): Value {
    const machine = this.#machine;
    const before = this.#frame;
    const frame = { statements, locals: machine.locals, outer, jumps: 0 };
    this.#frame = frame;
    try {
      let value = BLANK;
      for (let position = from; position < statements.length; position++) {
        const statement = statements[position] as SyntaxNode;
        try {
          if (position < statements.length - 1) machine.perform(statement);
          else value = machine.evaluate(statement);
        } catch (signal) {
          if (!(signal instanceof Jump) || signal.frame !== frame) throw signal;
          position = signal.position;
        }
      }
      return value;
    } finally {
      this.#frame = before;
    }
  }

  /** Runs `body` with these local variables, and catches its `@Return`. */
  routine(locals: VariableScope, body: () => Value): Value {
    const machine = this.#machine;
    const before = machine.locals;
    machine.locals = locals;
    try {
      if (this.#routines++ > LIMITS.nesting) {
        throw limitFault('nesting', `calls nest deeper than the limit of ${LIMITS.nesting}`);
      }
      return body();
    } catch (signal) {
      if (!(signal instanceof Return)) throw signal;
      machine.session.spend(STEPS_PER_THROW);
      return signal.value;
    } finally {
      machine.locals = before;
      this.#routines--;
    }
  }

  goto(label: Identifier): never {
    const jump = this.#find(label);
    this.#machine.session.spend(STEPS_PER_THROW);
    countTurn(++jump.frame.jumps);
    throw jump;
  }

  gosub(label: Identifier): Value {
    const { frame, position } = this.#find(label);
    return this.routine(frame.locals, () => this.run(frame.statements, position, frame.outer));
  }

  #find({ name, key }: Identifier): Jump {
    for (let frame = this.#frame; frame; frame = frame.outer) {
      this.#machine.session.spend(frame.statements.length >> 4);
      const position = frame.statements.findIndex((node) => node.kind === 'label' && node.key === key);
      if (position >= 0) return new Jump(frame, position);
    }
    return failFormula(
      `there is no label ${quote(name)} here`,
      'a label must stand in the same routine, or in one around it',
    );
  }
}

export function countTurn(turn: number): void {
  if (turn > LIMITS.loopTurns) {
    throw limitFault('loopTurns', `the loop takes more than the limit of ${LIMITS.loopTurns} turns`);
  }
}
