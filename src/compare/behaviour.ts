import { type Message, shortList } from '../base/messages.js';

/** What a golden records of a case besides its pixels. */
export interface Behaviour {
  readonly errors: readonly Pick<Message, 'code' | 'message'>[];
  /** For each signature button, what it leaves unsigned. */
  readonly unsigned: Readonly<Record<string, readonly string[]>>;
}

const MOST_NAMES = 8;

export function errorsAmong(messages: readonly Message[]): Behaviour['errors'] {
  return messages
    .flatMap((message) => message.summed ?? message)
    .filter(({ severity }) => severity === 'error')
    .map(({ code, message }) => ({ code, message }));
}

/**
 * One sentence for each new error, and for each change in what a signature covers. Another release may word its
 * messages differently, so then only their codes are compared.
 */
export function behaviourChanges(before: Behaviour, after: Behaviour, isSameRelease: boolean): string[] {
  const changes = after.errors
    .filter(
      ({ code, message }) =>
        !before.errors.some((old) => old.code === code && (!isSameRelease || old.message === message)),
    )
    .map(({ code, message }) => `new error[${code}]: ${message}`);
  for (const button of Object.keys({ ...before.unsigned, ...after.unsigned })) {
    const [old, now] = [before.unsigned[button], after.unsigned[button]];
    if (!old || !now) {
      changes.push(`${button} is ${now ? 'now' : 'no longer'} a signature button`);
      continue;
    }
    const [added, removed] = [without(now, old), without(old, now)];
    if (added.length > 0) changes.push(`${button} now leaves unsigned: ${shortList(added, MOST_NAMES)}`);
    if (removed.length > 0) changes.push(`${button} no longer leaves unsigned: ${shortList(removed, MOST_NAMES)}`);
  }
  return changes;
}

function without(names: readonly string[], others: readonly string[]): string[] {
  const excluded = new Set(others);
  return names.filter((name) => !excluded.has(name));
}

export function isBehaviour(stored: Partial<Behaviour> | null): boolean {
  const { errors, unsigned } = stored ?? {};
  if (!Array.isArray(errors) || typeof unsigned !== 'object' || unsigned === null) return false;
  return (
    errors.every((error) => typeof error?.code === 'string' && typeof error.message === 'string') &&
    Object.values(unsigned).every((names) => Array.isArray(names) && names.every((name) => typeof name === 'string'))
  );
}
