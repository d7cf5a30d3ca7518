export interface Emphasis {
  readonly bold: boolean;
  readonly italic: boolean;
  readonly underline: boolean;
}

export interface Stretch extends Emphasis {
  readonly text: string;
  /** A bullet or a number of a list, which the plain value may lack. */
  readonly isMarker: boolean;
}

export const PLAIN: Emphasis = { bold: false, italic: false, underline: false };

/** The result of parsing rich text. A line feed ends a paragraph. */
export class StyledText {
  readonly stretches: Stretch[] = [];
  /** The names of the formatting features that were ignored, for a warning. */
  readonly unsupported = new Set<string>();

  add(text: string, { bold, italic, underline }: Emphasis, isMarker = false): void {
    if (text === '') return;
    const last = this.stretches.at(-1);
    const goesOn =
      last?.bold === bold && last.italic === italic && last.underline === underline && last.isMarker === isMarker;
    if (goesOn) this.stretches.pop();
    this.stretches.push({ text: goesOn ? last.text + text : text, bold, italic, underline, isMarker });
  }
}
