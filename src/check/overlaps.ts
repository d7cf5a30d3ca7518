import type { Report } from '../base/messages.js';
import type { Box, Document, Group, Sheet, TextLine } from '../document.js';
import type { Item } from '../form/model.js';
import type { ItemLayout } from '../layout/index.js';

/** Two words may overlap by this many pixels, across or down, and still be readable. */
const SLACK = 2;
/** The cell size of the grid that indexes words by position. */
const CELL = { width: 1024, height: 32 } as const;
/** Above the baseline, in ems: about the height of a capital. */
const LETTER_HEIGHT = 0.68;
/** Spaces, and the underscores or dots of a blank. Text may overlap these. */
const BLANK = /^[\s_.]*$/;
const MOST_PER_PAGE = 20;
/** The left and right margins together, in points. */
const MARGINS = 36;
const POINTS_PER_PIXEL = 0.6;

/** Warns of text that overlaps other text, and of items off their page, on the pages that print. */
export function checkGeometry(document: Document, items: ReadonlyMap<Item, ItemLayout>, report: Report): void {
  const pages = new Map<string, Sheet[]>();
  for (const sheet of document.sheets) {
    if (sheet.page !== '' && !pages.get(sheet.page)?.push(sheet)) pages.set(sheet.page, [sheet]);
  }
  const spacers = new Map<string, Box[]>();
  for (const [{ page, type }, { box }] of items) {
    if (type === 'spacer' && !spacers.get(page)?.push(box)) spacers.set(page, [box]);
  }
  for (const [page, sheets] of pages) {
    const overlaps = sheets.flatMap(overlapsOn);
    for (const [first, second] of overlaps.slice(0, MOST_PER_PAGE)) {
      report.warning('text-overlap', `the text of ${second.ref} overlaps that of ${first.ref}`, {
        at: second.span,
        hint: 'render --outline shows the boxes',
      });
    }
    if (overlaps.length > MOST_PER_PAGE) {
      report.warning(
        'text-overlap',
        `more than ${MOST_PER_PAGE} texts overlap on page ${page}; the rest are not listed`,
      );
    }
    checkEdges(page, sheets, spacers.get(page) ?? [], report);
  }
}

function overlapsOn({ groups }: Sheet): [Group, Group][] {
  const overlaps: [Group, Group][] = [];
  const cells = new Map<string, { group: Group; box: Box }[]>();
  for (const group of groups.filter(({ recognised }) => !recognised)) {
    const words = group.drawings.flatMap((drawing) => (drawing.kind === 'text' ? wordBoxesOf(drawing) : []));
    const others = new Set<Group>();
    for (const box of words) {
      for (const cell of gridCellsOf(box)) {
        const near = cells.get(cell) ?? [];
        for (const word of near) if (word.group !== group && intersect(word.box, box)) others.add(word.group);
        cells.set(cell, near);
        near.push({ group, box });
      }
    }
    for (const other of others) overlaps.push([other, group]);
    if (overlaps.length > MOST_PER_PAGE) break;
  }
  return overlaps;
}

function* gridCellsOf({ x, y, width, height }: Box): Generator<string> {
  for (let row = Math.floor(y / CELL.height); row * CELL.height < y + height; row++) {
    for (let column = Math.floor(x / CELL.width); column * CELL.width < x + width; column++) yield `${row} ${column}`;
  }
}

/** A box for each word. Labels often leave a gap for a field, so a box for the whole line would give false overlaps. */
function wordBoxesOf({ x, y, size, scaleX, runs }: TextLine): Box[] {
  const words: { -readonly [Key in keyof Box]: number }[] = [];
  let inWord = false;
  let left = x;
  for (const { text, advance } of runs.flatMap(({ glyphs }) => glyphs)) {
    const width = advance * size * scaleX;
    const word = inWord ? words.at(-1) : undefined;
    inWord = !BLANK.test(text);
    if (inWord && word) word.width += width;
    else if (inWord) words.push({ x: left, y: y - LETTER_HEIGHT * size, width, height: LETTER_HEIGHT * size });
    left += width;
  }
  return words;
}

function intersect(a: Box, b: Box): boolean {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return across > SLACK && down > SLACK;
}

/**
 * Warns of items past the edge of their page. The page is shifted, scaled or continued for them, which is seldom
 * intended.
 */
function checkEdges(page: string, sheets: readonly Sheet[], spacers: readonly Box[], report: Report): void {
  const shown = sheets.flatMap(({ groups }) =>
    groups.filter(
      ({ drawings, type, recognised }) => drawings.length > 0 && !recognised && type !== 'header' && type !== 'footer',
    ),
  );
  const groups = [...new Map(shown.map((group) => [group.ref, group])).values()];
  const corner = cornerOf(groups, spacers);
  const right = corner?.x ?? Math.round(((sheets[0]?.width ?? 0) - MARGINS) / POINTS_PER_PIXEL);
  const bottom = corner?.y ?? Number.POSITIVE_INFINITY;
  const outside = groups.flatMap((group) => {
    const { x, y, width, height } = group.box;
    const excess = Object.entries({ left: -x, top: -y, right: x + width - right, bottom: y + height - bottom });
    const [edge = '', pixels = 0] = excess.sort((a, b) => b[1] - a[1])[0] ?? [];
    return pixels > SLACK ? { group, edge, pixels } : [];
  });
  for (const { group, edge, pixels } of outside.slice(0, MOST_PER_PAGE)) {
    report.warning('off-page', `${group.ref} reaches ${Math.round(pixels)} px past the ${edge} edge of its page`, {
      at: group.span,
      hint: 'it is still printed, but the page is shifted, scaled down or continued to make room',
    });
  }
  if (outside.length > MOST_PER_PAGE) {
    report.warning('off-page', `${outside.length - MOST_PER_PAGE} more items reach past the edges of page ${page}`);
  }
}

/**
 * The bottom right corner of the page, where it is known: that of the page's picture, or a one-pixel spacer that marks
 * the page size. A spacer with most items beyond it is taken for a positioning anchor instead.
 */
function cornerOf(groups: readonly Group[], spacers: readonly Box[]): Box | undefined {
  const picture = groups.find(({ type }) => type === 'picture')?.box;
  if (picture) return { ...picture, x: picture.width, y: picture.height };
  const [corner] = spacers
    .filter(({ width, height }) => width <= 1 && height <= 1)
    .sort((a, b) => b.x * b.y - a.x * a.y);
  if (!corner || corner.x < 100 || corner.y < 100) return undefined;
  const inside = groups.filter(({ box }) => box.x < corner.x && box.y < corner.y);
  return inside.length >= groups.length / 2 ? corner : undefined;
}
