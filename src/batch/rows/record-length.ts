import { LIMITS, pastLimit } from '../../limits.js';
import type { FormError } from '../../messages.js';

/** It refuses the whole file: where a record that long ends cannot be known without reading it. */
export function recordTooLong(file: string, line?: number): FormError {
  const what = line === undefined ? `a text in ${file}` : `the record on line ${line} of ${file}`;
  return pastLimit('recordLength', `${what} is longer than the limit of ${LIMITS.recordLength} characters`);
}

export function checkRecordLength(length: number, file: string, line?: number): void {
  if (length > LIMITS.recordLength) throw recordTooLong(file, line);
}
