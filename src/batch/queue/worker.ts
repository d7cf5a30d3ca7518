import { availableParallelism } from 'node:os';
import type { Job } from 'bullmq';
import { fatal } from '../../base/messages.js';
import { failure } from '../../io/failure.js';
import { isBuiltIn } from '../../options.js';
import { packageVersion } from '../../platform/host.js';
import { inThreads } from '../executors.js';
import type { BatchPlan, Executor, RecordOutcome, Task } from '../plan.js';
import {
  connect,
  fromWire,
  type JobData,
  KEY_SECONDS,
  loadBullMq,
  outcomesKey,
  planKey,
  QUEUE,
  queueFailed,
  toWire,
  unpackTasks,
} from './connection.js';

export interface WorkerOptions {
  /** How many threads print; one for each core by default. */
  jobs?: number | undefined;
  /** Called for each job that is done, with the number of its records. */
  onPrinted?: (count: number) => void;
  /** Called when the queue fails. The worker goes on trying. */
  onError?: (error: Error) => void;
}

/** Printing is done in threads, so a worker that has not renewed its lock for this long is dead. */
const LOCK_MILLISECONDS = 10_000;
const IDLE_MILLISECONDS = 10_000;

/** The threads that have one batch's form loaded. */
interface LoadedBatch {
  readonly executor: Executor;
  activeJobs: number;
  timer?: NodeJS.Timeout;
}

/** Takes jobs until `close`, which lets the active ones finish. */
export async function startWorker(url: string, options: WorkerOptions = {}): Promise<{ close(): Promise<void> }> {
  const { jobs = availableParallelism(), onPrinted, onError } = options;
  const redis = await connect(url, Number.POSITIVE_INFINITY);
  const batches = new Map<string, LoadedBatch>();

  async function print(batch: string, tasks: Task[]): Promise<RecordOutcome[] | undefined> {
    if (!(await redis.exists(planKey(batch)))) return undefined;
    const packed = batches.has(batch) ? undefined : await redis.getBuffer(planKey(batch));
    if (packed && !batches.has(batch)) {
      const sent = fromWire<{ version: string; plan: BatchPlan }>(packed);
      const refusal = refusalOf(sent.version, sent.plan);
      if (refusal) return tasks.map(() => failure(fatal('queue-failed', refusal)));
      batches.set(batch, { executor: inThreads(confined(sent.plan), jobs), activeJobs: 0 });
    }
    const loaded = batches.get(batch);
    if (!loaded) return undefined;
    loaded.activeJobs++;
    clearTimeout(loaded.timer);
    try {
      return await Promise.all(tasks.map((task) => loaded.executor.run(task)));
    } finally {
      const unload = () => batches.delete(batch) && loaded.executor.close();
      if (--loaded.activeJobs === 0) loaded.timer = setTimeout(unload, IDLE_MILLISECONDS).unref();
    }
  }

  async function take({ id, data: { batch, tasks } }: Job<JobData>): Promise<void> {
    const outcomes = await print(batch, unpackTasks(tasks));
    if (!outcomes) return;
    const key = outcomesKey(batch);
    const replies = await redis.multi().rpush(key, toWire({ id, outcomes })).expire(key, KEY_SECONDS).exec();
    for (const [error] of replies ?? []) if (error) throw error;
    onPrinted?.(outcomes.length);
  }

  const worker = new (await loadBullMq()).Worker<JobData>(QUEUE, take, {
    connection: redis,
    // One more than there are threads, so that none waits while an answer is being sent.
    concurrency: jobs + 1,
    lockDuration: LOCK_MILLISECONDS,
    stalledInterval: LOCK_MILLISECONDS / 2,
    maxStalledCount: 3,
  });
  worker.on('error', (error) => onError?.(queueFailed(url, error)));
  await worker.waitUntilReady();
  return {
    async close() {
      await worker.close(redis.status !== 'ready');
      await Promise.all([...batches.values()].map(({ executor }) => executor.close()));
      redis.disconnect();
    },
  };
}

/** Whatever is in the queue, a worker writes no file and makes no request. It reads none either: see `FileSnapshot`. */
function confined({ options, ...plan }: BatchPlan): BatchPlan {
  const { seal, timestampUrl, revocationOnline, ...rest } = options;
  return { ...plan, options: rest, destination: undefined, merge: undefined };
}

/** Why this worker does not print a batch, if there is a reason. */
function refusalOf(version: string, { options }: BatchPlan): string | undefined {
  if (version !== packageVersion()) return `a worker runs formpress ${packageVersion()}, and the batch ${version}`;
  // Otherwise anyone who can write to the queue could run code here.
  if (!isBuiltIn(options.format ?? 'pdf')) return 'a worker prints only the built-in formats, and loads no module';
  return undefined;
}
