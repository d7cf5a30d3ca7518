/**
 * Reading: from a file's bytes to a `Form`. It takes the bytes out of their containers, decodes them, and parses them
 * as UFDL (ufdl/) or XFDL (xfdl/). Both give the same model, so later stages do not ask which it was.
 *
 * Computes are parsed here (expression/), but not run. Rich text (rich/) is read only when an item is printed.
 */

import { fatal, type Report } from '../base/messages.js';
import type { Form } from '../form/model.js';
import type { Host } from '../platform/host.js';
import { unpack } from './containers.js';
import { decodeText } from './encodings.js';
import { Includes } from './includes.js';
import { bytesOfInput, dateOfInput, type FormInput, nameOfInput } from './input.js';
import type { ReadCache } from './reuse/index.js';
import { readUfdl } from './ufdl/index.js';
import { readXfdl } from './xfdl/index.js';

export { type SymbolFont, toUnicode } from './characters.js';
export { iconv } from './code-pages.js';
export { deflatedIn, isBlocks, startOfContent, unpack, unpackStart } from './containers.js';
export { decodeText } from './encodings.js';
export { parseReference, parseWholeExpression } from './expression/parser.js';
export { Scanner } from './expression/scanner.js';
export { Includes } from './includes.js';
export { bytesOfInput, checkSizeOfInput, dateOfInput, type FormInput, nameOfInput } from './input.js';
export { ReadCache } from './reuse/index.js';
export { hasSameWords, richTextOf, type Stretch, textOfStretches } from './rich/index.js';
export { parseDirective } from './ufdl/index.js';
export { createNestedItem } from './xfdl/index.js';
export { localNameOf, prefixOf, type XmlElement, xmlDocumentOf } from './xfdl/xml-tree.js';

/** The extensions of form files. */
export const FORM_FILE = /\.(ufdl?|frm|xfdl?|xml)(\.gz)?$/i;

/** Other kinds of file that are found with a form's extension, recognised by how they start. */
const OTHER_FILES: readonly (readonly [RegExp, string])[] = [
  [/^\s*$/, 'is empty'],
  [/^\s*%PDF-/, 'is a PDF, not a UFDL or XFDL form'],
  [/^PK[\x03\x05]/, 'is a ZIP archive or an Office document, not a UFDL or XFDL form'],
  [/^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html|head|body)\b/is, 'is an HTML page, not a form'],
  [/^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<FDL\b/s, 'is a Nexacro file, which shares only its extension with XFDL'],
  [/^[^<]{0,256}?[\0-\x08]/, 'is binary data, not a UFDL or XFDL form'],
];

/** Reads a form. Passing the same cache for many files makes later instances of a form faster to read. */
export function read(
  input: FormInput,
  includeDirs: readonly string[],
  host: Host,
  report: Report,
  cache?: ReadCache,
): Form {
  const [name, bytes] = [nameOfInput(input), bytesOfInput(input, host)];
  const text = decodeText(unpack(bytes, name), name, report);
  const source = { name, bytes, text, modified: dateOfInput(input, host) };
  const start = source.text.trimStart().slice(0, 2048);
  const other = OTHER_FILES.find(([pattern]) => pattern.test(start));
  if (other) throw fatal('not-a-form', `${name} ${other[1]}`);

  if (start.startsWith('<')) return readXfdl(source, report, cache?.xfdl(source));
  const [path, items] = [typeof input === 'string' ? input : undefined, cache?.ufdl(source)];
  const form = readUfdl(source, new Includes(name, path, includeDirs, host, report), report, items);
  items?.add(form);
  return form;
}
