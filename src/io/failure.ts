/** An error cannot cross a thread or a queue with its class intact, so it travels as a list of messages. */
import { FormError, type Message } from '../base/messages.js';
import { reasonOf } from '../platform/host.js';

export interface Failure {
  readonly failed: true;
  readonly messages: Message[];
}

/** Any error but a `FormError` is reported as a fault in formpress. */
export function failure(error: unknown, earlier: readonly Message[] = []): Failure {
  if (error instanceof FormError) return { failed: true, messages: [...earlier, ...error.messages] };
  const stack = process.env.FORMPRESS_DEBUG && error instanceof Error ? error.stack : undefined;
  const hint = stack ?? 'this is a fault in formpress; FORMPRESS_DEBUG=1 shows where, for a bug report';
  return {
    failed: true,
    messages: [...earlier, { severity: 'fatal', code: 'internal', message: reasonOf(error), hint }],
  };
}

/** The inverse of `failure`. */
export function errorOf(messages: Message[]): FormError {
  return Object.assign(new FormError(messages.at(-1) as Message), { messages });
}
