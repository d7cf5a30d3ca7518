import { fatal } from '../base/messages.js';
import { wantsRecognition } from '../layout/index.js';
import { missingEngine } from '../recognise/index.js';
import type { BatchOptions } from './options.js';

/** Stops a batch at its start where recognition would fail for each record. */
export function checkRecognition(options: BatchOptions): void {
  if (!wantsRecognition(options)) return;
  const { queue, ocrText, ocrData } = options;
  if (queue !== undefined && (ocrText ?? ocrData) !== undefined) {
    const hint = "use --ocr alone, with the languages' packages installed beside each worker";
    throw fatal('usage', 'the workers of a queue cannot reach the folders of --ocr-text and --ocr-data', { hint });
  }
  // Workers have their own packages, and the text files may hold every picture already.
  const missing = (queue ?? ocrText) === undefined && missingEngine();
  if (missing) throw fatal('ocr-unavailable', missing.reason);
}
