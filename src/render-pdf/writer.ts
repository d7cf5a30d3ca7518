import { fatal } from '../base/messages.js';
import { say } from '../base/words.js';
import type { Attachment, Document, PrintProvenance, Sheet } from '../document.js';
import type { PdfCache } from './cache.js';
import { EmbeddedFiles } from './embedded-files.js';
import type { PdfFields } from './fields/index.js';
import { PdfKitFile, type PdfPage, type PdfReference } from './file.js';
import { checkLink, linkAnnotation } from './links.js';
import { checkDate, checkLanguage, endWithMetadata, type Metadata } from './metadata.js';
import { Resources } from './resources.js';
import { type DrawnSheet, drawSheet, tagSheet } from './sheet.js';
import { addSignatureField } from './signature-field.js';
import { hasWidget } from './structure.js';
import { type Dictionary, type PdfValue, readableText, reference, text } from './syntax.js';

interface WriterOptions {
  readonly now: Date;
  readonly isMerged?: boolean;
  /** The number of bytes to reserve for a seal. */
  readonly sealRoom?: number | undefined;
}

/** Writes documents into one tagged PDF. After each document, only its page dictionaries stay in memory. */
export class PdfWriter {
  readonly #cache: PdfCache;
  readonly #options: WriterOptions;
  /**
   * On for merged files, which are large, and for sealed ones, where @signpdf must not find `/ByteRange` in a value.
   */
  readonly #compress: boolean;
  readonly #file: PdfKitFile;
  readonly #resources: Resources;
  readonly #attachments: EmbeddedFiles;
  readonly #documentElement: PdfReference;
  readonly #children: PdfValue[] = [];
  readonly #fields: PdfReference[] = [];
  /** Only in a fillable PDF. */
  #formFields: PdfFields | undefined;
  #pageCount = 0;
  /** The file claims PDF/UA only if every sheet can be read aloud. */
  #claimsUa = true;
  #provenance: PrintProvenance | undefined;

  constructor(cache: PdfCache, options: WriterOptions) {
    checkDate(options.now);
    this.#cache = cache;
    this.#options = options;
    this.#compress = options.isMerged === true || options.sealRoom !== undefined;
    this.#file = new PdfKitFile(options.now, this.#compress);
    this.#resources = new Resources(this.#file, cache);
    this.#attachments = new EmbeddedFiles(this.#file, options.now, cache.attachment, this.#compress);
    this.#documentElement = this.#file.open({ S: 'Document', P: this.#file.structureRoot, K: this.#children });
  }

  /** With `record`, the document becomes a part with one bookmark of that name. Without, each page has a bookmark. */
  async add(document: Document, attachments: readonly Attachment[], record?: string): Promise<void> {
    // pdfkit cannot remove a page, so everything that may reject the document runs first.
    const sheets = this.#draw('hasWidgets' in document ? await this.#withoutFieldValues(document) : document);
    const images: Dictionary[] = [];
    for (const sheet of sheets) images.push(await this.#addImages(sheet));

    const firstPage = this.#pageCount;
    const pages = sheets.map((drawn, index) => this.#addPage(drawn, images[index]));
    const targets = new Map<string, PdfReference>();
    for (const [index, { page }] of document.sheets.entries()) {
      if (!targets.has(page)) targets.set(page, (pages[index] as PdfPage).dictionary);
    }
    const part = record === undefined ? undefined : this.#openPart(record, document.language);
    for (const [index, drawn] of sheets.entries()) {
      this.#addTags(drawn, pages[index] as PdfPage, part ?? this.#documentElement, targets);
    }
    this.#formFields?.endDocument();
    // Fonts differ between records. They are numbered after the tags, so that the tags' numbers stay the same.
    for (const [index, drawn] of sheets.entries()) this.#addFonts(drawn, pages[index] as PdfPage);
    const { now, sealRoom } = this.#options;
    if (sealRoom !== undefined && firstPage === 0) {
      this.#fields.push(addSignatureField(this.#file, pages[0] as PdfPage, sealRoom, now));
    }
    this.#file.endPages();
    this.#addBookmarks(document.sheets, firstPage, record);
    const attached = attachments.map((attachment) => reference(this.#attachments.add(attachment)));
    // Equal attachments are stored once, so each part lists its own for `extract`.
    if (part && attached.length > 0) part.data.AF = attached;
    part?.end();
    if (document.sheets.some((sheet) => sheet.wordingIsPicture)) this.#claimsUa = false;
  }

  /** A file of several documents needs review if any does, and names a source only if all have the same. */
  addProvenance(added: PrintProvenance | undefined): void {
    const known = this.#provenance ?? added;
    this.#provenance = known && {
      sourceSha256: known.sourceSha256 === added?.sourceSha256 ? known.sourceSha256 : undefined,
      verdict: added?.verdict === 'complete' ? known.verdict : 'review',
    };
  }

  addBlankPage({ width, height }: Pick<Sheet, 'width' | 'height'>): void {
    this.#file.addPage(width, height);
    this.#pageCount++;
  }

  /** The bytes written since the last call. */
  take(): Buffer {
    return this.#file.take();
  }

  end(metadata: Metadata): void {
    const file = this.#file;
    this.#formFields?.end(this.#options.now);
    this.#resources.end();
    file.structureRoot.data.K = this.#documentElement;
    this.#documentElement.end();
    const SIGNED_AND_APPEND_ONLY = 3;
    if (this.#fields.length > 0) file.catalog.AcroForm = { Fields: this.#fields, SigFlags: SIGNED_AND_APPEND_ONLY };
    endWithMetadata(file, metadata, this.#options.now, this.#claimsUa, this.#provenance);
  }

  async #withoutFieldValues(document: Document): Promise<Document> {
    const { PdfFields } = await import('./fields/index.js');
    this.#formFields ??= new PdfFields(this.#file, this.#resources, this.#compress);
    return { ...document, sheets: this.#formFields.takeValues(document.sheets) };
  }

  #draw({ sheets, language, words }: Document): DrawnSheet[] {
    this.#resources.words = words;
    checkLanguage(language);
    if (sheets.length === 0) throw fatal('pdf-conformance', 'there is no page to put into the PDF');
    return sheets.map((sheet) => {
      const drawn = drawSheet(sheet, this.#resources, this.#cache.sheet(sheet), this.#compress);
      for (const link of drawn.content.links) checkLink(link, sheets);
      return drawn;
    });
  }

  async #addImages({ content }: DrawnSheet): Promise<Dictionary> {
    const images: Dictionary = {};
    for (const image of content.images) images[image.resourceName] = await this.#resources.image(image);
    return images;
  }

  #addPage({ sheet, content, stream }: DrawnSheet, images: Dictionary | undefined): PdfPage {
    const page = this.#file.addPage(sheet.width, sheet.height, stream);
    if (content.images.size > 0) Object.assign(page.xobjects, images);
    this.#pageCount++;
    return page;
  }

  #addFonts({ content }: DrawnSheet, page: PdfPage): void {
    for (const font of content.fonts.keys()) page.fonts[font.resourceName] = this.#resources.font(font);
  }

  #openPart(title: string, language: string): PdfReference {
    const part = this.#file.open({ S: 'Part', P: this.#documentElement, T: text(title), Lang: text(language), K: [] });
    this.#children.push(reference(part.id));
    return part;
  }

  /** Adds the sheet's section to `parent`, with the annotations that its elements hold. */
  #addTags(drawn: DrawnSheet, page: PdfPage, parent: PdfReference, targets: ReadonlyMap<string, PdfReference>): void {
    const file = this.#file;
    const firstAnnotation = file.nextId;
    const annotations = drawn.content.links.map(() => file.open());
    const widgetObjects = this.#formFields ? drawn.sheet.groups.filter(hasWidget).map(() => file.open()) : [];
    const isInMergedFile = parent !== this.#documentElement;
    const place = {
      page: page.dictionary.id,
      parent: parent.id,
      firstAnnotation,
      section: file.nextId,
      isInMergedFile,
    };
    const { elements, filled, links, widgets } = tagSheet(drawn, place, this.#cache.sheet(drawn.sheet));
    file.addObjectStream(elements);
    if (filled) file.addObjectStream(filled);
    (parent.data.K as PdfValue[]).push(reference(place.section));
    page.dictionary.data.StructParents = file.addStructureParent(reference(place.section + 1));
    for (const [index, link] of links.entries()) {
      const annotation = annotations[index] as PdfReference;
      const StructParent = file.addStructureParent(reference(link.element));
      Object.assign(annotation.data, linkAnnotation(link, drawn.sheet, targets), { StructParent });
      annotation.end();
      page.annotations.push(reference(annotation.id));
    }
    const prefix = isInMergedFile ? `record ${this.#children.length}.` : '';
    for (const [index, { group, element }] of widgets.entries()) {
      const annotation = widgetObjects[index] as PdfReference;
      annotation.data.StructParent = file.addStructureParent(reference(element));
      this.#formFields?.addWidget(group, annotation, drawn.sheet, page, prefix);
    }
  }

  #addBookmarks(sheets: readonly Sheet[], firstPage: number, record: string | undefined): void {
    for (const [index, { title, part, width }] of sheets.entries()) {
      if (index > 0 && (part > 0 || record !== undefined)) continue;
      this.#file.addBookmark(
        readableText(record ?? (title.trim() || `${say(this.#resources.words, 'Page')} ${index + 1}`)),
        firstPage + index,
        width,
      );
    }
  }
}
