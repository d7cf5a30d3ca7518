import { iconv } from '../code-pages.js';
import { type Emphasis, PLAIN, StyledText } from './styled-text.js';

interface GroupState extends Emphasis {
  /** What the text of this RTF group is for. */
  readonly part: 'text' | 'marker' | 'fonts' | 'other';
  readonly font: number;
  /** How many characters follow a `\u` for readers that do not know it. */
  readonly substitutes: number;
}

const TOKEN = /\\([a-z]+)(-?\d+)? ?|\\'([\da-f]{2})|\\([\s\S])|([{}])|([^\\{}\r\n]+)/gi;

const words = (list: string): string[] => list.split(' ');
const CHARACTERS: ReadonlyMap<string, string> = new Map([
  ...words('par line row page sect \n \r').map((word) => [word, '\n'] as const),
  ...words('\\ { }').map((sign) => [sign, sign] as const),
  ...Object.entries({ tab: '\t', cell: '\t', '~': '\u00a0', _: '\u2011', emdash: '—', endash: '–', bullet: '•' }),
  ...Object.entries({ lquote: '‘', rquote: '’', ldblquote: '“', rdblquote: '”', emspace: ' ', enspace: ' ' }),
]);
const NOT_TEXT = new Set(words('* colortbl stylesheet info pict object header footer footnote fldinst'));
const UNSUPPORTED: ReadonlyMap<string, string> = new Map(
  Object.entries({
    alignment: 'qc qr qj',
    indents: 'li fi ri',
    'struck-out text': 'strike striked',
    'raised or lowered text': 'super sub up dn',
    highlighting: 'highlight',
    capitals: 'caps scaps',
    'hidden text': 'v',
    pictures: 'pict object',
    tables: 'trowd',
    footnotes: 'footnote',
  }).flatMap(([name, list]) => words(list).map((word) => [word, name] as const)),
);
/** The Windows code page of each `\fcharset`. */
const CODE_PAGES: Readonly<Record<number, number>> = {
  ...{ 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254, 163: 1258 },
  ...{ 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250 },
};

/** Undefined if the source is not a complete RTF document. `points` is the size at which the text will be printed. */
export function readRtf(source: string, points: number): StyledText | undefined {
  const styled = new StyledText();
  const outer: GroupState[] = [];
  const codePages = new Map<number, number | undefined>();
  let state: GroupState = { ...PLAIN, part: 'text', font: 0, substitutes: 1 };
  let [codePage, skipped] = [1252, 0];
  let bytes: number[] = [];
  // Editors set a size and a colour for empty paragraphs too, so these count as unsupported only once text follows.
  const pending = new Map<string, boolean>();
  const colors = [...source.matchAll(/\\red(\d+)\\green(\d+)\\blue(\d+)/g)].map((color) => color.slice(1).some(Number));

  const add = (text: string): void => {
    if (state.part !== 'text' && state.part !== 'marker') return;
    styled.add(text, state, state.part === 'marker');
    if (text.trim() !== '') for (const [name, applies] of pending) if (applies) styled.unsupported.add(name);
  };
  const addBytes = (): void => {
    const encoding = `cp${codePages.get(state.font) ?? codePage}`;
    // A marker's byte is a bullet of the Symbol font.
    if (state.part === 'marker' && bytes.join() === '183') add('•');
    else add(iconv().decode(Buffer.from(bytes), iconv().encodingExists(encoding) ? encoding : 'cp1252'));
    bytes = [];
  };
  const applyControlWord = (word: string, number: number | undefined): void => {
    const isOn = number !== 0;
    const feature = UNSUPPORTED.get(word);
    if (feature && isOn && state.part === 'text') styled.unsupported.add(feature);
    if (CHARACTERS.has(word)) add(CHARACTERS.get(word) ?? '');
    else if (NOT_TEXT.has(word)) state = { ...state, part: 'other' };
    else if (word === 'fonttbl') state = { ...state, part: 'fonts' };
    else if (word === 'pntext' || word === 'listtext') state = { ...state, part: 'marker' };
    else if (word === 'plain') state = { ...state, ...PLAIN };
    else if (word === 'b') state = { ...state, bold: isOn };
    else if (word === 'i') state = { ...state, italic: isOn };
    else if (/^ul(?!c$)/.test(word)) state = { ...state, underline: isOn && word !== 'ulnone' };
    else if (number === undefined) return;
    else if (word === 'f' || word === 'deff') state = { ...state, font: number };
    else if (word === 'fcharset') codePages.set(state.font, CODE_PAGES[number]);
    else if (word === 'ansicpg') codePage = number;
    else if (word === 'uc') state = { ...state, substitutes: number };
    else if (word === 'fs' && state.part === 'text') pending.set('font sizes', number !== 2 * points);
    else if (word === 'cf' && state.part === 'text') pending.set('colours', colors[number - 1] === true);
    else if (word === 'u') {
      add(String.fromCharCode(number));
      skipped = state.substitutes;
    }
  };

  for (const [, word, number, hex, sign, brace, text] of source.matchAll(TOKEN)) {
    if (!hex && bytes.length > 0) addBytes();
    if (text !== undefined) {
      add(text.slice(skipped));
      skipped = Math.max(0, skipped - text.length);
    } else if (brace) {
      skipped = 0;
      if (brace === '{') outer.push(state);
      else state = outer.pop() ?? state;
      if (outer.length === 0) return styled;
    } else if (skipped > 0) skipped--;
    else if (hex) bytes.push(Number.parseInt(hex, 16));
    else applyControlWord(word ?? sign ?? '', number === undefined ? undefined : Number(number));
  }
  return undefined;
}
