import { withLimits } from '../base/limits.js';
import { type BatchOptions, type BatchResult, runBatch } from '../batch/index.js';
import type { FormInput } from '../read/index.js';
import { unknownOptions } from './option-names.js';

/**
 * Fills one form with each record of `data` or, without that, converts forms and folders of them. Gives a result for
 * each record, in their order. It throws a `FormError` only when the batch as a whole cannot go on.
 */
export async function* batch(
  input: FormInput | readonly FormInput[],
  options: BatchOptions = {},
): AsyncGenerator<BatchResult, void> {
  const forms = Array.isArray(input) ? input : [input];
  const results = runBatch(forms, options, unknownOptions(options, { hasThreads: true }));
  // A generator runs in the async context of the caller of `next`, so the limits are set again for each step.
  const next = () => withLimits(options.limits, () => results.next());
  try {
    for (let step = await next(); !step.done; step = await next()) yield step.value;
  } finally {
    await results.return();
  }
}
