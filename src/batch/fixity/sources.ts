/** Holds the originals against a manifest. They go by content, so they may have moved, or been renamed or zipped. */
import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { orFault } from '../../base/attempt.js';
import { FormError, fatal } from '../../base/messages.js';
import { hostFor, Walk } from '../../find/index.js';
import { hash } from '../../platform/hashes.js';
import { liesWithin, nodeHost } from '../../platform/host.js';
import { bytesOfInput } from '../../read/index.js';
import type { ListedRecord } from '../index.js';
import type { AddFinding, VerifyFolderOptions } from './findings.js';

interface Original {
  readonly name: string;
  /** From the folder that was given. */
  readonly place: string;
  /** Undefined if it cannot be read. */
  readonly sha256: string | undefined;
  readonly fault?: string;
}

/** Manifests of 0.2.0 have only this much of a source's hash, as `record`. */
const SHORT_HASH = 16;

export class Sources {
  readonly #walk: Walk;

  constructor(
    readonly roots: readonly string[],
    output: string,
    { includeDirs }: VerifyFolderOptions,
  ) {
    const absent = roots.find((root) => !existsSync(root));
    if (absent !== undefined) throw fatal('unreadable-file', `cannot read ${absent}: no such file or folder`);
    this.#walk = new Walk(roots, { includeDirs, leaveOut: [output] });
  }

  count(): Promise<number> {
    return this.#walk.count();
  }

  /** Returns how many originals have the bytes that were converted. */
  async check(records: readonly ListedRecord[], add: AddFinding, step: () => Promise<void>): Promise<number> {
    const converted = records.filter(({ status }) => status === 'ok');
    const byHash = grouped(converted, (record) => [record.source?.sha256 ?? record.record]);
    const byPlace = grouped(converted, ({ input }) => endsOf(input));
    const withBytesOf = ({ sha256 = '' }: Original) =>
      byHash.get(sha256) ?? byHash.get(sha256.slice(0, SHORT_HASH)) ?? [];
    const atPlaceOf = ({ place }: Original) => byPlace.get(place) ?? [];
    const open = new Set(converted);
    const claim = (candidates: readonly ListedRecord[]) => candidates.find((record) => open.delete(record));

    const all = await this.#originals(step);
    const elsewhere = all.filter((file) => !claim(atPlaceOf(file).filter((record) => isOf(record, file))));
    const unmatched = elsewhere.filter((file) => !claim(withBytesOf(file)));
    const failed = grouped(
      records.filter(({ status }) => status !== 'ok'),
      ({ input }) => endsOf(input),
    );
    let intact = all.length - unmatched.length;
    for (const file of unmatched) {
      const record = claim(atPlaceOf(file));
      if (record && file.fault) add('unreadable', file.name, file.fault);
      else if (record && !record.source && !record.record)
        add('unchecked', file.name, 'the manifest has no hash of it');
      else if (record) add('source-changed', file.name);
      // A further copy of a form that was converted.
      else if (withBytesOf(file).length > 0) intact++;
      else
        add('not-converted', file.name, file.fault ?? (failed.has(file.place) ? 'its conversion failed' : undefined));
    }
    const found = new Set(all.flatMap(({ sha256 }) => [sha256, sha256?.slice(0, SHORT_HASH)]));
    for (const { input, source, record } of open) {
      if (found.has(source?.sha256 ?? record ?? '')) add('unchecked', input, 'it is not there, but a copy of it is');
      else add('source-missing', input);
    }
    return intact;
  }

  async #originals(step: () => Promise<void>): Promise<Original[]> {
    const originals: Original[] = [];
    for await (const file of this.#walk.files()) {
      if (file.kind === 'other') continue;
      const { name } = file;
      const root = this.roots.find((each) => liesWithin(each, name)) ?? '.';
      const place = normalised(relative(root, name) || relative(dirname(root), name));
      const bytes =
        file.kind === 'form' ? orFault(() => bytesOfInput(file.input, hostFor(file, nodeHost))) : file.fault;
      if (bytes instanceof FormError) originals.push({ name, place, sha256: undefined, fault: bytes.message });
      else originals.push({ name, place, sha256: hash('sha256', bytes, 'hex') });
      await step();
    }
    return originals;
  }
}

const isOf = ({ source, record }: ListedRecord, { sha256 }: Original): boolean =>
  sha256 !== undefined && (source ? source.sha256 === sha256 : record === sha256.slice(0, SHORT_HASH));

const normalised = (path: string): string => path.normalize().replaceAll('\\', '/');

/** `a/b/c`, `b/c` and `c`. The manifest does not say where in a path the folder that was converted ends. */
function endsOf(path: string): string[] {
  return normalised(path)
    .split('/')
    .map((_, at, names) => names.slice(at).join('/'));
}

/** Within a group, the shortest path comes first: it is the likeliest to be the one that its key stands for. */
function grouped(records: readonly ListedRecord[], keysOf: (record: ListedRecord) => (string | undefined)[]) {
  const groups = new Map<string | undefined, ListedRecord[]>();
  for (const record of records.toSorted((a, b) => a.input.length - b.input.length)) {
    for (const key of keysOf(record)) if (!groups.get(key)?.push(record)) groups.set(key, [record]);
  }
  return groups;
}
