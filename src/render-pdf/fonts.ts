import type { Font } from 'fontkit';
import { BoundedCache } from '../base/cache.js';
import type { Face } from '../document.js';
import {
  type FontProgram,
  fontFingerprintOf,
  fontProgram,
  openFont,
  type SubsetGlyph,
  widthOf,
} from './font-program.js';
import { hashLetters } from './syntax.js';

/** A glyph with the subset and code by which a content stream refers to it. */
export interface CodedGlyph extends SubsetGlyph {
  readonly subset: FontSubset;
  readonly code: number;
}

/** A subset of a face, embedded as one PDF font. */
export class FontSubset {
  readonly resourceName: string;
  readonly #glyphs = new Map<number, CodedGlyph>();
  #program: FontProgram | undefined;

  constructor(
    readonly owner: PdfFace,
    /** Its index in `BLOCKS`. Undefined for the subset of other glyphs, which is specific to one file. */
    readonly block: number | undefined,
  ) {
    this.resourceName = `${owner.resourceName}${block ?? ''}`;
  }

  /** Adds a glyph. If it is already in the subset, its first `text` stays. */
  add(id: number, text: string): CodedGlyph {
    let glyph = this.#glyphs.get(id);
    if (!glyph) {
      glyph = {
        id,
        text,
        width: widthOf(this.owner.face, this.owner.font, id),
        subset: this,
        code: this.#glyphs.size + 1,
      };
      this.#glyphs.set(id, glyph);
    }
    return glyph;
  }

  /** The result is cached, so read it only after every glyph has been added. */
  get program(): FontProgram {
    this.#program ??= this.owner.program([...this.#glyphs.values()]);
    return this.#program;
  }
}

// Common alphabets are embedded as whole blocks. A block's codes and outlines do not depend on the text, so content and
// fonts are built once for a whole batch, and no file depends on those written before it.
const BLOCKS: readonly (readonly [first: number, last: number])[] = [
  [0x20, 0x7e],
  [0xa0, 0xff],
  [0x100, 0x17f],
  [0x384, 0x3ce],
  [0x400, 0x45f],
  [0x2010, 0x2026],
  [0x20ac, 0x20ac],
];

const MAX_CACHED_PROGRAMS = 64;

/** A face, with its block subsets and a cache of font programs. */
export class PdfFace {
  readonly font: Font;
  readonly resourceName: string;
  /** By character code; null where the face has no glyph of its own for a character of a block. */
  readonly #blockGlyphs: (CodedGlyph | null | undefined)[] = [];
  readonly #programs = new BoundedCache<string, FontProgram>(MAX_CACHED_PROGRAMS);

  constructor(readonly face: Face) {
    this.font = openFont(face);
    this.resourceName = hashLetters(7, fontFingerprintOf(face));
  }

  /** The block glyph for a character. Undefined if the text is not a single character of a block. */
  blockGlyph(text: string): CodedGlyph | undefined {
    if (text.length !== 1) return undefined;
    const character = text.charCodeAt(0);
    if (this.#blockGlyphs[character] === undefined) this.#addBlockOf(character);
    return this.#blockGlyphs[character] ?? undefined;
  }

  /** Builds a subset's font program. It is cached, since the records of a batch mostly use the same glyphs. */
  program(glyphs: readonly SubsetGlyph[]): FontProgram {
    const key = JSON.stringify(glyphs.map(({ id, text }) => [id, text]));
    return this.#programs.getOrCreate(key, () => fontProgram(this.face, this.font, glyphs));
  }

  #addBlockOf(character: number): void {
    const block = BLOCKS.findIndex(([first, last]) => character >= first && character <= last);
    const range = BLOCKS[block];
    if (!range) return;
    const subset = new FontSubset(this, block);
    for (let member = range[0]; member <= range[1]; member++) {
      const id = this.font.hasGlyphForCodePoint(member) ? this.font.glyphForCodePoint(member).id : 0;
      const glyph = id === 0 ? undefined : subset.add(id, String.fromCharCode(member));
      this.#blockGlyphs[member] = glyph?.text.charCodeAt(0) === member ? glyph : null;
    }
  }
}

/**
 * Whether content in these fonts can be reused in another file. Glyph codes outside the blocks differ between files.
 */
export function areShared(subsets: Iterable<FontSubset>): boolean {
  for (const { block } of subsets) if (block === undefined) return false;
  return true;
}
