/**
 * Changes the order in which saved forms are converted, so that a thread takes the instances of one form one after
 * another, and its caches serve them all. The batch still gives its results in the order of the files.
 */
import { statSync } from 'node:fs';
import { attempt } from '../base/attempt.js';
import { oncePer } from '../base/memoize.js';
import { familyIn } from '../form/family.js';
import { FORM_CONVERTED } from '../io/progress-channel.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { bytesOfInput, unpackStart } from '../read/index.js';
import type { Executor, RecordOutcome, Task } from './plan.js';
import { type FileSnapshot, replayingHost, sha256 } from './snapshot.js';

/** How many files are looked at ahead. An interrupted batch may have to convert so many again. */
const MOST_AHEAD = 1000;
/** Files from a ZIP file or from the caller wait in memory, so fewer of them are looked at ahead. */
const MOST_BYTES_AHEAD = 64 * 2 ** 20;
/** How much of a file is unpacked at first to guess its family. */
const FIRST_BYTES = 32 * 2 ** 10;

type Thread = Omit<Executor, 'tasksAhead'>;

interface Waiting {
  readonly task: Task;
  resolve(outcome: Promise<RecordOutcome>): void;
}

export class ByFamily implements Executor {
  /** Each with the family that it took last. */
  readonly #threads: { readonly thread: Thread; family?: string; isBusy: boolean }[];
  /** The family that has waited longest comes first. No list is empty. */
  readonly #waiting = new Map<string, Waiting[]>();
  /** Tasks that the batch awaits before it goes on. */
  readonly #urgent: Waiting[] = [];
  /** For each of the latest tasks, the bytes that it holds while it waits. */
  readonly #sizes: number[] = [];
  #bytesAhead = 0;
  #next: NodeJS.Immediate | undefined;

  /** It looks at `leastAhead` files ahead, however large they are. */
  constructor(
    threads: readonly Thread[],
    readonly leastAhead: number,
  ) {
    this.#threads = threads.map((thread) => ({ thread, isBusy: false }));
  }

  get tasksAhead(): number {
    return Math.max(this.leastAhead, this.#bytesAhead > MOST_BYTES_AHEAD ? this.#sizes.length : MOST_AHEAD);
  }

  run(task: Task): Promise<RecordOutcome> {
    return new Promise((resolve) => {
      if (!task.form || task.picturesOf) this.#urgent.push({ task, resolve });
      else {
        const { input, snapshot } = task.form;
        const bytes = attempt(() => bytesOfInput(input, replayingHost(nodeHost, [snapshot], 0)));
        const family = (bytes && attempt(() => familyOfFile(bytes))) ?? '';
        if (typeof input === 'string' && bytes) unload(snapshot, input, bytes);
        this.#count(bytesIn(snapshot) + (typeof input === 'string' ? 0 : (bytes?.length ?? 0)));
        if (!this.#waiting.get(family)?.push({ task, resolve })) this.#waiting.set(family, [{ task, resolve }]);
      }
      // Not at once, since the next few files may be of the same family.
      this.#next ??= setImmediate(() => this.#dispatch());
    });
  }

  async close(): Promise<void> {
    const closing = this.#threads.map(({ thread }) => thread.close());
    // A closed thread rejects them.
    for (const { task, resolve } of [...this.#urgent.splice(0), ...[...this.#waiting.values()].flat()])
      for (const { thread } of this.#threads.slice(0, 1)) resolve(thread.run(task));
    this.#waiting.clear();
    await Promise.all(closing);
  }

  /** Keeps as few of the latest sizes as exceed the limit together. */
  #count(size: number): void {
    this.#sizes.push(size);
    this.#bytesAhead += size;
    while (this.#sizes.length > MOST_AHEAD || this.#bytesAhead - (this.#sizes[0] ?? 0) > MOST_BYTES_AHEAD)
      this.#bytesAhead -= this.#sizes.shift() ?? 0;
  }

  #dispatch(): void {
    this.#next = undefined;
    for (const state of this.#threads) {
      if (state.isBusy) continue;
      let next = this.#urgent.shift();
      let moreFollow = false;
      if (!next) {
        const family = this.#familyAfter(state.family);
        if (family === undefined) return;
        const list = this.#waiting.get(family) as Waiting[];
        next = list.shift() as Waiting;
        moreFollow = list.length > 0;
        if (!moreFollow) this.#waiting.delete(family);
        state.family = family;
      }
      const { form, picturesOf } = next.task;
      const outcome = state.thread.run({
        ...next.task,
        form: form && { ...form, snapshot: reloaded(form.snapshot), moreFollow },
      });
      next.resolve(outcome);
      state.isBusy = true;
      const goOn = () => {
        state.isBusy = false;
        if (!picturesOf) FORM_CONVERTED.publish(undefined);
        this.#dispatch();
      };
      outcome.then(goOn, goOn);
    }
  }

  /** The same family while it lasts, and then one that no other thread has. */
  #familyAfter(last: string | undefined): string | undefined {
    if (last !== undefined && this.#waiting.has(last)) return last;
    for (const family of this.#waiting.keys()) if (!this.#threads.some((each) => each.family === family)) return family;
    return this.#waiting.keys().next().value;
  }
}

function familyOfFile(bytes: Uint8Array): string {
  for (let length = FIRST_BYTES; ; length *= 4) {
    const { key, isFinal } = familyIn(unpackStart(bytes, length));
    if (isFinal || length >= bytes.length) return key;
  }
}

const bytesIn = ({ files }: FileSnapshot): number => [...files.values()].reduce((sum, { length }) => sum + length, 0);

/** The file that `unload` took out of a snapshot, if any. */
const unloadedFrom = oncePer((_: FileSnapshot): { path?: string; hash?: string } => ({}));

/** Takes a file's bytes out of the snapshot, if they can be read again. A pipe's cannot. */
function unload(snapshot: FileSnapshot, path: string, bytes: Uint8Array): void {
  if (!attempt(() => statSync(path).isFile())) return;
  Object.assign(unloadedFrom(snapshot), { path, hash: sha256(bytes) });
  snapshot.files.set(path, 'it is not loaded');
}

/** The manifest has the hash of the bytes that were read first, so no others may be printed. */
function reloaded(snapshot: FileSnapshot): FileSnapshot {
  const { path, hash } = unloadedFrom(snapshot);
  if (path === undefined) return snapshot;
  const files = new Map(snapshot.files);
  try {
    const bytes = nodeHost.readFile(path);
    files.set(path, sha256(bytes) === hash ? bytes : 'it changed while the batch was running');
  } catch (error) {
    files.set(path, reasonOf(error));
  }
  return { ...snapshot, files };
}
