/** The first half of finding forms: folders are listed and each file's type is told, but no container is opened. */

import { attempt } from '../base/attempt.js';
import { recoveredPath } from '../io/file-names.js';
import { FileSystem } from '../io/file-system.js';
import { basename, dirname, resolve } from '../platform/paths.js';
import { bytesOfInput, type FormInput, nameOfInput } from '../read/index.js';
import {
  type ContainerType,
  FORM,
  isContainer,
  mayBePart,
  PART,
  PDF,
  START_BYTES,
  startsAsXfdl,
  typeOf,
} from './file-types.js';
import { entriesBeneath } from './folders.js';
import {
  type FindOptions,
  type FoundFile,
  type FoundForm,
  other,
  type Place,
  pathOnDisk,
  unreadable,
} from './found.js';
import { decodePath } from './name-encodings.js';
import { includesOf, readsAlone } from './parts.js';
import { hostFor, includedBy } from './zip-includes.js';

export interface FoundContainer extends Place {
  readonly kind: 'container';
  readonly type: ContainerType;
  /** Only for one that was given as bytes. */
  readonly bytes?: Buffer | undefined;
  /** Whether the user named it. */
  readonly isGiven: boolean;
}

export type ListedFile = FoundFile | FoundContainer;

/** The files beneath a folder. If it cannot be read, or is no folder, the only result is a failure. */
export function listFolder(folder: string, options: FindOptions = {}): ListedFile[] {
  const listing = new FileListing(options);
  listing.addFolder({ name: folder, path: '' });
  return listing.finish();
}

/** A file that is given by itself is a form, unless it is a container. */
export function listInputs(inputs: readonly FormInput[], options: FindOptions): ListedFile[] {
  const listing = new FileListing(options);
  for (const input of inputs) listing.addInput(input, inputs.length === 1);
  return listing.finish();
}

class FileListing {
  readonly #listed: ListedFile[] = [];
  readonly #options: FindOptions;
  readonly #files: FileSystem;
  /** The files in folders that count as forms, but do not start like whole ones. */
  readonly #possibleParts: FoundForm[] = [];

  constructor(options: FindOptions) {
    this.#options = options;
    this.#files = new FileSystem(options.host);
  }

  addInput(input: FormInput, isAlone: boolean): void {
    const given = nameOfInput(input);
    const onDisk = typeof input === 'string' ? recoveredPath(given) : given;
    const named =
      onDisk === given ? { name: given } : { name: decodePath(onDisk, dirname(given), this.#options), onDisk };
    if (typeof input === 'string' && this.#files.kindOf(onDisk) === 'folder') {
      this.addFolder({ ...named, path: isAlone ? '' : basename(resolve(named.name)) });
    } else this.#listed.push(this.#given(typeof input === 'string' ? named.name : input, named, isAlone));
  }

  addFolder(folder: Place): void {
    for (const entry of entriesBeneath(folder, this.#options, this.#files)) {
      const { kind, ...place } = entry;
      this.#listed.push(entry.kind === 'file' ? this.#identify(place) : entry);
    }
  }

  /** Passes over the parts. Forms are read for their includes only while there is a file that would fail otherwise. */
  finish(): ListedFile[] {
    const failing = this.#possibleParts.filter((form) => !readsAlone(form, this.#options));
    const fails = new Set(failing);
    const notIncluded = new Set(failing.map((form) => this.#files.locate(pathOnDisk(form))));
    for (const file of this.#listed) {
      if (notIncluded.size === 0) break;
      if (file.kind !== 'form' || file.isPdf || fails.has(file) || !this.#mayInclude(file)) continue;
      for (const path of includesOf(file, this.#options)) notIncluded.delete(path);
    }
    return this.#listed.map((file) =>
      file.kind === 'form' && fails.has(file) && !notIncluded.has(this.#files.locate(pathOnDisk(file)))
        ? other(file, PART)
        : file,
    );
  }

  #given(input: FormInput, named: Omit<Place, 'path'>, isAlone: boolean): ListedFile {
    const { name } = named;
    const form = { kind: 'form', ...named, path: basename(name), input } as const;
    // A pipe can be read only once.
    if (typeof input === 'string' && this.#files.kindOf(pathOnDisk(form)) === 'special') return form;
    try {
      const bytes = typeof input === 'string' ? undefined : asBuffer(bytesOfInput(input, this.#files.host));
      const start = bytes?.subarray(0, START_BYTES) ?? this.#files.startOf(pathOnDisk(form), START_BYTES);
      const type = typeOf(name, start, start.length < START_BYTES);
      if (isContainer(type))
        return { kind: 'container', type, ...named, path: isAlone ? '' : form.path, bytes, isGiven: true };
      if (type === PDF && this.#options.pdfs) return { ...form, isPdf: true };
    } catch {
      // The same error is thrown, and reported, when the form is read.
    }
    return form;
  }

  #identify(place: Place): ListedFile {
    const { name } = place;
    try {
      const start = this.#files.startOf(pathOnDisk(place), START_BYTES);
      const type = typeOf(name, start, start.length < START_BYTES);
      if (isContainer(type)) return { kind: 'container', type, ...place, isGiven: false };
      const form = { kind: 'form', ...place, input: name } as const;
      if (type === PDF && this.#options.pdfs) return { ...form, isPdf: true };
      if (type === FORM && mayBePart(start)) this.#possibleParts.push(form);
      return type === FORM ? form : other(place, type);
    } catch (error) {
      return unreadable(place, error);
    }
  }

  #mayInclude(form: FoundForm): boolean {
    const path = pathOnDisk(form);
    if (typeof form.input !== 'string' || this.#files.kindOf(path) !== 'file') return false;
    const hasDirective = () => includedBy(asBuffer(hostFor(form, this.#files.host).readFile(form.name))).length > 0;
    return attempt(() => !startsAsXfdl(this.#files.startOf(path, START_BYTES)) && hasDirective()) ?? false;
  }
}

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
