import { hash } from 'node:crypto';
import { relative } from 'node:path';
import { type Host, reasonOf } from '../platform/host.js';

/** The files and folders that a host was asked for. Threads and workers print from this alone, so all see the same files. */
export interface FileSnapshot {
  /** The bytes, or why there are none. */
  readonly files: Map<string, Uint8Array | string>;
  readonly folders: Map<string, string[] | string>;
  readonly realPaths: Map<string, string | undefined>;
  readonly dates: Map<string, Date | undefined>;
}

export function emptySnapshot(): FileSnapshot {
  return { files: new Map(), folders: new Map(), realPaths: new Map(), dates: new Map() };
}

export function recordingHost(host: Host, { files, folders, realPaths, dates }: FileSnapshot): Host {
  const remember = <T extends object>(answers: Map<string, T | string>, path: string, ask: () => T): T => {
    try {
      if (!answers.has(path)) answers.set(path, ask());
    } catch (error) {
      answers.set(path, reasonOf(error));
    }
    return orThrow(answers.get(path));
  };
  return {
    ...host,
    readFile: (path) => remember(files, path, () => host.readFile(path)),
    listFiles: (folder) => remember(folders, folder, () => host.listFiles(folder)),
    modifiedAt(path) {
      if (!dates.has(path)) dates.set(path, host.modifiedAt?.(path));
      return dates.get(path);
    },
    realPath(path) {
      if (!realPaths.has(path)) realPaths.set(path, host.realPath(path));
      return realPaths.get(path);
    },
  };
}

/** A host that answers from the snapshots. Only packaged assets come from `host`. */
export function replayingHost(host: Host, snapshots: readonly FileSnapshot[], time: number): Host {
  const first = <T>(answer: (snapshot: FileSnapshot) => T | undefined) => snapshots.map(answer).find(Boolean);
  return {
    readFile: (path) => orThrow(first(({ files }) => files.get(path))),
    listFiles: (folder) => orThrow(first(({ folders }) => folders.get(folder))),
    realPath: (path) => first(({ realPaths }) => realPaths.get(path)),
    modifiedAt: (path) => first(({ dates }) => dates.get(path)),
    readAsset: host.readAsset,
    now: () => new Date(time),
  };
}

function orThrow<T extends object>(answer: T | string | undefined): T {
  if (typeof answer === 'object') return answer;
  throw new Error(answer ?? 'no such file or folder');
}

export function sha256(content: Uint8Array | string): string {
  return hash('sha256', content);
}

/** Leaves out where the files are and their dates, so that a batch can be resumed from another folder. */
export function digestOfFiles({ files, folders }: FileSnapshot): string {
  const named = [...files].map(([path, bytes]) => `${path.replace(/^.*[\\/]/, '')} ${sha256(bytes)}`);
  // Within a folder of templates or fonts, it matters where a file lies, and whether the folder can be read at all.
  const listed = [...folders].flatMap(([folder, paths]) =>
    typeof paths === 'string' ? paths : paths.filter((path) => files.has(path)).map((path) => relative(folder, path)),
  );
  return sha256([...named, ...listed].join('\n'));
}
