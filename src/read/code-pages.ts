import type Iconv from 'iconv-lite';
import { requireFrom } from '../platform/lazy.js';

let loaded: typeof Iconv | undefined;

/** iconv-lite, loaded on first use: most forms are in ASCII or UTF-8, and never need it. */
export function iconv(): typeof Iconv {
  loaded ??= requireFrom(import.meta.url)('iconv-lite') as typeof Iconv;
  return loaded;
}
