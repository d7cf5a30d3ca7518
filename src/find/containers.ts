/** A container is a file that holds other files. */
import { type ContainerType, EMAIL, MBOX, OUTLOOK, ZIP } from './file-types.js';
import type { FindOptions, FoundFile, Place } from './found.js';

export interface ContainerOptions extends FindOptions {
  /** Without it, forms come with no bytes, which is enough to count them. */
  readonly readsForms: boolean;
}

/** What the outermost container and all those within it may still unpack. */
export interface Allowance {
  bytes: number;
  entries: number;
}

/** Given for a container within another. The outermost has the depth 1. */
export interface Nesting {
  readonly depth: number;
  readonly allowance: Allowance;
}

/** A container that was found within another. */
export interface InnerContainer extends Place {
  readonly kind: 'container';
  readonly type: ContainerType;
  readonly bytes: Buffer;
  readonly nesting: Nesting;
}

/** Yields the files in a container, one at a time. `source` is a path on the disk, or bytes. It yields faults, and never throws. */
export type ContainerReader = (
  source: string | Buffer,
  place: Place,
  options: ContainerOptions,
  nesting?: Nesting,
) => AsyncGenerator<FoundFile | InnerContainer>;

/** A reader is loaded when its first container is met. */
const READERS: Record<ContainerType, () => Promise<ContainerReader>> = {
  [ZIP]: async () => (await import('./zip.js')).filesInZip,
  [EMAIL]: async () => (await import('./mime.js')).filesInMime,
  [OUTLOOK]: async () => (await import('./outlook.js')).filesInOutlook,
  [MBOX]: async () => (await import('./mbox.js')).filesInMbox,
};

/** The files in a container, and in the containers within it. */
export async function* filesIn(
  type: ContainerType,
  source: string | Buffer,
  place: Place,
  options: ContainerOptions,
  nesting?: Nesting,
): AsyncGenerator<FoundFile> {
  const read = await READERS[type]();
  for await (const file of read(source, place, options, nesting)) {
    if (file.kind === 'container') yield* filesIn(file.type, file.bytes, file, options, file.nesting);
    else yield file;
  }
}
