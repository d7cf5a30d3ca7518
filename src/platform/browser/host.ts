import type { Host } from '../host.js';
import { readAsset } from './assets.js';
import { relative } from './paths.js';
import { unavailable } from './unavailable.js';

/** The default host, under the name that it has on Node. It has assets and a clock, but no files. */
export const nodeHost: Host = {
  readFile: unavailable('reading a file by its path'),
  realPath: () => undefined,
  listFiles: unavailable('listing a folder'),
  readAsset,
  now: () => new Date(),
};

export const liesWithin = (folder: string, path: string): boolean => !/^\.\.(\/|$)/.test(relative(folder, path));

export const sizeOnDisk = (): number => 0;

export const readAssetText = (host: Host, name: string): string => new TextDecoder().decode(host.readAsset(name));

export const packageVersion = (): string => JSON.parse(readAssetText(nodeHost, './package.json')).version;

export const reasonOf = (error: unknown): string =>
  error instanceof Error ? (error.message.split('\n')[0] ?? '') : String(error);
