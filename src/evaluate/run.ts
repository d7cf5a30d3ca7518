import type { BoundedCache } from '../base/cache.js';
import { isStackOverflow, LIMITS } from '../base/limits.js';
import { FormError, quote } from '../base/messages.js';
import type { Call, Reference } from '../form/expression.js';
import type { Form, Item, Setting } from '../form/model.js';
import { textOf } from '../form/options.js';
import { parseReference } from '../read/index.js';
import { argumentsFor, nameOfCall, resultOfCall } from './calls.js';
import type { Clock } from './clock.js';
import type { DataLayer } from './data-layer.js';
import { evaluateOperand, evaluateValue, type Scope } from './expressions.js';
import { limitError, overLimit } from './fixed-point.js';
import { type CallContext, type FormFunction, seededRandom } from './functions/index.js';
import type { Graph } from './graph.js';
import { type Complaint, type Compute, type Node, nameOf } from './nodes.js';
import type { Operand } from './operators.js';
import { Reader } from './reading.js';
import type { ReferenceTarget } from './references.js';
import { EMPTY, type Value } from './values.js';

/** The height at which an item's text just fits. */
export type MeasureHeight = (form: Form, item: Item) => { pixels: number; lines: number };

/** A function that needs the form itself. It evaluates its own arguments. */
export type NativeFunction = (run: Run, call: Call) => Operand;

/** What all runs in one form share. */
export interface Environment {
  readonly functions: ReadonlyMap<string, FormFunction>;
  readonly natives: ReadonlyMap<string, NativeFunction>;
  readonly clock: Clock;
  /** Whether a compute that reads the clock runs even though it has a stored result. */
  readonly clockRuns: boolean;
  readonly measureHeight: MeasureHeight | undefined;
  readonly data?: DataLayer | undefined;
  /** A cache of the references parsed from text. */
  readonly references: BoundedCache<string, Reference | undefined>;
}

export const UNKNOWN_FUNCTION = 'unknown-function';
const CHARACTERS_PER_STEP = 32;
export const MAX_CACHED_REFERENCES = 10_000;

/** Thrown to end a run without a result. */
const ABANDON = Symbol('abandon');

/**
 * One evaluation of one compute. Until it first changes the form, it can be abandoned, and is retried later if it has
 * read an unsettled compute. After that it must finish, so it settles its dependencies immediately.
 */
export class Run extends Reader implements Scope {
  readonly compute: Compute;
  readonly environment: Environment;
  readonly blanksMakeZero: boolean;
  /** The changes that caused this run. */
  readonly changes: ReadonlyMap<Node, string> | undefined;
  readonly blockers: Compute[] = [];
  complaints: Complaint[] = [];
  readsClock = false;
  /** The last text that it wrote elsewhere. */
  wrote: string | undefined;
  /** While set, it collects the nodes that are read. */
  trace: Node[] | undefined;
  /** Computes that its changes have scheduled and that have not been settled yet. */
  unsettled: Compute[] = [];
  #context: CallContext | undefined;

  constructor(graph: Graph, compute: Compute, environment: Environment, fromOutside = false) {
    super(graph, compute.node, fromOutside);
    this.compute = compute;
    this.environment = environment;
    this.blanksMakeZero = graph.form.conventions.blanksMakeZero;
    this.changes = compute.changes;
  }

  /** Undefined when the compute is to keep the result that it has. */
  evaluate(): Value | undefined {
    try {
      const value = evaluateValue(this.compute.expression, this);
      if (value.elements) this.spend(sizeOf(value));
      return this.adapt(value, this.home);
    } catch (error) {
      if (error === ABANDON) return undefined;
      if (isStackOverflow(error)) throw limitError(this.compute, 'computes nest deeper than the limit of the stack');
      throw error;
    }
  }

  override visit(node: Node): void {
    const { fixedPoint } = this.graph;
    this.settleChanges();
    const other = node.compute;
    if (other?.state === 'queued') {
      if (this.compute.state !== 'running') this.blockers.push(other);
      else if (fixedPoint.depth < LIMITS.loopNesting) fixedPoint.settleNow([other]);
    }
    fixedPoint.watch(this.compute, node);
    this.spend(1 + Math.floor(node.value.literal.length / CHARACTERS_PER_STEP));
    this.trace?.push(node);
  }

  read(reference: Reference): Value {
    const target = this.find(reference);
    return target ? this.shownAt(target) : EMPTY;
  }

  /** Follows a reference, or the text of one, and complains when it leads to nothing. */
  find(given: Reference | string, mayCreate = false): ReferenceTarget | undefined {
    const target = this.lookUp(given);
    if (!target && typeof given === 'string' && given.startsWith('viewer.')) this.missingFunction(given);
    if (!target || (!mayCreate && this.isUnknownOption(target))) {
      this.complain('broken-reference', `${typeof given === 'string' ? quote(given) : given.text} refers to nothing`);
    }
    return target;
  }

  lookUp(given: Reference | string): ReferenceTarget | undefined {
    this.settleChanges();
    if (typeof given !== 'string') return this.locate(given);
    const reference = this.environment.references.getOrCreate(given, () => parseReference(given));
    return reference && this.locate(reference);
  }

  call(call: Call): Operand {
    const name = nameOfCall(call);
    const native = this.environment.natives.get(name);
    if (native) return native(this, call);
    const run = this.environment.functions.get(name) ?? this.missingFunction(call.name);
    const operands = call.args.map((argument) => evaluateOperand(argument, this));
    const args = argumentsFor(name, operands, this.context);
    // Don't call a user's function with values that have not settled.
    if (this.blockers.length > 0) return '';
    try {
      const result = String(run(args, this.context) ?? '');
      this.spendOnText(result);
      return resultOfCall(name, result, operands, args, this.context);
    } catch (error) {
      if (error === ABANDON || error instanceof FormError || isStackOverflow(error)) throw error;
      const reason = quote(error instanceof Error ? error.message : String(error), 200);
      return this.#abandon({
        code: 'function-failed',
        reason: `${name} failed with ${reason}, so the stored result stays`,
      });
    }
  }

  get context(): CallContext {
    this.#context ??= this.#createContext();
    return this.#context;
  }

  /** Abandons the run because a function is not available. */
  missingFunction(name: string): never {
    return this.#abandon({ code: UNKNOWN_FUNCTION, reason: name });
  }

  complain(code: string, reason: string): void {
    this.complaints.push({ code, reason: this.hasReadSecret ? reason.replace(/".*"/s, '"***"') : reason });
  }

  spend(steps: number): void {
    this.graph.fixedPoint.spend(this.compute, steps);
  }

  spendOnText({ length }: string): void {
    if (length > LIMITS.computedLength) {
      throw overLimit(this.compute, 'computedLength', (most) => `a value grows past the limit of ${most} characters`);
    }
    this.spend(Math.floor(length / CHARACTERS_PER_STEP));
  }

  /** Changes the form. What follows from the change is settled before this run reads or changes anything else. */
  change(apply: () => void): void {
    if (this.blockers.length > 0) throw ABANDON;
    this.commit();
    this.settleChanges();
    this.unsettled = this.unsettled.concat(this.graph.fixedPoint.collect(apply));
  }

  /** Marks the compute as running. From now on, a change to anything that it has read schedules it again. */
  commit(): void {
    const { compute } = this;
    if (compute.state === 'running') return;
    compute.state = 'running';
    compute.stale = false;
    compute.changes = undefined;
  }

  /** Settles the effects of this run's changes so far. At the nesting limit, they stay queued instead. */
  settleChanges(): void {
    const { unsettled } = this;
    if (unsettled.length === 0 || this.graph.fixedPoint.depth >= LIMITS.loopNesting) return;
    this.unsettled = [];
    this.graph.fixedPoint.settleNow(unsettled);
  }

  #abandon(complaint: Complaint): never {
    this.complaints = [];
    this.complain(complaint.code, complaint.reason);
    throw ABANDON;
  }

  #createContext(): CallContext {
    const { clock, clockRuns } = this.environment;
    const now = (): number => {
      if (!clockRuns && textOf(this.home.origin) !== '') throw ABANDON;
      this.readsClock = true;
      return clock.time;
    };
    let random: (() => number) | undefined;
    return {
      now,
      utcOffset: clock.utcOffset,
      random: () => {
        // Each compute has a sequence of its own, so that the order of evaluation does not matter.
        random ??= seededRandom(`${now()} ${nameOf(this.home)} ${this.compute.clockRuns}`);
        return random();
      },
      complain: (code, reason) => this.complain(code, reason),
      spend: (steps) => this.spend(steps),
      read: (reference) => {
        const target = this.lookUp(reference);
        const value = target && this.rawAt(target);
        return target && 'node' in target && !target.node.exists && value?.literal === '' ? undefined : value;
      },
    };
  }
}

/**
 * The total number of elements, or infinity past the nesting limit, which an array that contains itself soon reaches.
 */
function sizeOf(setting: Setting, depth = 0): number {
  if (depth > LIMITS.nesting) return Number.POSITIVE_INFINITY;
  return setting.elements?.reduce((sum, element) => sum + sizeOf(element, depth + 1), 1) ?? 1;
}
