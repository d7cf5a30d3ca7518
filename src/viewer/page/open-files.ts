/** The files that were chosen, and the queue in which they are read. */
import type { NamedBytes, OpenedForm, OpenRequest, Refusal, Step } from '../protocol.js';
import { Stopped, WorkerClient } from './workers.js';

export type State =
  | { readonly kind: 'waiting' | 'stopped' }
  | { readonly kind: 'reading'; readonly step?: Step }
  | { readonly kind: 'opened'; readonly form: OpenedForm }
  | { readonly kind: 'refused'; readonly refusal: Refusal };

export interface OpenFile {
  readonly file: File;
  /** The files that were chosen with it, and that it might include. */
  readonly companions: () => Promise<NamedBytes[]>;
  allPages: boolean;
  state: State;
}

const [LARGEST_FILE, LARGEST_INCLUDE, START] = [2 ** 28, 2 ** 22, 2 ** 16];

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

export class OpenFiles {
  readonly all: OpenFile[] = [];
  readonly #reader = new WorkerClient<OpenRequest, OpenedForm | Refusal>('reader');
  #reading: OpenFile | undefined;

  /** `wanted` gives the file that is read before others that wait. */
  constructor(
    readonly onChange: (file: OpenFile) => void,
    readonly wanted: () => OpenFile | undefined,
  ) {}

  add(files: readonly File[]): OpenFile[] {
    // XFDL has no includes, and is never included.
    const isXfdl = ({ name }: File) => /\.xfdl$/i.test(name);
    const added = files.map((file): OpenFile => {
      const companions = async () => {
        const others = files.filter(
          (each) => each !== file && ![file, each].some(isXfdl) && each.size < LARGEST_INCLUDE,
        );
        const read = await Promise.allSettled(
          others.map(async (each) => ({ name: each.name, bytes: await bytesOf(each) })),
        );
        return read.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
      };
      return { file, companions, allPages: false, state: { kind: 'waiting' } };
    });
    for (const file of added) this.all.push(file);
    queueMicrotask(() => this.#readNext());
    return added;
  }

  readAgain(file: OpenFile): void {
    this.#set(file, { kind: 'waiting' });
    this.#readNext();
  }

  stop(file: OpenFile): void {
    this.#set(file, { kind: 'stopped' });
    if (file === this.#reading) this.#reader.stop();
  }

  #set(file: OpenFile, state: State): void {
    file.state = state;
    this.onChange(file);
  }

  async #readNext(): Promise<void> {
    const next = [this.wanted(), ...this.all].find((each) => each?.state.kind === 'waiting');
    if (this.#reading || !next) return;
    this.#reading = next;
    this.#set(next, { kind: 'reading' });
    const state = await this.#read(next);
    if (next.state.kind === 'reading') this.#set(next, state);
    this.#reading = undefined;
    this.#readNext();
  }

  async #read(open: OpenFile): Promise<State> {
    const { file, allPages } = open;
    const isWhole = file.size <= LARGEST_FILE;
    const bytes = await bytesOf(isWhole ? file : file.slice(0, START)).catch(() => undefined);
    if (!bytes) {
      const advice = 'If it is a folder, choose the files in it. If it was moved or changed, choose it again.';
      return { kind: 'refused', refusal: { problem: 'The browser cannot read this file.', advice } };
    }
    try {
      const modified = new Date(file.lastModified);
      const request = { name: file.name, bytes, modified, isWhole, allPages, companions: await open.companions() };
      if (open.state.kind !== 'reading') return open.state;
      const answer = await this.#reader.ask(request, (step) => {
        if (open.state.kind === 'reading') this.#set(open, { kind: 'reading', step });
      });
      return 'pdf' in answer ? { kind: 'opened', form: answer } : { kind: 'refused', refusal: answer };
    } catch (error) {
      if (error instanceof Stopped) return { kind: 'stopped' };
      const problem = 'The viewer failed on this form.';
      const advice = 'The form may be sound. Try another browser, or the formpress command.';
      return { kind: 'refused', refusal: { problem, advice, detail: (error as Error).message } };
    }
  }
}
