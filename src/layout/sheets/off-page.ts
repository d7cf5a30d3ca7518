/** Finds items that lie far outside their page. Printing them would shrink the page or add nearly empty sheets. */

import { memoize } from '../../base/memoize.js';
import type { Box, Group } from '../../document.js';
import { bottomOf, sharedWidth } from '../boxes.js';
import type { Note } from '../notes.js';
import type { DrawnPage } from '../page.js';
import { holdsValue, textBoundsOf } from '../reading/index.js';

interface PageAndOffPageItems {
  readonly page: DrawnPage;
  readonly offPage: readonly Group[];
}

/** In inches: the long side of a letter sheet. An item within this distance of the origin is always on the page. */
const SHEET = 11;
/** In inches: the smallest gap that puts an item off the page. Pages may be long, so the vertical gap is larger. */
const AXES = [
  { start: 'x', length: 'width', leastGap: 4 },
  { start: 'y', length: 'height', leastGap: 2 * SHEET },
] as const;
/** If the distant items exceed both this count and this share of all items, they are part of the page. */
const [FEW, SMALL_SHARE] = [3, 0.1];
/** A picture page is scaled for a value that reaches past its edge by at most this share of its size. */
const MOST_BEYOND_PICTURE = 0.15;

/**
 * Splits the off-page items from a page. `picture` is the bounds of a picture page. Other pages state no size, so their
 * off-page items are recognised by the gap before them.
 */
export function withoutOffPageItems(page: DrawnPage, picture: Box | undefined): PageAndOffPageItems {
  if (!picture) return ofDrawnPage(page);
  return without(
    page,
    page.groups.filter((group) => isFarFrom(picture, group)),
    page.extent,
  );
}

function isFarFrom(picture: Box, group: Group): boolean {
  const { box } = group;
  if (sharedWidth(box, picture) > 0 && box.y < bottomOf(picture) && bottomOf(box) > picture.y) return false;
  const reach = textBoundsOf(group) ?? box;
  return AXES.some(({ start, length }) => {
    const beyond = Math.max(
      picture[start] - reach[start],
      reach[start] + reach[length] - picture[start] - picture[length],
    );
    return beyond > MOST_BEYOND_PICTURE * picture[length];
  });
}

const ofDrawnPage = memoize((page: DrawnPage): PageAndOffPageItems => {
  let { extent, groups } = page;
  for (const axis of AXES) {
    const { start, length } = axis;
    if (extent[length] <= SHEET * page.dpi) continue;
    const span = mainSpan(groups, extent, axis, page);
    if (!span) continue;
    groups = groups.filter(({ box }) => box[start] >= span.start && box[start] <= span.end);
    extent = { ...extent, [start]: span.start, [length]: span.end - span.start };
  }
  if (groups === page.groups) return { page, offPage: [] };
  const kept = new Set(groups);
  return without(
    page,
    page.groups.filter((group) => !kept.has(group)),
    extent,
  );
});

/** An interval on one axis, and the number of items in it. */
interface Span {
  start: number;
  end: number;
  count: number;
}

/** The intervals that items cover without a gap, in ascending order. */
function spansOf(groups: readonly Group[], { start, length }: (typeof AXES)[number]): Span[] {
  const spans: Span[] = [];
  for (const { box } of groups.toSorted((a, b) => a.box[start] - b.box[start])) {
    const [last, end] = [spans.at(-1), box[start] + box[length]];
    if (last && box[start] <= last.end) Object.assign(last, { end: Math.max(last.end, end), count: last.count + 1 });
    else spans.push({ start: box[start], end, count: 1 });
  }
  return spans;
}

/**
 * The page's interval on one axis without its off-page items; undefined if it has none. The interval grows from the
 * origin until it meets a gap that is too wide.
 */
function mainSpan(
  groups: readonly Group[],
  extent: Box,
  axis: (typeof AXES)[number],
  page: DrawnPage,
): Span | undefined {
  const [from, to] = [extent[axis.start], extent[axis.start] + extent[axis.length]];
  // A mirrored page starts at its right edge.
  const turned = (span: Span): Span =>
    page.rightToLeft && axis.start === 'x'
      ? { ...span, start: from + to - span.end, end: from + to - span.start }
      : span;
  const spans = spansOf(groups, axis)
    .map(turned)
    .sort((a, b) => a.start - b.start);
  const distance = ({ start, end }: Span, other: Span): number => Math.max(0, start - other.end, other.start - end);
  const main: Span = { start: 0, end: 0, count: 0 };
  const firstAfter = spans.findIndex(({ end }) => end > 0);
  let after = firstAfter < 0 ? spans.length : firstAfter;
  let before = after - 1;
  for (let widestGap = 0; main.count < groups.length; ) {
    const isNear = (span: Span | undefined): span is Span =>
      span !== undefined &&
      ((span.start >= 0 && span.start < SHEET * page.dpi) ||
        groups.length - main.count > Math.min(main.count, Math.max(FEW, SMALL_SHARE * groups.length)) ||
        distance(span, main) <= Math.max(axis.leastGap * page.dpi, (main.end - main.start) / 2, 2 * widestGap));
    const next = isNear(spans[after]) ? spans[after++] : isNear(spans[before]) ? spans[before--] : undefined;
    if (!next) break;
    widestGap = Math.max(widestGap, distance(next, main));
    Object.assign(main, {
      start: Math.min(main.start, next.start),
      end: Math.max(main.end, next.end),
      count: main.count + next.count,
    });
  }
  // An extent that reaches past every item comes from a spacer, so the author meant the page to be that large.
  const isStated = to > (spans.at(-1)?.end ?? 0) && after < spans.length;
  if (main.count === groups.length || isStated) return undefined;
  return turned({ ...main, end: after < spans.length ? main.end : to });
}

function without(page: DrawnPage, offPage: readonly Group[], extent: Box): PageAndOffPageItems {
  if (offPage.length === 0) return { page, offPage };
  const left = new Set(offPage);
  const stays = (group: Group): boolean => !left.has(group);
  const [groups, readingOrder] = [page.groups.filter(stays), page.readingOrder.filter(stays)];
  return { page: { ...page, extent, groups, readingOrder }, offPage };
}

/** Whether the group is a label or a picture. Off-page inputs are reported by account/ instead. */
export const isStaticContent = (group: Group): boolean => !holdsValue(group) && group.role !== 'decoration';

/** account/ gives the same message for an off-page label. The texts must match, so that it is reported once. */
export function offPageNote({ ref, value, span }: Group): Note {
  const message = `the ${value === '' ? 'picture' : 'wording'} of ${ref} lies off its page`;
  const hint = value === '' ? undefined : 'it is printed on a continuation sheet';
  return { severity: 'warning', code: 'unreadable-wording', message, at: span, hint };
}
