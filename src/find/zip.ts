import { isUtf8 } from 'node:buffer';
import { posix, resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { LIMITS, pastLimit, sizeText } from '../base/limits.js';
import { FormError, fatal } from '../base/messages.js';
import { safeFileName } from '../form/attachments.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { bytesOfInput } from '../read/index.js';
import type { Allowance, ContainerOptions, InnerContainer, Nesting } from './containers.js';
import { BINARY, FORM, isContainer, isFormName, mayBePart, PART, PDF, START_BYTES, typeOf } from './file-types.js';
import type { FindOptions, FoundFile, FoundForm, Place } from './found.js';
import { openZip } from './open-zip.js';
import { includesOf, readsAlone } from './parts.js';
import { hostFor, withIncludes } from './zip-includes.js';

/** Deflate packs at most 1,032 to 1. Only entries that overlap, or ZIP files packed within each other, give more. */
const MOST_GROWTH = 1100;
const READ_AT_ONCE = 2 ** 20;
const OFFICE_NAME = /\.(doc[xm]|xls[xm]|pptx|od[tsp])$/i;
const UNPACK_HINT = 'unpack it with another program first';

/** The entries of a ZIP file. Nothing is unpacked to disk. */
export async function* filesInZip(
  source: string | Buffer,
  { name, path }: Place,
  options: ContainerOptions,
  nesting?: Nesting,
): AsyncGenerator<FoundFile | InnerContainer> {
  const depth = nesting?.depth ?? 1;
  let zip: yauzl.ZipFile | undefined;
  try {
    if (depth > LIMITS.zipDepth) throw pastLimit('zipDepth', `${name} lies within ${depth - 1} other ZIP files`);
    zip = await openZip(source);
    const allowance = nesting?.allowance ?? {
      bytes: LIMITS.unpackedBytes + zip.fileSize * MOST_GROWTH,
      entries: LIMITS.zipEntries,
    };
    const entries = await entriesOf(zip, name, allowance);
    const what = entries.length === 0 ? 'an empty ZIP file' : documentTypeOf(entries.map(([each]) => each));
    if (what) {
      yield { kind: 'other', name, path, what };
      return;
    }
    const reader = new EntryReader(zip, name, entries, allowance);
    for (const [entryName, entry] of entries) {
      const place = {
        name: `${name}/${entryName}`,
        path: posix.join(path.replace(/(?<=[^/.])\.zip$/i, ''), safePath(entryName)),
      };
      const found = await reader.open(entryName, entry, place, options);
      if (found.kind === 'container') yield { ...found, ...place, nesting: { depth: depth + 1, allowance } };
      else yield (await reader.isPart(found, options)) ? { kind: 'other', ...place, what: PART } : found;
    }
  } catch (error) {
    if (!zip && OFFICE_NAME.test(name)) yield { kind: 'other', name, path, what: 'an Office document' };
    else yield { kind: 'failed', name, path, fault: faultOf(error, name) };
  } finally {
    zip?.close();
  }
}

type NamedEntry = readonly [name: string, entry: yauzl.Entry];

/** Without the folders, and in the order of their names, so that packing the same files again changes no output. */
async function entriesOf(zip: yauzl.ZipFile, name: string, allowance: Allowance): Promise<NamedEntry[]> {
  if (zip.entryCount > allowance.entries) {
    throw pastLimit('zipEntries', `with ${name}, a ZIP file holds more than ${LIMITS.zipEntries} entries`);
  }
  allowance.entries -= zip.entryCount;
  const entries: NamedEntry[] = [];
  for await (const entry of zip.eachEntry()) {
    const { generalPurposeBitFlag, fileNameRaw, extraFields, uncompressedSize } = entry;
    // Many programs write UTF-8 without setting the flag for it.
    const flags = generalPurposeBitFlag | (isUtf8(fileNameRaw) ? 0x800 : 0);
    const entryName = yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
    if (!entryName.endsWith('/') || uncompressedSize > 0) entries.push([entryName, entry]);
  }
  return entries.sort(([a], [b]) => Number(a > b) - Number(a < b));
}

/** Recognises Office and OpenDocument files, which are ZIP files inside. */
function documentTypeOf(names: readonly string[]): string | undefined {
  if (names.includes('[Content_Types].xml') && names.includes('_rels/.rels')) return 'an Office document';
  return names.includes('mimetype') && names.includes('META-INF/manifest.xml') ? 'an Office document' : undefined;
}

/** A relative path that stays beneath its folder on every system, whatever the entry is called. */
function safePath(entryName: string): string {
  const parts = entryName.split('/').filter((part) => !/^[\s.]*$/.test(part));
  return parts.map(safeFileName).join('/') || '_';
}

function faultOf(error: unknown, name: string): FormError {
  if (error instanceof FormError) return error;
  if (error instanceof Error && 'syscall' in error)
    return fatal('unreadable-file', `cannot read ${name}: ${reasonOf(error)}`);
  return fatal('damaged-container', `${name} is cut off or damaged: it does not unpack (${reasonOf(error)})`);
}

/** Whether reading it by itself fails. An entry that starts like a whole form is not tried. */
function isUnreadable(form: FoundForm, options: FindOptions): boolean {
  const bytes = form.isPdf ? undefined : bytesOfInput(form.input, hostFor(form, options.host ?? nodeHost));
  return Buffer.isBuffer(bytes) && mayBePart(bytes) && !readsAlone(form, options);
}

class EntryReader {
  #byName: Map<string, yauzl.Entry> | undefined;
  #included: Promise<Set<string>> | undefined;

  constructor(
    readonly zip: yauzl.ZipFile,
    readonly zipName: string,
    readonly entries: readonly NamedEntry[],
    readonly allowance: Allowance,
  ) {}

  async open(
    entryName: string,
    entry: yauzl.Entry,
    place: Place,
    options: ContainerOptions,
  ): Promise<FoundFile | Pick<InnerContainer, 'kind' | 'type' | 'bytes'>> {
    const { name } = place;
    if (((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000)
      return { kind: 'other', ...place, what: 'a link' };
    try {
      // Opening each entry of a large ZIP file only to count it would put off the start by minutes.
      if (!options.readsForms && isFormName(name)) return { kind: 'form', ...place, input: name };
      const size = entry.uncompressedSize;
      const isSmall = size < (options.readsForms ? Math.min(READ_AT_ONCE, LIMITS.unpackedBytes) : START_BYTES);
      const start = await this.#read(entry, name, isSmall ? undefined : Math.min(size, START_BYTES));
      const type = typeOf(name, start.subarray(0, START_BYTES), size < START_BYTES);
      const whole = () => (isSmall ? start : this.#read(entry, name));
      if (isContainer(type)) return { kind: 'container', type, bytes: await whole() };
      // Binary data may be a form that was damaged in the ZIP file. Reading all of it checks the checksum.
      if (type === BINARY && options.readsForms && size <= LIMITS.unpackedBytes) await whole();
      const isPdf = type === PDF && options.pdfs;
      if (type !== FORM && !isPdf) return { kind: 'other', ...place, what: type };
      const bytes = options.readsForms ? await whole() : Buffer.alloc(0);
      const form = { kind: 'form', ...place, input: { name, bytes } } as const;
      if (isPdf) return { ...form, isPdf };
      const zipped = await withIncludes(this.zipName, entryName, bytes, (other) => this.#readNamed(other));
      return zipped ? { ...form, input: name, zipped } : form;
    } catch (error) {
      return { kind: 'failed', ...place, fault: faultOf(error, name) };
    }
  }

  /** Whether it cannot be read by itself, and a form in this ZIP file includes it. */
  async isPart(file: FoundFile, options: ContainerOptions): Promise<boolean> {
    if (file.kind !== 'form' || !options.readsForms || !isUnreadable(file, options)) return false;
    this.#included ??= this.#findIncluded(options);
    return (await this.#included).has(resolve(file.name));
  }

  /** Goes through all entries once more, which uses up none of the allowance. */
  async #findIncluded(options: ContainerOptions): Promise<Set<string>> {
    const reader = new EntryReader(this.zip, this.zipName, this.entries, { ...this.allowance });
    const included = new Set<string>();
    for (const [entryName, entry] of this.entries) {
      const place = { name: `${this.zipName}/${entryName}`, path: '' };
      const file = await reader.open(entryName, entry, place, { ...options, pdfs: false });
      if (file.kind !== 'form' || !file.zipped || isUnreadable(file, options)) continue;
      for (const path of includesOf(file, options)) included.add(path);
    }
    return included;
  }

  async #readNamed(entryName: string): Promise<Buffer | undefined> {
    this.#byName ??= new Map(this.entries.map(([name, entry]) => [posix.normalize(name), entry]));
    const entry = this.#byName.get(entryName);
    return entry && this.#read(entry, `${this.zipName}/${entryName}`);
  }

  /** The whole entry, or its first bytes. yauzl checks its size, but not its checksum. */
  async #read(entry: yauzl.Entry, name: string, first?: number): Promise<Buffer> {
    const size = first ?? entry.uncompressedSize;
    if (entry.isEncrypted())
      throw fatal('unreadable-file', `${name} is protected by a password`, { hint: UNPACK_HINT });
    if (!entry.canDecodeFileData()) {
      const message = `${name} is packed with ZIP method ${entry.compressionMethod}, and only deflate is supported`;
      throw fatal('unreadable-file', message, { hint: UNPACK_HINT });
    }
    if (first === undefined && size > LIMITS.unpackedBytes) {
      throw pastLimit('unpackedBytes', `${name} unpacks to more than the limit of ${sizeText(LIMITS.unpackedBytes)}`);
    }
    if (size > this.allowance.bytes) {
      const message = `with ${name}, a ZIP file unpacks to more than ${MOST_GROWTH} times its size`;
      throw fatal('limit', message, { hint: UNPACK_HINT });
    }
    this.allowance.bytes -= size;
    const bytes = Buffer.alloc(size);
    let filled = 0;
    for await (const chunk of await this.zip.openReadStreamPromise(entry)) {
      filled += (chunk as Buffer).copy(bytes, filled);
      if (filled === first) return bytes;
    }
    if (crc32(bytes) !== entry.crc32) throw new Error('its checksum is wrong');
    return bytes;
  }
}
