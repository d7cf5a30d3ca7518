import { FormError } from './messages.js';

/** Undefined when `work` throws, for callers to whom any failure means the same: there is no answer. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The fault in place of the result, for work whose failure costs only its own record. */
export function orFault<T>(work: () => T): T | FormError {
  try {
    return work();
  } catch (error) {
    if (error instanceof FormError) return error;
    throw error;
  }
}
