import { AsyncLocalStorage } from 'node:async_hooks';

/** Holds a value for one call and all that it awaits, without passing it as an argument. */
export interface CallStorage<Value> {
  run<Result>(value: Value, work: () => Result): Result;
  /** Undefined outside `run`. */
  getStore(): Value | undefined;
}

export function createCallStorage<Value>(): CallStorage<Value> {
  return new AsyncLocalStorage<Value>();
}
