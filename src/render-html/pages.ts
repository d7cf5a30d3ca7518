import { say } from '../base/words.js';
import type { BackEndContext, Document, Group, Sheet } from '../document.js';
import { bySection, withTables } from '../layout/index.js';
import { type EntryContext, entriesOf } from './entries.js';
import type { FontUse } from './fonts.js';
import type { ItemContext } from './items.js';
import { px, round, type Styles } from './styles.js';
import { enclosureView } from './urls.js';
import type { DocumentView, EntryView, SheetView } from './view.js';
import type { ViewCache } from './view-cache.js';

const CSS_PIXELS_PER_POINT = 96 / 72;

/** Builds the view model. The rules and fonts that it refers to are collected in `styles` and `fonts`. */
export function documentView(
  document: Document,
  { attachments, report }: BackEndContext,
  styles: Styles,
  fonts: FontUse,
  views: ViewCache,
): DocumentView {
  const pages: { id: string; first: Sheet; sheets: Sheet[] }[] = [];
  for (const sheet of document.sheets) {
    const last = pages.at(-1);
    if (last && sheet.part > 0 && sheet.page === last.first.page) last.sheets.push(sheet);
    else pages.push({ id: `page-${pages.length + 1}`, first: sheet, sheets: [sheet] });
  }
  const pageIds = new Map(pages.toReversed().map(({ first, id }) => [first.page, id]));
  const enclosures = attachments.filter(({ kind }) => kind === 'enclosure').map(enclosureView);
  const levels = continuedLevels(pages);
  let sheetCount = 0;
  const word = (english: string) => ({
    text: say(document.words, english),
    language: document.words?.[english] === undefined ? 'en' : document.language,
  });

  return {
    title: document.title,
    language: document.language,
    words: {
      page: word('Page'),
      pages: word('Pages'),
      enclosures: word('Enclosures'),
      exact: word('Show the exact sheets'),
    },
    pages: pages.map(({ id, first: { page, title }, sheets }, index) => ({
      id,
      number: index + 1,
      tag: page,
      level: levels[index],
      title: title === page ? '' : ownTitle(title, document.title, index + 1),
      sheets: sheets.map((sheet) => sheetView(sheet, ++sheetCount, { styles, fonts, pageIds, report, views })),
    })),
    enclosures,
    navigation: pages.length > 1 || enclosures.length > 0,
  };
}

/**
 * Where a page starts within a section, its own heading takes the level of the next one, so that none is skipped after
 * it. Undefined where the next heading is a top one, which follows an `h2` anyway.
 */
function continuedLevels(pages: readonly { sheets: readonly Sheet[] }[]): (number | undefined)[] {
  let level = 1;
  const levels = pages.toReversed().map(({ sheets }) => {
    for (const { readingOrder } of sheets.toReversed()) {
      const first = readingOrder.find(({ role }) => role === 'heading');
      if (first) level = first.headingLevel ?? 1;
    }
    return level > 1 ? level + 2 : undefined;
  });
  return levels.reverse();
}

/** What a page's title says besides the document's title and the page's number, which the heading has already. */
function ownTitle(title: string, documentTitle: string, number: number): string {
  const isPrefix =
    title.startsWith(documentTitle) && /^(\s*$|\s*[-–—:,]|\s+page)/i.test(title.slice(documentTitle.length));
  return title
    .slice(isPrefix ? documentTitle.length : 0)
    .replace(new RegExp(`\\bpage ?${number}( of \\d+)?\\s*$`, 'i'), '')
    .replace(/^[-–—:,\s]+|(?<![-–—:,\s])[-–—:,\s]+$/g, '');
}

function sheetView(
  sheet: Sheet,
  number: number,
  shared: Pick<EntryContext, 'views' | 'styles' | 'fonts' | 'pageIds' | 'report'>,
): SheetView {
  const { window, groups, readingOrder } = sheet;
  // A decoration that is nothing but shapes has no element of its own.
  let read: Set<Group> | undefined;
  const isRead = (group: Group): boolean => {
    read ??= new Set(readingOrder);
    return read.has(group);
  };
  const hasElement = (group: Group) =>
    isRead(group) || group.drawings.some(({ kind }) => kind === 'text' || kind === 'image');
  const { layers, backdrops } = shared.views.begin(sheet, number, hasElement, shared.styles);
  let orders: Map<Group, number> | undefined;
  const orderOf = (group: Group): number => {
    orders ??= new Map(groups.map((each, order) => [each, order]));
    return orders.get(group) ?? 0;
  };
  const { views } = shared;
  const isPicture = sheet.wordingIsPicture && !hasWording(readingOrder);
  const entriesIn = (context: ItemContext) => [
    ...bySection(readingOrder).flatMap(({ section, groups: held }): EntryView[] => {
      const entries = entriesOf(withTables(held), { ...context, views });
      return section ? [{ kind: 'section', name: section.name, entries }] : entries;
    }),
    ...groups.filter((group) => !isRead(group) && hasElement(group)).map((group) => views.item(group, context)),
  ];

  return {
    classes:
      shared.styles.sheetClass(geometryOf(sheet, shared.styles), sheet.background) + (isPicture ? ' picture' : ''),
    viewBox: [window.x, window.y, window.width, window.height].map((value) => round(value)).join(' '),
    layers,
    entries: views.entries(sheet, { ...shared, window, backdrops, orderOf, sheetNumber: number }, entriesIn),
  };
}

/** Whether there are enough labels to make sense of the controls. A picture page may have a stray one, such as a date. */
function hasWording(groups: readonly Group[]): boolean {
  return 10 * groups.filter(({ role }) => role === 'text' || role === 'heading').length > groups.length;
}

/** All lengths are in form pixels, which style.css shows as CSS pixels on a screen and scales by `--print` on paper. */
function geometryOf({ width, height, transform, window }: Sheet, styles: Styles): string {
  const { scaleX, scaleY, left, top } = transform;
  return [
    `page:${styles.paper(width, height)}`,
    `--width:${round(width / scaleX)}px`,
    `--height:${round(height / scaleX)}px`,
    `--left:${round((left + window.x * scaleX) / scaleX)}px`,
    `--top:${round((top + window.y * scaleY) / scaleX)}px`,
    `--window-width:${px(window.width)}`,
    `--window-height:${px(window.height)}`,
    `--stretch:${round(scaleY / scaleX, 1e6)}`,
    `--print:${round(scaleX * CSS_PIXELS_PER_POINT, 1e6)}`,
  ].join(';');
}
