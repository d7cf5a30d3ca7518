/** Shrinks the tasks that are posted to one thread: `names` is left out when it equals the previous task's. */

import { sameElements } from '../layout/index.js';
import type { Task } from './plan.js';

export interface PackedTask extends Omit<Task, 'names'> {
  /** Undefined when they are the previous task's. */
  readonly names: Task['names'] | undefined;
}

/** The names are stored only after `post` succeeds, since the thread never gets a task that fails to post. */
export function taskPacker(post: (packed: PackedTask) => void): (task: Task) => void {
  let names: Task['names'] = [];
  return (task) => {
    const isSame = task.names === names || sameElements(task.names, names);
    post(isSame ? { ...task, names: undefined } : task);
    names = task.names;
  };
}

export function taskUnpacker(): (packed: PackedTask) => Task {
  let names: Task['names'] = [];
  return (packed) => {
    names = packed.names ?? names;
    return { ...packed, names };
  };
}
