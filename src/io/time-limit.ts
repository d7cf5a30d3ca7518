import { runInNewContext } from 'node:vm';
import { type FormError, fatal } from '../base/messages.js';

export const DEFAULT_TIMEOUT = 120;

export function timedOut(what: string, seconds: number): FormError {
  return fatal('timeout', `${what} was ended after ${seconds} seconds`, { hint: 'allow more with --timeout' });
}

/** Runs synchronous code with a timeout. A timer could not interrupt it, but the timeout of a `vm` script can. */
export function loadWithin<T>(load: () => T, seconds: number): T {
  try {
    return runInNewContext('load()', { load }, { timeout: Math.ceil(seconds * 1000), displayErrors: false });
  } catch (error) {
    const isLate = (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
    throw isLate ? timedOut('loading the form', seconds) : error;
  }
}
