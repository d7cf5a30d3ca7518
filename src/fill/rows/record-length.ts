import { LIMITS, pastLimit } from '../../base/limits.js';
import type { FormError } from '../../base/messages.js';

/** CSV has the lower limit, since a quote left open makes one record of many. A JSON record may hold a whole picture. */
type RecordLimit = 'csvRecordLength' | 'unpackedBytes';

/** It refuses the whole file: where a record that long ends cannot be known without reading it. */
export function recordTooLong(limit: RecordLimit, file: string, line?: number): FormError {
  const what = line === undefined ? `a text in ${file}` : `the record on line ${line} of ${file}`;
  return pastLimit(limit, `${what} is longer than the limit of ${LIMITS[limit]} characters`);
}

export function checkRecordLength(limit: RecordLimit, length: number, file: string, line?: number): void {
  if (length > LIMITS[limit]) throw recordTooLong(limit, file, line);
}
