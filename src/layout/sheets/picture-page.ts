/** Picture pages: their text, rules and boxes are one picture of the whole sheet, with the items on top. */
import { oncePer } from '../../base/memoize.js';
import type { Box, Group, Image, Picture, Sheet } from '../../document.js';
import type { Page } from '../../form/model.js';
import { addedGroup } from '../added.js';
import { union } from '../boxes.js';
import type { Note } from '../notes.js';
import type { Paper } from '../options.js';
import type { DrawnPage } from '../page.js';
import { loadRules, type PictureRules } from '../pictures/rules.js';
import { holdsValue, isUndescribedPicture, textBoundsOf } from '../reading/index.js';
import { isBareValue, withValuesBetweenRules } from './between-rules.js';
import { sheetsOf } from './index.js';
import { hasMarginContent, type MarginContentBuilder } from './margin-content.js';
import { PAPERS } from './papers.js';

/** In points. A picture within this of a standard paper size is printed on that paper; the difference is rounding. */
const SLACK = 3;
/** The limits of a PDF page's sides, in points. */
const [SHORTEST, LONGEST] = [3, 14_400];
/** In square pixels: about half a sheet. A picture that fills a smaller page is a logo or a photograph. */
const SMALLEST_PAGE = 600_000;

/** The background picture of a picture page. */
export interface Backdrop {
  /** The sheet, in form pixels. */
  readonly box: Box;
  /** Undefined when the picture is damaged. */
  readonly group: Group | undefined;
  readonly notes: readonly Note[];
}

/** The sheet that the picture fills, in form pixels. Without a stated size it is as wide as a letter sheet. */
export function sheetBoxOf({ picture: stated }: Page, picture: Picture | undefined, dpi: number): Box {
  const [short, long] = PAPERS.letter;
  const slope = picture ? picture.height / picture.width : long / short;
  const width = stated?.width ?? (stated?.height ? stated.height / slope : ((slope < 1 ? long : short) * dpi) / 72);
  return { x: 0, y: 0, width, height: stated?.height ?? width * slope };
}

export function pictureGroup({ tag }: Page, picture: Picture, box: Box): Group {
  const name = `The wording of page ${tag}, which the form holds only as a picture`;
  const image = { kind: 'image', picture, box, clip: box } as const;
  return addedGroup(`${tag}.(picture)`, 'picture', { role: 'image', name, box, drawings: [image] });
}

/** The rules in the page's picture. Finding them is slow, so it is skipped when the page has no value to place. */
export async function rulesUnder(page: DrawnPage, backdrop: Backdrop): Promise<PictureRules | undefined> {
  return page.groups.some(isBareValue) ? rulesOf(backdrop) : undefined;
}

export async function rulesOf({ group }: Backdrop): Promise<PictureRules | undefined> {
  return group && loadRules(group.drawings[0] as Image);
}

/** The sheets of a picture page. It is printed edge to edge, unless a header, footer or border needs margins. */
export function pictureSheets(
  drawn: DrawnPage,
  { box, group }: Backdrop,
  rules: PictureRules | undefined,
  paper: Paper | undefined,
  marginBuilder: MarginContentBuilder,
): Sheet[] {
  const page = onPicture(rules ? withValuesBetweenRules(drawn, rules) : drawn, box, group);
  if (!hasMarginContent(marginBuilder.settings)) return [edgeToEdge(page, box, paper)];
  return sheetsOf(page, paper ?? 'letter', 'best-fit', 'shrinktopage', marginBuilder);
}

/** The page with its picture as the first group. Its extent exceeds the picture only where something is drawn. */
function onPicture(page: DrawnPage, box: Box, picture: Group | undefined): DrawnPage {
  let extent = box;
  for (const group of page.groups) {
    if (group.drawings.length === 0 || group.recognised) continue;
    extent = union(extent, (group.drawings.every(({ kind }) => kind === 'text') && textBoundsOf(group)) || group.box);
  }
  // Recognised words lie directly on the picture, so that they never come between the pointer and a value.
  const words = page.groups.filter(({ recognised }) => recognised);
  const first = picture ? [words.length > 0 ? asRecognised(picture, page.tag) : picture] : [];
  const groups = [...first, ...words, ...page.groups.slice(0, page.groups.length - words.length)];
  return { ...page, extent, groups, readingOrder: [...first, ...page.readingOrder] };
}

const asRecognised = oncePer(
  (picture: Group, tag: string): Group => ({
    ...picture,
    name: `A picture of page ${tag}. The wording that follows was recognised in it, and may have mistakes`,
  }),
);

/** One sheet without margins: of the picture's own size, unless a paper was asked for. */
function edgeToEdge(page: DrawnPage, box: Box, paper: Paper | undefined): Sheet {
  const { tag, title, background, extent, groups, readingOrder } = page;
  const turned = ([short, long]: readonly [number, number]): [number, number] =>
    box.width > box.height ? [long, short] : [short, long];
  const points = (pixels: number): number => Math.min(LONGEST, Math.max(SHORTEST, (pixels * 72) / page.dpi));
  const own: [number, number] = [points(box.width), points(box.height)];
  const isOwn = ([across, down]: [number, number]): boolean =>
    Math.abs(across - own[0]) <= SLACK && Math.abs(down - own[1]) <= SLACK;
  const [width, height] = paper ? turned(PAPERS[paper]) : (Object.values(PAPERS).map(turned).find(isOwn) ?? own);

  const fills = isOwn([width, height]) && extent.width === box.width && extent.height === box.height;
  const scale = Math.min(width / extent.width, height / extent.height);
  const [scaleX, scaleY] = fills ? [width / box.width, height / box.height] : [scale, scale];
  const left = fills ? 0 : (width - extent.width * scale) / 2 - extent.x * scale;
  const transform = { scaleX, scaleY, left, top: fills ? 0 : -extent.y * scale };
  return { page: tag, title, part: 0, width, height, background, transform, window: extent, groups, readingOrder };
}

/**
 * Whether a page of ordinary items is in effect a picture page: large pictures, with inputs or without alternative
 * text, and no text of its own.
 */
export function hasTextOnlyInPictures({ groups, extent }: DrawnPage): boolean {
  let [area, needsWords] = [0, false];
  for (const group of groups) {
    const isInput = holdsValue(group);
    for (const drawing of group.drawings) {
      if (drawing.kind === 'text' && (isInput ? drawing.part === 'label' : group.role !== 'button')) return false;
      if (drawing.kind === 'image') area += drawing.clip.width * drawing.clip.height;
    }
    needsWords ||= isInput || isUndescribedPicture(group);
  }
  return needsWords && area >= Math.max(extent.width * extent.height, SMALLEST_PAGE) / 2;
}

export function pictureWordingNote(pages: readonly Page[], triedRecognition: boolean): Note {
  const tags = pages.map(({ tag }) => tag).join(', ');
  return {
    severity: 'warning',
    code: 'picture-page',
    message: `the wording of ${tags} is only a picture: it cannot be searched or read aloud, and a PDF does not claim PDF/UA`,
    at: pages[0],
    hint: !triedRecognition && pages.some(({ picture }) => picture) ? 'recognise it with --ocr' : undefined,
  };
}
