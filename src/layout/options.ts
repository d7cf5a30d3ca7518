import type { RecognitionOptions } from '../recognise/index.js';
import type { WordOptions } from './words.js';

export type Paper = 'letter' | 'a4' | 'legal';

export interface FontOptions {
  /** Folders with TrueType and OpenType fonts. System fonts are only used when their folder is named here. */
  fontDirs?: readonly string[];
}

export const wantsRecognition = ({ ocr, ocrText, ocrData }: RecognitionOptions): boolean =>
  ocr ?? (ocrText !== undefined || ocrData !== undefined);

export interface SheetOptions extends FontOptions, WordOptions, RecognitionOptions {
  /** Letter by default. */
  paper?: Paper;
  /** The tags of the pages to print, in place of the form's own choice. */
  pages?: readonly string[] | 'all';
  /** Draws each item's box and tag over the output. `inputs` does so only for inputs, with no tag covering another. */
  outline?: boolean | 'inputs';
}
