/**
 * Lists the options that affect a print, and those that do not. `unreadIn` finds every other name, part, attribute or
 * keyword, so that whatever this table lacks is reported.
 */
import { isCustomName, type Option } from './model.js';
import { nameSet } from './option-names.js';
import { textOf } from './options.js';

/** What formpress reads of an option, or of a part of one. With nothing set, that is its text. */
export interface Syntax {
  /** The keywords that it may hold. Left out where the reader itself reports those that it does not know. */
  readonly words?: readonly string[];
  /** Its named elements. */
  readonly parts?: Readonly<Record<string, Syntax>>;
  /** How many elements are read by position, whatever their names, when none is one of `parts`. */
  readonly positions?: number;
  /** Its reader takes every element, and reports those that it cannot use. */
  readonly takesAll?: true;
  /** Text in place of elements is not read. */
  readonly isArray?: true;
  readonly attributes?: readonly string[];
  /** Nothing within it is looked at. */
  readonly isOpaque?: true;
}

const TEXT: Syntax = {};
const ALL: Syntax = { takesAll: true };
const OPAQUE: Syntax = { isOpaque: true };
const SWITCH: Syntax = { words: ['on', 'off'] };
const ORIENTATION: Syntax = { words: ['portrait', 'landscape', 'bestfit'] };

export const PAGE_LAYOUTS = ['fittopage', 'shrinktopage', 'tileonedirection'] as const;

/** The options that are acted on. `OptionReader` takes no other name, and a test shows that each changes a print. */
export const PRINTED_OPTIONS = {
  active: SWITCH,
  bgcolor: ALL,
  border: TEXT,
  bordercolor: ALL,
  borderinfo: { isArray: true, parts: { color: ALL, style: TEXT, width: TEXT } },
  borderwidth: TEXT,
  display: SWITCH,
  editstate: { words: ['readonly', 'writeonly', 'readwrite'] },
  end: TEXT,
  fontcolor: ALL,
  fontinfo: ALL,
  format: ALL,
  gradient: { isArray: true, parts: { color: ALL, rate: TEXT, type: TEXT } },
  group: TEXT,
  image: TEXT,
  imagemode: { attributes: ['suppresstext'] },
  itemlocation: { isArray: true, takesAll: true },
  justify: TEXT,
  label: TEXT,
  labelbgcolor: ALL,
  labelborder: TEXT,
  labelbordercolor: ALL,
  labelborderwidth: TEXT,
  labelfontcolor: ALL,
  labelfontinfo: ALL,
  layoutflow: TEXT,
  linespacing: TEXT,
  orientation: TEXT,
  padding: { parts: { left: TEXT, top: TEXT, right: TEXT, bottom: TEXT } },
  printbgcolor: ALL,
  printfontcolor: ALL,
  printlabelbgcolor: ALL,
  printlabelfontcolor: ALL,
  // Checked against `PRINT_SETTINGS` for the pages that they apply to, which need not be the page that holds them.
  printsettings: OPAQUE,
  printvisible: SWITCH,
  rowpadding: TEXT,
  // It may hold markup. The reader of rich text reports what it cannot show.
  rtf: OPAQUE,
  signatureimage: TEXT,
  size: { parts: { width: TEXT, height: TEXT }, positions: 2 },
  start: TEXT,
  step: TEXT,
  suppresslabel: SWITCH,
  texttype: TEXT,
  thickness: TEXT,
  value: TEXT,
  vfd_pagedpi: TEXT,
  visible: SWITCH,
  writeonly: SWITCH,
} as const satisfies Record<string, Syntax>;

export type PrintedOption = keyof typeof PRINTED_OPTIONS;

export const PRINT_SETTINGS = {
  isArray: true,
  parts: {
    pages: ALL,
    dialog: {
      isArray: true,
      // A file has no print dialog to show, and no current page.
      parts: { orientation: ORIENTATION, copies: TEXT, active: OPAQUE, printpages: OPAQUE },
    },
    header: ALL,
    footer: ALL,
    border: SWITCH,
    borderwidth: TEXT,
    pagelayout: { words: PAGE_LAYOUTS },
    printorientation: ORIENTATION,
    singlelinefieldsaslines: SWITCH,
    radiosaschecks: SWITCH,
    radioswithoutvalues: SWITCH,
    scrollbarsonfields: { words: ['off'] },
    // The caller chooses the kind of file.
    outputformat: OPAQUE,
  },
} as const satisfies Syntax;

/** The options that change nothing on a sheet, by the reason. */
const UNPRINTED_OPTIONS = {
  'it is about typing, the focus or the pointer': `activated coordinates cursortype dirtyflag fieldtype first focused
    focuseditem itemfirst itemlast itemnext itemprevious keypress last mouseover next pagefirst pagelast pagenext
    pageprevious previous readonly taborder`,
  'every value is printed whole, however it scrolls': 'scrollhoriz scrollvert',
  'it is spoken, or shown on request': 'acclabel help',
  'it says what a button or an action does': 'delay printing triggeritem type url',
  'it is about enclosures': 'data datagroup enclosuresettings filename filesize mimedata mimetype',
  'it is about saving and submitting': `publicdata saveformat transmitdatagroups transmitformat transmitgroups
    transmititemrefs transmititems transmitnamespaces transmitoptionrefs transmitoptions transmitpagerefs webservices`,
  'it is about signing': `apiversion excludedmetadata fullname layoutinfo signature signdatagroups signdetails signer
    signformat signgroups signinstance signitemrefs signitems signnamespaces signoptionrefs signoptions signpagerefs
    timedatefields`,
  'it describes the form, or is for the viewer': 'formid history pageid pageloading requirements version',
  'evaluation turns it into other options, and reports what it cannot': `xformsenabled xformsmodels xformsreadonly
    xformsrequired xformsvalid xmlmodel`,
};
const UNPRINTED = nameSet(Object.values(UNPRINTED_OPTIONS).join(' '));

/** Attributes that only say how an option is written or saved. */
const UNPRINTED_ATTRIBUTES = nameSet('content transient xmlns');

/** Whether a name, at any depth, is custom or is listed as having no effect on a print. */
export function changesNoPrint(name: string): boolean {
  return UNPRINTED.has(name) || isCustomName(name);
}

const SYNTAXES: ReadonlyMap<string, Syntax> = new Map(Object.entries(PRINTED_OPTIONS));

/** Undefined for an option that is not acted on. */
export function syntaxOf(name: string): Syntax | undefined {
  return SYNTAXES.get(name);
}

/** A part, attribute or keyword of an option that formpress does not support. */
export interface Unread {
  /** Its path, such as `borderinfo.radius`. */
  readonly path: string;
  readonly at: Option;
  /** The attribute that is not read. */
  readonly attribute?: string;
  /** The supported keywords. Set only when the keyword is what is not supported. */
  readonly words?: readonly string[];
}

/** An empty setting asks for the default. */
export const isSet = (option: Option): boolean => /[^\s,]/.test(textOf(option));

/** Adds to `found` everything in the option that `syntax` does not describe. */
export function unreadIn(option: Option, syntax: Syntax, found: Unread[] = [], path = option.name): Unread[] {
  if (syntax.isOpaque) return found;
  const { elements, attributes } = option;
  for (const attribute in attributes) {
    if (!UNPRINTED_ATTRIBUTES.has(attribute) && !isCustomName(attribute) && !syntax.attributes?.includes(attribute))
      found.push({ path, at: option, attribute });
  }
  const { words, parts } = syntax;
  if (words && isSet(option) && !words.includes(textOf(option).trim().toLowerCase()))
    found.push({ path, at: option, words });
  else if (!elements) {
    if (syntax.isArray && isSet(option)) found.push({ path: `this form of ${path}`, at: option });
  } else if (syntax.takesAll) for (const element of elements) unreadIn(element, ALL, found, path);
  else {
    const partOf = ({ name }: Option) => (parts && Object.hasOwn(parts, name) ? parts[name] : undefined);
    const isPositional = !syntax.isArray && !elements.some(partOf);
    for (const [index, element] of elements.entries()) {
      const { name } = element;
      const isTaken = isPositional && (syntax.positions ? index < syntax.positions : name === '');
      const inner = partOf(element) ?? (isTaken ? TEXT : undefined);
      const innerPath = name === '' ? `${path}[${index}]` : `${path}.${name}`;
      if (inner) unreadIn(element, inner, found, innerPath);
      else if (!changesNoPrint(name) && isSet(element)) found.push({ path: innerPath, at: element });
    }
  }
  return found;
}
