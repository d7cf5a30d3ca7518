import { oncePer } from '../../base/memoize.js';
import { fatal, type Report } from '../../base/messages.js';
import type { Face } from '../../document.js';
import { type Host, readAssetText, reasonOf } from '../../platform/host.js';
import { fontOf, hasOutlines, openFaces } from './faces.js';
import { type HanRegion, regionOfFont, regionOfLanguage } from './scripts.js';
import { Typeface } from './typeface.js';

/** The contents of fonts/catalog.json, which fonts/README.md describes. */
interface CatalogFile {
  readonly families: Record<string, { package: string; files: 'google' | string[]; leading?: number }>;
  readonly aliases: readonly Alias[];
  readonly default: string;
  readonly fallback: readonly string[];
  readonly symbols: Record<string, Record<string, string>>;
}

interface Alias {
  readonly family: string;
  readonly names: readonly string[];
  readonly sameWidths?: boolean;
  readonly scaleX?: number;
  readonly symbols?: string;
}

/** A BCP 47 tag, and that language's word for "continued". */
interface TextLanguage {
  readonly tag: string;
  readonly continued: string;
}

const GOOGLE_STYLES = ['400Regular', '700Bold', '400Regular_Italic', '700Bold_Italic'];

/** In the order regular, bold, italic, bold italic. */
function assetsOf(family: string, { package: name, files }: CatalogFile['families'][string]): string[] {
  const paths = files === 'google' ? GOOGLE_STYLES.map((style) => `${style}/${family}_${style}.ttf`) : files;
  return paths.map((path) => `${name}/${path}`);
}

/** Each packaged family, with the asset names of its files and of its licence. */
export function packagedFonts(host: Host): { family: string; files: string[]; licence: string }[] {
  const { families }: CatalogFile = JSON.parse(readAssetText(host, './fonts/catalog.json'));
  return Object.entries(families).map(([family, entry]) => {
    const licence = `${entry.package}/${entry.package.startsWith('@expo-google-fonts/') ? 'LICENSE_FONT' : 'LICENSE'}`;
    return { family, files: assetsOf(family, entry), licence };
  });
}

/** A cache of the packaged faces. They never change, so every form in a process shares them. */
const packagedFaces = oncePer((_readAsset: Host['readAsset']) => new Map<string, Face>());

const keyOf = (name: string): string => name.toLowerCase().replace(/[\s_"'-]+/g, '');

/** Finds the typeface for a font name: among the user's fonts first, then through the catalogue. */
export class FontCatalog {
  readonly #host: Host;
  readonly #file: CatalogFile;
  readonly #userFaces: readonly Face[];
  readonly #language: TextLanguage;
  readonly #typefaces = new Map<string, Typeface>();

  constructor(host: Host, fontDirs: readonly string[], report: Report, language: TextLanguage) {
    this.#host = host;
    this.#language = language;
    this.#file = JSON.parse(readAssetText(host, './fonts/catalog.json'));
    this.#userFaces = fontDirs.flatMap((folder) => readFontFolder(host, folder, report));
  }

  typeface(name: string, bold: boolean, italic: boolean): Typeface {
    const key = `${+bold}${+italic}${name}`;
    const typeface = this.#typefaces.get(key) ?? this.#create(name, bold, italic);
    this.#typefaces.set(key, typeface);
    return typeface;
  }

  #create(name: string, bold: boolean, italic: boolean): Typeface {
    const [file, key] = [this.#file, keyOf(name)];
    const region = regionOfLanguage(this.#language.tag) ?? regionOfFont(name);
    const { continued } = this.#language;
    const mismatches = new Map(this.#userFaces.map((face) => [face, mismatchOf(face, bold, italic, region)]));
    const userFaces = this.#userFaces.toSorted((a, b) => (mismatches.get(a) ?? 0) - (mismatches.get(b) ?? 0));
    const fallbacks = [
      ...file.fallback.map((family) => () => this.#packaged(family, bold, italic)),
      ...userFaces.map((face) => () => face),
    ];
    const own = Object.keys(file.families).find((family) => keyOf(family) === key);
    const alias = file.aliases.find(({ names }) => names.some((name) => keyOf(name) === key));
    const family = own ?? alias?.family ?? file.default;
    const sameWidths = own !== undefined || alias?.sameWidths;
    const leading = file.families[family]?.leading ?? 0;

    // Symbol fonts are always mapped to Unicode, or their marks would be searched and read aloud as letters.
    const user = userFaces.find((face) => keyOf(fontOf(face).familyName ?? '') === key || keyOf(face.name) === key);
    if (user && !alias?.symbols)
      return new Typeface(user, fallbacks, { leading: sameWidths ? leading : 0, region, continued });
    return new Typeface(this.#packaged(family, bold, italic), fallbacks, {
      leading,
      region,
      continued,
      scaleX: alias?.scaleX,
      symbols: alias?.symbols ? { font: alias.symbols, overrides: file.symbols[alias.symbols] ?? {} } : undefined,
      substitute: sameWidths || alias?.symbols ? undefined : family,
    });
  }

  #packaged(family: string, bold: boolean, italic: boolean): Face {
    const entry = this.#file.families[family];
    if (!entry) throw new Error(`the font catalogue has no family ${family}`);
    const files = assetsOf(family, entry);
    const asset = files[+bold + 2 * +italic] ?? files[0] ?? '';

    const faces = packagedFaces(this.#host.readAsset);
    const face = faces.get(asset) ?? openFaces(this.#host.readAsset(asset))[0];
    if (!face) throw new Error(`${asset} holds no font`);
    faces.set(asset, face);
    return face;
  }
}

/**
 * How poorly a face matches a style; 0 is exact. A package may hold nine weights, and a collection one face per region.
 */
function mismatchOf(face: Face, bold: boolean, italic: boolean, region: HanRegion | undefined): number {
  const { usWeightClass: weight = face.bold ? 700 : 400 } = fontOf(face)['OS/2'] ?? {};
  const isForeign = region !== undefined && (regionOfFont(face.name) ?? region) !== region;
  return (
    4 * +isForeign +
    2 * +(face.bold !== bold) +
    +(face.italic !== italic) +
    Math.abs(weight - (bold ? 700 : 400)) / 1000
  );
}

function readFontFolder(host: Host, folder: string, report: Report): Face[] {
  let paths: string[];
  try {
    paths = host.listFiles(folder).filter((path) => /\.(ttf|otf|ttc)$/i.test(path));
  } catch (error) {
    throw fatal('unreadable-file', `cannot read the font folder ${folder}: ${reasonOf(error)}`);
  }
  if (paths.length === 0) report.warning('font-file', `${folder} holds no .ttf, .otf or .ttc file`);
  return paths.flatMap((path) => {
    try {
      const faces = openFaces(host.readFile(path));
      // A WOFF file with a .ttf name would be embedded as blank glyphs.
      if (faces.some((face) => fontOf(face).type !== 'TTF')) throw new Error('it is not TrueType or OpenType');
      if (!faces.every(hasOutlines)) throw new Error('bitmap fonts are not supported; for emoji, use Noto Emoji');
      for (const face of faces) fontOf(face).glyphForCodePoint(32).advanceWidth;
      return faces;
    } catch (error) {
      const isParserCrash = error instanceof TypeError || error instanceof RangeError;
      report.warning('font-file', `the font ${path} is not used: ${isParserCrash ? 'it is damaged' : reasonOf(error)}`);
      return [];
    }
  });
}
