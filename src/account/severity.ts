import type { Message } from '../base/messages.js';
import { judge } from './verdict.js';

/**
 * The messages of a print, in which an error is left only where the result suffers. The stages call any fault of the
 * form an error, which is what `check` goes by.
 */
export function gradedForPrint(messages: readonly Message[]): Message[] {
  return messages.map((message) => {
    if (message.severity !== 'error' || judge([message]).verdict === 'review') return message;
    return { ...message, severity: 'warning', ...(message.summed && { summed: gradedForPrint(message.summed) }) };
  });
}
