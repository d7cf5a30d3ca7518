import { BoundedCache } from '../base/cache.js';
import { memoize } from '../base/memoize.js';
import { fatal, quote } from '../base/messages.js';
import type { Face } from '../document.js';
import { reasonOf } from '../platform/host.js';
import { singleFont } from './font-collection.js';

/** The faces that one document uses, and the characters beyond ASCII that it takes from each. */
export class FontUse {
  readonly faces = new Map<Face, { family: string; characters: Set<string> }>();

  familyOf(face: Face): string {
    return this.#entryOf(face).family;
  }

  /** Records the text's non-ASCII characters, and returns whether it has any. */
  add(face: Face, text: string): boolean {
    const { characters } = this.#entryOf(face);
    const beyond = text.match(/[^\0-~]/gu);
    for (const character of beyond ?? []) characters.add(character);
    return beyond !== null;
  }

  #entryOf(face: Face) {
    const entry = this.faces.get(face) ?? { family: `f${this.faces.size}`, characters: new Set<string>() };
    this.faces.set(face, entry);
    return entry;
  }
}

const range = (first: number, last: number) =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));

const ASCII = range(0x20, 0x7e);
const LATIN = `${range(0xa0, 0x17f)}${range(0x2010, 0x2027)}‰‹›€™−`;

/** Accented Latin, Greek, Cyrillic, Hebrew and Arabic letters. Each is embedded whole, so records share subsets. */
const ALPHABETS = [
  range(0xc0, 0xff),
  range(0x100, 0x17f),
  range(0x386, 0x3ce),
  range(0x400, 0x45f),
  range(0x5d0, 0x5ea),
  range(0x621, 0x64a),
];

/** The features that scripts need. Kerning and optional ligatures are off, as they are in layout. */
const FEATURES =
  `ccmp locl mark mkmk rlig rclt rvrn curs dist abvm blwm init medi fina isol med2 fin2 fin3 mset stch rtla rtlm
  nukt akhn rphf rkrf pref blwf abvf half pstf vatu cjct cfar pres abvs blws psts haln ljmo vjmo tjmo`.split(/\s+/);

const MAX_CACHED_SUBSETS = 64;

/** Makes WOFF subsets and caches them. Each holds all of ASCII, so most documents of a batch need no new one. */
export class Subsetter {
  readonly #subsetsOf = memoize((_: Face) => new BoundedCache<string, Promise<Buffer>>(MAX_CACHED_SUBSETS));

  /** A subset to embed in one page: these characters, and the rest of their alphabets. */
  embedded(face: Face, characters: ReadonlySet<string>): Promise<Buffer> {
    const parts = [...characters].map((character) => ALPHABETS.find((all) => all.includes(character)) ?? character);
    return this.#subset(face, [...new Set(parts)].sort().join(''));
  }

  /** One of two files that many pages can share: the Latin letters, or the whole font. */
  shared(face: Face, characters: ReadonlySet<string>): Promise<Buffer> {
    return this.#subset(face, [...characters].every((character) => LATIN.includes(character)) ? LATIN : undefined);
  }

  #subset(face: Face, characters: string | undefined): Promise<Buffer> {
    const key = characters === undefined ? 'all' : `only ${characters}`;
    return this.#subsetsOf(face).getOrCreate(key, () => subsetOf(face, characters));
  }
}

async function subsetOf(face: Face, characters: string | undefined): Promise<Buffer> {
  const { default: subsetFont } = await import('subset-font');
  const options = {
    targetFormat: 'woff' as const,
    noHinting: true,
    keepFeatures: FEATURES,
    keepAllGlyphs: characters === undefined,
    // The licence and its address.
    preserveNameIds: [13, 14],
  };
  try {
    return await subsetFont(singleFont(face), characters === undefined ? '' : ASCII + characters, options);
  } catch (error) {
    throw fatal('font-subset', `the font ${quote(face.name)} cannot be embedded: ${reasonOf(error)}`);
  }
}
