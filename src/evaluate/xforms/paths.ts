import { Decimal } from 'decimal.js';
import { isStackOverflow, LIMITS, pastLimit } from '../../base/limits.js';
import { memoize } from '../../base/memoize.js';
import { FormError, fatal, quote, type Report, type Span } from '../../base/messages.js';
import type { UndoLog } from '../undo-log.js';
import { type FormAccess, FUNCTIONS } from './functions.js';
import type { ChangeTracker, DataNode } from './instance.js';
import type { Markup } from './markup.js';
import {
  library,
  toPlain,
  toValue,
  type XContext,
  type XExpression,
  type XFunction,
  type XPathResult,
} from './xpath-package.js';

export interface PathContext {
  readonly node: DataNode;
  readonly position?: number;
  readonly size?: number;
  /** What `context()` gives, where that is not `node`. */
  readonly outer?: DataNode;
}

export interface Result {
  /** Undefined when the expression failed, which has been reported. */
  readonly value: XPathResult | undefined;
  /** The nodes whose text it depends on. */
  readonly reads: readonly DataNode[];
  readonly readsClock: boolean;
  readonly place: PathContext;
  /** The logical time at which it was last known to be valid. */
  time: number;
}

class UnknownFunction extends Error {}

const NONE: readonly never[] = [];

/** Evaluates XPath. A result is cached until a node that it read changes. */
export class Paths {
  readonly #tracker: ChangeTracker;
  readonly #owner: { readonly report: Report };
  readonly #parsed: Map<string, XExpression>;
  readonly #form: FormAccess;
  readonly #context: XContext;
  readonly #cache = new Map<string, Map<DataNode, Result>>();
  #place: PathContext | undefined;
  #readsClock = false;
  private steps: number = LIMITS.steps;

  constructor(tracker: ChangeTracker, markup: Markup, form: FormAccess, owner: { readonly report: Report }) {
    const { namespaces } = markup;
    this.#tracker = tracker;
    this.#owner = owner;
    this.#parsed = expressionsOf(markup);
    const clocked = (read: () => number) => (): number => {
      this.#readsClock = true;
      return read();
    };
    this.#form = { ...form, now: clocked(form.now), random: clocked(form.random) };
    const { XPathContext, FunctionResolver } = library();
    const core = new FunctionResolver();
    const functions = {
      getFunction: (name: string, namespace: string): XFunction => {
        const found = this.#functionNamed(name) ?? core.getFunction(name, namespace);
        if (!found) throw new UnknownFunction(name);
        return found;
      },
      spend: (steps: number): void => {
        this.steps -= steps;
        if (this.steps < 0) throw pastLimit('steps', `XPath takes more than the limit of ${LIMITS.steps} steps`);
      },
    };
    this.#context = new XPathContext(undefined, { getNamespace: (prefix) => namespaces.get(prefix) }, functions);
    // An instance that omits `xmlns=""` is in XFDL's namespace by accident, so unprefixed names match any namespace.
    this.#context.allowAnyNamespaceForNoPrefix = true;
  }

  evaluate(text: string, place: PathContext, at: Span): Result {
    const tracker = this.#tracker;
    const key = keyOf(text, at);
    let results = this.#cache.get(key);
    if (!results) {
      results = new Map();
      this.#cache.set(key, results);
    }
    const cached = results.get(place.node);
    if (cached && this.#holds(cached, place)) return cached;

    const reads = new Set<DataNode>();
    let value: XPathResult | undefined;
    [tracker.reads, this.#place, this.#readsClock] = [reads, place, false];
    try {
      const expression = this.#parsed.get(text) ?? parse(text);
      this.#parsed.set(text, expression);
      this.#context.expressionContextNode = place.node;
      this.#context.expressionContextPosition = place.position ?? 1;
      this.#context.expressionContextSize = place.size ?? 1;
      value = toPlain(expression.evaluate(this.#context));
    } catch (error) {
      this.#complain(error, text, this.#parsed.has(text), at);
    } finally {
      tracker.reads = undefined;
    }
    if (typeof value === 'string' && value.length > LIMITS.computedLength) {
      throw pastLimit('computedLength', `a value grows past the limit of ${LIMITS.computedLength} characters`, at);
    }
    const result = {
      value,
      reads: reads.size ? [...reads] : NONE,
      readsClock: this.#readsClock,
      place,
      time: tracker.time,
    };
    results.set(place.node, result);
    return result;
  }

  /** Like `evaluate`, but draws new random numbers on every call, as an action must. */
  evaluateAgain(text: string, place: PathContext, at: Span): Result {
    if (keyOf(text, at) !== text) this.#cache.get(keyOf(text, at))?.clear();
    return this.evaluate(text, place, at);
  }

  nodes(text: string, place: PathContext, at: Span): readonly DataNode[] {
    const { value = NONE } = this.evaluate(text, place, at);
    if (typeof value === 'object') return value;
    this.#owner.report.error('bad-xpath', `the XPath ${quote(text)} gives a value where nodes are needed`, { at });
    return NONE;
  }

  /** Undefined when the expression fails. */
  text(text: string, place: PathContext, at: Span): string | undefined {
    return textOfResult(this.evaluate(text, place, at));
  }

  truth(text: string, place: PathContext, at: Span): boolean | undefined {
    const { value } = this.evaluate(text, place, at);
    return typeof value === 'object' ? value.length > 0 : value === undefined ? undefined : Boolean(value);
  }

  saveTo(checkpoint: UndoLog): void {
    const times = [...this.#cache.values()].flatMap((results) =>
      Array.from(results.values(), (result) => ({ result, time: result.time })),
    );
    checkpoint.saveAll(this, this.#cache);
    for (const results of this.#cache.values()) checkpoint.saveAll(results);
    checkpoint.onUndo(() => {
      for (const { result, time } of times) result.time = time;
    });
  }

  #holds(result: Result, { position, size, outer }: PathContext): boolean {
    const { time, place } = result;
    if (place.position !== position || place.size !== size || place.outer !== outer) return false;
    if (time === this.#tracker.time) return true;
    if (time < this.#tracker.reshapedAt || result.reads.some(({ changedAt }) => changedAt > time)) return false;
    result.time = this.#tracker.time;
    return true;
  }

  #functionNamed(name: string): XFunction | undefined {
    if (name === 'if' || name === 'choose') {
      return (context, condition, yes, no) => {
        if (!condition || !yes || !no) throw new Error(`${name} takes 3 parameters`);
        const chosen = (condition.evaluate(context).booleanValue() ? yes : no).evaluate(context);
        return name === 'if' ? toValue(plainText(toPlain(chosen))) : chosen;
      };
    }
    const [least = 0, most = 0, run] = FUNCTIONS.get(name) ?? [];
    if (!run) return undefined;
    return (context, ...args) => {
      if (args.length < least || args.length > most) throw new Error(`${name} does not take ${args.length} parameters`);
      const { node: current, outer = current } = this.#place as PathContext;
      const call = { form: this.#form, node: context.contextNode, current, outer };
      return toValue(run(call, ...args.map((argument) => argument.evaluate(context))));
    };
  }

  #complain(error: unknown, text: string, isParsed: boolean, at: Span): void {
    if (error instanceof FormError || !(error instanceof Error)) throw error;
    const path = `the XPath ${quote(text.trim().replace(/\s+/g, ' '))} is not evaluated`;
    if (isStackOverflow(error)) throw fatal('limit', `${path}: it nests deeper than the limit of the stack`, { at });
    if (error instanceof UnknownFunction) {
      this.#owner.report.warning('unknown-function', `${path}: the function ${error.message} is not available`, { at });
    } else
      this.#owner.report.error('bad-xpath', `${path}: ${isParsed ? error.message : 'its syntax is wrong'}`, { at });
  }
}

/**
 * The cache key. Equal expressions share results, unless they draw random numbers: then each occurrence has its own.
 */
function keyOf(text: string, at: Span): string {
  return text.includes('random') ? `${text}\0${at.start}` : text;
}

const expressionsOf = memoize((_: Markup) => new Map<string, XExpression>());

let parser: InstanceType<ReturnType<typeof library>['XPathParser']> | undefined;

function parse(text: string): XExpression {
  parser ??= new (library().XPathParser)();
  return parser.parse(text);
}

/** XPath uses binary floating point, so numbers are rounded to 15 digits: `0.1 + 0.2` is written `0.3`. */
function plainText(value: XPathResult): string {
  if (typeof value === 'object') return value[0]?.holder.read() ?? '';
  if (typeof value !== 'number' || !Number.isFinite(value) || Number.isSafeInteger(value)) return String(value);
  return new Decimal(value.toPrecision(15)).toFixed();
}

export function textOfResult({ value }: Result): string | undefined {
  return value === undefined ? undefined : plainText(value);
}

/** The nodes whose text went into a result's text. */
export function sourcesOf({ value, reads }: Result): readonly DataNode[] {
  return typeof value === 'object' && value[0] ? [...reads, ...value[0].holder.all()] : reads;
}
