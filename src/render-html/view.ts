/** The view model: what the templates are given. Users' templates read it, so keys are added but never renamed. */
export interface DocumentView {
  readonly title: string;
  readonly language: string;
  /** The page's own words, each with the language that it is in. */
  readonly words: Readonly<Record<'page' | 'pages' | 'enclosures' | 'exact', { text: string; language: string }>>;
  readonly pages: readonly PageView[];
  readonly enclosures: readonly EnclosureView[];
  /** Whether there are several pages, or enclosures, to link to. */
  readonly navigation: boolean;
}

export interface PageView {
  readonly id: string;
  /** Counted from 1. */
  readonly number: number;
  /** Empty for a page that formpress adds. */
  readonly tag: string;
  /** Empty when it would only repeat the document's title or the page's number. */
  readonly title: string;
  /** The `aria-level` of its heading, where it starts within a section of an earlier page. */
  readonly level: number | undefined;
  readonly sheets: readonly SheetView[];
}

export interface SheetView {
  readonly classes: string;
  readonly viewBox: string;
  readonly layers: readonly LayerView[];
  /** In reading order. */
  readonly entries: readonly EntryView[];
}

/** Shapes that follow each other in paint order, with no text or picture between them. */
export interface LayerView {
  readonly classes: string;
  /** `ref` is set for an item that is nothing but its shapes. */
  readonly figures: readonly { readonly ref: string; readonly shapes: readonly ShapeView[] }[];
}

export interface ShapeView {
  readonly element: 'rect' | 'ellipse' | 'polyline' | 'polygon';
  readonly attributes: Readonly<Record<string, string | number>>;
}

/** Each is drawn by the template that its `kind` names. */
export type EntryView = ItemView | PassageView | PairView | RadiosView | SectionView | TableView;

/** Labels that read as one paragraph. Forms cut a sentence wherever its font changes, and often at each line. */
export interface PassageView {
  readonly kind: 'passage';
  /** `joiner` stands before its item: a space, or nothing. */
  readonly items: readonly (ItemView & { readonly joiner?: string })[];
}

/** A value and the label that is printed next to it. */
export interface PairView {
  readonly kind: 'pair';
  readonly label: ItemView | PassageView;
  readonly item: ItemView;
}

export interface RadiosView {
  readonly kind: 'radios';
  readonly name: string;
  readonly entries: readonly EntryView[];
}

/** A block that stands beside another on the sheet. */
export interface SectionView {
  readonly kind: 'section';
  readonly name: string;
  readonly entries: readonly EntryView[];
}

/** The part of a table that is on one sheet. */
export interface TableView {
  readonly kind: 'table';
  readonly ref: string;
  readonly name: string;
  /** One for each column, with all its levels. A heading that is not printed on this sheet has only a name. */
  readonly headings: readonly { readonly name: string; readonly entries: readonly EntryView[] }[];
  /** The same entries, level by level. */
  readonly headingRows: readonly RowView[];
  readonly rows: readonly RowView[];
}

export interface RowView {
  readonly cells: readonly CellView[];
  /** Whether it has controls, of which none is filled in, and no words. */
  readonly blank: boolean;
}

export interface CellView {
  readonly entries: readonly EntryView[];
  /** Set on a heading. */
  readonly scope: 'col' | 'row' | undefined;
  /** For the heading of a column that has no printed one. */
  readonly name: string;
  /** Set where they are more than 1. */
  readonly columnSpan: number | undefined;
  readonly rowSpan: number | undefined;
}

export interface ItemView {
  readonly kind: 'heading' | 'text' | 'field' | 'check' | 'button' | 'image' | 'decoration';
  readonly id: string;
  readonly ref: string;
  readonly type: string;
  /** The ARIA role of a field or a check. */
  readonly role: 'textbox' | 'checkbox' | 'radio' | undefined;
  readonly name: string;
  /** Whether the description starts with text that is only for screen readers, and the part that may be shown. */
  readonly hiddenDescription: boolean;
  readonly shownDescription: string;
  /** For a heading: `h3` to `h6`. */
  readonly headingElement: string;
  /** The ids of the elements that hold the name. */
  readonly labelledBy: string;
  /** Whether the name is printed nowhere, so that the page has to add it. */
  readonly unprintedName: boolean;
  /** Whether a printed label stands with it, so that an unprinted name need not be shown. */
  readonly captioned: boolean;
  /** Shown in place of a name that repeats printed wording: what the name adds to it. */
  readonly shortName: string;
  readonly description: string;
  readonly value: string;
  readonly checked: boolean;
  /** Whether the role takes `aria-readonly`: that of a radio is on its group. */
  readonly readonly: boolean;
  readonly inactive: boolean;
  readonly multiline: boolean;
  readonly href: string | undefined;
  /** The built-in label. */
  readonly label: TextView | undefined;
  /** What the item holds. */
  readonly text: TextView | undefined;
  /** In place of `text`, where what is drawn is not the value: the cells of a list. */
  readonly choices: TextView | undefined;
  readonly pictures: readonly PictureView[];
}

export interface TextView {
  readonly classes: string;
  readonly direction: 'rtl' | undefined;
  readonly lines: readonly LineView[];
}

export interface LineView {
  /** Empty for a line that just follows the one above. */
  readonly classes: string;
  readonly direction: 'ltr' | 'rtl' | undefined;
  /** In logical order. Only a piece in another font than the line's has classes. */
  readonly pieces: readonly { readonly text: string; readonly classes: string }[];
  /** Whether the text itself has a line break here. */
  readonly breaks: boolean;
  /** Whether layout wrapped the line here, and the space, if any, at which it did. */
  readonly wraps: boolean;
  readonly joiner: string;
}

export interface PictureView {
  readonly classes: string;
  readonly src: string;
  readonly alt: string;
  readonly width: number;
  readonly height: number;
}

export interface EnclosureView {
  readonly name: string;
  readonly description: string;
  readonly size: string;
  readonly href: string;
}
