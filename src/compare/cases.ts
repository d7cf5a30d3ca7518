import { basename, dirname } from 'node:path';
import type { Report } from '../base/messages.js';
import { listFolder } from '../find/index.js';
import type { Host } from '../platform/host.js';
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
export function findCases(
  folder: string,
  options: { host?: Host | undefined; includeDirs?: readonly string[] | undefined; leaveOut: readonly string[] },
  report: Report,
): Case[] {
  const listed = listFolder(folder, { ...options, isSourceTree: true });
  // An update would delete the goldens of the forms in a folder that cannot be read.
  for (const file of listed) if (file.kind === 'failed' && file.isFolder) throw file.fault;
  // Goldens are recognised by the form's extension in their names, so a copy such as `claim.ufdl.bak` is not a case.
  const forms = listed
    .filter(({ kind, name }) => (kind === 'form' || kind === 'failed') && FORM_FILE.test(name))
    .map(({ name, path }) => ({ form: name, name: path, stem: name.replace(FORM_FILE, '') }));
  const files = listed.map(({ name }) => name);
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
