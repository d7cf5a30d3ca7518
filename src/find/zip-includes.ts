/** A UFDL form in a ZIP file finds its includes there, as it would in a folder. */

import { LIMITS, pastLimit, sizeText } from '../base/limits.js';
import { hostWithAlias } from '../io/file-names.js';
import type { Host } from '../platform/host.js';
import { dirname, posix, resolve } from '../platform/paths.js';
import { unpack } from '../read/index.js';
import { startsAsXfdl } from './file-types.js';
import type { FoundForm } from './found.js';

const DIRECTIVE = /#\s*(?:opt)?include\s*"([^"\r\n]+)"/g;

/** A form and the entries that it may include, by their absolute paths. Undefined when it names none. */
export async function withIncludes(
  zipName: string,
  entryName: string,
  bytes: Buffer,
  readEntry: (entryName: string) => Promise<Buffer | undefined>,
): Promise<Map<string, Uint8Array> | undefined> {
  if (includedBy(bytes).length === 0) return undefined;
  const entries = new Map([[entryName, bytes]]);
  let size = 0;
  // A map's loop also reaches what is added during it.
  for (const [name, content] of entries) {
    const folders = [posix.dirname(name), posix.dirname(entryName)];
    for (const wanted of includedBy(content).flatMap((file) => folders.map((folder) => posix.join(folder, file)))) {
      const included = entries.has(wanted) ? undefined : await readEntry(wanted);
      if (!included) continue;
      entries.set(wanted, included);
      size += included.length;
      if (size <= LIMITS.unpackedBytes) continue;
      const message = `the includes of ${zipName}/${entryName} are larger than ${sizeText(LIMITS.unpackedBytes)}`;
      throw pastLimit('unpackedBytes', message);
    }
  }
  // An entry with `..` in its name must not be able to include files from around the ZIP file.
  if ([...entries.keys()].some((name) => name.split('/').includes('..'))) return undefined;
  return new Map([...entries].map(([name, content]) => [resolve(`${zipName}/${name}`), content]));
}

/** The files that a form's #include directives name, even those in comments. */
export function includedBy(bytes: Buffer): string[] {
  if (startsAsXfdl(bytes)) return [];
  try {
    return [...unpack(bytes, '').toString().matchAll(DIRECTIVE)].map(([, file = '']) => file.replaceAll('\\', '/'));
  } catch {
    // The same error is thrown, and reported, when the form is read.
    return [];
  }
}

/** The host to read this form with. */
export function hostFor(form: Pick<FoundForm, 'name' | 'zipped' | 'modified' | 'onDisk'>, host: Host): Host {
  const { name, zipped, modified, onDisk } = form;
  if (onDisk !== undefined) return hostWithAlias(host, name, onDisk);
  if (!zipped) return host;
  const isZipped = (path: string) => zipped.has(path) || path === dirname(resolve(name));
  return Object.assign(Object.create(host), host, {
    readFile: (path: string) => zipped.get(resolve(path)) ?? host.readFile(path),
    modifiedAt: (path: string) =>
      zipped.has(resolve(path)) ? (path === name ? modified : undefined) : host.modifiedAt?.(path),
    realPath: (path: string) => (isZipped(resolve(path)) ? resolve(path) : host.realPath(path)),
  });
}
