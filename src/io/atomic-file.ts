import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fatal } from '../base/messages.js';
import { nodeHost } from '../platform/host.js';
import { whereIs, writing } from './files.js';

const BUFFERED_CHARACTERS = 16_384;

/** A file that is written in pieces under a temporary name, and renamed when it is complete. */
export class AtomicFile {
  readonly temporary: string;
  readonly #target: string;
  #buffered = '';

  constructor(
    readonly path: string,
    inputs: readonly string[],
  ) {
    this.#target = whereIs(path);
    this.temporary = join(dirname(this.#target), `.formpress-${randomUUID()}.tmp`);
    const input = inputs.find((each) => nodeHost.realPath(each) === this.#target);
    if (input !== undefined) throw fatal('output-is-input', `writing ${path} would replace the input ${input}`);
    writing(this.path, () => {
      const stats = fs.statSync(this.#target, { throwIfNoEntry: false });
      if (stats?.isFile() === false) throw new Error('it is not a file');
      fs.mkdirSync(dirname(this.#target), { recursive: true });
      fs.writeFileSync(this.temporary, '', { flag: 'wx', mode: stats && stats.mode & 0o777 });
    });
  }

  append(text: string): void {
    this.#buffered += text;
    if (this.#buffered.length > BUFFERED_CHARACTERS) this.flush();
  }

  appendBytes(bytes: Uint8Array): void {
    if (this.#buffered !== '') this.flush();
    writing(this.path, () => fs.appendFileSync(this.temporary, bytes));
  }

  flush(): void {
    writing(this.path, () => fs.appendFileSync(this.temporary, this.#buffered));
    this.#buffered = '';
  }

  finish(): void {
    this.flush();
    writing(this.path, () => fs.renameSync(this.temporary, this.#target));
  }

  /** Does nothing after `finish`. */
  discard(): void {
    fs.rmSync(this.temporary, { force: true });
  }
}
