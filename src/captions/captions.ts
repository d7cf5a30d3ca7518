import { quote } from '../base/messages.js';
import { nearest } from '../base/suggest.js';
import { stemOf } from './grids.js';
import type { Input } from './list.js';

const MOST_SUGGESTED = 3;
/** As in `4. NAME`, `12a. REASON`, `(b) UNIT`, `STOCK NUMBER a.` and `BOX NO. (a)`. */
const NUMBERING = /^\s*\(?(\d{1,3}\p{L}?|\p{L})[.)]\s*|\s(\(\p{L}\)|\p{Ll}\.)\s*$/gu;

const wordsOf = (text: string): string[] =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}#%]+/gu) ?? [];

/** A grid's cell has the caption `COLUMN, ROW`. A heading may give the row first, and leave out the column's upper levels. */
function isRowThenColumn(spelling: string, { caption = '' }: Input): boolean {
  const comma = caption.lastIndexOf(', ');
  if (comma < 0) return false;
  const [column, row] = [caption.slice(0, comma), caption.slice(comma)].map((text) => wordsOf(text).join(' '));
  return row !== '' && spelling.startsWith(`${row} `) && ` ${column}`.endsWith(spelling.slice(row?.length));
}

/** Matches the column headings of a data file to a form's inputs, by the inputs' printed captions. */
export class Captions {
  readonly #inputs: readonly { readonly input: Input; readonly spellings: ReadonlySet<string> }[];

  constructor(inputs: readonly Input[]) {
    this.#inputs = inputs.filter(({ printed }) => printed).map((input) => ({ input, spellings: spellingsOf(input) }));
  }

  /** The one input that has this caption. Undefined when none has, or several. */
  match(heading: string): Input | undefined {
    const [first, second] = this.#matching(heading);
    return second ? undefined : first;
  }

  /** A hint for a heading without a match, which names the inputs that it may mean. Undefined if there are none. */
  advice(heading: string): string | undefined {
    const same = this.#matching(heading);
    const near = same.length > 0 ? same : this.#near(heading);
    if (near.length === 0) return undefined;
    const more = same.length > MOST_SUGGESTED ? ` and ${same.length - MOST_SUGGESTED} more` : '';
    const listed = near.slice(0, MOST_SUGGESTED).map(({ name, caption = '' }) => `${quote(caption)} (${name})`);
    return `${same.length > 0 ? 'several inputs have that caption' : 'the nearest captions'}: ${listed.join(', ')}${more}`;
  }

  #matching(heading: string): Input[] {
    const spelling = wordsOf(heading).join(' ');
    const exact = this.#inputs.filter(({ spellings }) => spellings.has(spelling));
    const found = exact.length > 0 ? exact : this.#inputs.filter(({ input }) => isRowThenColumn(spelling, input));
    return found.map(({ input }) => input);
  }

  /** The inputs whose captions share words with the heading, best first. Misspelt and abbreviated words count half. */
  #near(heading: string): Input[] {
    const wanted = wordsOf(heading);
    const scored = this.#inputs.map(({ input }) => {
      const words = wordsOf(input.caption?.replace(NUMBERING, '') ?? '');
      const long = words.filter((word) => word.length > 4);
      const isMisspelt = (word: string) =>
        word.length > 4 && long.some((each) => each[0] === word[0] && nearest(word, [each]));
      const isCutShort = (word: string) =>
        words.some(
          (each) => Math.min(each.length, word.length) > 2 && (each.startsWith(word) || word.startsWith(each)),
        );
      const isNear = (word: string) => isMisspelt(word) || isCutShort(word);
      return { input, score: wanted.reduce((sum, word) => sum + (words.includes(word) ? 2 : isNear(word) ? 1 : 0), 0) };
    });
    return scored
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .map(({ input }) => input);
  }
}

/**
 * The headings that match an input: its caption with and without numbering and bracketed remarks, and for a column the
 * tag that its cells share.
 */
function spellingsOf({ caption = '', ref, cells, inTable }: Input): Set<string> {
  const bare = caption.replace(NUMBERING, '');
  const withoutRemarks = [caption, bare].map((text) => text.replace(/\([^()]*\)/g, ' '));
  const texts = [caption, bare, ...withoutRemarks, inTable?.name ?? '', cells ? stemOf(ref) : ''];
  return new Set(texts.map((text) => wordsOf(text).join(' ')).filter(Boolean));
}
