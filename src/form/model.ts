/**
 * The model that all stages share: a `Form` has pages, a page has items, and an item has options. An option is a
 * string or an array, and may have a compute. The other files of this folder are ways to read the model.
 */

import type { Source, Span } from '../base/messages.js';
import type { Expression } from './expression.js';
import type { ItemType } from './item-types.js';

/** A string or an array of settings. */
export interface Setting {
  /** An option's name or an element's variable name; empty for a plain array element. */
  readonly name: string;
  /** For a compute, its last result: a start value in UFDL, the element's text in XFDL. */
  readonly literal: string;
  readonly elements: readonly Setting[] | undefined;
  /** Set on an `acclabel` that comes from data, which overrides the item's accessible name. */
  readonly isCorrection?: true;
}

/** An option, or an element of one at any depth. */
export interface Option extends Setting, Span {
  readonly elements: readonly Option[] | undefined;
  readonly compute: Expression | undefined;
  /** It has a compute that does not parse. */
  readonly isUnparsed?: boolean;
  /** XML attributes other than the compute, such as `encoding`. */
  readonly attributes: Readonly<Record<string, string>> | undefined;
}

/** An item. The settings of a page or of the form are an item too, with the tag and type `global`. */
export interface Item extends Span {
  /** The tag of its page; `global` for the form's settings. */
  readonly page: string;
  /** Within a container it is `PARENT/sid`, and for a table's row `TABLE/1`. */
  readonly tag: string;
  readonly type: ItemType;
  /** The type's name in the form, for a `custom` or `unknown` type, and for XFDL's `richtext`, which is a `field`. */
  readonly writtenType?: string;
  /** The tag of the container that holds it. */
  readonly parent?: string;
  readonly options: ReadonlyMap<string, Option>;
  /** In a settled form: the value as its `format` or its rich text presents it, where that differs. */
  readonly formatted?: string;
}

export interface Page extends Span {
  readonly tag: string;
  readonly global: Item;
  /** In the order of the file. The list is flat: a container comes just before all that it holds. */
  readonly items: readonly Item[];
  /** Each tag's position in `items`. */
  readonly positions: ReadonlyMap<string, number>;
  readonly picture?: PagePicture;
}

/** A picture of the whole page, with its wording, rules and boxes. Items are positioned from its top left corner. */
export interface PagePicture {
  /** An item with the picture as its `mimedata`. It has no tag, and is not among the page's items. */
  readonly data: Item;
  /** The size of the sheet in form pixels, where the page states it. */
  readonly width: number | undefined;
  readonly height: number | undefined;
}

/** Where languages and versions differ. Readers fill this in, so that no later stage asks which one it has. */
export interface Conventions {
  /** A radio group with nothing on selects its last member. */
  readonly radioSelectsLast: boolean;
  /** Labels take the page's colour instead of being transparent. */
  readonly opaqueLabels: boolean;
  /** Built-in labels fall back to the page's or form's `fontinfo`. */
  readonly labelsUsePageFont: boolean;
  /** A label or button with an image does not show its value as well. */
  readonly imageReplacesText: boolean;
  readonly boxesLieBeneath: boolean;
  /** Pages print white unless they have a `printbgcolor`. */
  readonly whitePaper: boolean;
  /** The sum, difference or product of two empty values is 0, not empty. */
  readonly blanksMakeZero: boolean;
  /** A `locale` that is written from right to left mirrors the pages. */
  readonly localeMirrors?: boolean;
  /** The size in a `fontinfo` is in form pixels, not in points. */
  readonly fontSizesInPixels?: boolean;
  /** A cell without a `group` is in that of the last list, popup or combobox before it on its page. */
  readonly cellsFollowTheirChoice?: boolean;
  readonly defaultOrientation: 'portrait' | 'best-fit';
}

export interface Form {
  readonly language: 'ufdl' | 'xfdl';
  readonly version: string;
  /** The language that the form states, such as `en-US`, or the empty string. */
  readonly locale: string;
  readonly conventions: Conventions;
  readonly global: Item;
  readonly pages: readonly Page[];
  /** Each tag's position in `pages`. */
  readonly positions: ReadonlyMap<string, number>;
  /** The form's own text first, then its includes. */
  readonly sources: readonly Source[];
  /** Only in a form that came out of a PDF: the time that its computes were given when it was filled. */
  readonly filledAt?: Date;
  /** Only in a form that uses XForms: the namespace of each prefix. */
  readonly xformsNamespaces?: ReadonlyMap<string, string>;
}

/** A form in which every compute's `literal` or `elements` is its result. Items that did not change are shared. */
export interface SettledForm extends Form {
  readonly settled: true;
  readonly instances?: InstanceData;
}

/** New text for a range of a source. */
export interface Replacement extends Span {
  readonly text: string;
}

/** The form's XForms instances after evaluation, for saving and signing. Layout does not use them. */
export interface InstanceData {
  /** A secret item for which the form's own text holds a value. */
  readonly storedSecret: Item | undefined;
  /** The text of each node, by its path. */
  texts(): { path: string; text: string }[];
  /** The nodes whose text an item shows. A node is the same object for every item that shows it. */
  shownBy(item: Item): readonly { readonly text: string }[];
  /** The instances that data was filled into. */
  filled(withSecrets: boolean): { id: string; xml: string; lacksSecrets: boolean }[];
  /**
   * The edits that write the current instances into the form's text. A value that cannot be stored throws an error with
   * `code`.
   */
  replacements(code: string): Replacement[];
  /** Each item as read and as settled, the latter without the options that XForms sets. Rows are left out. */
  written(code: string): [read: Item, settled: Item][];
  /** The items that show a value from the form's text: each with its outermost container and the value's place. */
  bound(): { item: Item; top: Item; element: Span; attribute: string | undefined }[];
}

/** One value to fill in, with its place checked and a choice turned into what the form stores for it. */
export interface Entry {
  readonly page: string;
  readonly tag: string;
  /** Where items share the tag: which of them, from 2. Undefined for the first. */
  readonly occurrence?: number | undefined;
  readonly option: string;
  /** Positions or names, to reach an element of the option. */
  readonly indexes: readonly (number | string)[];
  /** For a table: its rows, whose elements are named for items. */
  readonly value: Setting;
  /** An XML instance, in place of all the above. */
  readonly xml?: Source;
}

export const XFORMS_NAMESPACE = 'http://www.w3.org/2002/xforms';

export const GLOBAL = 'global';

/** Custom names hold an underscore in UFDL and have a namespace prefix in XFDL. */
export function isCustomName(name: string): boolean {
  return name.includes('_') || name.includes(':');
}
