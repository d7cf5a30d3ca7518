import type { Words } from '../base/words.js';
import type { Face, Picture } from '../document.js';
import type { PdfKitFile, PdfReference } from './file.js';
import { addFonts } from './font-program.js';
import { type CodedGlyph, FontSubset, type PdfFace } from './fonts.js';
import type { PdfImage } from './images.js';

/** The fonts and images of one file. Each is stored once, however many pages use it. */
export class Resources {
  /** The translations for the document being drawn. */
  words: Words | undefined;
  /** For each face, the subset of the glyphs outside the common blocks. */
  readonly #extras = new Map<PdfFace, FontSubset>();
  readonly #fonts = new Map<FontSubset, PdfReference>();
  readonly #images = new Map<string, PdfReference>();

  constructor(
    readonly file: PdfKitFile,
    readonly source: { face(face: Face): PdfFace; image(picture: Picture): PdfImage },
  ) {}

  extraGlyph(face: PdfFace, id: number, text: string): CodedGlyph {
    const subset = this.#extras.get(face) ?? new FontSubset(face, undefined);
    this.#extras.set(face, subset);
    return subset.add(id, text);
  }

  font(subset: FontSubset): PdfReference {
    const font = this.#fonts.get(subset) ?? this.file.open();
    this.#fonts.set(subset, font);
    return font;
  }

  async image(image: PdfImage): Promise<PdfReference> {
    let object = this.#images.get(image.resourceName);
    if (!object) {
      const { color, alpha } = await image.streams;
      object = this.file.addStream(color, { SMask: alpha && this.file.addStream(alpha) });
      this.#images.set(image.resourceName, object);
    }
    return object;
  }

  /** Writes the fonts. They come last, since any page may add a glyph. */
  end(): void {
    addFonts(
      this.file,
      [...this.#fonts].map(([subset, font]) => [subset.program, font]),
    );
  }
}
