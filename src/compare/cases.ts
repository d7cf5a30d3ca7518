import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { fatal, type Report } from '../base/messages.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import { FORM_FILE } from '../read/index.js';

export interface Case {
  /** With `/` between folders on every system. */
  readonly name: string;
  readonly form: string;
  readonly data?: string;
}

/** Goldens may lie among the forms, and their dumps are no data. */
const DATA_EXTENSION = /(?<!-\d+\.layout)\.json$/i;

/** `claim.ufdl` is a case, and so is each `claim.json` or `claim.NAME.json` beside it. */
export function findCases(folder: string, skipped: readonly string[], report: Report): Case[] {
  let files: string[];
  let paths: string[];
  try {
    files = visibleFilesBeneath(folder, new Set(skipped.map(nodeHost.realPath)));
    paths = files.filter(looksLikeForm);
  } catch (error) {
    throw fatal('unreadable-file', `cannot read the folder ${folder}: ${reasonOf(error)}`);
  }
  const forms = paths.map((form) => ({
    form,
    name: relative(folder, form).replaceAll(sep, '/'),
    stem: form.replace(FORM_FILE, ''),
  }));
  const cases: Case[] = forms.map(({ name, form }) => ({ name, form }));
  for (const data of files.filter((file) => DATA_EXTENSION.test(file))) {
    const alike = forms.filter(({ form, stem }) => dirname(form) === dirname(data) && data.startsWith(stem));
    const owners = alike.filter(({ stem }) => data[stem.length] === '.');
    // `claim.v2.json` belongs to `claim.v2.ufdl`, if there is one, and not to `claim.ufdl`.
    const longest = Math.max(...owners.map(({ stem }) => stem.length));
    for (const { name, form, stem } of owners) {
      if (stem.length === longest) cases.push({ name: name + data.slice(stem.length), form, data });
    }
    if (alike[0] && owners.length === 0) {
      const hint = `to fill ${basename(alike[0].form)} with it, name it ${basename(alike[0].stem)}.NAME.json`;
      report.warning('data-unused', `${data} belongs to no form`, { hint });
    }
  }
  return cases.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Leaves out hidden files, node_modules and the folders in `seen`, and follows links only once. */
export function visibleFilesBeneath(folder: string, seen = new Set<string | undefined>()): string[] {
  seen.add(nodeHost.realPath(folder));
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const realPath = nodeHost.realPath(path);
      if (realPath === undefined || !statSync(path).isDirectory()) return path;
      return seen.has(realPath) ? [] : visibleFilesBeneath(path, seen);
    });
}

function looksLikeForm(path: string): boolean {
  if (!/\.xml(\.gz)?$/i.test(path)) return FORM_FILE.test(path);
  const start = Buffer.from(nodeHost.readFile(path).subarray(0, 4096)).toString('latin1').replaceAll('\0', '');
  return /<(\w+:)?XFDL\b|application\/(vnd\.|x-)xfdl/.test(start);
}
