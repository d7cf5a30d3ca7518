import { failure } from '../io/failure.js';
import { ThreadPool } from '../io/threads/index.js';
import { startRelay } from '../platform/download-relay.js';
import type { Host } from '../platform/host.js';
import { ByFamily } from './by-family.js';
import { expectManyForms, heapLimits } from './heap.js';
import { taskPacker } from './packed-tasks.js';
import type { BatchPlan, Executor, RecordOutcome, Task } from './plan.js';

/** The rows of one form take a few milliseconds, so a thread is given enough not to wait for the next. */
const ROWS_PER_THREAD = 32;
const LEAST_AHEAD_PER_THREAD = 8;
/** The user's timeout is meant for one record, and may be too short to finish a merged PDF. */
const LEAST_SECONDS_TO_END_MERGE = 120;
/** The first layout of a form also loads fonts and libraries. */
const LEAST_SECONDS_FOR_FIRST_LAYOUT = 10;

/** Revocation data is fetched once for all records: through `relay`, if they are printed in other threads. */
function sharingFetches(plan: BatchPlan, relay?: string): BatchPlan {
  const options = { ...plan.options, sharedFetching: { relay } };
  return { ...plan, options };
}

/**
 * Prints in up to `size` threads, of which `eager` start at once. `isLocal` says that the tasks' files were read from this
 * machine's disk, and not sent through a queue.
 */
export function inThreads(plan: BatchPlan, size: number, { eager = 0, isLocal = false } = {}): Executor {
  const relay = plan.options.revocationOnline || plan.options.seal ? startRelay() : undefined;
  if (isLocal && plan.form === undefined) expectManyForms();
  const shared = sharingFetches(plan, relay?.name);
  // Without a destination, the files would wait in memory for their turn. A merged PDF has none.
  const executor =
    isLocal && plan.form === undefined && plan.destination
      ? new ByFamily(
          Array.from({ length: size }, (_, at) => inPool(shared, 1, at < eager ? 1 : 0)),
          size * LEAST_AHEAD_PER_THREAD,
        )
      : inPool(shared, size, eager);
  return {
    get tasksAhead() {
      return executor.tasksAhead;
    },
    run: (task) => executor.run(task),
    close: () => executor.close().finally(() => relay?.close()),
  };
}

function inPool(plan: BatchPlan, size: number, eager: number): Executor {
  const tasksPerThread = plan.form === undefined ? 1 : ROWS_PER_THREAD;
  const threads = new ThreadPool<Task, RecordOutcome>({
    script: new URL('./thread.js', import.meta.url),
    setup: plan,
    size,
    eager,
    tasksPerThread,
    warmUpTimeout: Math.max(plan.timeout, LEAST_SECONDS_FOR_FIRST_LAYOUT),
    isCumulative: plan.merge !== undefined,
    resourceLimits: heapLimits(plan.form === undefined),
    packer: taskPacker,
    failure,
  });
  return {
    tasksAhead: size * Math.max(LEAST_AHEAD_PER_THREAD, tasksPerThread * 3),
    run: (task) =>
      threads.run(task, { timeout: Math.max(plan.timeout, task.endsMerge ? LEAST_SECONDS_TO_END_MERGE : 0) }),
    close: () => threads.close(),
  };
}

/** Prints in the caller's own thread, for options that hold functions. No timeout applies there. */
export async function inThisThread(plan: BatchPlan, host: Host): Promise<Executor> {
  const printer = new (await import('./printer.js')).Printer(sharingFetches(plan), host);
  let previous: Promise<unknown> = Promise.resolve();
  return {
    tasksAhead: 1,
    run(task) {
      const outcome = previous.then(() => printer.print(task));
      previous = outcome;
      return outcome;
    },
    close: async () => void (await previous),
  };
}
