/** What a folder's manifests say that it holds. */
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { FormError } from '../../base/messages.js';
import { reasonOf } from '../../platform/host.js';
import { BAG, BAG_MANIFEST, type ListedRecord, linesIn, listedFiles } from '../index.js';
import type { AddFinding } from './findings.js';

const BATCH_MANIFEST = /(^|[/.])manifest\.jsonl$/;
const ALGORITHMS = ['md5', 'sha1', 'sha256', 'sha512'];

export interface Checksum {
  readonly algorithm: string;
  readonly digest: string;
  /** The manifest that states it. */
  readonly list: string;
}

export class Expected {
  /** By the path from the folder. */
  readonly checksums = new Map<string, Checksum[]>();
  readonly records: ListedRecord[] = [];
  /** Files that a manifest names, perhaps without a hash. */
  readonly staleFiles = new Set<string>();
  readonly batchManifests: string[];
  /** The bag's payload manifests. */
  readonly payloadManifests: string[] = [];
  /** The payload's size and number of files, if bag-info.txt states them. */
  oxum: string | undefined;
  readonly #present: ReadonlySet<string>;
  /** A file system of macOS may have changed a name's Unicode form. */
  readonly #byNormalName: ReadonlyMap<string, string>;

  constructor(
    readonly folder: string,
    paths: readonly string[],
    isBag: boolean,
    readonly add: AddFinding,
  ) {
    this.#present = new Set(paths);
    this.#byNormalName = new Map(paths.map((path) => [path.normalize(), path]));
    this.batchManifests = paths.filter((path) => BATCH_MANIFEST.test(path));
    if (isBag) this.#readBag(paths.filter((path) => BAG_MANIFEST.test(path)));
    for (const manifest of this.batchManifests) this.#reading(manifest, (path) => this.#readBatch(manifest, path));
  }

  #expect(listed: string, checksum: Checksum): void {
    const path = this.#present.has(listed) ? listed : (this.#byNormalName.get(listed.normalize()) ?? listed);
    if (!this.checksums.get(path)?.push(checksum)) this.checksums.set(path, [checksum]);
  }

  #readBatch(list: string, path: string): void {
    const { files, records, staleFiles, damagedLines } = listedFiles(path);
    for (const [name, { sha256: digest }] of files)
      this.#expect(posix.join(posix.dirname(list), name), { algorithm: 'sha256', digest, list });
    for (const name of staleFiles) this.staleFiles.add(posix.join(posix.dirname(list), name));
    for (const record of records) this.records.push(record);
    for (const number of damagedLines) this.add('malformed', list, `line ${number} cannot be read`);
  }

  #readBag(manifests: readonly string[]): void {
    for (const list of manifests) {
      const [, tag, algorithm = ''] = BAG_MANIFEST.exec(list) ?? [];
      if (!tag) this.payloadManifests.push(list);
      if (!ALGORITHMS.includes(algorithm)) this.add('unreadable', list, `the algorithm ${algorithm} is not supported`);
      else this.#reading(list, (path) => this.#readBagManifest(list, path, algorithm));
    }
    const required = [
      BAG.declaration,
      ...(this.payloadManifests.length === 0 ? [BAG.manifest] : []),
      // BagIt does not require one, but formpress writes it, and without it nothing vouches for the batch's manifest.
      ...(this.#present.has('manifest.jsonl') && manifests.length === this.payloadManifests.length
        ? [BAG.tagManifest]
        : []),
    ];
    for (const name of required) {
      if (!this.#present.has(name) && !this.checksums.has(name))
        this.add('missing', name, 'the bag is unfinished, or has lost it');
    }
    this.#reading(BAG.declaration, (path) => {
      if (!/^BagIt-Version: \d+\.\d+(\r\n?|\n)Tag-File-Character-Encoding: UTF-8\s*$/i.test(readFileSync(path, 'utf8')))
        this.add('malformed', BAG.declaration, 'it does not declare a bag in UTF-8');
    });
    this.#reading(BAG.info, (path) => {
      this.oxum = /^Payload-Oxum:\s*(\S+)/im.exec(readFileSync(path, 'utf8'))?.[1];
    });
  }

  #readBagManifest(list: string, path: string, algorithm: string): void {
    const file = openSync(path, 'r');
    try {
      let number = 0;
      for (const [text] of linesIn(file)) {
        number++;
        const [, digest, encoded = ''] = /^([\da-f]+)[ \t]+(?:\*|\.\/)?([^\r]+)\r?$/i.exec(text) ?? [];
        const name = encoded.replace(/%(25|0A|0D)/gi, decodeURIComponent);
        const staysInside = !name.startsWith('/') && !name.split(/[/\\]/).includes('..');
        if (digest && staysInside) this.#expect(name, { algorithm, digest: digest.toLowerCase(), list });
        else if (text.trim() !== '') this.add('malformed', list, `line ${number} names no file of the bag`);
      }
    } finally {
      closeSync(file);
    }
  }

  /** Does nothing if the file is not there. */
  #reading(name: string, read: (path: string) => void): void {
    try {
      if (this.#present.has(name)) read(join(this.folder, name));
    } catch (error) {
      this.add('unreadable', name, error instanceof FormError ? error.message : reasonOf(error));
    }
  }
}
