import { existsSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { whereIs } from '../io/files.js';
import { liesWithin } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import type { ManifestLine } from './manifest-lines.js';
import { sha256 } from './snapshot.js';

/** Tells one batch's records from another's, by where their form and data lie as seen from the output folder. */
export class Origins {
  readonly #folder: string;
  readonly #form: string;
  #last: { input: string; origin: string } | undefined;

  /** `form` is the one that data fills. Without it, `forms` are the files and folders that are converted. */
  constructor(
    folder: string,
    readonly form: FormInput | undefined,
    readonly forms: readonly FormInput[] = [],
  ) {
    this.#folder = whereIs(folder);
    this.#form = typeof form === 'string' ? this.#relativePath(form) : form && 'name' in form ? form.name : '';
  }

  /** A hash of the form's and the input's paths. It depends on neither their content nor the working directory. */
  of(input: string): string {
    if (this.#last?.input !== input) {
      this.#last = { input, origin: this.#hash(existsSync(input) ? this.#relativePath(input) : input) };
    }
    return this.#last.origin;
  }

  ofLine({ origin, input }: ManifestLine): string {
    return origin ?? this.of(input);
  }

  /** Whether the line is of a form that lay in one of the folders that this batch converts. The form may be gone. */
  covers(line: ManifestLine): boolean {
    if (this.form !== undefined || !liesAmong(this.forms, line.input)) return false;
    return [this.#relativePath(line.input), line.input].some((path) => this.#hash(path) === this.ofLine(line));
  }

  #hash(path: string): string {
    return sha256(`${this.#form}\n${path}`).slice(0, 16);
  }

  #relativePath(path: string): string {
    return relative(this.#folder, whereIs(path)).replaceAll(sep, '/');
  }
}

/** Whether a file is one of these inputs, or lies in one of them. */
export function liesAmong(inputs: readonly FormInput[], path: string): boolean {
  const names = inputs.flatMap((input) => (typeof input === 'string' ? input : 'name' in input ? input.name : []));
  return names.some((name) => liesWithin(resolve(name), resolve(path)));
}
