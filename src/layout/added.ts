/** Helpers for what formpress draws besides the form's items: added sheets, headers, outlines and page pictures. */
import type { Group } from '../document.js';
import type { FontCatalog } from './text/catalog.js';
import type { Font } from './text/font.js';

/** A group for added content. It is a decoration unless `own` gives it a role. */
export function addedGroup(ref: string, type: string, own: Pick<Group, 'box' | 'drawings'> & Partial<Group>): Group {
  return { ref, type, role: 'decoration', name: '', description: '', value: '', inactive: false, ...own };
}

/** The font for added text, which is never shrunk. `size` is in pixels. */
export function addedFont(fonts: FontCatalog, points: number, size: number, bold = false): Font {
  const name = 'Helvetica';
  return { name, typeface: fonts.typeface(name, bold, false), points, size, smallestSize: size, underline: false };
}
