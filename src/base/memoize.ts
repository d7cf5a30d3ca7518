import { isCaching } from './cache-switch.js';

/**
 * Caches the result of `compute` by the identity of its first argument, for as long as that object lives.
 *
 * The key must be immutable. Further arguments are used only on a miss, so they must not be able to alter the result.
 * While caching is off, every call computes: use `oncePer` if callers depend on getting the same object again.
 *
 * For a second key, memoize a container: `memoize((form: Form) => new Map())`.
 */
export function memoize<Key extends object, Rest extends unknown[], Result>(
  compute: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  return byIdentity(compute, true);
}

/**
 * Associates one value with each object, also while caching is off. It is for state, such as a picture that was loaded
 * ahead of its use, and for values that are compared by identity, such as a font face.
 */
export function oncePer<Key extends object, Rest extends unknown[], Result>(
  create: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  return byIdentity(create, false);
}

function byIdentity<Key extends object, Rest extends unknown[], Result>(
  compute: (key: Key, ...rest: Rest) => Result,
  isCache: boolean,
): (key: Key, ...rest: Rest) => Result {
  const results = new WeakMap<Key, Result>();
  return (key, ...rest) => {
    if (isCache && !isCaching()) return compute(key, ...rest);
    const stored = results.get(key);
    if (stored !== undefined || results.has(key)) return stored as Result;
    const result = compute(key, ...rest);
    results.set(key, result);
    return result;
  };
}

/**
 * Returns V8's interned copy of a string, by using it as a property name. Interned strings are compared by address,
 * whereas slices of a file are compared character by character. Use it for names that are looked up many times.
 */
export function interned(text: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0] as string;
}
