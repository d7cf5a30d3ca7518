/** A host's files as a tree of folders, for the finder of forms. */
import { closeSync, lstatSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { attempt } from '../base/attempt.js';
import { type Host, liesWithin, nodeHost } from '../platform/host.js';
import { diskPath, hasEscapes, namesIn, realDiskPath } from './file-names.js';

export interface FolderEntry {
  readonly name: string;
  readonly path: string;
  /** `special` is a pipe, socket or device. Links are followed. */
  readonly kind: 'file' | 'folder' | 'special' | 'broken-link';
}

/** A host can only read a file whole, so a larger file that is on the disk is read from there, in pieces. */
const MOST_BYTES_FROM_HOST = 2 ** 28;

/**
 * Where the host has `nodeHost`'s own `listFiles` or `readFile`, the disk is asked directly. That lists one folder at a
 * time, so that an unreadable one fails alone, and reads only the needed part of a file.
 */
export class FileSystem {
  readonly #listsDisk: boolean;
  /** The folders that the host's `listFiles` has shown, each with its entries by name. */
  readonly #folders = new Map<string, Map<string, FolderEntry>>();
  #buffer = Buffer.alloc(0);

  constructor(readonly host: Host = nodeHost) {
    this.#listsDisk = host.listFiles === nodeHost.listFiles;
  }

  /** The absolute path, with every link followed if something is there. */
  locate(path: string): string {
    return (hasEscapes(path) ? realDiskPath(path) : this.host.realPath(path)) ?? resolve(path);
  }

  /** A path that leads nowhere counts as a file: reading it gives the reason. */
  kindOf(path: string): FolderEntry['kind'] {
    // Some hosts answer for a file with an empty list, and do not throw.
    if (!this.#listsDisk && attempt(() => this.entriesOf(path))?.length) return 'folder';
    return kindOnDisk(path);
  }

  /** In the order of their names. Throws when the folder cannot be read. */
  entriesOf(folder: string): FolderEntry[] {
    if (this.#listsDisk) {
      return namesIn(folder).map((name) => ({ name, path: join(folder, name), kind: kindOnDisk(join(folder, name)) }));
    }
    const entries = this.#folders.get(folder) ?? this.#listThroughHost(folder);
    return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** The path, if the file can be read from the disk in pieces, and otherwise its bytes. */
  sourceOf(path: string): string | Buffer {
    const isOnDisk =
      hasEscapes(path) || this.host.readFile === nodeHost.readFile || (statOf(path)?.size ?? 0) > MOST_BYTES_FROM_HOST;
    if (isOnDisk) return path;
    const bytes = this.host.readFile(path);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** Up to `length` of a file's first bytes. The next call overwrites them. */
  startOf(path: string, length: number): Buffer {
    const source = this.sourceOf(path);
    if (typeof source !== 'string') return source.subarray(0, length);
    if (this.#buffer.length !== length) this.#buffer = Buffer.alloc(length);
    const file = openSync(diskPath(path), 'r');
    try {
      return this.#buffer.subarray(0, readSync(file, this.#buffer));
    } finally {
      closeSync(file);
    }
  }

  #listThroughHost(root: string): Map<string, FolderEntry> {
    const top = new Map<string, FolderEntry>();
    for (const file of this.host.listFiles(root).filter((path) => liesWithin(root, path))) {
      const names = relative(root, file).split(sep);
      const fileName = names.pop();
      let [path, entries] = [root, top];
      for (const name of names) {
        path = join(path, name);
        if (!entries.has(name)) this.#folders.set(path, new Map());
        entries.set(name, { name, path, kind: 'folder' });
        entries = this.#folders.get(path) as typeof top;
      }
      if (fileName) entries.set(fileName, { name: fileName, path: file, kind: 'file' });
    }
    this.#folders.set(root, top);
    return top;
  }
}

const statOf = (path: string): Stats | undefined => attempt(() => statSync(diskPath(path)));

function kindOnDisk(path: string): FolderEntry['kind'] {
  const stats = statOf(path);
  if (!stats) return attempt(() => lstatSync(diskPath(path))) ? 'broken-link' : 'file';
  return stats.isDirectory() ? 'folder' : stats.isFile() ? 'file' : 'special';
}
