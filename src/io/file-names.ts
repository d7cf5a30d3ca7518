/**
 * Names on a disk are bytes, and need not be UTF-8. In a string, each byte above 127 of such a name is held as a lone
 * surrogate from U+DC80 to U+DCFF, as in Python's PEP 383. No UTF-8 name can give one, so nothing is lost.
 */
import { isUtf8 } from 'node:buffer';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { attempt } from '../base/attempt.js';
import { type Host, liesWithin } from '../platform/host.js';

const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export const hasEscapes = (path: string): boolean => ESCAPED_BYTE.test(path);

function escaped(name: Buffer): string {
  if (isUtf8(name)) return name.toString();
  return String.fromCharCode(...Array.from(name, (byte) => (byte < 0x80 ? byte : 0xdc00 + byte)));
}

export function bytesOfName(path: string): Buffer {
  const pieces = path.split(ESCAPED_BYTE);
  return Buffer.concat(
    pieces.map((piece, at) => (at % 2 ? Buffer.of(piece.charCodeAt(0) - 0xdc00) : Buffer.from(piece))),
  );
}

/** What to pass to `node:fs`. */
export const diskPath = (path: string): string | Buffer => (hasEscapes(path) ? bytesOfName(path) : path);

export const namesIn = (folder: string): string[] => readdirSync(diskPath(folder), 'buffer').map(escaped).sort();

/** The absolute path with every link followed, or undefined when nothing is there. */
export function realDiskPath(path: string): string | undefined {
  const names = attempt(() => realpathSync.native(diskPath(path), 'latin1').split('/'));
  return names?.map((name) => escaped(Buffer.from(name, 'latin1'))).join('/');
}

/** Node puts U+FFFD into an argument that is not UTF-8. This finds the file that was meant, if only one fits. */
export function recoveredPath(path: string): string {
  if (!path.includes('\ufffd') || existsSync(path)) return path;
  const folder = recoveredPath(dirname(path));
  const names = attempt(() => namesIn(folder))?.filter((name) => bytesOfName(name).toString() === basename(path));
  return names?.length === 1 ? join(folder, ...names) : path;
}

/** A host that reads the file at `onDisk` under its decoded `name`, and the files beside it under that name's folder. */
export function hostWithAlias(host: Host, name: string, onDisk: string): Host {
  function actual(path: string): string {
    if (path === name) return onDisk;
    const isBeside = !hasEscapes(path) && liesWithin(dirname(name), path);
    return isBeside ? join(dirname(onDisk), relative(dirname(name), path)) : path;
  }
  const either =
    <T>(escaped: (path: string) => T, plain: (path: string) => T) =>
    (path: string) =>
      hasEscapes(actual(path)) ? escaped(actual(path)) : plain(path);
  return Object.assign(Object.create(host), host, {
    readFile: either<Uint8Array>(
      (path) => readFileSync(diskPath(path)),
      (path) => host.readFile(path),
    ),
    realPath: either(realDiskPath, (path) => host.realPath(path)),
    modifiedAt: either(
      (path) => attempt(() => statSync(diskPath(path)).mtime),
      (path) => host.modifiedAt?.(path),
    ),
  });
}
