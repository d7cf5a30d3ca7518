import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Attachment, safeFileName } from '../form/attachments.js';
import { writeFiles } from '../io/files.js';
import { UniqueNames } from '../io/unique-names.js';

/** Gives each form a folder of its enclosures, named by the form's own path. It replaces no file. */
export class EnclosureFolder {
  readonly #names = new UniqueNames();

  constructor(readonly root: string) {}

  /** Gives the paths of the files. */
  write(formPath: string, enclosures: readonly Attachment[]): string[] {
    if (enclosures.length === 0) return [];
    const steps = formPath.replace(/(?<=[^/])\.[^./]+$/, '').split('/');
    const folder = join(this.root, this.#names.claim(steps.map(safeFileName).join('/')));
    return enclosures.map(({ name, bytes }) => {
      let path = join(folder, name);
      for (let number = 2; existsSync(path); number++) {
        if (statSync(path).isFile() && readFileSync(path).equals(bytes)) return path;
        path = join(folder, name.replace(/(\.[^.]*)?$/, `-${number}$1`));
      }
      writeFiles([{ path, bytes }]);
      return path;
    });
  }
}
