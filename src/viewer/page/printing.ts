/** Browsers cannot all print a PDF from a page, so each sheet is printed as a picture of its true size. */
import type { OpenedForm } from '../protocol.js';
import { byId, create } from './dom.js';
import { discard, paint } from './painting.js';

/** A browser holds all the pictures unpacked while it prints, so a long form gets a lower resolution. */
const dpiFor = (sheets: number) => (sheets <= 20 ? 300 : 200);

const paper = byId('paper');
const notice = [...paper.children];
const pageRules = new CSSStyleSheet();
document.adoptedStyleSheets = [pageRules];

/** So that the browser's own menu never prints a form other than the one that is shown. */
export function clearPaper(): void {
  for (const { src } of paper.querySelectorAll('img')) URL.revokeObjectURL(src);
  paper.replaceChildren(...notice);
  pageRules.replaceSync('');
}

/** `goOn` is asked before each sheet, and once more before the dialog opens. */
export async function print({ pdf, sheets }: OpenedForm, goOn: (done: number) => boolean): Promise<void> {
  const pictures: Blob[] = [];
  for (const [index, sheet] of sheets.entries()) {
    if (!goOn(index)) return;
    const canvas = await paint({ pdf, sheet: index, dpi: dpiFor(sheets.length) }, sheet);
    const picture = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    discard(canvas);
    if (!picture) throw new Error('there is not enough memory');
    pictures.push(picture);
  }
  if (!goOn(sheets.length)) return;
  clearPaper();
  paper.replaceChildren();
  const sizes = [...new Set(sheets.map(({ width, height }) => `${width}pt ${height}pt`))];
  const named = sizes.map((size, index) => `@page size${index} { size: ${size}; }`);
  pageRules.replaceSync(`@page { size: ${sizes[0]}; margin: 0; } ${named.join(' ')}`);
  const loading = sheets.map(({ width, height }, index) => {
    const image = Object.assign(create('img'), { src: URL.createObjectURL(pictures[index] as Blob), alt: '' });
    Object.assign(image.style, { width: `${width}pt`, height: `${height}pt` });
    // A frame as large as the paper can be rounded up, and would then bring an empty sheet or shrink the print.
    const frame = paper.appendChild(create('div', '', image));
    Object.assign(frame.style, { width: `${width - 1}pt`, height: `${height - 1}pt` });
    frame.style.setProperty('page', `size${sizes.indexOf(`${width}pt ${height}pt`)}`);
    return new Promise((resolve, reject) => {
      Object.assign(image, { onload: resolve, onerror: () => reject(new Error('there is not enough memory')) });
    });
  });
  await Promise.all(loading);
  window.print();
}
