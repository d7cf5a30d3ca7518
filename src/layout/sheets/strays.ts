/** Items that lie far outside their page. They are left off its sheets, which would else be shrunk or mostly empty. */

import { memoize } from '../../base/memoize.js';
import type { Box, Group } from '../../document.js';
import { bottomOf, sharedWidth } from '../boxes.js';
import type { Note } from '../notes.js';
import type { DrawnPage } from '../page.js';
import { holdsValue, inkOf } from '../reading/index.js';

export interface PageAndStrays {
  readonly page: DrawnPage;
  readonly strays: readonly Group[];
}

/** In inches. What lies within the long side of a letter sheet is on the page, however lonely. */
const SHEET = 11;
/** In inches: the least empty space before a stray. A page goes on downwards, so there it takes two empty sheets. */
const AXES = [
  { start: 'x', length: 'width', leastGap: 4 },
  { start: 'y', length: 'height', leastGap: 2 * SHEET },
] as const;
/** More items than both of these are a part of the page, not strays. */
const [FEW, SMALL_SHARE] = [3, 0.1];
/** A picture page is scaled for a value that reaches past its edge by at most this share of its size. */
const MOST_BEYOND_PICTURE = 0.15;

/** `picture` is the sheet of a picture page. A drawn page states no size, so its strays are told by the space around them. */
export function withoutStrays(page: DrawnPage, picture: Box | undefined): PageAndStrays {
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
  const reach = inkOf(group) ?? box;
  return AXES.some(({ start, length }) => {
    const beyond = Math.max(
      picture[start] - reach[start],
      reach[start] + reach[length] - picture[start] - picture[length],
    );
    return beyond > MOST_BEYOND_PICTURE * picture[length];
  });
}

const ofDrawnPage = memoize((page: DrawnPage): PageAndStrays => {
  let { extent, groups } = page;
  for (const axis of AXES) {
    const { start, length } = axis;
    if (extent[length] <= SHEET * page.dpi) continue;
    const span = mainSpan(groups, extent, axis, page);
    if (!span) continue;
    groups = groups.filter(({ box }) => box[start] >= span.start && box[start] <= span.end);
    extent = { ...extent, [start]: span.start, [length]: span.end - span.start };
  }
  if (groups === page.groups) return { page, strays: [] };
  const kept = new Set(groups);
  return without(
    page,
    page.groups.filter((group) => !kept.has(group)),
    extent,
  );
});

/** A stretch of one axis, and how many items lie in it. */
interface Span {
  start: number;
  end: number;
  count: number;
}

/** The stretches that items cover without a gap, in order. */
function spansOf(groups: readonly Group[], { start, length }: (typeof AXES)[number]): Span[] {
  const spans: Span[] = [];
  for (const { box } of groups.toSorted((a, b) => a.box[start] - b.box[start])) {
    const [last, end] = [spans.at(-1), box[start] + box[length]];
    if (last && box[start] <= last.end) Object.assign(last, { end: Math.max(last.end, end), count: last.count + 1 });
    else spans.push({ start: box[start], end, count: 1 });
  }
  return spans;
}

/** The page without its strays on one axis; undefined if it has none. It grows from the corner until a gap is too wide. */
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
  // Where the extent goes past every item, a spacer says that the page is that large.
  const isStated = to > (spans.at(-1)?.end ?? 0) && after < spans.length;
  if (main.count === groups.length || isStated) return undefined;
  return turned({ ...main, end: after < spans.length ? main.end : to });
}

function without(page: DrawnPage, strays: readonly Group[], extent: Box): PageAndStrays {
  if (strays.length === 0) return { page, strays };
  const left = new Set(strays);
  const stays = (group: Group): boolean => !left.has(group);
  const [groups, readingOrder] = [page.groups.filter(stays), page.readingOrder.filter(stays)];
  return { page: { ...page, extent, groups, readingOrder }, strays };
}

/** Strays with wording or a picture. The account sees to those that hold a value. */
export const isStrayWording = (group: Group): boolean => !holdsValue(group) && group.role !== 'decoration';

/** The account says this of a plain label too, in the same words, so the report holds it once. */
export function strayWordingNote({ ref, value, span }: Group): Note {
  const message = `the ${value === '' ? 'picture' : 'wording'} of ${ref} lies off its page`;
  const hint = value === '' ? undefined : 'it is printed on a continuation sheet';
  return { severity: 'warning', code: 'unreadable-wording', message, at: span, hint };
}
