import { isDeepStrictEqual } from 'node:util';
import { SearchedCache } from '../base/cache.js';
import { limitsWith } from '../base/limits.js';
import { FormError, type Message, Report } from '../base/messages.js';
import { readData, readRecord } from '../fill/index.js';
import { withBlanksFound } from '../find/index.js';
import type { Form } from '../form/model.js';
import type { RenderOptions } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { call } from './call.js';
import { type RenderResult, renderWith } from './render.js';
import { mergeOptions, withDataCopied } from './shared-options.js';

export interface OpenForm {
  /** As the function `render`. These options override those of `open`. */
  render(options?: RenderOptions): Promise<RenderResult>;
}

/** Reads and compiles a form once, to render any number of records. It throws a `FormError` on a fatal error. */
export async function open(input: FormInput, options: RenderOptions = {}): Promise<OpenForm> {
  const shared = withDataCopied(options);
  const { pipelines } = await call(options, async (report) => {
    const pipelines = new Pipelines(input, options, report);
    pipelines.for(shared, true, report);
    return { pipelines };
  });
  // A pipeline prints one record at a time.
  let previous: Promise<unknown> = Promise.resolve();
  return {
    async render(own = {}) {
      const all = mergeOptions(shared, withDataCopied(own));
      const result = previous.then(() => renderWith(input, all, (report) => prepare(pipelines, all, report)));
      previous = result.catch((error) => error instanceof FormError || pipelines.forget());
      return result;
    },
  };
}

function prepare(pipelines: Pipelines, options: RenderOptions, report: Report) {
  const data = readData(options, options.host ?? nodeHost, report);
  const pipeline = pipelines.for(options, data.length > 0, report);
  return { pipeline, record: readRecord(pipeline.compile(report).form, data, options, report) };
}

/** Enough to alternate between a few formats or paper sizes. */
const MAX_CACHED_PIPELINES = 4;

interface CachedPipeline {
  /** All that the pipeline depends on. */
  readonly settings: object;
  readonly pipeline: Pipeline;
  /** The messages of reading and compiling. They are repeated for each record, as `render` would give them. */
  readonly messages: readonly Message[];
  /** Set if a compute read the clock. The entry then expires when that second has passed. */
  readonly clock: { time?: Date };
}

/** Caches one form's compiled pipelines, for the most recently used settings. */
class Pipelines {
  readonly #read: Form;
  readonly #ofReading = new Report();
  readonly #cache = new SearchedCache<CachedPipeline>(MAX_CACHED_PIPELINES);

  constructor(input: FormInput, options: RenderOptions, report: Report) {
    this.#read = copyingMessages(this.#ofReading, report, () => readForm(input, options, this.#ofReading));
  }

  /** `filling` is true when data is entered. The form then counts as new, so its computes may read the clock. */
  for(
    { data, set, enclose, press, decimal, dateOrder, limits, ...options }: RenderOptions,
    filling: boolean,
    report: Report,
  ) {
    const settings = { ...options, limits: limitsWith(limits), filling };
    const { host = nodeHost } = options;
    const isCurrent = ({ clock: { time } }: CachedPipeline) => !time || secondOf(time) === secondOf(host.now());
    this.#cache.evict((each) => !isCurrent(each));
    const cached =
      this.#cache.find((each) => isDeepStrictEqual(each.settings, settings)) ??
      this.#cache.add(this.#compile(settings, report));
    for (const message of cached.messages) report.include({ ...message });
    return cached.pipeline;
  }

  /** An internal error may have left a pipeline's caches inconsistent. */
  forget(): void {
    this.#cache.evict(() => true);
  }

  #compile(settings: RenderOptions & { filling: boolean }, report: Report): CachedPipeline {
    const { host = nodeHost, filling } = settings;
    const clock: CachedPipeline['clock'] = {};
    const watched = Object.assign(Object.create(host), { now: () => (clock.time ??= host.now()) });
    const own = new Report();
    for (const message of this.#ofReading.messages) own.include(message);
    return copyingMessages(own, report, () => {
      const pipeline = new Pipeline(this.#read, withBlanksFound(settings), own, {
        evaluate: { filling, host: watched },
      });
      pipeline.compile(own);
      return { settings, pipeline, messages: own.messages, clock };
    });
  }
}

const secondOf = (time: Date): number => Math.floor(Number(time) / 1000);

/** Copies the messages even if `work` throws, so that the `FormError` holds them all. */
function copyingMessages<T>(from: Report, to: Report, work: () => T): T {
  try {
    return work();
  } finally {
    for (const message of from.messages) to.include({ ...message });
  }
}
