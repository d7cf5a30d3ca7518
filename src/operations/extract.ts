import { withLimits } from '../base/limits.js';
import { type ExtractOptions, type ExtractResult, runExtract } from '../extract/index.js';
import type { FormInput } from '../read/index.js';
import { type AreListed, unknownOptions } from './option-names.js';

true satisfies AreListed<ExtractOptions>;

/**
 * Takes the values out of forms, folders, ZIP files and PDFs that formpress made. Gives a result for each form and each
 * other file, in their order, and returns the paths of the outputs. It throws only when the whole run cannot go on.
 */
export async function* extract(
  input: FormInput | readonly FormInput[],
  options: ExtractOptions = {},
): AsyncGenerator<ExtractResult, string[]> {
  const results = runExtract(Array.isArray(input) ? input : [input], options);
  const warnings = unknownOptions(options, { hasThreads: true });
  try {
    for (;;) {
      const step = await withLimits(options.limits, () => results.next());
      if (step.done) return step.value;
      yield { ...step.value, messages: [...warnings.splice(0), ...step.value.messages] };
    }
  } finally {
    await results.return([]);
  }
}
