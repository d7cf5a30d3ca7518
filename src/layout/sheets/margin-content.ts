import type { Box, Group, Sheet } from '../../document.js';
import { BLACK } from '../../form/colors.js';
import { type PageNumbers, withPageNumbers } from '../../form/page-numbers.js';
import { addedFont, addedGroup } from '../added.js';
import { missingGlyphs } from '../items/canvas.js';
import type { Note } from '../notes.js';
import type { Banner, SheetSettings } from '../print-switches.js';
import type { FontCatalog } from '../text/catalog.js';
import { drawText, type TextStyle, textSize } from '../text/draw.js';
import { type Numbering, WIDE_NUMBERS } from './numbering.js';
import { transformed, withGroupsAround } from './transforms.js';

/** The header, footer and border that a page's `printsettings` add to each of its sheets. */
export interface MarginContent {
  /** The space that it takes from the printable area, in points. */
  readonly top: number;
  readonly bottom: number;
  readonly side: number;
  addTo(sheet: Sheet): Sheet;
}

/** Headers and footers are laid out at 120 dpi, whatever the scale of the page. */
const POINTS_PER_PIXEL = 0.6;
const GAP = 4;
const SIDES = ['left', 'center', 'right'] as const;

interface Banners {
  readonly above: readonly Group[];
  readonly below: readonly Group[];
}

const numbered = (texts: Banner, numbers: PageNumbers): string[] => texts.map((text) => withPageNumbers(text, numbers));

export function hasMarginContent({ header, footer, border }: SheetSettings): boolean {
  return border || [...header, ...footer].some((text) => text !== '');
}

export class MarginContentBuilder {
  constructor(
    readonly settings: SheetSettings,
    readonly fonts: FontCatalog,
    readonly notes: Note[],
    readonly numbering: Numbering,
  ) {}

  /** `printable` is in points. Returns undefined when the page has no header, footer or border. */
  build(page: string, printable: Box): MarginContent | undefined {
    const { header, footer, border } = this.settings;
    if (!hasMarginContent(this.settings)) return undefined;
    const [width, height] = [printable.width / POINTS_PER_PIXEL, printable.height / POINTS_PER_PIXEL];
    const heightOf = (groups: readonly Group[]): number =>
      groups.reduce((most, { box }) => Math.max(most, box.height), 0);
    const banners = (numbers: PageNumbers, notes: Note[]): Banners => ({
      above: this.#banner(page, 'header', numbered(header, numbers), width, height, notes),
      below: this.#banner(page, 'footer', numbered(footer, numbers), width, height, notes),
    });
    const widest = banners(WIDE_NUMBERS, this.notes);
    const hasNumbers = [...header, ...footer].some((text) => withPageNumbers(text, WIDE_NUMBERS) !== text);
    const [top, bottom] = [heightOf(widest.above), heightOf(widest.below)];
    const box = { x: 0, y: top, width, height: height - top - bottom };
    const frame = addedGroup(`${page}.(border)`, 'border', {
      box,
      drawings: [{ kind: 'rectangle', box, stroke: { color: BLACK, width: 1 } }],
    });
    const room = (pixels: number): number => (pixels + (border ? GAP : 0)) * POINTS_PER_PIXEL;

    const addMarginContent = (sheet: Sheet, { above, below }: Banners): Sheet => {
      const { scaleX, scaleY, left, top: origin } = sheet.transform;
      const put = (groups: readonly Group[], y: number): Group[] =>
        groups.map((group) =>
          // A screen reader reads it only on the first sheet of each page.
          transformed(sheet.part > 0 ? { ...group, role: 'decoration' } : group, {
            scaleX: POINTS_PER_PIXEL / scaleX,
            scaleY: POINTS_PER_PIXEL / scaleY,
            left: (printable.x - left) / scaleX,
            top: (printable.y + y * POINTS_PER_PIXEL - origin) / scaleY,
          }),
        );
      return withGroupsAround(sheet, put(above, 0), [...put(below, height - bottom), ...put(border ? [frame] : [], 0)]);
    };
    const addTo = (sheet: Sheet): Sheet =>
      hasNumbers
        ? this.numbering.defer(sheet, (numbers) => addMarginContent(sheet, banners(numbers, [])))
        : addMarginContent(sheet, widest);
    return { top: room(top), bottom: room(bottom), side: room(0), addTo };
  }

  /**
   * Lays out the left, centre and right texts. Each gets a third of the width, or all of it when it is the only one.
   */
  #banner(
    page: string,
    type: string,
    texts: readonly string[],
    whole: number,
    sheetHeight: number,
    notes: Note[],
  ): Group[] {
    const font = { ...addedFont(this.fonts, 8, 13), smallestSize: 10 };
    const width = texts.filter(Boolean).length === 1 ? whole : whole / 3;
    return SIDES.flatMap((justify, at) => {
      const value = font.typeface.toUnicode(texts[at] ?? '');
      if (value === '') return [];
      const style: TextStyle = { font, color: BLACK, justify, middle: false, spacing: 0 };
      const height = Math.min(sheetHeight / 4, textSize(value, style, width).height + GAP);
      const box = { x: ((whole - width) * at) / 2, y: 0, width, height };
      const { drawings, cut } = drawText(value, style, box, 'value');
      notes.push(...missingGlyphs(drawings, `the ${type} of ${page}`));
      const message = `the ${type} of ${page} would take more than a quarter of the sheet, and is cut`;
      if (cut) notes.push({ severity: 'warning', code: 'text-overflow', message });
      return addedGroup(`${page}.(${type} ${justify})`, type, { role: 'text', name: value, value, box, drawings });
    });
  }
}
