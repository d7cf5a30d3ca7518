/** `flat` and `flatMap` take several times as long as these loops, and a page's analysis calls them thousands of times. */

export function concatenated<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (const list of lists) for (const each of list) all.push(each);
  return all;
}

/** Like `map`, without the results that are undefined. */
export function mapDefined<T, Result>(list: readonly T[], map: (each: T, at: number) => Result | undefined): Result[] {
  const results: Result[] = [];
  for (let at = 0; at < list.length; at++) {
    const result = map(list[at] as T, at);
    if (result !== undefined) results.push(result);
  }
  return results;
}
