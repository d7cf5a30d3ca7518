/**
 * What recognise/ needs of Node: tesseract.js, which is an optional dependency, its data, which always comes from a
 * local file, and the files that keep recognised words.
 */
import { randomUUID } from 'node:crypto';
import { channel } from 'node:diagnostics_channel';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import type { Worker } from 'node:worker_threads';
import type { PictureData } from './pictures.js';

interface Edges {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

/** A line as Tesseract finds it, in the picture's pixels. `confidence` is out of 100. */
export interface TesseractLine {
  readonly baseline: Edges;
  readonly words: readonly { readonly text: string; readonly confidence: number; readonly bbox: Edges }[];
}

/** The part of tesseract.js that is used. Its own types are missing wherever the package is. */
interface Tesseract {
  createWorker(languages: string[], engine: number, options: object): Promise<TesseractWorker>;
}
interface TesseractWorker {
  readonly worker: Worker;
  reinitialize(language: string): Promise<unknown>;
  setParameters(parameters: object): Promise<unknown>;
  recognize(
    image: Uint8Array,
    options: object,
    output: object,
  ): Promise<{ data: { blocks: { paragraphs: { lines: TesseractLine[] }[] }[] | null } }>;
  terminate(): Promise<unknown>;
}

const LSTM_ONLY = 1;
/** Tesseract's page segmentation modes: for words that are scattered, and for words in rows across the picture. */
const MODES = { scattered: '11', rows: '6' } as const;

/** Reads a grey picture. */
export type Reader = (picture: PictureData, mode: keyof typeof MODES) => Promise<TesseractLine[]>;

/** A package is looked for beside formpress, and then from the current folder. */
function resolvePackage(name: string): string | undefined {
  for (const from of [import.meta.url, resolve('package.json')]) {
    try {
      return createRequire(from).resolve(name);
    } catch {}
  }
  return undefined;
}

export const hasTesseract = (): boolean => resolvePackage('tesseract.js') !== undefined;

/** The path of a language's data, by Tesseract's code for it: in `folder`, or else in the language's package. */
export function findLanguageData(code: string, folder: string | undefined): string | undefined {
  const main = resolvePackage(`@tesseract.js-data/${code}`);
  const packaged = main ? ['4.0.0_best_int', '4.0.0'].map((version) => join(dirname(main), version)) : [];
  return [...(folder === undefined ? [] : [resolve(folder)]), ...packaged]
    .flatMap((each) => ['', '.gz'].map((ending) => join(each, `${code}.traineddata${ending}`)))
    .find((path) => existsSync(path));
}

/** Runs Tesseract in a thread of its own while `work` lasts. Resolves to undefined when the time runs out. */
export async function withTesseract<T>(
  language: { readonly code: string; readonly file: string },
  seconds: number,
  work: (read: Reader) => Promise<T>,
): Promise<T | undefined> {
  const { createWorker }: Tesseract = createRequire(import.meta.url)(resolvePackage('tesseract.js') ?? 'tesseract.js');
  // It starts without a language: if one failed to load at the start, its thread could never be ended.
  // An absolute `langPath` keeps it off the network, and `cacheMethod` out of the current folder.
  let thread: Worker | undefined;
  const worker = await createWorker([], LSTM_ONLY, {
    langPath: dirname(language.file),
    gzip: language.file.endsWith('.gz'),
    cacheMethod: 'none',
    // After a failure its thread may answer the same job again, which would throw outside any promise.
    errorHandler: () => thread?.removeAllListeners('message'),
  });
  thread = worker.worker;
  const read: Reader = async ({ data, width, height }, mode) => {
    await worker.setParameters({ tessedit_pageseg_mode: MODES[mode], user_defined_dpi: '290' });
    const image = Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), data]);
    const { blocks } = (await worker.recognize(image, {}, { text: false, blocks: true })).data;
    return (blocks ?? []).flatMap(({ paragraphs }) => paragraphs.flatMap(({ lines }) => lines));
  };
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((done, fail) => {
    thread.once('error', fail);
    timer = setTimeout(done, Math.min(seconds * 1000, 2 ** 31 - 1), undefined);
  });
  try {
    return await Promise.race([worker.reinitialize(language.code).then(() => work(read)), late]);
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}

/** Undefined when there is no such file. */
export function readIfThere(path: string): Uint8Array | undefined {
  return existsSync(path) ? readFileSync(path) : undefined;
}

/** Another process that reads the file meanwhile never sees half of it. */
export function writeWhole(path: string, text: string): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(temporary, text);
  renameSync(temporary, path);
}

/** Gets the title of each picture as its recognition starts. */
export const recognitionStarts: {
  publish(title: string): void;
  subscribe(listener: (title: unknown) => void): void;
  unsubscribe(listener: (title: unknown) => void): void;
} = channel('formpress:recognition');

/** A thread of a pool sets `ask`, so that the pool's own thread recognises each picture once for all of them. */
export const poolThread: { ask?: (job: object) => Promise<unknown> } = {};
