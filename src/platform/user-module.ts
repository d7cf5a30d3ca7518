/** Loads a JavaScript module that the user names in an option. Only local files are loaded. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** The absolute path of a module, given as a path or a file: URL. Throws for any other URL. */
export function modulePath(location: string | URL): string {
  // A scheme has at least two letters, unlike a Windows drive.
  return typeof location === 'string' && !/^[a-z][a-z\d+.-]+:/i.test(location)
    ? resolve(location)
    : fileURLToPath(location);
}

export async function importDefault(path: string): Promise<unknown> {
  // Node's own message for a missing module would name this file as the importer.
  if (statSync(path).isDirectory()) throw new Error('it is a folder');
  return (await import(pathToFileURL(path).href)).default;
}
