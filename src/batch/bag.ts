/**
 * Makes a batch's output folder a BagIt 1.0 bag (RFC 8493). The outputs are its payload, in `data/`, and the batch's own
 * manifest is a tag file. bagit.txt is removed first and written last, so only a finished bag has one.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { attempt } from '../base/attempt.js';
import { FormError, fatal, quote, type Report, shortList } from '../base/messages.js';
import { FileHasher, pathsBeneath } from '../io/checksums.js';
import { hasEscapes } from '../io/file-names.js';
import { writeFiles, writing } from '../io/files.js';
import { liesWithin, packageVersion, reasonOf } from '../platform/host.js';
import { LISTED } from './earlier-files.js';
import { listedFiles } from './listed-files.js';
import { locksFolder } from './lock.js';
import { manifestOf, RESUME_HINT } from './manifest.js';
import type { BatchOptions } from './options.js';
import { removeTemporaryFiles } from './record-writer.js';
import { sha256 } from './snapshot.js';

export const BAG = {
  declaration: 'bagit.txt',
  info: 'bag-info.txt',
  manifest: 'manifest-sha256.txt',
  tagManifest: 'tagmanifest-sha256.txt',
  payload: 'data/',
} as const;

/** A bag's manifests, of any algorithm. */
export const BAG_MANIFEST = /^(tag)?manifest-(\w+)\.txt$/;

const DECLARATION = 'BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n';
const OWN_LABELS = /^(Bag-Software-Agent|Bagging-Date|Payload-Oxum|Bag-Size)\s*:.*(\r?\n[ \t].*)*(\r?\n|$)/gim;

/** A bag that is finished, or was begun. */
export const isBag = (folder: string): boolean =>
  [BAG.declaration, BAG.info, BAG.manifest].some((name) => existsSync(join(folder, name)));

/** A record's name within the payload. Validators disagree on how `%` and line breaks are escaped, so it has none. */
export const nameInBag = (name: string): string => BAG.payload + name.replace(/[%\p{Cc}\p{Zl}\p{Zp}]/gu, '_');

/** Any other run would leave a bag that looks finished, and is not valid. */
export function refuseBag(folder: string): void {
  if (isBag(folder)) throw fatal('usage', `${folder} is a bag`, { hint: 'add --bag, or choose another output' });
}

export class Bag {
  /** The paths of the report and the index, from the folder. */
  readonly #companions: string[];

  constructor(
    readonly folder: string,
    readonly options: BatchOptions,
    readonly inputs: readonly string[],
  ) {
    const paths = [options.report, options.index].filter((path) => path !== undefined);
    this.#companions = paths.map((path) => relative(folder, path).replaceAll(sep, '/'));
  }

  /** Call once the folder is locked, and before anything in it is changed. */
  begin(): void {
    const { folder } = this;
    this.#checkFolder();
    writing(folder, () => {
      const stale = [BAG.declaration, ...readdirSync(folder).filter((name) => BAG_MANIFEST.test(name))];
      for (const name of stale) rmSync(join(folder, name), { force: true });
      mkdirSync(join(folder, BAG.payload), { recursive: true });
    });
    this.#write(BAG.info, this.#info());
  }

  /** Reads every file back, so the bag states what is on the disk. Call when all else is written. */
  async finish(time: number, report: Report): Promise<void> {
    try {
      removeTemporaryFiles(this.folder);
      const paths = pathsBeneath(this.folder).filter((path) => !locksFolder(path));
      const badName = paths.find(hasEscapes);
      if (badName !== undefined)
        throw this.#unfinished(`the name ${quote(badName, 200)} is not UTF-8`, 'rename the file');
      const payload = await this.#hashed(paths.filter((path) => path.startsWith(BAG.payload)));
      this.#compareWithManifest(payload.digests, report);
      this.#write(BAG.manifest, manifestText(payload.digests));
      const day = new Date(time).toISOString().slice(0, 10);
      this.#write(
        BAG.info,
        this.#info(`Bagging-Date: ${day}\nPayload-Oxum: ${payload.bytes}.${payload.digests.size}\n`),
      );
      const tags = await this.#hashed([BAG.manifest, ...paths.filter((path) => !path.startsWith(BAG.payload))]);
      this.#write(BAG.tagManifest, manifestText(tags.digests.set(BAG.declaration, sha256(DECLARATION))));
      this.#write(BAG.declaration, DECLARATION);
    } catch (error) {
      if (error instanceof FormError || this.options.signal?.aborted) throw error;
      const { path = this.folder } = error as NodeJS.ErrnoException;
      throw this.#unfinished(`cannot read ${path}: ${reasonOf(error)}`, RESUME_HINT);
    }
  }

  #checkFolder(): void {
    const { folder, options } = this;
    if (options.assets !== undefined && !liesWithin(resolve(folder, BAG.payload), resolve(folder, options.assets)))
      throw fatal('usage', `the assets of a bag must lie in ${join(folder, BAG.payload)}`);
    const isExpected = (name: string) =>
      name.startsWith('.formpress-') || this.#companions.some((path) => path.split('/')[0] === name);
    const isOurs = isBag(folder) && (existsSync(manifestOf(folder)) || !existsSync(join(folder, BAG.declaration)));
    const others = isOurs ? [] : readdirSync(folder).filter((name) => !isExpected(name));
    if (others.length === 0) return;
    throw fatal('usage', `${folder} holds ${shortList(others, LISTED)}, and is no bag that formpress made`, {
      hint: 'a bag needs a new or empty folder',
    });
  }

  async #hashed(paths: readonly string[]) {
    const hasher = new FileHasher(this.options.signal);
    const all = { digests: new Map<string, string>(), bytes: 0 };
    for (const path of paths) {
      const { bytes, digests } = await hasher.hash(join(this.folder, path), ['sha256']);
      all.digests.set(path, digests.join());
      all.bytes += bytes;
    }
    return all;
  }

  /** A file that was damaged since an earlier run must not get a new hash that vouches for it. */
  #compareWithManifest(digests: ReadonlyMap<string, string>, report: Report): void {
    const listed = new Map(
      Array.from(listedFiles(manifestOf(this.folder)).files, ([path, file]) => [path.normalize(), file]),
    );
    const [changed, unlisted]: [string[], string[]] = [[], []];
    for (const [path, digest] of digests) {
      const expected = listed.get(path.normalize())?.sha256;
      if (expected === undefined && !this.#companions.includes(path)) unlisted.push(path);
      else if (expected !== undefined && expected !== digest) changed.push(path);
    }
    if (changed.length > 0) {
      const what = `${shortList(changed, LISTED)} ${changed.length === 1 ? 'has' : 'have'} changed since an earlier run`;
      throw this.#unfinished(what, 'restore or remove each, and run the same command with --resume');
    }
    if (unlisted.length === 0) return;
    report.warning('output-left-over', `the bag also holds ${shortList(unlisted, LISTED)}, which no record lists`, {
      hint: 'remove what does not belong there, and run the same command with --resume',
    });
  }

  /** Labels that someone added to bag-info.txt, such as Source-Organization, stay. */
  #info(own = ''): string {
    const added = attempt(() => readFileSync(join(this.folder, BAG.info), 'utf8').replace(OWN_LABELS, '').trim());
    return `${added ? `${added}\n` : ''}Bag-Software-Agent: formpress ${packageVersion()}\n${own}`;
  }

  #write(name: string, text: string): void {
    writeFiles([{ path: join(this.folder, name), bytes: text }], this.inputs);
  }

  #unfinished(why: string, hint: string): FormError {
    return fatal('write-failed', `the bag ${this.folder} is not finished: ${why}`, { hint });
  }
}

function manifestText(digests: ReadonlyMap<string, string>): string {
  const encoded = (path: string) => path.replace(/[%\r\n]/g, encodeURIComponent);
  return Array.from(digests, ([path, digest]) => `${digest}  ${encoded(path)}\n`).join('');
}
