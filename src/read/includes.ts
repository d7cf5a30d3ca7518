import { LIMITS, pastLimit, sizeText } from '../base/limits.js';
import { fatal, quote, type Report, type Source, type Span } from '../base/messages.js';
import { type Host, liesWithin, reasonOf, sizeOnDisk } from '../platform/host.js';
import { dirname, isAbsoluteOnAnySystem, join } from '../platform/paths.js';
import { checkPackedSize, unpack } from './containers.js';
import { decodeText } from './encodings.js';
import { dateOfInput } from './input.js';

interface Directive {
  readonly file: string;
  readonly optional: boolean;
  readonly at: Span;
}

interface OpenFile {
  readonly name: string;
  readonly realPath: string | undefined;
}

/** Finds and reads included files, and keeps them inside the form's folder and the include folders. */
export class Includes {
  readonly sources: Source[] = [];
  readonly #host: Host;
  readonly #report: Report;
  readonly #folders: readonly string[];
  readonly #realFolders: readonly string[];
  readonly #open: OpenFile[];
  readonly #read = new Map<string, Source>();
  #count = 0;
  #characters = 0;

  /** `path` is undefined for a form that was given as bytes, and so has no folder. */
  constructor(name: string, path: string | undefined, includeDirs: readonly string[], host: Host, report: Report) {
    this.#host = host;
    this.#report = report;
    this.#folders = path === undefined ? includeDirs : [dirname(path), ...includeDirs];
    this.#realFolders = this.#folders.flatMap((folder) => host.realPath(folder) ?? []);
    this.#open = [{ name, realPath: path === undefined ? undefined : host.realPath(path) }];
  }

  /** The file's text, or undefined for a missing optional one. Call `leave` at the end of the text. */
  enter(directive: Directive): Source | undefined {
    const { at } = directive;
    const file = this.#find(directive);
    if (!file) return undefined;
    if (this.#open.some((open) => open.realPath === file.realPath)) {
      const chain = [...this.#open, file].map((open) => open.name).join(' -> ');
      throw fatal('include-cycle', `includes form a cycle: ${chain}`, { at });
    }
    if (this.#open.length > LIMITS.includeDepth) {
      throw pastLimit('includeDepth', `includes nest deeper than the limit of ${LIMITS.includeDepth}`, at);
    }
    const source = this.#read.get(file.realPath) ?? this.#load(file.name, file.realPath, at);
    this.#characters += source.text.length;
    if (++this.#count > LIMITS.includeCount || this.#characters > LIMITS.unpackedBytes) {
      const limit = `${LIMITS.includeCount} files or ${sizeText(LIMITS.unpackedBytes)}`;
      const name = this.#count > LIMITS.includeCount ? 'includeCount' : 'unpackedBytes';
      throw pastLimit(name, `the includes add up to more than the limit of ${limit}`, at);
    }
    this.#open.push(file);
    return source;
  }

  leave(): void {
    this.#open.pop();
  }

  #find({ file, optional, at }: Directive): { name: string; realPath: string } | undefined {
    const outside = () =>
      fatal('include-outside', `the include ${quote(file)} lies outside the folders that includes may come from`, {
        at,
        hint: "use a relative path within the form's folder, or add its folder with --include-dir",
      });
    if (isAbsoluteOnAnySystem(file) || /^[a-z]:/i.test(file)) throw outside();

    const including = this.#open.length > 1 ? [dirname(this.#open.at(-1)?.name ?? '')] : [];
    // Check paths before touching the disk, so that a form cannot probe for files outside the allowed folders.
    const names = [...including, ...this.#folders]
      .map((folder) => join(folder, file.replaceAll('\\', '/')))
      .filter((name) => this.#folders.some((folder) => liesWithin(folder, name)));
    if (names.length === 0 && this.#folders.length > 0) throw outside();

    for (const name of names) {
      const realPath = this.#host.realPath(name);
      if (realPath === undefined) continue;
      if (!this.#realFolders.some((folder) => liesWithin(folder, realPath))) throw outside();
      return { name, realPath };
    }
    if (optional) return undefined;
    const searched = this.#folders.length > 0 ? `searched ${this.#folders.join(', ')}; ` : '';
    throw fatal('include-missing', `cannot find the include ${quote(file)}`, {
      at,
      hint: `${searched}add its folder with --include-dir`,
    });
  }

  #load(name: string, realPath: string, at: Span): Source {
    checkPackedSize(sizeOnDisk(this.#host, realPath), name);
    let bytes: Uint8Array;
    try {
      bytes = this.#host.readFile(realPath);
    } catch (error) {
      throw fatal('unreadable-file', `cannot read the include ${name}: ${reasonOf(error)}`, { at });
    }
    const text = decodeText(unpack(bytes, name), name, this.#report);
    const source = { name, bytes, text, modified: dateOfInput(realPath, this.#host) };
    this.#read.set(realPath, source);
    this.sources.push(source);
    return source;
  }
}
