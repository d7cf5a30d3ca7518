/**
 * Recognises the wording of a page's picture. clean.ts prepares the picture, Tesseract reads it, and lines.ts measures
 * the words. text-file.ts keeps them for a person to correct. Only the picture is read, and never a value on top of it.
 */
import { attempt } from '../base/attempt.js';
import { BoundedCache } from '../base/cache.js';
import { hash } from '../platform/hashes.js';
import { nodeHost, reasonOf } from '../platform/host.js';
import {
  findLanguageData,
  hasTesseract,
  poolThread,
  readIfThere,
  recognitionStarts,
  withTesseract,
  writeWhole,
} from '../platform/recognition.js';
import { cleanPicture } from './clean.js';
import { withBands } from './dark-bands.js';
import { tesseractCodeOf } from './languages.js';
import { readTwice, wordingOf } from './lines.js';
import type { Failure, PictureJob, Recognition, RecognitionOptions, Wording } from './model.js';
import { formatWording, parseWording, TEXT_FILE_NAME, textFileName } from './text-file.js';

export type { PictureJob, RecognisedLine, Recognition, RecognitionOptions } from './model.js';

const INSTALL = 'npm install tesseract.js @tesseract.js-data/eng';
/** A page's words take about 20 kB. */
const recognised = new BoundedCache<string, Promise<Wording | Failure>>(2000);

/** Never rejects. A picture that this process has recognised, or is recognising, is not recognised again. */
export async function recognise(job: PictureJob): Promise<Recognition> {
  if (poolThread.ask) return poolThread.ask(job) as Promise<Recognition>;
  const code = tesseractCodeOf(job.language);
  const name = textFileName(job.bytes, job.width, job.height, code);
  const file = job.ocrText === undefined ? undefined : `${job.ocrText.replace(/[\\/]+$/, '')}/${name}`;
  try {
    const kept = file && readIfThere(file);
    if (kept) return { ...parseWording(kept, file), file };
    const missing = missingEngine();
    if (missing) return missing;
    const data = findLanguageData(code, job.ocrData);
    if (!data) {
      const hint = `npm install @tesseract.js-data/${code}, or name a folder that has ${code}.traineddata with --ocr-data`;
      return { reason: `there is no data for the language ${job.language}`, hint };
    }
    const result = await recognised.getOrCreate(`${name} ${data} ${job.seconds}`, () => read(job, code, data));
    if (!file || 'reason' in result) return result;
    if (!readIfThere(file)) writeWhole(file, formatWording(result, job.title));
    return { ...result, file };
  } catch (error) {
    return { reason: `cannot keep recognised words in ${job.ocrText}: ${reasonOf(error)}`, isFatal: true };
  }
}

export function missingEngine(): Failure | undefined {
  return hasTesseract() ? undefined : { reason: `--ocr needs two more packages: ${INSTALL}`, isFatal: true };
}

async function read(job: PictureJob, code: string, file: string): Promise<Wording | Failure> {
  recognitionStarts.publish(job.title);
  try {
    const { picture, bands } = await cleanPicture(job);
    const found = await withTesseract({ code, file }, job.seconds, async (read) => {
      const lines = await readTwice(picture, read);
      return bands ? withBands(lines, await read(bands.words, 'scattered'), bands, picture) : lines;
    });
    if (found) return wordingOf(found, picture, job);
    return { reason: `it took more than ${job.seconds} s`, hint: 'allow more with --limit ocr-seconds=N' };
  } catch (error) {
    return { reason: `Tesseract failed with ${file}: ${reasonOf(error)}` };
  }
}

/**
 * A hash of the files that decide what is recognised: language data, and the text files that a person has changed.
 * The other text files do not count, so that a run which writes them can be resumed.
 */
export function digestOfRecognition({ ocrText, ocrData }: RecognitionOptions): string {
  const filesIn = (folder: string | undefined, names: RegExp): [path: string, bytes: Uint8Array][] =>
    (folder === undefined ? [] : (attempt(() => nodeHost.listFiles(folder)) ?? []))
      .filter((path) => names.test(path))
      .map((path) => [path, attempt(() => readIfThere(path)) ?? new Uint8Array()]);
  const corrected = filesIn(ocrText, TEXT_FILE_NAME).filter(([path, bytes]) => {
    const wording = parseWording(bytes, path);
    return 'reason' in wording || wording.confidence === undefined;
  });
  const named = [...corrected, ...filesIn(ocrData, /\.traineddata(\.gz)?$/)].map(
    ([path, bytes]) => `${path.replace(/^.*[\\/]/, '')} ${hash('sha256', bytes, 'hex')}`,
  );
  return hash('sha256', named.join('\n'), 'hex');
}
