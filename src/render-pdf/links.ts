import { fatal, quote } from '../base/messages.js';
import type { Link, Sheet } from '../document.js';
import type { PdfReference } from './file.js';
import type { PlacedLink } from './structure.js';
import { asciiString, type Dictionary, text } from './syntax.js';

const LONGEST_ADDRESS = 32_767;
/** The annotation flag Print, which PDF/A requires. */
export const PRINT = 4;

export function checkLink({ target }: Link, sheets: readonly Sheet[]): void {
  if ('url' in target) {
    if (asciiAddress(target.url).length <= LONGEST_ADDRESS) return;
    throw fatal('pdf-conformance', `the address ${quote(target.url)} is too long for a PDF`);
  }
  if (sheets.some(({ page }) => page === target.page)) return;
  throw fatal('pdf-conformance', `a link leads to the page ${quote(target.page)}, which has no sheet`);
}

/** `pages` gives the first page object of each of the form's pages. */
export function linkAnnotation(
  { link: { box, target }, description }: PlacedLink,
  { transform: { scaleX, scaleY, left, top }, height }: Sheet,
  pages: ReadonlyMap<string, PdfReference>,
): Dictionary {
  const corner = (x: number, y: number) => [left + x * scaleX, height - top - y * scaleY];
  return {
    Type: 'Annot',
    Subtype: 'Link',
    F: PRINT,
    Rect: [...corner(box.x, box.y + box.height), ...corner(box.x + box.width, box.y)],
    Border: [0, 0, 0],
    Contents: text(description),
    ...('url' in target
      ? { A: { S: 'URI', URI: asciiString(asciiAddress(target.url)) } }
      : { Dest: [pages.get(target.page), 'XYZ', null, null, null] }),
  };
}

function asciiAddress(url: string): string {
  return url.replace(/[^!-~]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}
