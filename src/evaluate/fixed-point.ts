import { LIMITS, type LimitName, limitHint } from '../base/limits.js';
import { type FormError, fatal, quote } from '../base/messages.js';
import { isWriteOnly } from '../form/options.js';
import { type Compute, type Node, nameOf, spanOf } from './nodes.js';
import type { UndoLog } from './undo-log.js';

const HISTORY_SHOWN = 6;
const MEMBERS_SHOWN = 12;
const STEPS_PER_RUN = 10;
const MOST_SOURCES_SEARCHED = 16;

/**
 * Runs computes until none is stale. Dependencies are found by evaluating, since `->`, `get` and decisions make
 * them dynamic: a compute that reads an unsettled one is put off until that one has settled. A change queues all
 * that lies downstream, so each compute runs once, on final inputs, and only if one of them did change. Inside a
 * cycle, computes read each other's last values and run again whenever those change.
 */
export class FixedPoint {
  /** Whether `toggle` sees changes. False while the form loads. */
  firesToggles = false;
  /** How many computes are in the middle of a run, waiting for what they changed to settle. */
  depth = 0;
  readonly #undoLog: UndoLog;
  /** Runs a compute, or gives the unsettled computes that it must wait for. */
  readonly #run: (compute: Compute) => readonly Compute[];
  #queue: Compute[] = [];
  #round = 0;
  #steps = 0;

  constructor(undoLog: UndoLog, run: (compute: Compute) => readonly Compute[]) {
    this.#undoLog = undoLog;
    this.#run = run;
  }

  /** Resets the queue and the step budget, to load a form or to fill in a record. */
  begin(computes: number, firesToggles: boolean): void {
    this.#queue = [];
    this.#steps = LIMITS.steps + LIMITS.stepsPerCompute * computes;
    this.depth = 0;
    this.firesToggles = firesToggles;
    this.nextRound();
  }

  /** Raises the step budget for computes that the data has added. */
  allowFor(computes: number): void {
    this.#steps += LIMITS.stepsPerCompute * computes;
  }

  /**
   * Restarts the run counts that detect cycles. Call it for each new cause of change, such as the next entered value.
   */
  nextRound(): void {
    this.#round++;
  }

  spend(compute: Compute, steps: number): void {
    this.#steps -= steps;
    if (this.#steps >= 0) return;
    throw overLimit(compute, 'steps', (most) => `the computes take more than the limit of ${most} steps`);
  }

  /** Makes `compute` run again when `node` changes. */
  watch(compute: Compute, node: Node): void {
    const { sources } = compute;
    if (sources.length > MOST_SOURCES_SEARCHED) compute.sourceSet ??= new Set(sources);
    if (compute.sourceSet ? compute.sourceSet.has(node) : sources.includes(node)) return;
    // Most lists hold one entry, and a first push would reserve room for many.
    if (node.readers) node.readers.push(compute);
    else node.readers = [compute];
    if (sources.length > 0) sources.push(node);
    else compute.sources = [node];
    compute.sourceSet?.add(node);
    if (!this.#undoLog.isOpen) return;
    this.#undoLog.onUndo(() => {
      node.readers?.pop();
      compute.sources.pop();
      compute.sourceSet?.delete(node);
    });
  }

  /** Schedules the readers of a node that has changed. `before` is its previous text, for `toggle`. */
  notify(node: Node, before: string | undefined, writer: Compute | undefined): void {
    for (const reader of node.readers ?? []) {
      this.#undoLog.save(reader);
      reader.staleBy = writer;
      if (this.firesToggles && before !== undefined && !reader.changes?.has(node)) {
        reader.changes = (reader.changes ?? new Map()).set(node, before);
      }
      this.schedule(reader);
    }
  }

  schedule(compute: Compute): void {
    this.#undoLog.save(compute);
    compute.stale = true;
    if (compute.state === 'running') return;
    // Push it even if it is already queued: it may be in an outer queue, which waits for this one.
    this.#queue.push(compute);
    if (compute.state !== 'settled') return;
    compute.state = 'queued';
    if (!compute.node.readers) return;
    const downstream = [compute];
    for (const { node } of downstream) {
      for (const reader of node.readers ?? []) {
        if (reader.state !== 'settled') continue;
        this.#undoLog.save(reader);
        reader.state = 'queued';
        this.#queue.push(reader);
        downstream.push(reader);
      }
    }
  }

  /** Applies a change, and returns the computes that it schedules instead of queueing them. */
  collect(change: () => void): Compute[] {
    const outer = this.#queue;
    const queued: Compute[] = [];
    this.#queue = queued;
    change();
    this.#queue = outer;
    return queued;
  }

  /** Queues computes that `collect` returned. */
  enqueue(computes: readonly Compute[]): void {
    for (const compute of computes) this.#queue.push(compute);
  }

  /** Settles these computes, and all that follows from them, in the middle of another compute's run. */
  settleNow(computes: Compute[]): void {
    const outer = this.#queue;
    this.#queue = computes;
    this.depth++;
    this.settle();
    this.depth--;
    this.#queue = outer;
  }

  settle(): void {
    while (this.#queue.length > 0) {
      // An explicit stack, so that a chain of any length fits.
      const stack = this.#queue.reverse();
      this.#queue = [];
      for (let compute = stack.at(-1); compute; compute = stack.at(-1)) {
        const blockers = compute.state === 'settled' || compute.state === 'running' ? [] : this.#advance(compute);
        if (blockers.length === 0) stack.pop();
        for (let at = blockers.length - 1; at >= 0; at--) stack.push(blockers[at] as Compute);
      }
    }
  }

  /** Records a finished run and its result, and throws if the compute keeps running in a cycle. */
  count(compute: Compute, outcome: string): void {
    if (compute.round !== this.#round) {
      compute.round = this.#round;
      compute.runs = 0;
      compute.history = [outcome];
    } else if (compute.runs < HISTORY_SHOWN) compute.history = [...compute.history, outcome];
    if (++compute.runs % LIMITS.computeRuns === 0 && cycleBehind(compute)) {
      throw overLimit(compute, 'computeRuns', (most) => `it runs more than the limit of ${most} times`);
    }
  }

  #advance(compute: Compute): readonly Compute[] {
    this.#undoLog.save(compute);
    compute.state = 'waiting';
    let blockers: readonly Compute[] = [];
    if (compute.node.compute === compute) {
      this.spend(compute, compute.stale ? STEPS_PER_RUN : 1);
      if (compute.stale) return this.#run(compute);
      blockers = compute.sources.flatMap((source) => (source.compute?.state === 'queued' ? source.compute : []));
    }
    if (blockers.length === 0) compute.state = 'settled';
    return blockers;
  }
}

/** The cycle that keeps making this compute stale, if there is one. */
function cycleBehind(compute: Compute): Compute[] | undefined {
  const trail = new Set<Compute>();
  let member: Compute | undefined = compute;
  for (; member && member.round === compute.round && !trail.has(member); member = member.staleBy) trail.add(member);
  return member && trail.has(member) ? [...trail].slice([...trail].indexOf(member)) : undefined;
}

/** Like `limitError`, for a named limit, with a hint on how to raise it. */
export function overLimit(compute: Compute, name: LimitName, reason: (most: number) => string): FormError {
  return limitError(compute, reason(LIMITS[name]), limitHint(name));
}

/** The error for a compute that has hit a limit. */
export function limitError(compute: Compute, reason: string, hint?: string): FormError {
  const members = compute.runs > 2 ? cycleBehind(compute) : undefined;
  if (!members) return fatal('limit', `${nameOf(compute.node)}: ${reason}`, { at: spanOf(compute.node), hint });

  members.sort((a, b) => spanOf(a.node).start - spanOf(b.node).start);
  const isSecret = members.some(({ node, sources }) => [node, ...sources].some(({ item }) => isWriteOnly(item)));
  const lines = members.slice(0, MEMBERS_SHOWN).map(({ node, history }) => {
    return `\n  ${nameOf(node)}: ${history.map((value) => (isSecret ? '***' : quote(value, 24))).join(', ')}, …`;
  });
  const more = members.length > MEMBERS_SHOWN ? `\n  and ${members.length - MEMBERS_SHOWN} more` : '';
  return fatal(
    'compute-cycle',
    `these computes form a cycle that does not settle (${reason}):${lines.join('')}${more}`,
    {
      at: spanOf((members[0] ?? compute).node),
      hint: `give one of them a value that does not depend on the others${hint ? `\n${hint}` : ''}`,
    },
  );
}
