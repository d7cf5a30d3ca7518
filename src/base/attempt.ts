import { FormError } from './messages.js';

/** The result of `work`, or undefined when it throws. For callers that do not need the reason. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Returns a `FormError` instead of throwing it, so that one record can fail without ending a batch. */
export function orFault<T>(work: () => T): T | FormError {
  try {
    return work();
  } catch (error) {
    if (error instanceof FormError) return error;
    throw error;
  }
}
