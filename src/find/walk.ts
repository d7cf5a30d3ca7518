import { closeSync, lstatSync, openSync, readdirSync, readFileSync, readSync, type Stats, statSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import { attempt } from '../base/attempt.js';
import { fatal } from '../base/messages.js';
import { whereIs } from '../io/files.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { bytesOfInput, FORM_FILE, type FormInput, nameOfInput } from '../read/index.js';
import { FORM, mayBePart, PART, PDF, START_BYTES, startsAsXfdl, typeOf, ZIP } from './file-types.js';
import type { FoundFile, FoundForm, Place, WalkOptions } from './found.js';
import { includesOf, readsAlone } from './parts.js';
import { includedBy } from './zip-includes.js';

interface FoundZip extends Place {
  readonly kind: 'zip';
  readonly source: string | Buffer;
  /** Whether the user named it. */
  readonly isGiven: boolean;
}

/**
 * Every file beneath some inputs, in the order of their names. Folders are listed at once, so that what a run writes
 * into them is not found. A file that is given by itself is a form, unless it is a ZIP file.
 */
export class Walk {
  readonly #listed: (FoundFile | FoundZip)[] = [];
  readonly #inputs: readonly FormInput[];
  readonly #options: WalkOptions;
  readonly #leftOut: ReadonlySet<string | undefined>;
  /** The files in folders that count as forms, but do not start like whole ones. */
  readonly #doubtful: FoundForm[] = [];
  readonly #start = Buffer.alloc(START_BYTES);

  constructor(inputs: readonly FormInput[], options: WalkOptions = {}) {
    this.#inputs = inputs;
    this.#options = options;
    this.#leftOut = new Set(options.leaveOut?.flatMap((path) => nodeHost.realPath(path) ?? []));
    for (const input of inputs) {
      if (typeof input === 'string' && statOf(input)?.isDirectory()) {
        this.#listFolder({ name: input, path: inputs.length > 1 ? basename(resolve(input)) : '' }, new Set());
      } else this.#listed.push(this.#given(input, inputs.length === 1));
    }
    this.#passOverParts();
  }

  /**
   * How many files `files` will give that are not passed over, for showing progress: in a ZIP file it believes a form's
   * name. It throws when there is none.
   */
  async count(): Promise<number> {
    let count = 0;
    const others = new Set<string>();
    for await (const file of this.#files(false)) {
      if (file.kind === 'other') others.add(file.what);
      else count++;
    }
    if (count > 0) return count;
    const hint = others.size > 0 ? `each file there is something else: ${[...others].join('; ')}` : undefined;
    throw fatal('no-forms', `there is no form beneath ${this.#inputs.map(nameOfInput).join(', ')}`, { hint });
  }

  /** Holds one entry of a ZIP file in memory at a time. */
  files(): AsyncGenerator<FoundFile> {
    return this.#files(true);
  }

  async *#files(readsForms: boolean): AsyncGenerator<FoundFile> {
    for (const file of this.#listed) {
      if (file.kind !== 'zip') {
        yield file;
        continue;
      }
      const { filesInZip } = await import('./zip.js');
      for await (const entry of filesInZip(file.source, file, { ...this.#options, readsForms })) {
        const isDocument = file.isGiven && entry.kind === 'other' && entry.name === file.name;
        if (!isDocument) yield entry;
        else
          yield { ...entry, kind: 'failed', fault: fatal('not-a-form', `${file.name} is ${entry.what}, not a form`) };
      }
    }
  }

  #given(input: FormInput, isAlone: boolean): FoundFile | FoundZip {
    const name = nameOfInput(input);
    const place = { name, path: basename(name) };
    try {
      const source = typeof input === 'string' ? input : asBuffer(bytesOfInput(input, nodeHost));
      // What is read from a pipe is gone.
      const type = typeof source !== 'string' || statOf(source)?.isFile() ? this.#typeOf(name, source) : FORM;
      if (type === ZIP) return { kind: 'zip', name, path: isAlone ? '' : place.path, source, isGiven: true };
      if (type === PDF && this.#options.pdfs) return { kind: 'form', ...place, input, isPdf: true };
    } catch {
      // Whoever reads it meets the same fault, and reports it.
    }
    return { kind: 'form', ...place, input };
  }

  #listFolder(folder: Place, above: ReadonlySet<string | undefined>): void {
    const realPath = nodeHost.realPath(folder.name);
    if (above.size > 0 && this.#leftOut.has(realPath)) return;
    let names: string[];
    try {
      names = readdirSync(folder.name).sort();
    } catch (error) {
      const fault = fatal('unreadable-file', `cannot read the folder ${folder.name}: ${reasonOf(error)}`);
      this.#listed.push({ kind: 'failed', ...folder, fault });
      return;
    }
    const within = new Set([...above, realPath]);
    for (const name of names) {
      if (this.#leftOut.has(join(realPath ?? '', name))) continue;
      const place = { name: join(folder.name, name), path: posix.join(folder.path, name) };
      const stats = statOf(place.name);
      if (!stats?.isDirectory()) this.#listed.push(this.#file(place, stats));
      // Such as .git, a wastebasket or the snapshots of a file server.
      else if (name.startsWith('.')) this.#listed.push(other(place, 'a hidden folder, which is not opened'));
      else if (within.has(nodeHost.realPath(place.name))) this.#listed.push(other(place, 'a link to a folder above'));
      else this.#listFolder(place, within);
    }
  }

  #file(place: Place, stats: Stats | undefined): FoundFile | FoundZip {
    const { name } = place;
    if (stats && !stats.isFile()) return other(place, 'a pipe, socket or device');
    if (!stats && !FORM_FILE.test(name) && attempt(() => lstatSync(name))) return other(place, 'a broken link');
    try {
      const start = this.#startOf(name);
      const type = typeOf(name, start, start.length < START_BYTES);
      if (type === ZIP) return { kind: 'zip', ...place, source: name, isGiven: false };
      const form = { kind: 'form', ...place, input: name } as const;
      if (type === PDF && this.#options.pdfs) return { ...form, isPdf: true };
      if (type === FORM && mayBePart(start)) this.#doubtful.push(form);
      return type === FORM ? form : other(place, type);
    } catch (error) {
      return { kind: 'failed', ...place, fault: fatal('unreadable-file', `cannot read ${name}: ${reasonOf(error)}`) };
    }
  }

  /** Forms are read for their includes only while there is a file that would fail otherwise. */
  #passOverParts(): void {
    const unreadable = new Set<object>(this.#doubtful.filter((form) => !readsAlone(form, this.#options)));
    const pathOf = (form: FoundForm) => whereIs(form.name);
    const sought = new Set(this.#doubtful.filter((form) => unreadable.has(form)).map(pathOf));
    for (const file of this.#listed) {
      if (sought.size === 0) break;
      if (file.kind !== 'form' || file.isPdf || unreadable.has(file) || !this.#mayInclude(file)) continue;
      for (const path of includesOf(file, this.#options)) sought.delete(path);
    }
    for (const [at, file] of this.#listed.entries()) {
      if (file.kind === 'form' && unreadable.has(file) && !sought.has(pathOf(file)))
        this.#listed[at] = other({ name: file.name, path: file.path }, PART);
    }
  }

  #mayInclude({ input }: FoundForm): boolean {
    if (typeof input !== 'string' || !statOf(input)?.isFile()) return false;
    return attempt(() => !startsAsXfdl(this.#startOf(input)) && includedBy(readFileSync(input)).length > 0) ?? false;
  }

  #typeOf(name: string, source: string | Buffer): string {
    const start = typeof source === 'string' ? this.#startOf(source) : source.subarray(0, START_BYTES);
    return typeOf(name, start, start.length < START_BYTES);
  }

  #startOf(path: string): Buffer {
    const file = openSync(path, 'r');
    try {
      return this.#start.subarray(0, readSync(file, this.#start));
    } finally {
      closeSync(file);
    }
  }
}

const other = (place: Place, what: string): FoundFile => ({ kind: 'other', ...place, what });

const statOf = (path: string): Stats | undefined => attempt(() => statSync(path));

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
