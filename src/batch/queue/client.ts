import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { type FormError, fatal, type Report } from '../../base/messages.js';
import type { OutputFile } from '../../document.js';
import { failure } from '../../io/failure.js';
import { packageVersion } from '../../platform/host.js';
import type { Sealer } from '../../sign/seal/index.js';
import type { BatchPlan, Executor, RecordOutcome, Task } from '../plan.js';
import { RecordWriter } from '../record-writer.js';
import { storedFacts } from '../report/facts.js';
import {
  addressOf,
  connect,
  fromWire,
  type JobData,
  KEY_SECONDS,
  loadBullMq,
  outcomesKey,
  packTasks,
  planKey,
  QUEUE,
  queueFailed,
  toWire,
} from './connection.js';

interface WaitingTask {
  readonly task: Task;
  resolve(outcome: RecordOutcome): void;
  reject(error: unknown): void;
}

const RECORDS_PER_JOB = 32;
const RECONNECTIONS = 15;
const HEARTBEAT_MILLISECONDS = 3000;
/** By then a worker that is alive has taken over the jobs whose locks have expired. */
const BEATS_TO_TAKE_OVER = 4;

/** Sends the tasks to `formpress worker` processes. Their files come back through Redis, and are sealed and written here. */
export class QueueClient implements Executor {
  readonly tasksAhead: number;
  readonly #batch = randomUUID();
  readonly #writer: RecordWriter | undefined;
  /** By the id of their job. */
  readonly #sent = new Map<string, WaitingTask[]>();
  #unsent: WaitingTask[] = [];
  #sending: NodeJS.Timeout | undefined;
  #jobCount = 0;
  /** How many records have been answered. */
  #answered = 0;
  /** At how many heartbeats in a row no worker was at work. */
  #idleBeats = 0;
  /** The job that was gone without an answer at the last heartbeat. */
  #missing: string | undefined;
  #closed: FormError | undefined;
  #closing: Promise<void> | undefined;
  readonly #heartbeat = setInterval(() => this.#closeOnError(this.#beat()), HEARTBEAT_MILLISECONDS).unref();

  private constructor(
    readonly url: string,
    readonly plan: BatchPlan,
    readonly links: { redis: Redis; listener: Redis; queue: Queue<JobData> },
    readonly sealer: Sealer | undefined,
    readonly report: Report,
  ) {
    this.#writer = plan.destination && new RecordWriter(plan.destination);
    this.tasksAhead = plan.form === undefined ? 64 : plan.destination ? 2048 : 256;
  }

  static async open(url: string, plan: BatchPlan, report: Report): Promise<QueueClient> {
    const { seal, timestampUrl, timestampTimeout, ...options } = plan.options;
    const sealer =
      seal && (await import('../../sign/seal/index.js')).sealerFor(seal, plan.options, new Date(plan.time));
    const redis = await connect(url, RECONNECTIONS);
    const listener = redis.duplicate().on('error', () => {});
    const queue = new (await loadBullMq()).Queue<JobData>(QUEUE, { connection: redis });
    queue.on('error', () => {});
    const client = new QueueClient(url, plan, { redis, listener, queue }, sealer, report);
    const shared: BatchPlan = { ...plan, options, destination: undefined, sealRoom: sealer?.room };
    client.#closeOnError(
      redis.set(planKey(client.#batch), toWire({ version: packageVersion(), plan: shared }), 'EX', KEY_SECONDS),
    );
    client.#closeOnError(client.#listen());
    return client;
  }

  run(task: Task): Promise<RecordOutcome> {
    return new Promise((resolve, reject) => {
      if (this.#closed) return reject(this.#closed);
      if (this.#unsent.push({ task, resolve, reject }) >= (task.form ? 1 : RECORDS_PER_JOB))
        this.#closeOnError(this.#send());
      else this.#sending ??= setTimeout(() => this.#closeOnError(this.#send()), 20);
    });
  }

  close(reason = fatal('interrupted', 'the batch was stopped')): Promise<void> {
    this.#closed ??= reason;
    this.#closing ??= this.#disconnect();
    return this.#closing;
  }

  async #disconnect(): Promise<void> {
    const { redis, listener, queue } = this.links;
    clearInterval(this.#heartbeat);
    clearTimeout(this.#sending);
    for (const { reject } of [...this.#unsent, ...[...this.#sent.values()].flat()]) reject(this.#closed);
    if (redis.status === 'ready') {
      const removals = [...this.#sent.keys()].map((id) => queue.remove(id));
      await Promise.allSettled([redis.del(planKey(this.#batch), outcomesKey(this.#batch)), ...removals]);
    }
    for (const link of [listener, redis]) if (link.status !== 'end') link.disconnect();
    await queue.close().catch(() => {});
  }

  #closeOnError(work: Promise<unknown>): void {
    work.catch((error) => this.close(queueFailed(this.url, error)));
  }

  async #send(): Promise<void> {
    clearTimeout(this.#sending);
    this.#sending = undefined;
    const [jobId, waiting] = [`${this.#batch}-${++this.#jobCount}`, this.#unsent.splice(0)];
    this.#sent.set(jobId, waiting);
    const tasks = packTasks(waiting.map(({ task }) => task));
    // A failed job holds users' data, and is kept only until the next heartbeat has seen it.
    const keeping = { removeOnComplete: true, removeOnFail: { age: KEY_SECONDS } };
    await this.links.queue.add('print', { batch: this.#batch, tasks }, { jobId, attempts: 3, ...keeping });
  }

  async #listen(): Promise<void> {
    while (!this.#closed) {
      const popped = await this.links.listener.blpopBuffer(outcomesKey(this.#batch), 5);
      if (!popped) continue;
      const { id, outcomes } = fromWire<{ id: string; outcomes: RecordOutcome[] }>(popped[1]);
      this.#answered += outcomes.length;
      this.#idleBeats = 0;
      // A job may be answered twice: by a worker that was presumed dead, and by the one that took over.
      const waiting = this.#sent.get(id) ?? [];
      await Promise.all(waiting.map(async ({ task, resolve }, at) => resolve(await this.#deliver(task, outcomes[at]))));
      this.#sent.delete(id);
    }
  }

  async #deliver(task: Task, outcome: RecordOutcome | undefined): Promise<RecordOutcome> {
    const facts = storedFacts(outcome?.facts);
    if (outcome?.failed || (outcome && task.picturesOf)) return { ...outcome, facts };
    const { messages = [], files: given = [] } = outcome ?? {};
    try {
      if (given.length === 0 || !given.every((file) => isExpected(file, task))) {
        throw fatal('queue-failed', 'a worker answered with other files than were asked for');
      }
      const { sealer } = this;
      const files = sealer ? [{ bytes: await sealer.seal(Buffer.from(given[0]?.bytes ?? [])) }] : given;
      if (this.#closed) throw this.#closed;
      return this.#writer
        ? { messages, facts, stored: this.#writer.write(task.name, files) }
        : { messages, facts, files };
    } catch (error) {
      return failure(error, messages);
    }
  }

  /** The job of a worker that died stays active until another worker comes, but its lock expires. */
  async #reportWaiting(): Promise<void> {
    const { redis, queue } = this.links;
    const locks = (await queue.getRanges(['active'], 0, -1)).map((id) => `${queue.toKey(id)}:lock`);
    const isAtWork = locks.length > 0 && (await redis.exists(locks)) > 0;
    this.#idleBeats = isAtWork || this.#sent.size === 0 ? 0 : this.#idleBeats + 1;
    const isUntouched = this.#answered === 0 && locks.length === 0;
    if (this.#idleBeats !== (isUntouched ? 1 : BEATS_TO_TAKE_OVER)) return;
    const address = addressOf(this.url);
    const message = isUntouched
      ? `no worker has taken a job from ${address} yet`
      : `no worker is left at ${address}; the batch is waiting for one, with ${this.#answered} records printed`;
    this.report.warning('queue-waiting', message, { hint: 'start formpress worker with the same --queue' });
  }

  /** Renews the expiry of the plan's key, and looks for jobs that will never be answered. */
  async #beat(): Promise<void> {
    const { redis, queue } = this.links;
    if (!(await redis.expire(planKey(this.#batch), KEY_SECONDS))) throw new Error('it has lost this batch');
    await this.#reportWaiting();
    // Jobs are taken in order, so the oldest tells whether anything is stuck.
    const [[id, waiting] = []] = this.#sent;
    if (id === undefined || !waiting) return;
    const state = await queue.getJobState(id);
    if (state === 'failed') {
      const job = await queue.getJob(id);
      const error = fatal('record-crashed', `no worker could finish the record: ${job?.failedReason}`);
      for (const { resolve } of waiting) resolve(failure(error));
      this.#sent.delete(id);
      await job?.remove();
    } else if (state === 'unknown' && this.#missing === id && !(await redis.exists(outcomesKey(this.#batch)))) {
      // The answer was lost with a dropped connection, so the tasks are sent again.
      this.#sent.delete(id);
      for (const { task, resolve, reject } of waiting) this.run(task).then(resolve, reject);
    }
    this.#missing = state === 'unknown' ? id : undefined;
  }
}

/** Whether a worker's file has an allowed path. A worker must not be able to write anywhere else. */
function isExpected({ path, bytes }: OutputFile, { assets }: Task): boolean {
  if (!(bytes instanceof Uint8Array)) return false;
  if (path === undefined) return true;
  const name = posix.basename(path);
  return assets !== undefined && path === posix.join(assets, name) && /^[\w-]+\.(css|woff2?)$/.test(name);
}
