import { availableParallelism } from 'node:os';
import { FormError, fatal, type Message } from '../base/messages.js';
import { type FoundFile, type FoundForm, Walk } from '../find/index.js';
import { checkThreadOptions, needsThisThread, ThreadPool } from '../io/threads/index.js';
import { DEFAULT_TIMEOUT } from '../io/time-limit.js';
import { nodeHost } from '../platform/host.js';
import { type FormInput, nameOfInput } from '../read/index.js';
import { CsvFiles } from './csv.js';
import { EnclosureFolder } from './enclosures.js';
import { Extractor, type FileRead, failedRead, type RecordRead } from './extractor.js';
import { jsonLinesFile, membersOf, type ValuesFile } from './json-lines.js';
import type { Extracted, ExtractOptions, ExtractResult } from './options.js';
import { XlsxFile } from './xlsx.js';

const FILES_AHEAD_PER_THREAD = 4;

/** Gives a result for each form and each other file, in their order, and at the end the paths that it wrote. */
export async function* runExtract(
  inputs: readonly FormInput[],
  options: ExtractOptions,
): AsyncGenerator<ExtractResult, string[]> {
  checkThreadOptions(options);
  const { output, enclosures, signal, host, includeDirs } = options;
  /** They come with the next form's result. */
  const warnings: Message[] = [];
  const walk = new Walk(inputs, {
    nameEncoding: options.nameEncoding,
    onWarning: (warning) => warnings.push(warning),
    host,
    includeDirs,
    pdfs: true,
    leaveOut: [output, enclosures].filter((path) => path !== undefined),
  });
  const total = await walk.count();
  const given = new Set(inputs.map(nameOfInput));
  const values = valuesFileFor(options, inputs);
  const folder = enclosures === undefined ? undefined : new EnclosureFolder(enclosures);

  function resultOf(file: FoundFile, { form, messages: own }: RecordRead, record?: number): ExtractResult {
    const messages = [...warnings.splice(0), ...own];
    const place = { file: file.name, ...(record && { record }) };
    const failed = (all: Message[]): ExtractResult => ({ status: 'failed', ...place, messages: all });
    if (!form) return failed(messages);
    if (options.strict && messages.length > 0) {
      return failed([...messages, ...fatal('strict', '--strict allows no message').messages]);
    }
    let written: string[];
    try {
      values?.check?.(form.fields);
      written = folder?.write(file.path, form.enclosures) ?? [];
    } catch (error) {
      if (error instanceof FormError) return failed([...messages, ...error.messages]);
      throw error;
    }
    const line: Extracted = {
      ...place,
      title: form.title,
      kind: form.kind,
      ...membersOf(form.fields, options.captions === true),
      ...(written.length > 0 && { enclosures: written }),
    };
    values?.add(line, form.fields);
    return { status: 'ok', ...line, messages };
  }

  try {
    options.onStart?.(total);
    for await (const [file, records] of readAll(walk, total, options)) {
      signal?.throwIfAborted();
      if (file.kind === 'other') yield { status: 'passed-over', file: file.name, what: file.what, messages: [] };
      else if (records.length > 0) {
        for (const [index, read] of records.entries())
          yield resultOf(file, read, records.length > 1 ? index + 1 : undefined);
      } else if (given.has(file.name)) {
        yield resultOf(file, failedRead(fatal('no-source', `${file.name} is ${OTHER_PDF}`)));
      } else yield { status: 'passed-over', file: file.name, what: OTHER_PDF, messages: [] };
    }
    return (await values?.finish()) ?? [];
  } finally {
    values?.discard();
  }
}

const OTHER_PDF = 'a PDF that is encrypted, or not from formpress';

function valuesFileFor(
  { output, captions = false }: ExtractOptions,
  all: readonly FormInput[],
): ValuesFile | undefined {
  if (output === undefined) return undefined;
  const inputs = all.filter((input) => typeof input === 'string');
  if (/\.csv$/i.test(output)) return new CsvFiles(output, inputs, captions);
  if (/\.xlsx$/i.test(output)) return new XlsxFile(output, inputs, captions);
  if (/\.(jsonl|ndjson)$/i.test(output)) return jsonLinesFile(output, inputs);
  throw fatal('usage', `the output ${output} must end in .jsonl, .xlsx or .csv`);
}

/** In the order of the walk, with a few files under way. */
async function* readAll(walk: Walk, total: number, options: ExtractOptions): AsyncGenerator<[FoundFile, FileRead]> {
  const {
    includeDirs = [],
    fontDirs = [],
    now,
    enclosures,
    decimal,
    dateOrder,
    signal,
    timeout = DEFAULT_TIMEOUT,
  } = options;
  const { ocr, ocrText, ocrData, lang } = options;
  const size = Math.min(total, options.jobs ?? availableParallelism());
  // A thread would read the files from the disk, and not through the caller's host.
  const extractor =
    needsThisThread(options) || (options.host ?? nodeHost) !== nodeHost ? new Extractor(options) : undefined;
  const threads = new ThreadPool<FoundForm, FileRead>({
    script: new URL('./thread.js', import.meta.url),
    setup: { includeDirs, fontDirs, now, enclosures, decimal, dateOrder, ocr, ocrText, ocrData, lang },
    size,
    failure: (error) => [failedRead(error)],
  });
  const read = async (file: FoundFile): Promise<[FoundFile, FileRead]> => {
    if (file.kind !== 'form') return [file, file.kind === 'failed' ? [failedRead(file.fault)] : []];
    return [file, await (extractor?.read(file) ?? threads.run(file, { timeout }))];
  };
  const stop = () => threads.close();
  signal?.addEventListener('abort', stop);
  const underWay: ReturnType<typeof read>[] = [];
  try {
    for await (const file of walk.files()) {
      signal?.throwIfAborted();
      const reading = read(file);
      // Avoids an unhandled rejection: the promise is awaited later, or never if the caller stops.
      reading.catch(() => {});
      underWay.push(reading);
      if (extractor || underWay.length > size * FILES_AHEAD_PER_THREAD)
        yield await (underWay.shift() as typeof reading);
    }
    for (const reading of underWay) yield await reading;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', stop);
    await threads.close();
  }
}
