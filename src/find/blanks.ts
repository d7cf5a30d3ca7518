import type { BlankFiles, BlankOptions } from '../account/index.js';
import { FileSystem } from '../io/file-system.js';
import type { FindOptions } from './found.js';
import { listFolder } from './list.js';

/** Adds `foundBlanks`, the forms that the option `blank` names, which is what the pipeline reads. Containers are not opened. */
export function withBlanksFound<Options extends BlankOptions & Pick<FindOptions, 'host' | 'includeDirs'>>(
  options: Options,
  host = options.host,
): Options & { foundBlanks?: BlankFiles[] } {
  const { blank = [], includeDirs } = options;
  const foundBlanks = [blank].flat().map((input): BlankFiles => {
    if (typeof input !== 'string' || new FileSystem(host).kindOf(input) !== 'folder') return { form: input };
    const files = listFolder(input, { host, includeDirs }).filter(({ kind }) => kind === 'form' || kind === 'failed');
    return { folder: input, paths: files.map(({ name }) => name) };
  });
  return foundBlanks.length > 0 ? { ...options, foundBlanks } : options;
}
