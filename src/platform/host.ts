import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** How formpress reads files and the clock. To change a part of it, spread `nodeHost` and override that part. */
export interface Host {
  /** Throws when the file cannot be read. */
  readFile(path: string): Uint8Array;
  /** The absolute path with every link followed, or undefined when nothing is there. */
  realPath(path: string): string | undefined;
  /** When a file was last changed, if that is known. Without it, an attached form is dated like the output. */
  modifiedAt?(path: string): Date | undefined;
  /** Every file beneath a folder, in a stable order. Throws when the folder cannot be read. */
  listFiles(folder: string): string[];
  /** A file that ships with formpress (`./fonts/catalog.json`) or with one of its dependencies (`package/file`). */
  readAsset(name: string): Uint8Array;
  now(): Date;
}

const PACKAGE_ROOT = new URL('../../', import.meta.url);

export const nodeHost: Host = {
  readFile: (path) => readFileSync(path),
  realPath(path) {
    try {
      return realpathSync(path);
    } catch {
      return undefined;
    }
  },
  modifiedAt(path) {
    try {
      const stats = statSync(path);
      return stats.isFile() ? new Date(Math.floor(stats.mtimeMs / 1000) * 1000) : undefined;
    } catch {
      return undefined;
    }
  },
  listFiles: (folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .map((name) => join(folder, name))
      .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
      .sort(),
  readAsset: (name) =>
    readFileSync(
      name.startsWith('./') ? fileURLToPath(new URL(name, PACKAGE_ROOT)) : createRequire(PACKAGE_ROOT).resolve(name),
    ),
  now() {
    // Reproducible builds fix the time with this variable.
    const seconds = process.env.SOURCE_DATE_EPOCH ?? '';
    return /^\d{1,11}$/.test(seconds) ? new Date(Number(seconds) * 1000) : new Date();
  },
};

/** Whether the path is the folder or lies beneath it. Only the names are compared: links are not followed. */
export function liesWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A file's size, without reading it. It is 0 where that cannot be known, as for another host's files. */
export function sizeOnDisk(host: Host, path: string): number {
  const readsDisk = [host, Object.getPrototypeOf(host)].some((each) => each?.readFile === nodeHost.readFile);
  try {
    return readsDisk ? statSync(path).size : 0;
  } catch {
    return 0;
  }
}

export function readAssetText(host: Host, name: string): string {
  return new TextDecoder().decode(host.readAsset(name));
}

let version: string | undefined;

export function packageVersion(): string {
  version ??= String(JSON.parse(readAssetText(nodeHost, './package.json')).version);
  return version;
}

const SYSTEM_ERRORS: ReadonlyMap<unknown, string> = new Map([
  ['ENOENT', 'no such file or folder'],
  ['EISDIR', 'it is a folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EEXIST', 'a file is in the way'],
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
]);

/** Why a call failed, in a few words fit for a message. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return SYSTEM_ERRORS.get((error as NodeJS.ErrnoException).code) ?? error.message.split('\n')[0] ?? '';
}
