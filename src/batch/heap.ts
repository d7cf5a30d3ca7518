/**
 * V8's settings for threads. The first layout of a form is cached, so V8 concludes that all layouts live long, and
 * allocates every record's in the old generation. That costs a third of the time.
 */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';
import { optimiseSparingly } from '../io/optimiser.js';

/** V8 draws that conclusion only once the young generation is at its largest. One form's work also fits in this. */
const YOUNG_MIB = 96;
/** V8 lets a heap grow to four times what is in use, but under this limit only to 1.6 times. */
const SMALL_HEAP_MIB = 1100;

let isTuned = false;

/** Turns that heuristic off. V8's flags apply to the whole process, so only the command sets them, never the library. */
export function expectShortLivedRecords(): void {
  setFlagsFromString('--no-allocation-site-pretenuring');
  // A long batch would otherwise take more memory than a short one.
  setFlagsFromString('--heap-growing-percent=40');
  // Every core is already busy with a printing thread.
  setFlagsFromString('--no-parallel-scavenge');
  optimiseSparingly();
  isTuned = true;
}

/** Whole forms fill the heap much faster than records do, so it may grow further before it is collected. */
export function expectManyForms(): void {
  if (isTuned) setFlagsFromString('--heap-growing-percent=150');
}

/** A thread that reads a form for each task makes much garbage, so it gets a small heap, which is collected more often. */
export function heapLimits(readsManyForms: boolean): ResourceLimits {
  // `--max-old-space-size` overrules the small heap.
  const isLarger = getHeapStatistics().heap_size_limit > SMALL_HEAP_MIB * 2 ** 20;
  return {
    ...((readsManyForms || !isTuned) && { maxYoungGenerationSizeMb: YOUNG_MIB }),
    ...(readsManyForms && isLarger && { maxOldGenerationSizeMb: SMALL_HEAP_MIB }),
  };
}
