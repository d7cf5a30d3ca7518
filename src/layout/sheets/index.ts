/** Puts a page on sheets of paper: scaling, page breaks, headers and footers. */

import { LIMITS, pastLimit } from '../../base/limits.js';
import type { FormError } from '../../base/messages.js';
import type { Box, Sheet } from '../../document.js';
import type { Paper } from '../options.js';
import type { DrawnPage } from '../page.js';
import type { SheetSettings } from '../print-switches.js';
import { chooseCuts, distribute } from './cuts.js';
import type { MarginContentBuilder } from './margin-content.js';
import { withoutOverhang } from './overhang.js';
import { PAPERS } from './papers.js';
import { headingAt, runningHeadings, withHeading } from './running-headings.js';

export type Orientation = 'portrait' | 'landscape' | 'best-fit';

/** In points. */
const MARGIN = 18;
/** A page that is at most this many sheets tall is scaled to one. */
const MAX_SQUEEZE = 1.25;

/** The room between the margins, in points. */
export function printableArea(paper: Paper, landscape: boolean): { width: number; height: number } {
  const [short, long] = PAPERS[paper];
  return { width: (landscape ? long : short) - 2 * MARGIN, height: (landscape ? short : long) - 2 * MARGIN };
}

export function tooManySheets(): FormError {
  return pastLimit('sheets', `the form takes more than the limit of ${LIMITS.sheets} sheets`);
}

/** Puts a page on paper. By default it is scaled down to fit the width, and continues on more sheets if too tall. */
export function sheetsOf(
  page: DrawnPage,
  paper: Paper,
  orientation: Orientation,
  layout: SheetSettings['pageLayout'],
  marginBuilder?: MarginContentBuilder,
): Sheet[] {
  const { extent } = page;
  const natural = 72 / page.dpi;
  const printable = printableArea(
    paper,
    orientation === 'best-fit' ? suitsLandscape(page, paper) : orientation === 'landscape',
  );
  const marginContent = marginBuilder?.build(page.tag, { x: MARGIN, y: MARGIN, ...printable });
  const { top = 0, bottom = 0, side = 0 } = marginContent ?? {};
  const area = {
    x: MARGIN + side,
    y: MARGIN + top,
    width: printable.width - 2 * side,
    height: printable.height - top - bottom,
  };

  // The page may not overhang into margins that hold a header, a footer or a border.
  const fitted = top + bottom + side > 0 || layout === 'fittopage' ? extent : withoutOverhang(extent, area, natural);
  const widthScale = Math.min(natural, area.width / fitted.width);
  const squeeze = layout === 'tileonedirection' ? 1 : layout ? Number.POSITIVE_INFINITY : MAX_SQUEEZE;
  const isOneSheet = fitted.height <= (area.height / widthScale) * squeeze;
  const scale = isOneSheet ? Math.min(widthScale, area.height / fitted.height) : widthScale;
  const [scaleX, scaleY] =
    layout === 'fittopage' ? [area.width / extent.width, area.height / extent.height] : [scale, scale];
  const spare = area.width - fitted.width * scaleX;
  const indent = (scaleX < widthScale ? spare / 2 : 0) - fitted.x * scaleX;
  const left = page.rightToLeft
    ? area.x + area.width - indent - (2 * extent.x + extent.width) * scaleX
    : area.x + indent;
  const sheet = (part: number, window: Box, content: Pick<Sheet, 'groups' | 'readingOrder'>, above = 0): Sheet => ({
    page: page.tag,
    title: page.title,
    part,
    width: printable.width + 2 * MARGIN,
    height: printable.height + 2 * MARGIN,
    background: page.background,
    transform: { scaleX, scaleY, left, top: area.y - (window.y - above) * scaleY },
    window,
    groups: content.groups,
    readingOrder: content.readingOrder,
  });
  const withMarginContent = (bare: Sheet): Sheet => marginContent?.addTo(bare) ?? bare;
  if (isOneSheet) return [withMarginContent(sheet(0, extent, page, extent.y - fitted.y))];

  if ((extent.height * scale) / area.height > LIMITS.sheets) throw tooManySheets();
  const headings = runningHeadings(page, area.height / scale);
  const cuts = chooseCuts(page, area.height / scale, headings);
  const parts = distribute(page, cuts);
  // Drop empty sheets at the end: a spacer can make a page much longer than its content.
  const used = Math.max(1, parts.findLastIndex(({ groups }) => groups.length > 0) + 1);
  return parts.slice(0, used).map((part, at) => {
    const y = cuts[at] ?? 0;
    const heading = headingAt(headings, y);
    const bare = sheet(at, { ...extent, y, height: (cuts[at + 1] ?? 0) - y }, part, heading?.height);
    return withMarginContent(heading ? withHeading(bare, heading) : bare);
  });
}

function suitsLandscape({ extent, dpi }: DrawnPage, paper: Paper): boolean {
  const scaleOn = (landscape: boolean): number => {
    const area = printableArea(paper, landscape);
    const { width, height } = withoutOverhang(extent, area, 72 / dpi);
    return Math.min(72 / dpi, area.width / width, area.height / height);
  };
  return scaleOn(true) > scaleOn(false);
}
