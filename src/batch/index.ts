/**
 * Prints many records: one form filled with each row of the data, or each form of a folder as it is.
 *
 *     setup.ts -> a Plan and a RecordSource -> run.ts -> Tasks -> an Executor -> Outcomes -> results, in order
 *
 * The `Plan` holds all that the records share, and a `Task` what is one record's own. An `Executor` has a `Printer`
 * take them through the pipeline: in threads (io/threads/), in the caller's thread, or in other processes (queue/).
 */

export { BAG, BAG_MANIFEST, isBag } from './bag.js';
export { expectShortLivedRecords } from './heap.js';
export { type ListedRecord, listedFiles } from './listed-files.js';
export { manifestOf, passedOverListOf } from './manifest.js';
export { linesIn } from './manifest-lines.js';
export type { BatchOptions, BatchResult, ColumnMap, Records } from './options.js';
export { startWorker } from './queue/worker.js';
export { BatchSummary, type Counts } from './report/summary.js';
export { runBatch } from './run.js';
