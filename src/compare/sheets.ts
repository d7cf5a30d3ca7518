import { fatal, quote, type Report } from '../base/messages.js';
import { encodePng, type Raster } from '../render-png/index.js';
import { findChanges } from './changes.js';
import type { Edges, SheetDump } from './dump.js';
import { comparePixels, DEFAULT_THRESHOLD } from './pixels.js';
import { type Comparison, counted, type SheetResult } from './results.js';

/** A part of a sheet's image, in its pixels. */
export interface Region {
  x: number;
  y: number;
  width: number;
  height: number;
  /** Counted from 1. Without it, every sheet. */
  sheet?: number;
}

export interface ToleranceOptions {
  /** How many pixels of a sheet may differ; none by default. */
  tolerance?: number;
  /** How far apart two colours may be and count as one, from 0 to 1; 0.01 by default. */
  threshold?: number;
  /** Items, as `ITEM` or `PAGE.ITEM`, and regions that may differ freely. */
  ignore?: readonly (string | Region)[];
}

/** One sheet, as a form, a PDF, an image or a golden gives it. */
export interface ComparedSheet {
  /** Made when asked for, so that only the sheets being compared are in memory. */
  bitmap(): Promise<Raster>;
  readonly dump?: SheetDump;
}

/** Compares lists of sheets, and records which of the ignored items occur in them. */
export class Comparer {
  readonly #tolerance: number;
  readonly #threshold: number;
  readonly #regions: readonly Region[];
  readonly #items: ReadonlySet<string>;
  readonly #matched = new Set<string>();

  constructor({ tolerance = 0, threshold = DEFAULT_THRESHOLD, ignore = [] }: ToleranceOptions) {
    if (!(tolerance >= 0)) throw fatal('bad-option', 'the tolerance must be a number of pixels, 0 or more');
    if (!(threshold >= 0 && threshold <= 1)) throw fatal('bad-option', 'the threshold must be from 0 to 1');
    this.#tolerance = tolerance;
    this.#threshold = threshold;
    this.#regions = ignore.filter((each) => typeof each !== 'string');
    this.#items = new Set(ignore.filter((each) => typeof each === 'string'));
  }

  async compare(before: readonly (ComparedSheet | undefined)[], after: readonly ComparedSheet[]): Promise<Comparison> {
    const sheets: SheetResult[] = [];
    for (let index = 0; index < Math.max(before.length, after.length); index++) {
      sheets.push({ sheet: index + 1, ...(await this.#compareSheet(index + 1, before[index], after[index])) });
    }
    const same = sheets.every(({ status }) => status === 'same');
    const [olds, news] = [dumpsOf(before), dumpsOf(after)];
    const changes = !same && olds && news ? findChanges(olds, news) : [];
    const shown = changes.filter(({ item, followers }) => followers.length > 0 || !this.#ignores(item));
    return { same, sheets, changes: shown };
  }

  reportUnusedIgnores(report: Report): void {
    for (const name of this.#items) {
      if (!this.#matched.has(name)) report.warning('ignore-unused', `no sheet has an item ${quote(name)} to ignore`);
    }
  }

  async #compareSheet(
    sheet: number,
    before?: ComparedSheet,
    after?: ComparedSheet,
  ): Promise<Omit<SheetResult, 'sheet'>> {
    const [old, now] = await Promise.all([before?.bitmap(), after?.bitmap()]);
    const dumps = [before?.dump, after?.dump].filter((dump) => dump !== undefined);
    const ignored = dumps.flatMap((dump) => this.#areasOfItems(dump, (now ?? old)?.width ?? 0));
    if (!old || !now) {
      const images = { before: old && (await encodePng(old)), after: now && (await encodePng(now)) };
      const page = dumps[0]?.page ? ` (page ${dumps[0].page})` : '';
      const description = `${now ? 'is new' : 'is gone'}${page}`;
      return { status: now ? 'added' : 'removed', pixels: 0, description, images };
    }

    for (const { x, y, width, height, sheet: only = sheet } of this.#regions) {
      if (only === sheet) ignored.push([x, y, width, height]);
    }
    const { pixels, draw } = comparePixels(old, now, ignored, this.#threshold);
    const [oldSize, newSize] = [old, now].map(({ width, height }) => `${width} x ${height}`);
    const differ = `${counted(pixels, 'pixel')} differ${pixels === 1 ? 's' : ''}`;
    if (oldSize === newSize && pixels <= this.#tolerance) return { status: 'same', pixels, description: differ };

    const pngs = await Promise.all([old, now, draw()].map((raster) => encodePng(raster)));
    const images = { before: pngs[0], after: pngs[1], difference: pngs[2] };
    if (oldSize === newSize) return { status: 'different', pixels, description: differ, images };
    return { status: 'resized', pixels, description: `changed size from ${oldSize} to ${newSize} pixels`, images };
  }

  #areasOfItems({ items, transform: [scaleX, scaleY, left, top], width }: SheetDump, imageWidth: number): Edges[] {
    if (this.#items.size === 0) return [];
    const zoom = imageWidth / width;
    // One pixel more all round takes in the anti-aliasing.
    return items
      .filter(({ ref }) => this.#ignores(ref))
      .map(({ box: [x, y, across, down] }) => [
        (left + x * scaleX) * zoom - 1,
        (top + y * scaleY) * zoom - 1,
        across * scaleX * zoom + 2,
        down * scaleY * zoom + 2,
      ]);
  }

  #ignores(ref: string): boolean {
    const names = [ref, ref.slice(ref.indexOf('.') + 1)].filter((name) => this.#items.has(name));
    for (const name of names) this.#matched.add(name);
    return names.length > 0;
  }
}

function dumpsOf(sheets: readonly (ComparedSheet | undefined)[]): SheetDump[] | undefined {
  const dumps = sheets.flatMap((sheet) => sheet?.dump ?? []);
  return dumps.length > 0 && dumps.length === sheets.length ? dumps : undefined;
}
