import type { Box } from '../document.js';

export interface RecognitionOptions {
  /** Recognises the wording of picture pages. Each of the other two options implies it. */
  ocr?: boolean | undefined;
  /** A folder that keeps each picture's words in a text file. A person can correct the file, and later runs read it. */
  ocrText?: string | undefined;
  /** A folder with Tesseract's data for other languages, such as `deu.traineddata`. */
  ocrData?: string | undefined;
}

/** A picture to recognise. It is plain data, so that it can go to another thread. */
export interface PictureJob extends Pick<RecognitionOptions, 'ocrText' | 'ocrData'> {
  /** The picture's file. */
  readonly bytes: Uint8Array;
  /** The picture's size on its page, and its rules, in form pixels. */
  readonly width: number;
  readonly height: number;
  readonly rules: { readonly horizontal: readonly Box[]; readonly vertical: readonly Box[] };
  /** A BCP 47 tag. */
  readonly language: string;
  /** Which page it is, for people: as in `Page1 of claim.xfdl`. */
  readonly title: string;
  readonly seconds: number;
}

/** Words that stand together on one line. Lengths are in form pixels, from the picture's top left corner. */
export interface RecognisedLine {
  readonly text: string;
  readonly baseline: number;
  /** The em. */
  readonly size: number;
  readonly bold: boolean;
  /** The left and right edge of each word, as it was recognised. A corrected text may have more words, or fewer. */
  readonly edges: readonly (readonly [left: number, right: number])[];
}

export interface Wording {
  readonly lines: readonly RecognisedLine[];
  /** The mean over its letters, out of 100. Undefined once a person has corrected it. */
  readonly confidence: number | undefined;
}

export interface Failure {
  readonly reason: string;
  readonly hint?: string;
  /** Set where no picture could succeed, or a person's corrections would be lost. */
  readonly isFatal?: true;
}

/** `file` is the path of its text file, if there is one. */
export type Recognition = (Wording & { readonly file?: string }) | Failure;
