/**
 * This folder holds the library's functions, one file each. They drive `pipeline.ts`, and each goes through `call`,
 * which gives it its limits and its report.
 */
import { type LimitOptions, withLimits } from '../base/limits.js';
import { type Message, type Report, reporting } from '../base/messages.js';
import { unknownOptions } from './option-names.js';

/** Runs `work` with the call's limits and a new report, whose messages are added to the result or the `FormError`. */
export async function call<T>(
  options: LimitOptions,
  work: (report: Report) => Promise<T>,
): Promise<T & { messages: Message[] }> {
  return withLimits(options.limits, () =>
    reporting((report) => {
      for (const warning of unknownOptions(options)) report.include(warning);
      return work(report);
    }),
  );
}

/** As `call`, for work whose result already has a list of messages. */
export function callWithOwnReport<T extends { messages: Message[] }>(options: LimitOptions, work: () => Promise<T>) {
  return call(options, async (report) => {
    const result = await work();
    for (const message of result.messages) report.messages.push(message);
    return result;
  });
}
