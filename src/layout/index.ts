/**
 * Layout turns a settled form into a `Document`, and makes every decision about where things go.
 *
 * This file chooses the pages, puts them on paper (sheets/) and adds the continuation sheet. page.ts lists the steps
 * for one page: its items are planned and drawn (items/, text/, pictures/), placed, and given names and an order
 * (reading/). reuse/ caches results between records.
 */

import { LIMITS } from '../base/limits.js';
import { oncePer } from '../base/memoize.js';
import type { Report } from '../base/messages.js';
import { say, type Words } from '../base/words.js';
import type { Box, Document, Group, Sheet } from '../document.js';
import { WHITE } from '../form/colors.js';
import { itemFilter } from '../form/item-filter.js';
import { isExternalType } from '../form/item-types.js';
import type { Form, Item, Page, SettledForm } from '../form/model.js';
import { findItem, findPage, referenceTo } from '../form/references.js';
import type { Host } from '../platform/host.js';
import { mapGroups } from './map-groups.js';
import { wordsFor } from './words.js';

export { type FormLanguage, languageOf } from './language.js';
export { type Block, bySection, type TableCell, type TablePart, type TableRow, withTables } from './table-blocks.js';
export { statedLanguage } from './words.js';

import { addedGroup } from './added.js';
import { type Appendix, drawAppendix } from './appendix.js';
import { NO_BOX } from './boxes.js';
import type { Images } from './images.js';
import type { InputLook } from './input-look.js';
import { readItemlocation } from './itemlocation.js';
import type { LayoutContext, SignatureFace } from './items/content.js';
import { OptionReader } from './items/option-reader.js';
import { oriented } from './mirror.js';
import { type Note, reportNotes } from './notes.js';
import { type SheetOptions, wantsRecognition } from './options.js';
import { withOutlines } from './outline.js';
import { type DrawnPage, type Overflow, placeItems } from './page.js';
import type { PictureRules } from './pictures/rules.js';
import { ownWidth, type Placed } from './placement.js';
import { itemSwitchesOf, sheetSettingsOf } from './print-switches.js';
import { copiesOf, orientationOf, type PrintedPage, printedPages } from './printed-pages.js';
import type { PictureWording } from './recognised.js';
import { LayoutCache } from './reuse/layout-cache.js';
import { withHeadingLevels } from './sheets/heading-levels.js';
import { printableArea, sheetsOf, tooManySheets } from './sheets/index.js';
import { hasMarginContent, MarginContentBuilder } from './sheets/margin-content.js';
import { Numbering } from './sheets/numbering.js';
import { isStaticContent, offPageNote, withoutOffPageItems } from './sheets/off-page.js';
import {
  type Backdrop,
  hasTextOnlyInPictures,
  pictureSheets,
  pictureWordingNote,
  rulesOf,
  rulesUnder,
} from './sheets/picture-page.js';
import { FontCatalog } from './text/catalog.js';
import { textSize } from './text/draw.js';
import { titleOf } from './titles.js';

export { BoxIndex, overlap } from './box-index.js';
export { sameBox, sharedArea } from './boxes.js';
export type { InputLook } from './input-look.js';
export { mapGroups } from './map-groups.js';
export { isAboutRecognition } from './notes.js';
export type { FontOptions, Paper, SheetOptions } from './options.js';
export { wantsRecognition } from './options.js';
export { isOutline } from './outline.js';
export { loadedRules, loadRules, type PictureRules } from './pictures/rules.js';
export { printedPages } from './printed-pages.js';
export { holdsValue, isUndescribedPicture, LONGEST_NAME, tagIn } from './reading/index.js';
export { sameElements } from './reuse/equality.js';
export { LayoutCache } from './reuse/layout-cache.js';
export { edgesOf } from './sheets/transforms.js';
export { overlapOf, partOnSheet, type Subject, subjectFinder } from './subjects.js';
export { packagedFonts } from './text/catalog.js';
export { fixedTitleOf, kindNameOf, titleOf } from './titles.js';

/** Extra content for a print, from verifying its signatures and from checking that every value is readable. */
export interface Additions {
  /** By the reference of the signature's button. */
  readonly signatures?: ReadonlyMap<string, SignatureFace>;
  readonly appendices?: readonly Appendix[];
  /** Values that are unreadable in place, and so are repeated on the continuation sheet. */
  readonly continued?: readonly { readonly ref: string; readonly text: string }[];
}

export interface ItemLayout {
  readonly box: Box;
  /** What the item shows. */
  readonly text: string;
  /** Whether it would be drawn on its page: it is visible, and not in the toolbar. */
  readonly visible: boolean;
}

/** Lays out one form for any number of records. Results for unchanged parts are cached between calls. */
export class Layout {
  readonly #options: SheetOptions;
  readonly #fonts: FontCatalog;
  readonly #images: Images;
  readonly words: Words;
  readonly #cache: LayoutCache;

  /** `options.lang` is the form's language, as `languageOf` gives it. */
  constructor(options: SheetOptions, host: Host, report: Report, cache = new LayoutCache()) {
    this.#options = options;
    this.#cache = cache;
    const { lang = '' } = options;
    this.words = wordsFor(lang, options, host, report);
    this.#images = cache.nextFile(lang);
    const language = { tag: lang, continued: say(this.words, 'continued') };
    this.#fonts = cache.fonts((own) => new FontCatalog(host, options.fontDirs ?? [], own, language), report);
  }

  async document(
    form: SettledForm,
    report: Report,
    { signatures, appendices = [], continued = [] }: Additions = {},
  ): Promise<Document> {
    const { paper = 'letter', pages: choice } = this.#options;
    const printed = printedPages(form, choice, report);
    if (printed.length > LIMITS.sheets) throw tooManySheets();

    await this.#images.load(
      form,
      printed.flatMap(({ page }) => imagesOnPaper(page)),
    );

    const context = this.#contextOf(form, signatures);
    const tags = this.#cache.printedTags(printed.map(({ page }) => page.tag));
    const notes: Note[] = [];
    const overflow: Overflow[] = [];
    const sheets: Sheet[] = [];
    const add = (more: readonly Sheet[]): void => {
      if (sheets.length + more.length > LIMITS.sheets) throw tooManySheets();
      for (const sheet of more) sheets.push(sheet);
    };
    const numbering = new Numbering();
    const picturePages: Page[] = [];
    const recognisedPages = new Set<Page>();
    const allOffPage: Group[] = [];
    for (const each of printed) {
      const { page } = each;
      const cache = this.#cache.page(page);
      const { style, notes: styleNotes } = cache.style(form, page, itemSwitchesOf(each));
      const checkExtent = (extent: Box) => this.#checkLength(each, form, extent, style.dpi);
      const backdrop = page.picture && (await this.#images.backdropOf(page, style.dpi));
      const wording = backdrop && (await this.#wordingOf(page, backdrop, notes));
      const finished = cache.finishedPage(page, style, { ...context, checkExtent, wording });
      for (const note of styleNotes.concat(finished.notes)) notes.push(note);
      for (const entry of finished.overflow) overflow.push(entry);

      const settings = sheetSettingsOf(each, notes);
      const marginBuilder = new MarginContentBuilder(settings, this.#fonts, notes, numbering);
      const orientation = orientationOf(each, form);
      const { page: drawn, offPage } = withoutOffPageItems(finished.page, backdrop?.box);
      allOffPage.push(...offPage);
      for (const group of offPage.filter(isStaticContent)) {
        notes.push(offPageNote(group));
        if (group.value !== '' && !overflow.some((entry) => entry.group === group))
          overflow.push({ group, text: group.value });
      }
      const rules = backdrop && (await rulesUnder(drawn, backdrop));
      const onPaper = (): Sheet[] => {
        const live = withoutDeadLinks(drawn, tags);
        return backdrop
          ? pictureSheets(live, backdrop, rules, this.#options.paper, marginBuilder)
          : sheetsOf(live, paper, orientation, settings.pageLayout, marginBuilder);
      };
      // Headers and footers hold page numbers and add notes, which differ between documents, so they are not cached.
      const inputs = [finished.page, backdrop, orientation, settings.pageLayout, tags];
      add(hasMarginContent(settings) ? onPaper() : cache.sheets(inputs, onPaper));
      if (backdrop) notes.push(...backdrop.notes);
      if (backdrop || hasTextOnlyInPictures(drawn)) picturePages.push(page);
      if (wording) recognisedPages.add(page);
    }
    numbering.finish(sheets);
    for (const [at, sheet] of withHeadingLevels(sheets).entries()) sheets[at] = sheet;
    if (picturePages.length > 0) {
      const unread = picturePages.filter((page) => !recognisedPages.has(page));
      if (unread.length > 0) notes.push(pictureWordingNote(unread, wantsRecognition(this.#options)));
      for (const [at, sheet] of sheets.entries()) {
        if (picturePages.some(({ tag }) => tag === sheet.page)) sheets[at] = { ...sheet, wordingIsPicture: true };
      }
    }
    if (continued.length > 0) {
      const groups = new Map(
        [...allOffPage, ...sheets.flatMap((sheet) => sheet.groups)].map((group) => [group.ref, group]),
      );
      // An item at negative coordinates is not drawn, and so has no group.
      for (const { ref, text } of continued)
        overflow.push({ group: groups.get(ref) ?? addedGroup(ref, 'label', { box: NO_BOX, drawings: [] }), text });
    }
    for (const appendix of overflow.length > 0 ? [continuation(overflow, this.words), ...appendices] : appendices) {
      const { width, height } = printableArea(paper, false);
      const room = { width, height: height * (LIMITS.sheets - sheets.length) };
      const page = drawAppendix(appendix, room, this.#fonts, notes);
      add(sheetsOf(page, paper, 'portrait', 'tileonedirection'));
    }
    reportNotes(notes, report);
    if (this.#options.outline)
      for (const [at, sheet] of sheets.entries()) sheets[at] = withOutlines(sheet, this.#fonts, this.#options.outline);
    return {
      title: titleOf(form, printed[0]?.page),
      language: this.#options.lang ?? 'und',
      words: this.words,
      copies: copiesOf(printed),
      sheets,
    };
  }

  /** The box, text and visibility of every external item on every page. */
  async items(form: SettledForm, report: Report): Promise<Map<Item, ItemLayout>> {
    await this.#images.load(
      form,
      form.pages.flatMap(({ items }) => items.filter(showsImage)),
    );
    const context = this.#contextOf(form);
    const notes: Note[] = [];
    const items = new Map<Item, ItemLayout>();
    for (const page of form.pages) {
      const cache = this.#cache.page(page);
      const { style, notes: styleNotes } = cache.style(form, page);
      notes.push(...styleNotes);
      for (const { plan, box, visible, toolbar } of placeItems(page, style, context, notes, cache.steps)) {
        const text = plan.style.font.typeface.toUnicode(plan.content.text);
        items.set(plan.item, { box, text, visible: visible && toolbar === undefined });
        notes.push(...plan.notes);
      }
    }
    reportNotes(notes, report);
    return items;
  }

  /** Returns a function that gives each input's `InputLook`. The last call to `document` must have been for `form`. */
  async inputLooks(form: SettledForm, tags: Iterable<string>): Promise<(group: Group) => InputLook | undefined> {
    const { inputLook } = await import('./input-look.js');
    const context = this.#contextOf(form);
    const byRef = new Map<string, Placed>();
    const rulesByPage = new Map<string, PictureRules | undefined>();
    for (const page of [...new Set(tags)].flatMap((tag) => findPage(form, tag) ?? [])) {
      const cache = this.#cache.page(page);
      const { style } = cache.style(form, page);
      const all = placeItems(page, style, context, [], cache.steps);
      const backdrop = await this.#images.backdropOf(page, style.dpi);
      rulesByPage.set(page.tag, backdrop && (await rulesOf(backdrop)));
      // Only the direction is needed here, since each group has its own box.
      for (const placed of oriented(all, NO_BOX, style.rightToLeft)) {
        byRef.set(referenceTo(placed.plan.item), placed);
      }
    }
    return (group) => {
      const placed = byRef.get(group.ref);
      // A cached plan may refer to an earlier item that looked the same, so look up the current one.
      const item = placed && findItem(form, placed.plan.item.page, placed.plan.item.tag);
      return item && inputLook(item, placed, group, rulesByPage.get(item.page));
    };
  }

  /** The height at which the item's text just fits its width. */
  measureHeight(form: Form, item: Item): { pixels: number; lines: number } {
    const page = findPage(form, item.page);
    if (!page || !isExternalType(item.type)) return { pixels: 0, lines: 0 };
    const [cache, context] = [this.#cache.page(page), this.#contextOf(form)];
    const pageStyle = cache.style(form, page).style;
    const plan = cache.steps.planItem(findItem(form, item.page, item.tag) ?? item, pageStyle, context);
    // Place the whole page only if the width depends on other items: each row of a table may call this.
    const width =
      ownWidth(plan) ??
      placeItems(page, pageStyle, context, [], cache.steps).find((each) => each.plan.item === plan.item)?.box.width;
    if (width === undefined) return { pixels: 0, lines: 0 };
    const { style, content, label } = plan;
    const border = 2 * style.borderWidth;
    const { height, lines } = textSize(style.font.typeface.toUnicode(content.text), style, width - border);
    return { pixels: height + border + (label?.height ?? 0), lines };
  }

  /** What is recognised in the page's picture, if the options ask for that. */
  async #wordingOf(page: Page, { group }: Backdrop, notes: Note[]): Promise<PictureWording | undefined> {
    const image = group?.drawings[0];
    if (image?.kind !== 'image' || !wantsRecognition(this.#options)) return undefined;
    const { recognisePicture, recognitionNotes } = await import('./recognised.js');
    const found = await this.#cache.recognised(image, () => recognisePicture(page, image, this.#options, this.#fonts));
    notes.push(...recognitionNotes(page, found));
    return found.wording;
  }

  /** Checks the sheet limit before a very long page is drawn, by paginating a blank page of the same size. */
  #checkLength(printed: PrintedPage, form: Form, extent: Box, dpi: number): void {
    const { paper = 'letter' } = this.#options;
    const { tag, picture } = printed.page;
    if (picture || (extent.height * 72) / dpi < LIMITS.sheets * printableArea(paper, true).height) return;
    const blank: DrawnPage = { tag, title: '', dpi, background: WHITE, extent, groups: [], readingOrder: [], rows: [] };
    const settings = sheetSettingsOf(printed, []);
    const marginBuilder = new MarginContentBuilder(settings, this.#fonts, [], new Numbering());
    sheetsOf(blank, paper, orientationOf(printed, form), settings.pageLayout, marginBuilder);
  }

  #contextOf(form: Form, signatures?: LayoutContext['signatures']): LayoutContext {
    return { form, fonts: this.#fonts, images: this.#images, signatures };
  }
}

function showsImage({ options }: Item): boolean {
  return options.has('image') || options.has('signatureimage');
}

export function isInToolbar(item: Item): boolean {
  return readItemlocation(new OptionReader(item)).toolbar !== undefined;
}

const imagesOnPaper = itemFilter((item) => showsImage(item) && !isInToolbar(item));

const withoutLink = oncePer((group: Group): Group => ({ ...group, drawings: group.drawings.slice(0, -1) }));

/** Removes the links to pages that are not printed. */
function withoutDeadLinks(page: DrawnPage, printed: readonly string[]): DrawnPage {
  const isDead = ({ type, drawings }: Group): boolean => {
    const link = type === 'button' ? drawings.at(-1) : undefined;
    return link?.kind === 'link' && 'page' in link.target && !printed.includes(link.target.page);
  };
  if (!page.groups.some(isDead)) return page;
  return mapGroups(page, (group) => (isDead(group) ? withoutLink(group) : group));
}

const NAME_SHOWN = 120;

function continuation(overflow: readonly Overflow[], words: Words): Appendix {
  const entries = overflow.map(({ group: { name, ref, type }, text }) => {
    const isInformative = type !== 'label' && name.length <= NAME_SHOWN && !ref.endsWith(`.${name}`);
    return { heading: isInformative ? `${name} (${ref})` : ref, continues: ref, rows: [['', text] as const] };
  });
  return { title: say(words, 'Continuation sheet'), entries };
}
