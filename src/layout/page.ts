/**
 * Lays out one page, from its items to its groups. Nothing is cached here: reuse/ skips steps whose input is unchanged.
 */

import type { Box, Group } from '../document.js';
import type { Color } from '../form/colors.js';
import { isExternalType } from '../form/item-types.js';
import type { Item, Page } from '../form/model.js';
import { isUnselected } from '../form/options.js';
import { bottomOf, rightOf, union } from './boxes.js';
import type { LayoutContext } from './items/content.js';
import { type Drawn, drawItem } from './items/draw.js';
import { planItem } from './items/plan.js';
import type { PageStyle } from './items/style.js';
import { oriented } from './mirror.js';
import type { Note } from './notes.js';
import { adjusted, analysePage, type PageAnalysis } from './page-analysis.js';
import { type Placed, place } from './placement.js';
import type { PictureWording } from './recognised.js';
import { titleOfPage } from './titles.js';

/** The slow steps. A caller may pass cached versions of them. */
export const PAGE_STEPS = { planItem, drawItem, analysePage, adjusted };
export type PageSteps = typeof PAGE_STEPS;

export interface PageContext extends LayoutContext {
  /** What was recognised in the page's picture. */
  readonly wording?: PictureWording | undefined;
}

export function layOutPage(page: Page, style: PageStyle, context: PageContext, steps = PAGE_STEPS): PageLayout {
  const notes: Note[] = [];
  const all = placeItems(page, style, context, notes, steps);
  const onPaper = all.filter((item) => item.toolbar === undefined && !isAtNegativePosition(item));
  const extent = extentOf(onPaper);
  context.checkExtent?.(extent);
  const placed = oriented(onPaper, extent, style.rightToLeft);
  const painted = inPaintOrder(placed, style);
  const drawn = painted.map((item) => steps.drawItem(item));
  const own = drawn.map(({ group }) => group);
  const { wording } = context;
  const analysis = steps.analysePage({ placed: painted, groups: own.concat(wording?.toAnalyse(own) ?? []) }, style);
  const groups = own.concat(wording?.labels ?? []).map((group, at) => steps.adjusted(group, analysis.adjustments[at]));

  for (const { plan, visible } of placed) if (visible) notes.push(...plan.notes);
  const rows = painted.filter(({ plan }) => plan.item.type === 'row').map(({ box }) => box);
  return { style, all, extent, painted, drawn, analysis, groups, rows, notes };
}

/** What each step of `layOutPage` found. */
export interface PageLayout {
  readonly style: PageStyle;
  /** Every item that has a box, in build order. */
  readonly all: readonly Placed[];
  readonly extent: Box;
  /** The items that are printed, in paint order. `drawn` has the same indexes, and so has `groups`, which ends with any recognised labels. */
  readonly painted: readonly Placed[];
  readonly drawn: readonly Drawn[];
  readonly analysis: PageAnalysis;
  readonly groups: readonly Group[];
  readonly rows: readonly Box[];
  /** From planning and placing. */
  readonly notes: readonly Note[];
}

/** A page that is laid out, but not yet scaled or cut into sheets. */
export interface DrawnPage {
  readonly tag: string;
  readonly title: string;
  readonly dpi: number;
  readonly background: Color;
  /** The bounds of the page's items and of the origin. */
  readonly extent: Box;
  /** A right-to-left page is aligned with the right edge of its sheet. */
  readonly rightToLeft?: boolean;
  readonly groups: readonly Group[];
  readonly readingOrder: readonly Group[];
  /** The rows of its tables. Page breaks avoid them. */
  readonly rows: readonly Box[];
}

/** The full text of a value that was truncated. */
export interface Overflow {
  readonly group: Group;
  readonly text: string;
}

export interface FinishedPage {
  readonly page: DrawnPage;
  readonly overflow: readonly Overflow[];
  readonly notes: readonly Note[];
}

/** Puts the groups in reading order, and gathers what the steps have to report. */
export function finishPage(page: Page, layout: PageLayout): FinishedPage {
  const { style, extent, drawn, analysis, groups, rows } = layout;
  const notes = layout.notes.slice();
  for (const item of drawn) for (const note of item.notes) notes.push(note);
  const overflow: Overflow[] = [];
  const readingOrder = analysis.order.map((at) => {
    const group = groups[at] as Group;
    for (const text of drawn[at]?.overflow ?? []) overflow.push({ group, text });
    return group;
  });
  const { dpi, paper: background, rightToLeft } = style;
  return {
    page: { tag: page.tag, title: titleOfPage(page), dpi, background, rightToLeft, extent, groups, readingOrder, rows },
    overflow,
    notes: notes.concat(analysis.notes),
  };
}

export const hasBox = (item: Item): boolean =>
  isExternalType(item.type) && (item.parent === undefined || !isUnselected(item));

/** Plans and positions every item, including those that are not printed. */
export function placeItems(
  page: Page,
  style: PageStyle,
  context: LayoutContext,
  notes: Note[],
  steps = PAGE_STEPS,
): Placed[] {
  const plans = page.items.filter(hasBox).map((item) => steps.planItem(item, style, context));
  return place(page, plans, notes);
}

/** The visible items in paint order. In XFDL, a container's `box` items are painted before its other items. */
function inPaintOrder(placed: readonly Placed[], { conventions }: PageStyle): Placed[] {
  const shown = placed.filter(({ plan, visible }) => visible && plan.item.type !== 'spacer');
  if (!conventions.boxesLieBeneath) return shown;
  const boxes = new Map<Placed | undefined, Placed[]>();
  for (const item of shown) {
    if (item.plan.item.type === 'box' && !boxes.get(item.container)?.push(item)) boxes.set(item.container, [item]);
  }
  const ordered = boxes.get(undefined) ?? [];
  for (const item of shown) {
    if (item.plan.item.type !== 'box') ordered.push(item);
    for (const box of boxes.get(item) ?? []) ordered.push(box);
  }
  return ordered;
}

/** Whether the item is wholly at negative coordinates, where forms put helper items that no viewer should show. */
function isAtNegativePosition({ plan, box, container }: Placed): boolean {
  if (container && isAtNegativePosition(container)) return true;
  return (
    (rightOf(box) <= 0 || bottomOf(box) <= 0) && plan.steps.some((step) => step.kind === 'absolute' && step.pixels < 0)
  );
}

function extentOf(placed: readonly Placed[]): Box {
  let extent: Box = { x: 0, y: 0, width: 1, height: 1 };
  for (const { plan, box, visible, displayed, container } of placed) {
    if (container?.visible === false || !displayed) continue;
    const isSpacer = plan.item.type === 'spacer';
    // Designers mark the page's corner with a spacer of one pixel, which lies just outside the page.
    if (isSpacer && box.width <= 1 && box.height <= 1) extent = union(extent, { ...box, width: 0, height: 0 });
    else if (isSpacer || visible) extent = union(extent, box);
  }
  return extent;
}
