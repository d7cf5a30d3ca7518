/** Merges and copies options for `open` and the pool, whose renders share options and may be queued. */
import type { RenderOptions } from '../options.js';

/** A call's own options override the shared ones, unless they are undefined. `limits` is merged limit by limit. */
export function mergeOptions<Options extends RenderOptions>(shared: Options, own: Options): Options {
  const given = (options = {}) => Object.fromEntries(Object.entries(options).filter(([, each]) => each !== undefined));
  const limits = own.limits instanceof Object && { limits: { ...shared.limits, ...given(own.limits) } };
  return { ...shared, ...given(own), ...limits };
}

/** Copies the data, since the caller may reuse its objects for the next record while this one is queued. */
export function withDataCopied<Options extends RenderOptions>(options: Options): Options {
  const { data, set, pages } = options;
  return { ...options, data: copyOf(toArray(data)), set: copyOf(toArray(set)), pages: copyOf(pages) };
}

/** Pairs may come from a generator, which gives them only once. */
function toArray<Data>(data: Data): Data {
  return data instanceof Object && Symbol.iterator in data ? ([...(data as Iterable<unknown>)] as Data) : data;
}

export function copyOf<T>(value: T): T {
  try {
    return typeof value === 'object' ? structuredClone(value) : value;
  } catch {
    // It cannot be cloned. The stage that reads it reports what is wrong with it.
    return value;
  }
}
