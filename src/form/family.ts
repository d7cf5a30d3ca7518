import { hash } from '../platform/hashes.js';
import type { Form } from './model.js';
import { elementOf, optionText, textOf } from './options.js';

const TAGS_SAMPLED = 60;

/**
 * A cache key that saved instances of one form are likely to share. Different forms may share it too, so a cached entry
 * must still be compared before it is used.
 */
export function familyOf({ global, pages: [first] }: Form): string {
  const titles = [optionText(global, 'custom:formName'), textOf(elementOf(global.options.get('formid'), 'title'))];
  const tags = first?.items.slice(0, TAGS_SAMPLED).flatMap(({ type, tag }) => (ADDED_TYPES.has(type) ? [] : tag));
  return hash('sha1', [...titles, first?.tag, ...(tags ?? []).slice(0, TAGS_SAMPLED / 2)].join('\n'), 'base64');
}

/** Left out of the key, since viewers add such items when a user signs or encloses a file. */
const ADDED_TYPES: ReadonlySet<string> = new Set(['data', 'signature']);

/** The limit of each thread's cache, in the units of `cacheSizeOf`. A unit takes about ten bytes over all stages. */
export const FAMILY_CACHE_SIZE = 4_500_000;

/** The length of the form's text, plus a fixed overhead. */
export function cacheSizeOf({ sources }: Form): number {
  return sources.reduce((sum, { text }) => sum + text.length, 25_000);
}
