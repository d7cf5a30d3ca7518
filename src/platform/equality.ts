import * as util from 'node:util';

/** Compares primitives as `Object.is` does, and arrays, maps, sets, bytes and objects by prototype and content. */
export const isDeepStrictEqual: (a: unknown, b: unknown) => boolean = util.isDeepStrictEqual;
