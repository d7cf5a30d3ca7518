const [FINISHED, SINCE] = [0, 1];

/** A thread's progress, in shared memory, so that the pool can read it even when the thread hangs. */
export class ThreadProgress {
  readonly #values: BigInt64Array;

  constructor(readonly memory = new SharedArrayBuffer(2 * BigInt64Array.BYTES_PER_ELEMENT)) {
    this.#values = new BigInt64Array(memory);
  }

  startClock(): void {
    Atomics.store(this.#values, SINCE, process.hrtime.bigint());
  }

  stopClock(): void {
    Atomics.store(this.#values, SINCE, 0n);
  }

  /** The time that `work` takes is not added to the task's. */
  async offTheClock<T>(work: () => Promise<T>): Promise<T> {
    const since = Atomics.exchange(this.#values, SINCE, 0n);
    const stopped = process.hrtime.bigint();
    try {
      return await work();
    } finally {
      if (since !== 0n) Atomics.store(this.#values, SINCE, since + process.hrtime.bigint() - stopped);
    }
  }

  finishTask(): void {
    this.stopClock();
    Atomics.add(this.#values, FINISHED, 1n);
  }

  /** How many tasks the thread has finished. */
  get finished(): number {
    return Number(Atomics.load(this.#values, FINISHED));
  }

  /** How long the current task or warm-up has run; 0 while the thread is idle. */
  get seconds(): number {
    const since = Atomics.load(this.#values, SINCE);
    return since === 0n ? 0 : Number(process.hrtime.bigint() - since) / 1e9;
  }
}
