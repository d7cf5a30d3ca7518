import { fatal, type Message } from '../base/messages.js';
import { FileSystem } from '../io/file-system.js';
import { type FormInput, nameOfInput } from '../read/index.js';
import { filesIn } from './containers.js';
import { type FindOptions, type FoundFile, pathOnDisk, unreadable } from './found.js';
import { type FoundContainer, type ListedFile, listInputs } from './list.js';
import { checkNameEncoding } from './name-encodings.js';

export interface WalkOptions extends Omit<FindOptions, 'onNameGuessed'> {
  /** Called when the encoding of names is first guessed: once for the disk, and once for ZIP files. */
  readonly onWarning?: ((warning: Message) => void) | undefined;
}

/**
 * Every file beneath some inputs, and in the containers among them, in the order of their names. Folders are listed at
 * once, so that what a run writes into them is not found.
 */
export class Walk {
  readonly #listed: readonly ListedFile[];
  readonly #inputs: readonly FormInput[];
  readonly #options: FindOptions;

  constructor(inputs: readonly FormInput[], { onWarning, ...options }: WalkOptions = {}) {
    if (options.nameEncoding !== undefined) checkNameEncoding(options.nameEncoding);
    const announced = new Set<string>();
    const onNameGuessed = (guess: string, warning: () => Message) => {
      if (!announced.has(guess)) onWarning?.(warning());
      announced.add(guess);
    };
    this.#inputs = inputs;
    this.#options = { ...options, onNameGuessed };
    this.#listed = listInputs(inputs, this.#options);
  }

  /**
   * How many files `files` will give that are not passed over, for showing progress. In a container, a file with a
   * form's name is counted unread. It throws when there is none.
   */
  async count(): Promise<number> {
    let count = 0;
    const others = new Set<string>();
    for await (const file of this.#files(false)) {
      if (file.kind === 'other') others.add(file.what);
      else count++;
    }
    if (count > 0) return count;
    const hint = others.size > 0 ? `each file there is something else: ${[...others].join('; ')}` : undefined;
    throw fatal('no-forms', `there is no form beneath ${this.#inputs.map(nameOfInput).join(', ')}`, { hint });
  }

  /** Holds one entry of a container in memory at a time. */
  files(): AsyncGenerator<FoundFile> {
    return this.#files(true);
  }

  async *#files(readsForms: boolean): AsyncGenerator<FoundFile> {
    for (const file of this.#listed) {
      if (file.kind === 'container') yield* this.#open(file, readsForms);
      else yield file;
    }
  }

  async *#open(container: FoundContainer, readsForms: boolean): AsyncGenerator<FoundFile> {
    const { type, name, path, bytes, isGiven } = container;
    let source: string | Buffer;
    try {
      source = bytes ?? new FileSystem(this.#options.host).sourceOf(pathOnDisk(container));
    } catch (error) {
      yield unreadable({ name, path }, error);
      return;
    }
    for await (const entry of filesIn(type, source, { name, path }, { ...this.#options, readsForms })) {
      // A file that the user named is not passed over, even if it is an Office document, which is a ZIP file inside.
      if (isGiven && entry.kind === 'other' && entry.name === name) {
        yield { ...entry, kind: 'failed', fault: fatal('not-a-form', `${name} is ${entry.what}, not a form`) };
      } else yield entry;
    }
  }
}
