import type { Face, Glyph } from '../../document.js';
import { type SymbolFont, toUnicode } from '../../read/index.js';
import { fontOf } from './faces.js';
import type { HanRegion } from './scripts.js';

interface TypefaceTraits {
  /** Pixels added to the line height. */
  readonly leading: number;
  /** The word "continued" in the form's language, which ends a truncated text. */
  readonly continued: string;
  /** The region whose forms of Han ideographs are preferred. */
  readonly region?: HanRegion | undefined;
  readonly scaleX?: number | undefined;
  readonly symbols?: SymbolFont | undefined;
  /** The family that replaces the requested one, if their widths differ. */
  readonly substitute?: string | undefined;
}

interface FoundGlyph {
  readonly face: Face;
  readonly glyph: Glyph;
}

const REPLACEMENT_CHARACTER = 0xfffd;
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** A face with its fallbacks. */
export class Typeface {
  readonly scaleX: number;
  /** The mean advance of the Latin letters, in ems. */
  readonly letterWidth: number;
  readonly #faces: readonly (() => Face)[];
  readonly #glyphs: (FoundGlyph | undefined)[] = [];

  constructor(
    readonly face: Face,
    fallbacks: readonly (() => Face)[],
    readonly traits: TypefaceTraits,
  ) {
    this.scaleX = traits.scaleX ?? 1;
    this.#faces = [() => face, ...fallbacks];
    const total = [...LETTERS].reduce((sum, letter) => sum + this.find(letter.charCodeAt(0)).glyph.advance, 0);
    this.letterWidth = (total / LETTERS.length) * this.scaleX;
  }

  /** The glyph from the first face that has it, or else the replacement character. */
  find(codePoint: number): FoundGlyph {
    let found = this.#glyphs[codePoint];
    if (!found) {
      const text = String.fromCodePoint(codePoint);
      const own = /[\p{Cc}\p{Cs}]/u.test(text) ? undefined : this.faceFor(text);
      const face = own ?? this.faceFor(String.fromCodePoint(REPLACEMENT_CHARACTER)) ?? this.face;
      const font = fontOf(face);
      const { id, advanceWidth } = font.glyphForCodePoint(own ? codePoint : REPLACEMENT_CHARACTER);
      const glyph = { id, text, advance: advanceWidth / font.unitsPerEm, dx: 0, dy: 0 };
      found = { face, glyph: own ? glyph : { ...glyph, missing: true } };
      this.#glyphs[codePoint] = found;
    }
    return found;
  }

  /** The first face that has every character of the text. */
  faceFor(text: string): Face | undefined {
    for (const load of this.#faces) {
      if ([...text].every((character) => hasGlyph(load(), character.codePointAt(0) ?? 0))) return load();
    }
    return undefined;
  }

  toUnicode(text: string): string {
    return toUnicode(text, this.traits.symbols);
  }
}

/** fontkit reads a glyph on first use, and throws if it is damaged. Such a glyph counts as missing. */
function hasGlyph(face: Face, codePoint: number): boolean {
  const font = fontOf(face);
  try {
    return font.hasGlyphForCodePoint(codePoint) && font.glyphForCodePoint(codePoint).advanceWidth >= 0;
  } catch {
    return false;
  }
}
