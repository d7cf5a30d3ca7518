import { hash } from '../platform/hashes.js';
import type { Form } from './model.js';
import { elementOf, optionText, textOf } from './options.js';

const TAGS_SAMPLED = 60;

/**
 * A name that saved instances of one form are likely to share, and other forms are not. It only says where to look for
 * work that was done before: whatever is found there must still be compared.
 */
export function familyOf({ global, pages: [first] }: Form): string {
  const titles = [optionText(global, 'custom:formName'), textOf(elementOf(global.options.get('formid'), 'title'))];
  const tags = first?.items.slice(0, TAGS_SAMPLED).flatMap(({ type, tag }) => (ADDED_TYPES.has(type) ? [] : tag));
  return hash('sha1', [...titles, first?.tag, ...(tags ?? []).slice(0, TAGS_SAMPLED / 2)].join('\n'), 'base64');
}

/** Viewers add these as people sign and enclose. */
const ADDED_TYPES: ReadonlySet<string> = new Set(['data', 'signature']);

/** The weight that one thread keeps work for. All stages together keep about ten bytes for each unit. */
export const FAMILY_CACHE_SIZE = 4_500_000;

/** The length of a form's text, and something for what any form takes. */
export function cacheSizeOf({ sources }: Form): number {
  return sources.reduce((sum, { text }) => sum + text.length, 25_000);
}
