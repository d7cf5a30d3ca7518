import { statSync } from 'node:fs';
import { flagGroup, UsageError } from './command.js';
import type { Terminal } from './terminal.js';

export const OCR_FLAGS = flagGroup({
  title: 'Picture pages',
  flags: {
    ocr: { help: 'Recognise the wording of pages that are one picture' },
    'ocr-text': { value: 'DIR', help: 'As --ocr, and keep the words in this folder, to correct and to use again' },
    'ocr-data': { value: 'DIR', help: "As --ocr, with Tesseract's data for other languages from this folder" },
  },
  options({ ocr, 'ocr-text': ocrText, 'ocr-data': ocrData }) {
    if (ocrData !== undefined && !statSync(ocrData, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`--ocr-data needs a folder, and ${ocrData} is none`);
    return { ocr: ocr || undefined, ocrText, ocrData };
  },
});

/** For the commands that print nothing, and so have no `--lang` of their own. */
export const OCR_LANGUAGE_FLAGS = flagGroup({
  title: OCR_FLAGS.title,
  flags: { lang: { value: 'TAG', help: "The language to recognise, such as de, in place of the form's" } },
  options: ({ lang }) => ({ lang }),
});

/** Names each page as its recognition starts, while `work` lasts. */
export async function showingRecognition<T>(terminal: Terminal, work: () => Promise<T>): Promise<T> {
  const { recognitionStarts } = await import('../platform/recognition.js');
  const show = (title: unknown): void => {
    // A batch's progress line is drawn again beneath it.
    if (process.stderr.isTTY && !terminal.quiet && process.env.TERM !== 'dumb') process.stderr.write('\r\x1b[K');
    terminal.status(`recognising ${title}`);
  };
  recognitionStarts.subscribe(show);
  return work().finally(() => recognitionStarts.unsubscribe(show));
}
