import type { Message } from '../base/messages.js';
import { judge } from './verdict.js';

/**
 * Downgrades to a warning each error that does not affect the print. The stages report every fault of the form as an
 * error, and `check` leaves them so.
 */
export function gradedForPrint(messages: readonly Message[]): Message[] {
  return messages.map((message) => {
    if (message.severity !== 'error' || judge([message]).verdict === 'review') return message;
    return { ...message, severity: 'warning', ...(message.summed && { summed: gradedForPrint(message.summed) }) };
  });
}
