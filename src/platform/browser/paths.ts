/** Paths use `/`, and the working folder is the root. */
import path from 'path-browserify';

export const { basename, dirname, extname } = path;
export const join = (...parts: string[]): string => path.join(...parts);
export const resolve = (file: string): string => path.resolve('/', file);
export const relative = (from: string, to: string): string => path.relative(resolve(from), resolve(to));
export const posix = { basename, dirname, join };
export const isAbsoluteOnAnySystem = (file: string): boolean => /^([a-z]:)?[\\/]/i.test(file);
