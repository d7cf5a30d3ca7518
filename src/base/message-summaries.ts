/** Shortens a long list of similar messages: the first few are listed, and one summary replaces the rest. */
import type { Message } from './messages.js';

/** How many messages of one code are listed, when there are enough to sum up the rest. */
export const LISTED = 5;
const NAMED = 3;

/** Codes about lost or changed values. The user must find each one, so the summary names every item. */
const ABOUT_VALUES = /value|overflow|choice|glyph|left-out|^(format|constraint)-failed$/;

const ITEM = /[\p{L}_][\p{L}\p{N}_-]*\.[\p{L}_][\p{L}\p{N}_/-]*/gu;

/** The items that a message is about: the first that it names, or for a page that is left out, all of them. */
export function subjectsOf({ code, message }: Message): string[] {
  const items = message.match(ITEM) ?? [];
  return code === 'page-left-out' ? items : items.slice(0, 1);
}

/** One message that replaces these, which have the same severity and code. */
export function summaryOf(
  messages: readonly [Message, ...Message[]],
  kind = messages[0].code,
  about = messages.flatMap(subjectsOf),
): Message {
  const [{ severity, code }] = messages;
  const subjects = [...new Set(about)];
  const names = ABOUT_VALUES.test(code) || subjects.length <= NAMED ? subjects : [...subjects.slice(0, NAMED), '…'];
  return {
    severity,
    code,
    message: `${messages.length} more like this (${kind})${names.length > 0 ? `, in ${names.join(', ')}` : ''}`,
    ...(messages.every(({ harmless }) => harmless) && { harmless: true }),
    summed: [...messages],
  };
}

/** Keeps the first few messages of each kind, and puts a summary of the others after them. */
export function sumUp(messages: Message[]): Message[] {
  if (messages.length <= LISTED + 1) return messages;
  const kinds = new Map<string, Message[]>();
  for (const message of messages) {
    if (message.summed || message.severity === 'fatal') continue;
    const kind = `${message.severity} ${message.code} ${message.harmless}`;
    if (!kinds.get(kind)?.push(message)) kinds.set(kind, [message]);
  }
  const replacements = new Map<Message, Message[]>();
  for (const same of kinds.values()) {
    const [first, ...rest] = same.slice(LISTED);
    if (!first || rest.length === 0) continue;
    for (const message of rest) replacements.set(message, []);
    replacements.set(first, [summaryOf([first, ...rest])]);
  }
  return messages.flatMap((message) => replacements.get(message) ?? message);
}
