import { closeSync, openSync } from 'node:fs';
import { fatal } from '../base/messages.js';
import { diskPath } from '../io/file-names.js';
import { filesOf, linesIn, type ManifestLine, parseLine } from './manifest-lines.js';

/** What a manifest's line says of a record's source. */
export type ListedRecord = Pick<ManifestLine, 'input' | 'status' | 'source' | 'record' | 'earlier'>;

export interface ListedFiles {
  /** By the path from the manifest's folder. */
  readonly files: Map<string, { readonly sha256: string; readonly record: ListedRecord }>;
  /** The records that have a file, or failed. The rows of one data file count as one. */
  readonly records: ListedRecord[];
  /** What an earlier run wrote for a record that has failed since. */
  readonly staleFiles: string[];
  /** The numbers of the lines that cannot be read, from 1. */
  readonly damagedLines: number[];
}

/** Reads a manifest line by line. Where two lines list one file, that of the later run counts. */
export function listedFiles(manifest: string): ListedFiles {
  const files: ListedFiles['files'] = new Map();
  const others = new Set<ListedRecord>();
  const [damagedLines, staleFiles]: [number[], string[]] = [[], []];
  const file = openSync(diskPath(manifest), 'r');
  try {
    let number = 0;
    for (const [text] of linesIn(file)) {
      const line = parseLine(text);
      number++;
      if (line === 'newer') throw fatal('manifest-version', `${manifest} was written by a newer formpress`);
      if (!line && text.trim() !== '') damagedLines.push(number);
      if (!line) continue;
      staleFiles.push(...(line.staleFiles ?? []));
      const { input, status, source, record: hash, earlier } = line;
      const record = { input, status, source, record: hash, earlier };
      // The records of a merged PDF all list the same file.
      if (status === 'failed' || line.pages) others.add(record);
      for (const { path, sha256 } of filesOf(line)) {
        const known = files.get(path);
        if (!known || known.record.earlier || !earlier) files.set(path, { sha256, record });
      }
    }
  } finally {
    closeSync(file);
  }
  const records = new Map<string, ListedRecord>();
  for (const record of [...Array.from(files.values(), (each) => each.record), ...others])
    records.set(`${record.status} ${record.source?.sha256} ${record.input}`, record);
  return { files, records: [...records.values()], staleFiles, damagedLines };
}
