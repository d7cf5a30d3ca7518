/**
 * Reads the objects and revisions of a PDF (ISO 32000-1, 7.2 to 7.5). It follows the cross-reference data and repairs
 * nothing, since a guess could differ from what a viewer shows. Whatever cannot be read throws `bad-pdf`.
 */
export { isPdf, ParsedPdf } from './file.js';
export {
  type Dictionary,
  isDictionary,
  Name,
  nameOf,
  PdfString,
  type PdfValue,
  Reference,
  Stream,
} from './objects.js';
export { shownText } from './shown-text.js';
export { type FormField, formFields, pagesOf, treeEntries } from './trees.js';
export { checkUpdateIsPlain, revisionsAfter } from './update.js';
