/**
 * The project's one way of memoising by identity: `compute` runs once for each object, and its result is kept for as
 * long as that object lives. Nothing has to be evicted, and one form's results never reach another form.
 *
 * Only the first argument is the key, and it must never change. Further arguments serve the first call alone, so they
 * must not be able to alter the result. A call that throws keeps nothing.
 *
 * For a second key, or for state that belongs to an object, memoise its holder: `memoize((form: Form) => new Map())`.
 */
export function memoize<Key extends object, Rest extends unknown[], Result>(
  compute: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const results = new WeakMap<Key, Result>();
  return (key, ...rest) => {
    const known = results.get(key);
    if (known !== undefined || results.has(key)) return known as Result;
    const result = compute(key, ...rest);
    results.set(key, result);
    return result;
  };
}

/**
 * An equal text, as the one copy that V8 keeps of each property name. Two such copies are compared by their addresses,
 * where slices of a file are compared letter by letter. It pays for names that are kept, and looked up again and again.
 */
export function interned(text: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0] as string;
}
