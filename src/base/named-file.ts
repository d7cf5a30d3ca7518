import { type Host, reasonOf } from '../platform/host.js';
import { fatal } from './messages.js';

/** Reads a file that the user has named. A failure becomes the fatal error `unreadable-file`. */
export function readNamedFile(host: Host, path: string): Uint8Array {
  try {
    return host.readFile(path);
  } catch (error) {
    throw fatal('unreadable-file', `cannot read ${path}: ${reasonOf(error)}`);
  }
}
