import { isDeepStrictEqual } from 'node:util';
import { SearchedCache } from '../base/cache.js';
import { limitsWith } from '../base/limits.js';
import { FormError, type Message, Report } from '../base/messages.js';
import { readData, readRecord } from '../fill/index.js';
import type { Form } from '../form/model.js';
import type { RenderOptions } from '../options.js';
import { Pipeline, readForm } from '../pipeline.js';
import { nodeHost } from '../platform/host.js';
import type { FormInput } from '../read/index.js';
import { call } from './call.js';
import { withDataCopied, withOwn } from './later-options.js';
import { type RenderResult, renderWith } from './render.js';

export interface OpenForm {
  /** Gives what `render` gives for the form with the options of `open` and, over them, these. */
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
      const all = withOwn(shared, withDataCopied(own));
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

/** Enough for a few formats or papers by turns. */
const MAX_CACHED_PIPELINES = 4;

interface CachedPipeline {
  /** All that the pipeline depends on. */
  readonly settings: object;
  readonly pipeline: Pipeline;
  /** What reading and compiling reported: each record would, if it were rendered alone. */
  readonly messages: readonly Message[];
  /** What the form was told when it asked for the time. Most never ask. */
  readonly clock: { time?: Date };
}

/** One form, compiled for each of the settings that it was last rendered with. */
class Pipelines {
  readonly #read: Form;
  readonly #ofReading = new Report();
  readonly #cache = new SearchedCache<CachedPipeline>(MAX_CACHED_PIPELINES);

  constructor(input: FormInput, options: RenderOptions, report: Report) {
    this.#read = copyingMessages(this.#ofReading, report, () => readForm(input, options, this.#ofReading));
  }

  /** A form that is `filling` is no saved instance, and its computes may read the clock. */
  for({ data, set, enclose, decimal, dateOrder, limits, ...options }: RenderOptions, filling: boolean, report: Report) {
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

  /** After a fault that no stage foresaw, what the stages remember is not to be trusted. */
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
      const pipeline = new Pipeline(this.#read, settings, own, { evaluate: { filling, host: watched } });
      pipeline.compile(own);
      return { settings, pipeline, messages: own.messages, clock };
    });
  }
}

const secondOf = (time: Date): number => Math.floor(Number(time) / 1000);

/** Also when `work` fails, so that the `FormError` holds all that was reported. */
function copyingMessages<T>(from: Report, to: Report, work: () => T): T {
  try {
    return work();
  } finally {
    for (const message of from.messages) to.include({ ...message });
  }
}
