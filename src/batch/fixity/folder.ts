import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fatal, Report } from '../../base/messages.js';
import { clockOf } from '../../evaluate/index.js';
import { FileHasher, pathsBeneath } from '../../io/checksums.js';
import { diskPath } from '../../io/file-names.js';
import { nodeHost, reasonOf } from '../../platform/host.js';
import { reportSeals, verifyWith } from '../../sign/index.js';
import { BAG, BAG_MANIFEST, isBag } from '../index.js';
import { type Checksum, Expected } from './expected.js';
import type { AddFinding, Finding, VerifyFolderOptions, VerifyFolderResult } from './findings.js';
import { Sources } from './sources.js';

/** Every seal has this key, and has it outside any compressed stream. */
const SEAL_KEY = '/ByteRange';

export async function checkFolder(folder: string, options: VerifyFolderOptions): Promise<VerifyFolderResult> {
  return new FolderCheck(folder, options).run();
}

class FolderCheck {
  readonly #result: VerifyFolderResult;
  readonly #hasher: FileHasher;
  readonly #now: Date;
  #payloadBytes = 0;

  constructor(
    readonly folder: string,
    readonly options: VerifyFolderOptions,
  ) {
    const seals = { valid: 0, trusted: 0, expired: 0 };
    this.#result = { ok: true, isBag: isBag(folder), intact: 0, seals, findings: [] };
    this.#hasher = new FileHasher(options.signal);
    this.#now = new Date(clockOf(options.now, nodeHost).time);
  }

  readonly #add: AddFinding = (kind, path, detail) => {
    const finding: Finding = { kind, path, ...(detail && { detail }) };
    this.#result.findings.push(finding);
    this.#result.ok &&= kind === 'unchecked';
    this.options.onFinding?.(finding);
  };

  async run(): Promise<VerifyFolderResult> {
    const [{ folder, options }, result] = [this, this.#result];
    const paths = pathsBeneath(folder, (path, error) => {
      if (path === '') throw fatal('unreadable-file', `cannot read the folder ${folder}: ${reasonOf(error)}`);
      this.#add('unreadable', path, reasonOf(error));
    });
    const expected = new Expected(folder, paths, result.isBag, this.#add);
    if (!result.isBag && expected.batchManifests.length === 0) {
      throw fatal('no-manifest', `${folder} has neither a manifest.jsonl nor a bagit.txt`, {
        hint: 'name a folder that batch wrote, or a signed form or a sealed PDF',
      });
    }
    const roots = [options.sources ?? []].flat();
    const sources = roots.length > 0 ? new Sources(roots, folder, options) : undefined;
    const total = expected.checksums.size + ((await sources?.count()) ?? 0);
    let done = 0;
    const step = () => options.onProgress?.(++done, total);

    for (const path of paths) this.#checkIsListed(path, expected);
    for (const [path, checksums] of expected.checksums) {
      await this.#checkFile(path, checksums);
      step();
    }
    const oxum = `${this.#payloadBytes}.${paths.filter((path) => path.startsWith(BAG.payload)).length}`;
    // After other damage it would only say the same again.
    if (result.ok && (expected.oxum ?? oxum) !== oxum)
      this.#add('malformed', BAG.info, `its Payload-Oxum is ${expected.oxum}, and the payload's is ${oxum}`);
    if (sources) {
      result.intactSources = await sources.check(expected.records, this.#add, () => {
        step();
        return this.#hasher.pause();
      });
    }
    return result;
  }

  #checkIsListed(path: string, { checksums, payloadManifests, batchManifests, staleFiles }: Expected): void {
    const lists = checksums.get(path)?.map(({ list }) => list);
    if (this.#result.isBag && path.startsWith(BAG.payload)) {
      const lacking = payloadManifests.find((list) => !lists?.includes(list));
      if (lacking || !lists) this.#add('unknown', path, lists && `${lacking} does not list it`);
      return;
    }
    if (lists || batchManifests.includes(path)) return;
    if (this.#result.isBag) {
      // BagIt allows tag files that no manifest lists.
      const isOwn = BAG_MANIFEST.test(path) || path === BAG.declaration || path === BAG.info;
      if (!isOwn) this.#add('unchecked', path, 'it lies outside the payload, and no manifest lists it');
      return;
    }
    if (batchManifests.includes(path.replace(/passed-over\.jsonl$/, 'manifest.jsonl'))) return;
    const isBesideManifest = batchManifests.some((manifest) => posix.dirname(manifest) === posix.dirname(path));
    if (staleFiles.has(path)) this.#add('unchecked', path, 'its record has failed since, and its hash was not kept');
    else if (isBesideManifest && /\.(html?|csv|xlsx)$/i.test(path))
      this.#add('unchecked', path, 'it may be a report or an index, whose hash only a bag holds');
    else this.#add('unknown', path);
  }

  async #checkFile(path: string, checksums: readonly Checksum[]): Promise<void> {
    const algorithms = [...new Set(checksums.map(({ algorithm }) => algorithm))];
    let [mayBeSealed, tail] = [false, ''];
    const lookForSeal = (piece: Buffer) => {
      mayBeSealed ||=
        piece.includes(SEAL_KEY) || (tail + piece.toString('latin1', 0, SEAL_KEY.length)).includes(SEAL_KEY);
      tail = piece.subarray(-SEAL_KEY.length).toString('latin1');
    };
    try {
      const onPiece = /\.pdf$/i.test(path) ? lookForSeal : undefined;
      const { bytes, digests } = await this.#hasher.hash(join(this.folder, path), algorithms, onPiece);
      if (path.startsWith(BAG.payload)) this.#payloadBytes += bytes;
      const wrong = checksums.filter(({ algorithm, digest }) => digests[algorithms.indexOf(algorithm)] !== digest);
      if (wrong.length > 0) {
        this.#add(
          'changed',
          path,
          wrong.length < checksums.length ? `only ${wrong[0]?.list} has another hash` : undefined,
        );
        return;
      }
    } catch (error) {
      this.options.signal?.throwIfAborted();
      if (/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) this.#add('missing', path);
      else this.#add('unreadable', path, reasonOf(error));
      return;
    }
    this.#result.intact++;
    if (mayBeSealed) await this.#checkSeals(path);
  }

  async #checkSeals(path: string): Promise<void> {
    const { verifySeals } = await import('../../sign/seal/index.js');
    const { seals } = this.#result;
    const found = await verifyWith(this.options, nodeHost, this.#now, async (against) => {
      try {
        return await verifySeals(readFileSync(diskPath(join(this.folder, path))), against);
      } catch (error) {
        this.#add('bad-seal', path, `it cannot be checked: ${reasonOf(error)}`);
        return [];
      }
    });
    for (const { status, reason, trusted } of reportSeals(found, this.options, new Report())) {
      if (status === 'valid' || status === 'expired') seals[status]++;
      else this.#add('bad-seal', path, `${status}: ${reason}`);
      if (status === 'valid' && trusted) seals.trusted++;
    }
  }
}
