import type { Drawing, Group, Role } from '../document.js';
import { BLACK, type Color, WHITE } from '../form/colors.js';
import { addedFont, addedGroup } from './added.js';
import { missingGlyphs } from './items/canvas.js';
import type { Note } from './notes.js';
import type { DrawnPage } from './page.js';
import { tooManySheets } from './sheets/index.js';
import type { FontCatalog } from './text/catalog.js';
import { drawText, isFarTaller, type TextStyle, textSize } from './text/draw.js';
import { emOf } from './text/font.js';

/** Sheets that formpress adds after the form's own. */
export interface Appendix {
  readonly title: string;
  readonly entries: readonly {
    readonly heading: string;
    /** The `ref` of the item whose text the rows hold. */
    readonly continues?: string;
    /** A row without a name takes the whole width. */
    readonly rows: readonly (readonly [name: string, text: string])[];
  }[];
}

const DPI = 120;
const PADDING = 30;
const NAME_WIDTH = 150;
const MUTED: Color = '#555555';

/**
 * Lays out an appendix as one long page. `room` is in points: the printable width, and the height left by the sheet
 * limit.
 */
export function drawAppendix(
  { title, entries }: Appendix,
  room: { width: number; height: number },
  fonts: FontCatalog,
  notes: Note[],
): DrawnPage {
  const pageWidth = Math.floor((room.width * DPI) / 72);
  const mostHeight = (room.height * DPI) / 72;
  // Drawing is the slow part, so it is deferred until the whole appendix is known to fit.
  const toDraw: (() => void)[] = [];
  const styleOf = (size: number, bold: boolean, color: Color): TextStyle => {
    const font = addedFont(fonts, size, emOf(size, DPI), bold);
    return { font, color, justify: 'left', middle: false, spacing: 2 };
  };
  const groups: Group[] = [];
  const nextRef = (): string => `${title}.${groups.length + 1}`;
  let y = PADDING;
  const write = (
    written: string,
    style: TextStyle,
    role: Role,
    indent: number,
    width: number,
    more?: Partial<Group>,
  ): Group => {
    const value = style.font.typeface.toUnicode(written);
    if (isFarTaller(value, style, width, mostHeight - y)) throw tooManySheets();
    const box = { x: PADDING + indent, y, width, height: textSize(value, style, width).height };
    if (y + box.height > mostHeight) throw tooManySheets();
    const drawings: Drawing[] = [];
    toDraw.push(() => {
      for (const drawing of drawText(value, style, box, 'value').drawings) drawings.push(drawing);
      notes.push(...missingGlyphs(drawings, title));
    });
    const group = addedGroup(nextRef(), 'label', { role, box, drawings, value, name: value, ...more });
    groups.push(group);
    return group;
  };

  const full = pageWidth - 2 * PADDING;
  y += write(title, styleOf(14, true, BLACK), 'heading', 0, full).box.height;
  for (const { heading, rows, continues } of entries) {
    const rule = { x: PADDING + 3, y: y + 12, width: full - 6, height: 1 };
    const line = { kind: 'rectangle', box: rule, fill: '#999999' } as const;
    groups.push(addedGroup(nextRef(), 'line', { box: rule, drawings: [line] }));
    y += 22;
    y += write(heading, styleOf(10, true, BLACK), 'heading', 0, full, { headingLevel: 2 }).box.height;
    for (const [name, text] of rows) {
      const label = name === '' ? undefined : write(name, styleOf(9, false, MUTED), 'text', 0, NAME_WIDTH);
      const indent = label ? NAME_WIDTH : 0;
      const naming = label
        ? { type: 'field', name, namedBy: label.ref, caption: label.ref }
        : continues
          ? { continues }
          : undefined;
      const value = write(text, styleOf(9, false, BLACK), label ? 'field' : 'text', indent, full - indent, naming);
      y += Math.max(value.box.height, label?.box.height ?? 0);
    }
  }
  for (const draw of toDraw) draw();
  const readingOrder = groups.filter(({ role }) => role !== 'decoration');
  return {
    tag: '',
    title,
    dpi: DPI,
    background: WHITE,
    extent: { x: 0, y: 0, width: pageWidth, height: y },
    groups,
    readingOrder,
    rows: [],
  };
}
