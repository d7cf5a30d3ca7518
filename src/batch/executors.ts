import { failure } from '../io/failure.js';
import { ThreadPool } from '../io/threads/index.js';
import { startRelay } from '../platform/download-relay.js';
import type { Host } from '../platform/host.js';
import { heapLimits } from './heap.js';
import { taskPacker } from './packed-tasks.js';
import type { BatchPlan, Executor, RecordOutcome, Task } from './plan.js';

/** The rows of one form take a few milliseconds, so a thread is given enough not to wait for the next. */
const ROWS_PER_THREAD = 32;
/** The user's timeout is meant for one record, and may be too short to finish a merged PDF. */
const LEAST_SECONDS_TO_END_MERGE = 120;
/** The first layout of a form also loads fonts and libraries. */
const LEAST_SECONDS_FOR_FIRST_LAYOUT = 10;

/** Revocation data is fetched once for all records: through `relay`, if they are printed in other threads. */
function sharingFetches(plan: BatchPlan, relay?: string): BatchPlan {
  const options = { ...plan.options, sharedFetching: { relay } };
  return { ...plan, options };
}

/** Prints in up to `size` threads, of which `eager` start at once. */
export function inThreads(plan: BatchPlan, size: number, eager = 0): Executor {
  const tasksPerThread = plan.form === undefined ? 1 : ROWS_PER_THREAD;
  const relay = plan.options.revocationOnline || plan.options.seal ? startRelay() : undefined;
  const threads = new ThreadPool<Task, RecordOutcome>({
    script: new URL('./thread.js', import.meta.url),
    setup: sharingFetches(plan, relay?.name),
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
    tasksAhead: size * Math.max(8, tasksPerThread * 3),
    run: (task) =>
      threads.run(task, { timeout: Math.max(plan.timeout, task.endsMerge ? LEAST_SECONDS_TO_END_MERGE : 0) }),
    close: () => threads.close().finally(() => relay?.close()),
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
