/** What the page and its two workers send each other. The page is compiled apart, so this file imports nothing. */

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A worker gets its assets first, and then one request at a time. */
export type ToWorker<Request> = { readonly assets: Record<string, string> } | { readonly request: Request };
export type FromWorker<Answer> = { readonly step: Step } | { readonly answer: Answer } | { readonly error: string };

export type Step = 'read' | 'evaluate' | 'print';

export interface OpenRequest extends NamedBytes {
  /** When the file was last changed, which the PDF records with its attached copy. */
  readonly modified: Date;
  /** False where the file is too large to read, and `bytes` is only its start. */
  readonly isWhole: boolean;
  /** The files that were chosen with it, among which its includes are looked for. */
  readonly companions: readonly NamedBytes[];
  readonly allPages: boolean;
}

export interface PaintRequest {
  readonly pdf: Uint8Array;
  /** From 0. */
  readonly sheet: number;
  readonly dpi: number;
}

export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** In points, from the top left corner of a sheet. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface ShownLine extends Area {
  readonly text: string;
  /** What joins it to the next line. */
  readonly joiner: string;
}

export interface ShownItem {
  readonly ref: string;
  readonly area: Area;
  /** What a screen reader says besides the lines, such as that a box is ticked. */
  readonly spoken: string;
  readonly lines: readonly ShownLine[];
}

export interface ShownSheet {
  readonly page: string;
  readonly title: string;
  readonly width: number;
  readonly height: number;
  /** In reading order. */
  readonly items: readonly ShownItem[];
}

/** `sheet` and `area` are absent where the item's page is not printed. */
export interface Place {
  readonly ref: string;
  readonly page: string;
  readonly sheet?: number;
  readonly area?: Area;
}

export interface ShownMessage {
  readonly text: string;
  readonly place: Place | undefined;
}

export interface ShownReason {
  readonly reason: string;
  readonly advice: readonly string[];
  readonly messages: readonly ShownMessage[];
}

export interface ShownSignature {
  readonly signer: string;
  readonly status: 'valid' | 'invalid' | 'expired' | 'unverifiable';
  readonly rows: readonly (readonly [name: string, text: string])[];
  readonly place: Place | undefined;
}

export interface OpenedForm {
  readonly title: string;
  readonly language: string;
  readonly pdf: Uint8Array;
  readonly workbook: Uint8Array;
  readonly sheets: readonly ShownSheet[];
  /** How many pages the form leaves out of its own print. */
  readonly unprintedPages: number;
  readonly verdict: 'complete' | 'review';
  readonly reasons: readonly ShownReason[];
  /** The messages that call for no review. */
  readonly notes: readonly ShownMessage[];
  readonly signatures: readonly ShownSignature[];
  readonly enclosures: readonly NamedBytes[];
}

/** Why a file is not shown. */
export interface Refusal {
  /** What the file is. */
  readonly problem: string;
  readonly advice: string;
  /** The message of the stage that failed. */
  readonly detail?: string;
}
