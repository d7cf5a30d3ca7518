/**
 * Records how to undo changes, so that a form is evaluated once and then used for any number of records.
 *
 * With `trial`, code saves each object just before it changes it. With `checkpoint`, everything that may change is saved
 * in advance. Outside these two, nothing is recorded.
 */
export class UndoLog {
  #open = false;
  /** Shallow copies of the saved objects. */
  #copies = new Map<object, object>();
  readonly #steps: (() => void)[] = [];

  /** Returns a log whose `undo` restores what `save` has saved, any number of times. */
  static checkpoint(save: (log: UndoLog) => void): UndoLog {
    const log = new UndoLog();
    log.#open = true;
    save(log);
    log.#open = false;
    return log;
  }

  get isOpen(): boolean {
    return this.#open;
  }

  /** Runs `work`, and then undoes its changes. */
  trial<T>(work: () => T): T {
    if (this.#open) throw new Error('a form cannot be filled from within one of its own computes');
    this.#open = true;
    try {
      return work();
    } finally {
      this.undo();
      this.#steps.length = 0;
      // After `clear`, V8 would keep every later table of the map alive until its next full collection.
      this.#copies = new Map();
      this.#open = false;
    }
  }

  /** Saves an object's own fields, shallowly. It cannot see a `#field`, so declare one that changes as `private`. */
  save(target: object): void {
    if (this.#open && !this.#copies.has(target)) this.#copies.set(target, { ...target });
  }

  /** Like `save`, but also for the contents of maps, sets and arrays. */
  saveAll(...targets: object[]): void {
    for (const target of targets) {
      if (target instanceof Map) this.onUndo(mapRestorer(target));
      else if (target instanceof Set) this.onUndo(setRestorer(target));
      else if (Array.isArray(target)) this.onUndo(arrayRestorer(target));
      else this.save(target);
    }
  }

  /** Adds a step for a change that `save` cannot undo, or only too slowly. */
  onUndo(step: () => void): void {
    if (this.#open) this.#steps.push(step);
  }

  /** Runs the steps from last to first, and then restores the saved fields. */
  undo(): void {
    for (let at = this.#steps.length - 1; at >= 0; at--) this.#steps[at]?.();
    for (const [target, copy] of this.#copies) Object.assign(target, copy);
  }
}

function mapRestorer(map: Map<unknown, unknown>): () => void {
  const [keys, values] = [[...map.keys()], [...map.values()]];
  return () => {
    if (sameSequence(map.keys(), keys) && sameSequence(map.values(), values)) return;
    map.clear();
    for (const [at, key] of keys.entries()) map.set(key, values[at]);
  };
}

function setRestorer(set: Set<unknown>): () => void {
  const members = [...set];
  return () => {
    if (sameSequence(set, members)) return;
    set.clear();
    for (const member of members) set.add(member);
  };
}

function arrayRestorer(array: unknown[]): () => void {
  const elements = [...array];
  return () => Object.assign(array, elements, { length: elements.length });
}

function sameSequence(actual: Iterable<unknown>, expected: readonly unknown[]): boolean {
  let count = 0;
  for (const each of actual) if (each !== expected[count++]) return false;
  return count === expected.length;
}
