/** A part is a file that cannot be read by itself, and that a form includes. */

import { attempt } from '../base/attempt.js';
import { Report } from '../base/messages.js';
import { nodeHost } from '../platform/host.js';
import { resolve } from '../platform/paths.js';
import { read } from '../read/index.js';
import type { FindOptions, FoundForm } from './found.js';
import { hostFor } from './zip-includes.js';

export function readsAlone(form: FoundForm, { includeDirs = [], host = nodeHost }: FindOptions): boolean {
  return attempt(() => read(form.input, includeDirs, hostFor(form, host), new Report())) !== undefined;
}

/** The absolute paths of the files that a form includes, as far as it can be read. */
export function includesOf(form: FoundForm, { includeDirs = [], host: outer = nodeHost }: FindOptions): string[] {
  const host = hostFor(form, outer);
  const paths: string[] = [];
  const readFile = (path: string) => {
    if (path !== form.input) paths.push(resolve(path));
    return host.readFile(path);
  };
  attempt(() => read(form.input, includeDirs, { ...host, readFile }, new Report()));
  return paths;
}
