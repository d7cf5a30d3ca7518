/** The words of a row in the report. */
import { type Message, shortened } from '../../base/messages.js';
import type { BatchResult } from '../options.js';

export interface RowText {
  /** A line for each message, signature or enclosure. */
  readonly text: string;
  /** Lines that are folded away under the first of them. */
  readonly more?: string | undefined;
}

const MOST_MESSAGES = 10;
const LONGEST_MESSAGE = 400;

export const number = (count: number): string => count.toLocaleString('en-US');

/** The first message and its hint are shown, and the next few are folded. A summary counts as all that it sums up. */
export function messageLines(messages: readonly Message[], input: string): RowText {
  const all = messages.flatMap((message) => message.summed ?? message);
  const [first = '', ...rest] = all.slice(0, MOST_MESSAGES).map(({ message, severity, location }) => {
    // The row has the file's name already.
    const words = message.startsWith(`${input} `) ? `it${message.slice(input.length)}` : message;
    return shortened(words, LONGEST_MESSAGE) + (severity === 'fatal' && location ? ` (line ${location.line})` : '');
  });
  const hint = all[0]?.hint;
  const text = hint ? `${first}\nHint: ${hint}` : first;
  if (rest.length === 0) return { text };
  if (all.length > MOST_MESSAGES) rest.push(`The other ${number(all.length - MOST_MESSAGES)} are in the manifest.`);
  return { text, more: [`and ${number(all.length - 1)} more`, ...rest].join('\n') };
}

export function factsLine({ source, duplicateOf, mail }: BatchResult): string {
  const sent = mail && ['E-mail', mail.from && `from ${mail.from}`, mail.date && `of ${mail.date.slice(0, 10)}`];
  return [
    source?.modified?.slice(0, 10),
    source && `${number(Math.ceil(source.bytes / 1000))} kB`,
    sent && sent.filter(Boolean).join(' ') + (mail.subject ? `: ${mail.subject}` : ''),
    duplicateOf !== undefined && `Duplicate of ${duplicateOf}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
