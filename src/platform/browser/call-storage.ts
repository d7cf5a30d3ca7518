import type { CallStorage } from '../call-storage.js';

/** A browser cannot follow a call across its awaits. A variable does as well, since a worker runs one call at a time. */
export function createCallStorage<Value>(): CallStorage<Value> {
  let current: Value | undefined;
  return {
    getStore: () => current,
    run(value, work) {
      const outer = current;
      const restore = () => {
        current = outer;
      };
      current = value;
      let result: ReturnType<typeof work> | undefined;
      try {
        result = work();
        return result;
      } finally {
        if (result instanceof Promise) result.then(restore, restore);
        else restore();
      }
    },
  };
}
