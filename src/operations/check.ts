import { FormError, type Message } from '../base/messages.js';
import { audit } from '../check/index.js';
import type { PrintOptions } from '../options.js';
import { type FormInput, nameOfInput } from '../read/index.js';
import { call } from './call.js';
import { withBlanks } from './inputs.js';

export interface CheckResult {
  file: string;
  /** Whether there is nothing worse than a warning. */
  ok: boolean;
  /** The most severe first. */
  messages: Message[];
}

const SEVERITY_ORDER = { fatal: 0, error: 1, warning: 2 } as const;

/** Finds a form's faults without rendering it. A fatal error is one of its messages, and is not thrown. */
export async function check(input: FormInput, options: PrintOptions = {}): Promise<CheckResult> {
  const { messages } = await call(options, async (report) => {
    await audit(input, await withBlanks(options), report);
    return {};
  }).catch((error: unknown) => {
    if (error instanceof FormError) return error;
    throw error;
  });
  return {
    file: nameOfInput(input),
    ok: messages.every(({ severity }) => severity === 'warning'),
    messages: messages.toSorted((a, b) => SEVERITY_ORDER[a.severity] - SEVERITY_ORDER[b.severity]),
  };
}
