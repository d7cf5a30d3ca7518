/** A thread's side of a `ThreadPool`. It sends an empty list when it is ready, and then lists of outcomes. It may also send a picture to recognise. */
import { once } from 'node:events';
import { MessageChannel, parentPort, workerData } from 'node:worker_threads';
import { setLimits } from '../../base/limits.js';
import { poolThread } from '../../platform/recognition.js';
import { ThreadProgress } from './progress.js';

/** Outcomes are posted in groups: one message for each record would take a tenth of the total time. */
const MOST_HELD = 16;
const LONGEST_HOLD_MILLISECONDS = 100;

/** Applies the pool's limits, and returns its `setup`. A thread's script calls this first. */
export function setupOfThread<Setup>(): Setup {
  setLimits(workerData.limits);
  return workerData.setup;
}

/**
 * Warms up, then does the tasks one after another. `perform` must not reject: it makes a failure an outcome.
 * `warmUp` calls `startClock` before it touches a user's file, which could hang it.
 */
export async function serve<Task, Outcome>(
  warmUp: (startClock: () => void) => Promise<unknown>,
  perform: (task: Task) => Promise<Outcome>,
): Promise<void> {
  const progress = new ThreadProgress(workerData.progress);
  const held: Outcome[] = [];
  let lastAnswer = 0;

  function answer(): void {
    if (held.length > 0) parentPort?.postMessage(held.splice(0));
    lastAnswer = performance.now();
  }

  async function take(task: Task): Promise<void> {
    progress.startClock();
    held.push(await perform(task));
    progress.finishTask();
    if (held.length >= MOST_HELD || performance.now() - lastAnswer > LONGEST_HOLD_MILLISECONDS) answer();
    // This runs when no more tasks are waiting.
    else if (held.length === 1) setImmediate(answer);
  }

  // Recognition has a time limit of its own, so it does not count towards the task's.
  poolThread.ask = (job) =>
    progress.offTheClock(async () => {
      const { port1, port2: replyTo } = new MessageChannel();
      parentPort?.postMessage({ job, replyTo }, [replyTo]);
      const [recognition] = await once(port1, 'message');
      port1.close();
      return recognition;
    });

  await warmUp(() => progress.startClock());
  progress.stopClock();
  parentPort?.postMessage([]);
  let previous = Promise.resolve();
  parentPort?.on('message', (task: Task) => {
    previous = previous.then(() => take(task));
  });
}
