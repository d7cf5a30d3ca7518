/** The pictures of a report. A record is laid out again for them, so they do not depend on its output format. */
import sharp from 'sharp';
import { type Message, Report } from '../../base/messages.js';
import type { Box, Document, Sheet } from '../../document.js';
import { Layout, overlapOf, partOnSheet, type Subject, subjectFinder } from '../../layout/index.js';
import type { RenderOptions } from '../../options.js';
import type { LaidOut, Pipeline } from '../../pipeline.js';
import type { Host } from '../../platform/host.js';
import { pdfBackEnd } from '../../render-pdf/index.js';
import { rasterise } from '../../render-png/index.js';

export interface MarkedImage {
  readonly webp: Uint8Array;
  readonly width: number;
  readonly height: number;
  /** In fractions of the image. */
  readonly marks: readonly Box[];
}

export interface SheetPicture {
  /** From 1; undefined for a page that is not printed. */
  readonly sheet: number | undefined;
  readonly page: string;
  /** The `PAGE.ITEM` of the first mark. */
  readonly item: string | undefined;
  /** The items that the messages name are all on pages that are not printed, and this is the first sheet instead. */
  readonly isElsewhere: boolean;
  readonly whole: MarkedImage;
  /** The whole sheet as WebP, large enough to read. */
  readonly large: Uint8Array;
  /** Around the first mark. */
  readonly closeUp: MarkedImage | undefined;
}

/** In pixels: the longer side as it is drawn, the same when it is reduced, and the close-up. */
const [DRAWN, REDUCED] = [1300, 360];
const CLOSE_UP = { width: 640, height: 170 };
const MOST_MARKS = 40;
/** Low, since a report may hold hundreds, and still enough for small type. */
const LARGE_QUALITY = 20;

export interface Pictured {
  readonly pipeline: Pipeline;
  readonly laidOut: LaidOut;
  readonly options: RenderOptions;
  readonly host: Host;
}

/** The sheet with the items that these messages are about, or the first sheet when they name none. */
export async function pictureOf(pictured: Pictured, messages: readonly Message[]): Promise<SheetPicture | undefined> {
  const { pipeline, laidOut, options, host } = pictured;
  const named = await subjectFinder(laidOut, () => pipeline.layout.items(laidOut.form, new Report()))(messages);
  const isOnSheet = ({ page }: Subject) => laidOut.document.sheets.some((sheet) => sheet.page === page);
  // A page that is not in the output is shown only where that is the very reason.
  const subjects = messages.some(({ code }) => code === 'page-left-out') ? named : named.filter(isOnSheet);
  const [first] = subjects;
  const isPrinted = !first || isOnSheet(first);
  const document = isPrinted
    ? laidOut.document
    : await new Layout(
        { ...options, lang: laidOut.document.language, pages: [first.page] },
        host,
        new Report(),
      ).document(laidOut.form, new Report());
  const ofPage = document.sheets.filter(({ page }) => !first || page === first.page);
  const sheet = ofPage.find((each) => first && markOn(each, first)) ?? ofPage[0];
  if (!sheet) return undefined;
  const marks = subjects.flatMap((subject) => markOn(sheet, subject) ?? []).slice(0, MOST_MARKS);
  return {
    sheet: isPrinted ? document.sheets.indexOf(sheet) + 1 : undefined,
    page: sheet.page,
    item: subjects.find((subject) => markOn(sheet, subject))?.ref,
    isElsewhere: subjects.length === 0 && named.length > 0,
    ...(await imagesOf(document, sheet, marks, host)),
  };
}

/** The part of an item that lies on a sheet, in fractions of the sheet. */
function markOn(sheet: Sheet, subject: Subject): Box | undefined {
  const { transform, width, height } = sheet;
  const part = partOnSheet(sheet, subject);
  return (
    part && {
      x: (transform.left + part.x * transform.scaleX) / width,
      y: (transform.top + part.y * transform.scaleY) / height,
      width: (part.width * transform.scaleX) / width,
      height: (part.height * transform.scaleY) / height,
    }
  );
}

async function imagesOf(document: Document, sheet: Sheet, marks: readonly Box[], host: Host) {
  const context = { host, now: new Date(0), attachments: [], report: new Report() };
  const [pdf] = await pdfBackEnd().write({ ...document, sheets: [withoutLinks(sheet)] }, context);
  const dpi = (DRAWN * 72) / Math.max(sheet.width, sheet.height);
  for await (const { data, width, height } of rasterise(pdf?.bytes ?? new Uint8Array(), dpi)) {
    const image = () => sharp(data, { raw: { width, height, channels: 4 } }).removeAlpha();
    const encoded = async (part: ReturnType<typeof image>, within: readonly Box[]): Promise<MarkedImage> => {
      const { data: webp, info } = await part.webp({ quality: 60, effort: 2 }).toBuffer({ resolveWithObject: true });
      return { webp, width: info.width, height: info.height, marks: within };
    };
    const whole = await encoded(image().resize(REDUCED, REDUCED, { fit: 'inside' }), marks);
    const large = await image().webp({ quality: LARGE_QUALITY, effort: 2 }).toBuffer();
    const [first] = marks;
    if (!first) return { whole, large, closeUp: undefined };

    const [left, across] = stretchAround(first.x * width, first.width * width, CLOSE_UP.width, width);
    const [top, down] = stretchAround(first.y * height, first.height * height, CLOSE_UP.height, height);
    const within = marks.flatMap((mark) => {
      const [x, y] = [(mark.x * width - left) / across, (mark.y * height - top) / down];
      const box = { x, y, width: (mark.width * width) / across, height: (mark.height * height) / down };
      return overlapOf(box, { x: 0, y: 0, width: 1, height: 1 }) ?? [];
    });
    return {
      whole,
      large,
      closeUp: await encoded(image().extract({ left, top, width: across, height: down }), within),
    };
  }
  throw new Error('the sheet gave no picture');
}

/** The start and length of a window with a mark in its middle, or with the start of a long mark near its own. */
function stretchAround(start: number, length: number, wanted: number, available: number): [number, number] {
  const size = Math.min(wanted, available);
  const from = start - Math.max(16, (size - length) / 2);
  return [Math.round(Math.max(0, Math.min(from, available - size))), size];
}

/** A link may lead to a sheet that is not drawn. */
function withoutLinks(sheet: Sheet): Sheet {
  const plain = new Map(
    sheet.groups.map((group) => [group, { ...group, drawings: group.drawings.filter(({ kind }) => kind !== 'link') }]),
  );
  return {
    ...sheet,
    groups: [...plain.values()],
    readingOrder: sheet.readingOrder.flatMap((each) => plain.get(each) ?? []),
  };
}
