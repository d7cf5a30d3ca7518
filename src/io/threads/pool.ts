import { type MessagePort, type ResourceLimits, Worker } from 'node:worker_threads';
import { LIMITS } from '../../base/limits.js';
import { type FormError, fatal } from '../../base/messages.js';
import { reasonOf } from '../../platform/host.js';
import type { PictureJob } from '../../recognise/index.js';
import { timedOut } from '../time-limit.js';
import { ThreadProgress } from './progress.js';

export interface ThreadSettings<Task, Outcome> {
  /** The module that each thread runs. It calls `serve`. */
  readonly script: URL;
  /** What all tasks share; see `setupOfThread`. */
  readonly setup?: unknown;
  readonly size: number;
  /** How many threads start at once. The others start when there is work for them. */
  readonly eager?: number;
  /** How many tasks a thread is sent before it has answered; 1 by default. */
  readonly tasksPerThread?: number;
  /** In seconds. */
  readonly warmUpTimeout?: number;
  /** Each task depends on the earlier ones, so a replacement thread repeats them all. Needs a `size` of 1. */
  readonly isCumulative?: boolean;
  readonly resourceLimits?: ResourceLimits;
  /** Creates the function that sends tasks to one thread, for tasks that can be encoded more compactly. */
  packer?(post: (packed: unknown) => void): (task: Task) => void;
  /** The outcome of a task that timed out or crashed its thread. */
  failure(error: FormError): Outcome;
}

export interface StopOptions {
  /** In seconds, from when a thread begins the task. */
  readonly timeout: number;
  readonly signal?: AbortSignal | undefined;
}

/** A task with the promise of its outcome. */
interface Assignment<Task, Outcome> {
  readonly task: Task;
  readonly timeout: number;
  /** It is repeated to restore the state of a replacement thread, and its outcome is ignored. */
  readonly isRepeat?: boolean;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

interface Thread<Task, Outcome> {
  readonly worker: Worker;
  readonly send: (task: Task) => void;
  readonly progress: ThreadProgress;
  startedAt: number;
  /** In the order sent. */
  readonly unanswered: Assignment<Task, Outcome>[];
  answered: number;
  isReady: boolean;
  timer?: NodeJS.Timeout;
}

/** The shortest timeout for starting a thread and for repeated tasks, however short a task's own timeout is. */
const LEAST_SECONDS_TO_START = 120;

/**
 * Runs tasks in worker threads. When a thread hangs, crashes or is stopped, its current task fails and it is replaced.
 */
export class ThreadPool<Task, Outcome> {
  readonly #settings: ThreadSettings<Task, Outcome>;
  /** The limits of the call that created the pool. */
  readonly #limits = { ...LIMITS };
  readonly #threads = new Set<Thread<Task, Outcome>>();
  #waiting: Assignment<Task, Outcome>[] = [];
  /** With `isCumulative`: the finished tasks, which a replacement thread must repeat. */
  readonly #done: { task: Task; timeout: number }[] = [];
  #closed: FormError | undefined;
  /** One promise for each thread that is still terminating. */
  readonly #endings = new Set<Promise<unknown>>();

  constructor(settings: ThreadSettings<Task, Outcome>) {
    this.#settings = settings;
    while (this.#threads.size < Math.min(settings.eager ?? 0, settings.size)) this.#start();
  }

  /** It also closes by itself, when a thread cannot start. */
  get isClosed(): boolean {
    return this.#closed !== undefined;
  }

  /** Rejects only when the pool closes, or with the reason of the signal. */
  run(task: Task, { timeout, signal }: StopOptions): Promise<Outcome> {
    let abort = ignore;
    const outcome = new Promise<Outcome>((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#closed) return reject(this.#closed);
      const assignment = { task, timeout, resolve, reject };
      abort = () => this.#withdraw(assignment, signal?.reason);
      signal?.addEventListener('abort', abort);
      this.#waiting.push(assignment);
      this.#dispatch();
    });
    return signal ? outcome.finally(() => signal.removeEventListener('abort', abort)) : outcome;
  }

  async close(reason = fatal('interrupted', 'the batch was stopped')): Promise<void> {
    this.#closed ??= reason;
    for (const thread of this.#threads) this.#end(thread);
    for (const { reject } of this.#waiting.splice(0)) reject(this.#closed);
    await Promise.all(this.#endings);
  }

  #dispatch(): void {
    const { size, tasksPerThread = 1, failure } = this.#settings;
    while (this.#waiting.length > 0 && !this.#closed) {
      let idlest: Thread<Task, Outcome> | undefined;
      for (const thread of this.#threads)
        if (!idlest || thread.unanswered.length < idlest.unanswered.length) idlest = thread;
      if (!idlest || idlest.unanswered.length >= tasksPerThread) {
        // Wait for terminating threads, or one could still write to the file that its replacement uses.
        if (this.#threads.size >= size || this.#endings.size > 0) return;
        idlest = this.#start();
      }
      const next = this.#waiting.shift() as Assignment<Task, Outcome>;
      try {
        idlest.send(next.task);
        if (idlest.unanswered.push(next) === 1 && idlest.isReady) this.#watch(idlest);
      } catch {
        next.resolve(failure(fatal('bad-value', 'a value of the record is not text, a number, true, false or null')));
      }
    }
  }

  #start(): Thread<Task, Outcome> {
    const { script, setup, packer = (post) => post, isCumulative, resourceLimits } = this.#settings;
    // Flags such as --input-type are meant for the main program alone.
    const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
    const progress = new ThreadProgress();
    const workerData = { setup, limits: this.#limits, progress: progress.memory };
    const worker = new Worker(script, { execArgv, workerData, resourceLimits });
    const send = packer((packed) => worker.postMessage(packed));
    const thread: Thread<Task, Outcome> = {
      worker,
      send,
      progress,
      startedAt: performance.now(),
      unanswered: [],
      answered: 0,
      isReady: false,
    };
    this.#threads.add(thread);
    worker.on('message', (outcomes: Outcome[] | PictureRequest) => {
      if (!this.#threads.has(thread)) return;
      if (!Array.isArray(outcomes)) {
        // The wait is no part of starting, however long it is.
        thread.startedAt = Number.POSITIVE_INFINITY;
        recogniseFor(outcomes);
        return;
      }
      for (const [at, assignment] of thread.unanswered.splice(0, outcomes.length).entries()) {
        if (isCumulative) this.#done.push({ task: assignment.task, timeout: assignment.timeout });
        assignment.resolve(outcomes[at] as Outcome);
      }
      thread.answered += outcomes.length;
      thread.isReady = true;
      this.#watch(thread);
      this.#dispatch();
    });
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const reason = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : reasonOf(error);
      this.#lose(thread, fatal('record-crashed', `printing broke off: ${reason}`));
    });
    worker.on('exit', () => this.#lose(thread, fatal('record-crashed', 'printing broke off: its thread ended')));
    this.#watch(thread);
    return thread;
  }

  /** Ends the thread if its task has timed out, or else sets a timer for the next check. */
  #watch(thread: Thread<Task, Outcome>): void {
    clearTimeout(thread.timer);
    const { worker, progress, unanswered, answered, isReady } = thread;
    if (isReady && unanswered.length === 0) {
      // A pool that nobody closes must not keep the process alive.
      worker.unref();
      return;
    }
    worker.ref();
    const spent = progress.seconds;
    const checkAgainIn = (seconds: number) => {
      thread.timer = setTimeout(() => this.#watch(thread), seconds * 1000);
    };
    if (!isReady) {
      const { warmUpTimeout = LEAST_SECONDS_TO_START } = this.#settings;
      const toStart = Math.max(warmUpTimeout, LEAST_SECONDS_TO_START);
      if (spent >= warmUpTimeout) this.#lose(thread, timedOut('loading the form', warmUpTimeout));
      else if (performance.now() - thread.startedAt < toStart * 1000) checkAgainIn(1);
      else this.#lose(thread, timedOut('starting to print', toStart));
      return;
    }
    const allowed = unanswered[progress.finished - answered]?.timeout ?? Number.POSITIVE_INFINITY;
    if (spent >= allowed) this.#lose(thread, timedOut('the record', allowed));
    else checkAgainIn(Math.min(allowed - spent, ...unanswered.map(({ timeout }) => timeout)));
  }

  /**
   * Handles a thread that crashed or timed out: its current task fails, and its other unanswered tasks are queued
   * again.
   */
  #lose(thread: Thread<Task, Outcome>, error: FormError): void {
    if (!this.#threads.has(thread)) return;
    const [current] = thread.isReady ? thread.unanswered.splice(thread.progress.finished - thread.answered, 1) : [];
    if (!thread.isReady || current?.isRepeat) {
      this.close(error);
      return;
    }
    current?.resolve(this.#settings.failure(error));
    this.#end(thread);
  }

  /** Only ending its thread can stop a task that has been sent. */
  #withdraw(assignment: Assignment<Task, Outcome>, reason: unknown): void {
    for (const thread of this.#threads) if (thread.unanswered.includes(assignment)) this.#end(thread);
    this.#waiting = this.#waiting.filter((each) => each !== assignment);
    assignment.reject(reason);
  }

  #end(thread: Thread<Task, Outcome>): void {
    clearTimeout(thread.timer);
    this.#threads.delete(thread);
    const repeats = this.#done.splice(0).map(({ task, timeout }) => ({
      task,
      timeout: Math.max(timeout, LEAST_SECONDS_TO_START),
      isRepeat: true,
      resolve: ignore,
      reject: ignore,
    }));
    this.#waiting = [...repeats, ...thread.unanswered.splice(0), ...this.#waiting];
    const ending = thread.worker.terminate().then(() => {
      this.#endings.delete(ending);
      this.#dispatch();
    });
    this.#endings.add(ending);
  }
}

interface PictureRequest {
  readonly job: PictureJob;
  readonly replyTo: MessagePort;
}

/** Pictures are recognised from here, so that all threads share one cache. */
async function recogniseFor({ job, replyTo }: PictureRequest): Promise<void> {
  const { recognise } = await import('../../recognise/index.js');
  replyTo.postMessage(await recognise(job));
}

function ignore(): void {}
