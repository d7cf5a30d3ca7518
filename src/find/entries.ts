/** Tells what the entries of a container are, whether it is a ZIP file or an e-mail. */
import { posix, resolve } from 'node:path';
import { LIMITS, pastLimit, sizeText } from '../base/limits.js';
import { FormError, fatal } from '../base/messages.js';
import { safeFileName } from '../form/attachments.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { bytesOfInput } from '../read/index.js';
import type { Allowance, ContainerOptions, InnerContainer, Nesting } from './containers.js';
import { BINARY, FORM, isContainer, isFormName, mayBePart, PART, PDF, START_BYTES, typeOf } from './file-types.js';
import type { FindOptions, FoundFile, FoundForm, Place } from './found.js';
import { includesOf, readsAlone } from './parts.js';
import { hostFor, withIncludes } from './zip-includes.js';

export interface Entry {
  /** Its path within the container, which may be unsafe. */
  readonly name: string;
  readonly size: number;
  readonly modified: Date | undefined;
  readonly isLink?: boolean;
  /** All of it, or its `first` bytes. `fullName` is for messages. */
  read(fullName: string, first?: number): Promise<Buffer> | Buffer;
}

/** Deflate packs at most 1,032 to 1. Only entries that overlap, or ZIP files packed within each other, give more. */
const MOST_GROWTH = 1100;
const READ_AT_ONCE = 2 ** 20;
export const UNPACK_HINT = 'unpack it with another program first';

/** The nesting of a container of this size that lies in no other. */
export const outermost = (size: number): Nesting => ({
  depth: 1,
  allowance: { bytes: LIMITS.unpackedBytes + size * MOST_GROWTH, entries: LIMITS.zipEntries },
});

export function checkDepth(name: string, nesting: Nesting | undefined): void {
  if (nesting && nesting.depth > LIMITS.zipDepth)
    throw pastLimit('zipDepth', `${name} lies within ${nesting.depth - 1} other ZIP files or e-mails`);
}

export function chargeEntries(name: string, count: number, allowance: Allowance): void {
  if (count > allowance.entries)
    throw pastLimit('zipEntries', `with ${name}, a ZIP file or mailbox holds more than ${LIMITS.zipEntries} entries`);
  allowance.entries -= count;
}

/** `container.path` is the folder that the entries' outputs go into. */
export async function* filesAmong(
  entries: readonly Entry[],
  container: Place,
  options: ContainerOptions,
  { depth, allowance }: Nesting,
): AsyncGenerator<FoundFile | InnerContainer> {
  const reader = new EntryReader(container.name, entries, allowance);
  for (const entry of entries) {
    const place = {
      name: `${container.name}/${entry.name}`,
      path: posix.join(container.path, safePath(entry.name)),
      ...(container.mail && { mail: container.mail }),
    };
    const found = await reader.open(entry, place, options);
    if (found.kind === 'container') yield { ...found, ...place, nesting: { depth: depth + 1, allowance } };
    else yield (await reader.isPart(found, options)) ? { kind: 'other', ...place, what: PART } : found;
  }
}

/** A relative path that stays beneath its folder on every system, whatever the entry is called. */
function safePath(entryName: string): string {
  const parts = entryName.split('/').filter((part) => !/^[\s.]*$/.test(part));
  return parts.map(safeFileName).join('/') || '_';
}

export function faultOf(error: unknown, name: string): FormError {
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
  #byName: Map<string, Entry> | undefined;
  #included: Promise<Set<string>> | undefined;

  constructor(
    readonly containerName: string,
    readonly entries: readonly Entry[],
    readonly allowance: Allowance,
  ) {}

  async open(
    entry: Entry,
    place: Place,
    options: ContainerOptions,
  ): Promise<FoundFile | Pick<InnerContainer, 'kind' | 'type' | 'bytes'>> {
    const { name } = place;
    if (entry.isLink) return { kind: 'other', ...place, what: 'a link' };
    try {
      // Opening each entry of a large ZIP file only to count it would put off the start by minutes.
      if (!options.readsForms && isFormName(name)) return { kind: 'form', ...place, input: name };
      const size = entry.size;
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
      const form = { kind: 'form', ...place, input: { name, bytes, modified: entry.modified } } as const;
      if (isPdf) return { ...form, isPdf };
      const zipped = await withIncludes(this.containerName, entry.name, bytes, (other) => this.#readNamed(other));
      return zipped ? { ...form, input: name, zipped, modified: entry.modified } : form;
    } catch (error) {
      return { kind: 'failed', ...place, fault: faultOf(error, name) };
    }
  }

  /** Whether it cannot be read by itself, and a form in this container includes it. */
  async isPart(file: FoundFile, options: ContainerOptions): Promise<boolean> {
    if (file.kind !== 'form' || !options.readsForms || !isUnreadable(file, options)) return false;
    this.#included ??= this.#findIncluded(options);
    return (await this.#included).has(resolve(file.name));
  }

  /** Goes through all entries once more, which uses up none of the allowance. */
  async #findIncluded(options: ContainerOptions): Promise<Set<string>> {
    const reader = new EntryReader(this.containerName, this.entries, { ...this.allowance });
    const included = new Set<string>();
    for (const entry of this.entries) {
      const place = { name: `${this.containerName}/${entry.name}`, path: '' };
      const file = await reader.open(entry, place, { ...options, pdfs: false });
      if (file.kind !== 'form' || !file.zipped || isUnreadable(file, options)) continue;
      for (const path of includesOf(file, options)) included.add(path);
    }
    return included;
  }

  async #readNamed(entryName: string): Promise<Buffer | undefined> {
    this.#byName ??= new Map(this.entries.map((entry) => [posix.normalize(entry.name), entry]));
    const entry = this.#byName.get(entryName);
    return entry && this.#read(entry, `${this.containerName}/${entryName}`);
  }

  #read(entry: Entry, name: string, first?: number): Promise<Buffer> | Buffer {
    const size = first ?? entry.size;
    if (first === undefined && size > LIMITS.unpackedBytes) {
      throw pastLimit('unpackedBytes', `${name} unpacks to more than the limit of ${sizeText(LIMITS.unpackedBytes)}`);
    }
    if (size > this.allowance.bytes) {
      const message = `with ${name}, a ZIP file unpacks to more than ${MOST_GROWTH} times its size`;
      throw fatal('limit', message, { hint: UNPACK_HINT });
    }
    this.allowance.bytes -= size;
    return entry.read(name, first);
  }
}
