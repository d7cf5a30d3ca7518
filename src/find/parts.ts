/** A file is a part, and no form, when it cannot be read by itself and a form includes it. */
import { resolve } from 'node:path';
import { attempt } from '../base/attempt.js';
import { Report } from '../base/messages.js';
import { nodeHost } from '../platform/host.js';
import { read } from '../read/index.js';
import type { FoundForm, WalkOptions } from './found.js';
import { hostFor } from './zip-includes.js';

export function readsAlone(form: FoundForm, { includeDirs = [] }: WalkOptions): boolean {
  return attempt(() => read(form.input, includeDirs, hostFor(form, nodeHost), new Report())) !== undefined;
}

/** The absolute paths of the files that a form includes, as far as it can be read. */
export function includesOf(form: FoundForm, { includeDirs = [] }: WalkOptions): string[] {
  const host = hostFor(form, nodeHost);
  const paths: string[] = [];
  const readFile = (path: string) => {
    if (path !== form.input) paths.push(resolve(path));
    return host.readFile(path);
  };
  attempt(() => read(form.input, includeDirs, { ...host, readFile }, new Report()));
  return paths;
}
