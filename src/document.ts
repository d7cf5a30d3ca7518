import type { Report, Span } from './base/messages.js';
import type { Attachment } from './form/attachments.js';
import type { Color } from './form/colors.js';
import type { Host } from './platform/host.js';

export type { Attachment };

/**
 * What layout hands to a back end: a display list that leaves no layout decision open.
 *
 * The identity contract, for the documents that one `Layout` makes of one form:
 *
 * 1. No part of a document is ever changed, by layout or by anyone else. The same object means the same content, so
 *    whatever is derived from an object may be cached by its identity.
 * 2. A `Group` is the same object as in the document before, unless its item, its box or its neighbours changed. While
 *    only its value changes, its `box` and `cells` stay the same objects.
 * 3. The sheets of a page on which nothing changed keep their `groups` and `readingOrder`, the same arrays.
 * 4. The same font is always the same `Face`, and the same picture the same `Picture`.
 *
 * Saved instances of a form can share groups too. A group's `span` then follows its item from file to file, which is the
 * one exception to 1: read it while its document is written, and cache nothing that is derived from it.
 *
 * Only 1 and 4 may affect the output. 2 and 3 are for speed, and another object may have equal content: groups
 * that a sheet's edge cuts, sheets with a header, a footer or a border, and sheets that formpress adds are made anew.
 */
export interface Document {
  readonly title: string;
  /** A BCP 47 tag. */
  readonly language: string;
  /** The words that formpress adds, such as `Page`, by their English. One that is missing stays English. */
  readonly words?: Readonly<Record<string, string>>;
  readonly copies: number;
  readonly sheets: readonly Sheet[];
}

/** In form pixels, with y growing downwards. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** One side of a piece of paper. A long page takes several. */
export interface Sheet {
  /** The tag of the page that it shows; empty for a sheet that formpress adds, such as a continuation sheet. */
  readonly page: string;
  /** For bookmarks and headings. */
  readonly title: string;
  /** Which sheet of its page this is, from 0. */
  readonly part: number;
  /** In points. */
  readonly width: number;
  readonly height: number;
  readonly background: Color;
  /** The form pixel (x, y) lies at (left + x * scaleX, top + y * scaleY) points from the sheet's top left corner. */
  readonly transform: { readonly scaleX: number; readonly scaleY: number; readonly left: number; readonly top: number };
  /** Shapes and images are clipped to this part of the page. Text never crosses its edge. */
  readonly window: Box;
  /** In paint order. */
  readonly groups: readonly Group[];
  /** Each of `groups` that is no decoration, in the order that a person reads them. */
  readonly readingOrder: readonly Group[];
  /** Set where the page's wording is only a picture. A screen reader gets no more of it than was recognised. */
  readonly wordingIsPicture?: true;
}

export type Role = 'heading' | 'text' | 'field' | 'choice' | 'check' | 'radio' | 'button' | 'image' | 'decoration';

/** All that one item draws. */
export interface Group {
  /** `PAGE.ITEM`. An item that is cut between sheets has a group on each, with that sheet's text. */
  readonly ref: string;
  /** The item's type. */
  readonly type: string;
  readonly role: Role;
  /**
   * The accessible name: the item's own label, else its `acclabel`, else its printed caption, else its help. The caption
   * also replaces an `acclabel` that is very long or that different controls share. It has no spellings meant for speech.
   */
  readonly name: string;
  /** Set where `name` repeats wording that is read before it: the rest of it, which may be nothing. */
  readonly shortName?: string;
  /** Set where the author gave the item help, and neither a label nor an `acclabel`. */
  readonly hasOnlyHelp?: true;
  /** Set where data gave the item's `acclabel`, which then is its name whatever else is printed. */
  readonly isNamedByData?: true;
  /**
   * For an item that holds a value: the words on the sheet that say what it is, on one line. That is its built-in label,
   * else the labels next to it or over its column. It is set whatever gave `name`, and absent where nothing is printed.
   */
  readonly printedCaption?: string;
  /** The `ref` of the label that is printed next to this item alone. It comes just before it in reading order. */
  readonly caption?: string;
  /** Equal to `caption`, where that label also gave the name. */
  readonly namedBy?: string;
  /** Set on a label that continues the text of the label before it in reading order. */
  readonly continuesPhrase?: true;
  /**
   * Set on a label that was recognised in the page's picture, and may be wrong. The picture already shows its words, so
   * they are for searching and reading aloud, and must not be painted.
   */
  readonly recognised?: true;
  /** The item's `acclabel` and its help, but not the one that is its name. */
  readonly description: string;
  /** Set where `description` starts with a text that is meant only for screen readers: the rest, which may be shown. */
  readonly shownDescription?: string;
  /** The text of a label or button, or a value as it is shown: formatted, and masked when it is write-only. */
  readonly value: string;
  /** Set where the item's text is set in a symbol font: its letters are drawn as that font's signs. */
  readonly symbolFont?: { readonly font: string; readonly overrides: Readonly<Record<string, string>> };
  /** As `symbolFont`, for the item's built-in label. */
  readonly labelSymbolFont?: Group['symbolFont'];
  /** For a heading: its depth within its page, from 1, which is also the default. No level is skipped on the way down. */
  readonly headingLevel?: number;
  /** On a continuation sheet: the `ref` of the item whose text this is. */
  readonly continues?: string;
  /** For a check or a radio. */
  readonly checked?: boolean;
  /** An identifier that the radios of one group share. */
  readonly radioGroup?: string;
  /** The table cells that hold it, the outermost first. A table's groups follow each other in reading order. */
  readonly cells?: readonly Cell[];
  /** Set in a block that stands beside another on the page. A section's groups follow each other in reading order. */
  readonly section?: Section;
  readonly inactive: boolean;
  /** The bounding box. */
  readonly box: Box;
  readonly drawings: readonly Drawing[];
  readonly span?: Span;
}

export interface Section {
  /** The `ref` of its first item. */
  readonly ref: string;
  readonly name: string;
}

export interface Table {
  readonly ref: string;
  readonly name: string;
  /** The name of each column. */
  readonly columns: readonly string[];
  /** Set where the form has no `table` item, only a grid of rules. `ref` is then no item's. */
  readonly ruled?: true;
}

export interface Cell {
  readonly table: Table;
  /** From 1. The labels that are printed over the columns are row 0. */
  readonly row: number;
  /** From 0. */
  readonly column: number;
  /** In row 0, where headings have several levels: which one, from 0 at the top. */
  readonly level?: number;
  /** Set on a cell that covers several. In row 0, `rowSpan` counts levels. */
  readonly rowSpan?: number;
  readonly columnSpan?: number;
  /** Set on a label that says what its row is. */
  readonly headsRow?: true;
}

export type Drawing = TextLine | Rectangle | Ellipse | Polyline | Image | Link;

/** One line of shaped text in one size and colour. */
export interface TextLine {
  readonly kind: 'text';
  /** Whether it belongs to the item's built-in label, or to what the item holds. */
  readonly part: 'label' | 'value';
  /** In logical order, without the white space at which the line was broken. */
  readonly text: string;
  /** What joins it to the next line: a space, a line feed, or nothing. */
  readonly joiner: ' ' | '\n' | '';
  /** The left end of the baseline. */
  readonly x: number;
  readonly y: number;
  /** As drawn, with `scaleX` applied. */
  readonly width: number;
  /** The em, in form pixels. */
  readonly size: number;
  /** Below 1 for condensed text. */
  readonly scaleX: number;
  readonly color: Color;
  readonly rightToLeft: boolean;
  /** From left to right. */
  readonly runs: readonly GlyphRun[];
}

/** Glyphs of one face, from left to right. There is no kerning, and no ligature that the script does not need. */
export interface GlyphRun {
  readonly face: Face;
  /** In logical order. */
  readonly text: string;
  readonly rightToLeft: boolean;
  readonly glyphs: readonly Glyph[];
  /** Set in rich text, whose runs differ in style. The rule under a run is a drawing of its own. */
  readonly style?: { readonly underline: boolean };
}

export interface Glyph {
  /** Never 0: a character that no font has gets a visible mark. */
  readonly id: number;
  /** The characters that it stands for. */
  readonly text: string;
  /** Set on the mark for a character that no font has, which is the face's glyph for U+FFFD. */
  readonly missing?: true;
  /** In ems. `dy` grows upwards. */
  readonly advance: number;
  readonly dx: number;
  readonly dy: number;
}

/** One font in one weight and slant. */
export interface Face {
  /** The PostScript name, as the font file has it. */
  readonly name: string;
  /** A TrueType or OpenType file, or a collection that holds `name`. */
  readonly bytes: Uint8Array;
  readonly bold: boolean;
  readonly italic: boolean;
  /** In ems, both positive. */
  readonly ascent: number;
  readonly descent: number;
}

/** A stroke lies inside the box of its shape. */
export interface Stroke {
  readonly color: Color;
  readonly width: number;
}

export interface Rectangle {
  readonly kind: 'rectangle';
  readonly box: Box;
  readonly fill?: Color;
  readonly stroke?: Stroke;
}

export interface Ellipse extends Omit<Rectangle, 'kind'> {
  readonly kind: 'ellipse';
}

/** An open line with round ends and joins, its stroke centred on the points. With `fill` it is a closed polygon. */
export interface Polyline {
  readonly kind: 'polyline';
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly fill?: Color;
  readonly stroke?: Stroke;
}

export interface Image {
  readonly kind: 'image';
  readonly picture: Picture;
  /** The picture is stretched to `box`, and only what lies inside `clip` shows. */
  readonly box: Box;
  readonly clip: Box;
}

/** An sRGB, palette or grey image that is not interlaced. */
export interface Picture {
  readonly type: 'image/png' | 'image/jpeg';
  readonly bytes: Uint8Array;
  /** In square pixels, which the file's own need not be. */
  readonly width: number;
  readonly height: number;
  /** Set where this is only the first page of its file: how many that has. */
  readonly pages?: number;
}

export interface Link {
  readonly kind: 'link';
  readonly box: Box;
  /** An http, https or mailto address, or the tag of a page that has a sheet. */
  readonly target: { readonly url: string } | { readonly page: string };
}

export interface PrintProvenance {
  /** The SHA-256 of the form's file. Undefined if that holds a `writeonly` value, which could be guessed from it. */
  readonly sourceSha256: string | undefined;
  readonly verdict: 'complete' | 'review';
}

export interface BackEndContext {
  readonly host: Host;
  /** The time to write into the output. */
  readonly now: Date;
  readonly attachments: readonly Attachment[];
  /** What the output may say of itself. Absent for a document that is only compared. */
  readonly provenance?: PrintProvenance | undefined;
  readonly report: Pick<Report, 'warning' | 'error'>;
}

export interface OutputFile {
  readonly bytes: Uint8Array;
  /**
   * Only for a file that the output refers to by name, such as a shared font: its path from the output's folder. A batch
   * writes each path once, so different content needs a different path.
   */
  readonly path?: string;
}

/** Turns a document into files: one in all, or one for each sheet. */
export interface BackEnd {
  /** The extension of its files, such as `svg`. The default export of a back end's module must have one. */
  readonly extension?: string;
  write(document: Document, context: BackEndContext): Promise<OutputFile[]>;
}
