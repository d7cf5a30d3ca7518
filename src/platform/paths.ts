/** File paths as text. Nothing here reads the disk. */
import path from 'node:path';

export const basename: (file: string) => string = path.basename;
export const dirname: (file: string) => string = path.dirname;
export const extname: (file: string) => string = path.extname;
export const join: (...parts: string[]) => string = path.join;
export const relative: (from: string, to: string) => string = path.relative;
export const resolve: (file: string) => string = path.resolve;

/** For paths that use `/` on every system, as in a ZIP file or a URL. */
export const posix: { basename: typeof basename; dirname: typeof dirname; join: typeof join } = path.posix;

/** Whether the path is absolute on Windows or on POSIX: it starts with `/`, `\` or a drive such as `C:\`. */
export const isAbsoluteOnAnySystem: (file: string) => boolean = path.win32.isAbsolute;
