import { availableParallelism } from 'node:os';
import { type LimitOptions, limitsWith } from '../base/limits.js';
import { fatal, type Message } from '../base/messages.js';
import { errorOf, failure } from '../io/failure.js';
import { checkThreadOptions, needsThisThread, ThreadPool } from '../io/threads/index.js';
import { DEFAULT_TIMEOUT } from '../io/time-limit.js';
import { type Format, type RenderOptions, withModulePath } from '../options.js';
import type { FormInput } from '../read/index.js';
import { type AreListed, knownOptions, unknownOptions } from './option-names.js';
import type { RenderResult } from './render.js';
import { copyOf, mergeOptions, withDataCopied } from './shared-options.js';

export interface PoolOptions extends LimitOptions {
  /** How many threads render; one for each core by default. */
  jobs?: number | undefined;
  /** For renders without a `timeout` of their own. */
  timeout?: number | undefined;
}

/** Functions cannot be handed to another thread, so the options that hold them are left out. */
export interface PoolRenderOptions extends Omit<RenderOptions, 'host' | 'packages' | 'formulas' | 'format'> {
  /** A built-in format, or the path or URL of a back end's module. */
  format?: Format | URL | (string & {});
  /** The seconds after which the render is ended, not counting its wait for a thread; 120 by default. */
  timeout?: number | undefined;
  /** Stops the render, which then throws the signal's reason. */
  signal?: AbortSignal | undefined;
}
true satisfies AreListed<PoolOptions & PoolRenderOptions>;

export interface Pool {
  /** As `render`, in a thread of the pool. */
  render(form: FormInput, options?: PoolRenderOptions): Promise<RenderResult>;
  /** Takes no more renders, lets those under way finish, and ends the threads. */
  close(): Promise<void>;
}

export interface RenderTask {
  readonly form: FormInput;
  readonly options: RenderOptions;
}
export type RenderOutcome = { readonly result: RenderResult } | { readonly messages: Message[] };

/** Threads that render, so that no form can hold up the program. An idle pool does not keep the process alive. */
export function createPool(poolOptions: PoolOptions = {}): Pool {
  checkThreadOptions(poolOptions);
  limitsWith(poolOptions.limits);
  const { jobs = availableParallelism(), ...shared } = poolOptions;
  const script = new URL('./pool-thread.js', import.meta.url);
  const start = () => new ThreadPool<RenderTask, RenderOutcome>({ script, size: jobs, eager: 1, failure });
  let threads = start();
  let isClosed = false;
  const underWay = new Set<Promise<unknown>>();

  async function render(form: FormInput, own: PoolRenderOptions): Promise<RenderResult> {
    if (isClosed) throw fatal('usage', 'the pool is closed');
    const all = mergeOptions<PoolRenderOptions>(shared, own);
    const { timeout = DEFAULT_TIMEOUT, signal, ...options } = knownOptions(all);
    checkThreadOptions({ timeout });
    if (needsThisThread(options) || 'host' in options) {
      throw fatal('usage', 'a pool cannot take options that hold functions', { hint: 'use render or open' });
    }
    const resolved = { format: withModulePath(options.format), limits: limitsWith(options.limits) };
    const task = { form: copyOf(form), options: { ...withDataCopied(options), ...resolved } };
    // A pool closes when a thread fails to start. The cause may be temporary, so a new pool is tried.
    if (threads.isClosed) threads = start();
    const outcome = await threads.run(task, { timeout, signal });
    const warnings = unknownOptions(all, { hasThreads: true });
    if (!('result' in outcome)) throw errorOf([...warnings, ...outcome.messages]);
    const { files, messages } = outcome.result;
    return { ...outcome.result, files: files.map(withBuffer), messages: [...warnings, ...messages] };
  }

  return {
    render(form, options = {}) {
      const result = render(form, options);
      const settled: Promise<unknown> = result.catch(() => {}).then(() => underWay.delete(settled));
      underWay.add(settled);
      return result;
    },
    async close() {
      isClosed = true;
      await Promise.all(underWay);
      await threads.close();
    },
  };
}

/** A `Buffer` arrives from a thread as a plain `Uint8Array`. */
function withBuffer({ bytes, ...file }: RenderResult['files'][number]) {
  return { bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), ...file };
}
