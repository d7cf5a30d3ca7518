import { fatal } from '../base/messages.js';
import { hasEscapes } from '../io/file-names.js';
import { FileSystem } from '../io/file-system.js';
import { reasonOf } from '../platform/host.js';
import { join, posix } from '../platform/paths.js';
import { FORM_FILE } from '../read/index.js';
import { type FailedFile, type FindOptions, type OtherFile, other, type Place, pathOnDisk } from './found.js';
import { decodePath } from './name-encodings.js';

/** A file whose type is not yet known. */
interface PlainFile extends Place {
  readonly kind: 'file';
}

type Entry = PlainFile | FailedFile | OtherFile;

/** Everything beneath a folder, depth first and in the order of the names. No file is opened. */
export function entriesBeneath(root: Place, options: FindOptions, files = new FileSystem(options.host)): Entry[] {
  const leftOut = new Set(options.leaveOut?.map((path) => files.locate(path)));
  /** The folders above the current one; in a source tree, all that were listed. */
  const visited = new Set<string>();
  const found: Entry[] = [];

  function list(folder: Place, location: string): void {
    let entries: ReturnType<FileSystem['entriesOf']>;
    try {
      entries = files.entriesOf(pathOnDisk(folder));
    } catch (error) {
      const fault = fatal('unreadable-file', `cannot read the folder ${folder.name}: ${reasonOf(error)}`);
      found.push({ kind: 'failed', ...folder, fault, isFolder: true });
      return;
    }
    visited.add(location);
    for (const { name, path, kind } of entries) {
      const isHidden = name.startsWith('.');
      if (leftOut.has(join(location, name)) || (options.isSourceTree && (isHidden || name === 'node_modules')))
        continue;
      const decoded = decodePath(name, folder.name, options);
      const named = hasEscapes(path) ? { name: join(folder.name, decoded), onDisk: path } : { name: path };
      const place = { ...named, path: posix.join(folder.path, decoded) };
      if (kind === 'special') found.push(other(place, 'a pipe, socket or device'));
      // A broken link with a form's name is a missing form, and fails when it is read.
      else if (kind === 'broken-link' && !FORM_FILE.test(name)) found.push(other(place, 'a broken link'));
      else if (kind !== 'folder') found.push({ kind: 'file', ...place });
      // Such as .git, a wastebasket or the snapshots of a file server.
      else if (isHidden) found.push(other(place, 'a hidden folder, which is not opened'));
      else {
        const target = files.locate(path);
        if (visited.has(target)) found.push(other(place, 'a link to a folder above'));
        else if (!leftOut.has(target)) list(place, target);
      }
    }
    if (!options.isSourceTree) visited.delete(location);
  }

  list(root, files.locate(pathOnDisk(root)));
  return found;
}
