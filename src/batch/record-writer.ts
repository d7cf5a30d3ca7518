import { readdirSync, rmSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { OutputFile } from '../document.js';
import { FileWriter, placeOutputs } from '../io/files.js';
import type { OutputBytes } from '../options.js';
import { locksFolder } from './lock.js';
import type { BatchResult, StoredFile } from './options.js';
import { sha256 } from './snapshot.js';

export interface Destination {
  readonly folder: string;
  readonly extension: string;
  /** Files that no output may replace. */
  readonly inputs: readonly string[];
}

/** A record's files under their paths from the output folder. */
export function placed(
  name: string,
  extension: string,
  files: readonly OutputFile[],
): NonNullable<BatchResult['files']> {
  return placeOutputs(name + extension, files).map(({ path, bytes }) => ({
    path: path.replaceAll(sep, '/'),
    bytes: bytes as OutputBytes,
  }));
}

/** Writes each record's files whole or not at all, and those that records share once. */
export class RecordWriter {
  readonly #writer: FileWriter;
  /** The shared files written so far. They are named by their content, so the same path means the same bytes. */
  readonly #shared = new Map<string, StoredFile>();

  constructor(readonly destination: Destination) {
    this.#writer = new FileWriter(destination.inputs);
  }

  protect(inputs: Iterable<string>): void {
    for (const input of inputs) this.#writer.protect(input);
  }

  write(name: string, files: readonly OutputFile[]): StoredFile[] {
    const { folder, extension } = this.destination;
    const all = placed(name, extension, files);
    const fresh = all.filter(({ path }) => !this.#shared.has(path));
    this.#writer.write(fresh.map(({ path, bytes }) => ({ path: join(folder, path), bytes })));
    return all.map(({ path, bytes }, index) => {
      const stored = this.#shared.get(path) ?? { path, sha256: sha256(bytes) };
      if (files[index]?.path !== undefined) this.#shared.set(path, stored);
      return stored;
    });
  }
}

/** Removes the temporary files that a killed batch left beneath a folder. Subfolders that another batch has locked are skipped. */
export function removeTemporaryFiles(folder: string, isOwn = true): void {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    if (!isOwn && entries.some(({ name }) => locksFolder(name))) return;
    for (const entry of entries) {
      if (entry.isDirectory()) removeTemporaryFiles(join(folder, entry.name), false);
      else if (/^\.formpress-[\da-f-]{36}\.tmp$/.test(entry.name)) rmSync(join(folder, entry.name));
    }
  } catch {
    // A leftover temporary file does no harm.
  }
}
