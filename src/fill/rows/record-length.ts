import { LIMITS, pastLimit } from '../../base/limits.js';
import type { FormError } from '../../base/messages.js';

/**
 * CSV has the lower limit, since an unclosed quote joins many records into one. A JSON record may hold a whole picture.
 */
type RecordLimit = 'csvRecordLength' | 'unpackedBytes';

/** This error fails the whole file, because the next record cannot be found without reading all of this one. */
export function recordTooLong(limit: RecordLimit, file: string, line?: number): FormError {
  const what = line === undefined ? `a text in ${file}` : `the record on line ${line} of ${file}`;
  return pastLimit(limit, `${what} is longer than the limit of ${LIMITS[limit]} characters`);
}

export function checkRecordLength(limit: RecordLimit, length: number, file: string, line?: number): void {
  if (length > LIMITS[limit]) throw recordTooLong(limit, file, line);
}
