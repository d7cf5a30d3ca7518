import { quote } from '../base/messages.js';
import { nearest } from '../base/suggest.js';
import { stemOf } from './grids.js';
import type { Input } from './list.js';
import { looseKeysOf, termsOf, wordsOf } from './spelling.js';

const MOST_SUGGESTED = 3;
/** A longer name is a sentence of help, whose words would match almost any heading. */
const LONGEST_NAME = 60;
/** As in `4. NAME`, `12a. REASON`, `(b) UNIT`, `STOCK NUMBER a.` and `BOX NO. (a)`. */
const NUMBERING = /^\s*\(?(\d{1,3}\p{L}?|\p{L})[.)]\s*|\s(\(\p{L}\)|\p{Ll}\.)\s*$/gu;
/** A small letter that only numbers a column, as in `UNIT PRICE h`. */
const COLUMN_LETTER = /^\p{Ll}\s|\s\p{Ll}$/u;

/** A grid's cell has the caption `COLUMN, ROW`. A heading may give the row first, and leave out the column's upper levels. */
function isRowThenColumn(spelling: string, { caption = '' }: Input): boolean {
  const comma = caption.lastIndexOf(', ');
  if (comma < 0) return false;
  const [column, row] = [caption.slice(0, comma), caption.slice(comma)].map((text) => wordsOf(text).join(' '));
  return row !== '' && spelling.startsWith(`${row} `) && ` ${column}`.endsWith(spelling.slice(row?.length));
}

interface Entry {
  readonly input: Input;
  readonly spellings: ReadonlySet<string>;
  readonly looseKeys: ReadonlySet<string>;
  /** The terms of its caption, and those of its name and tag. */
  readonly printed: readonly string[];
  readonly unprinted: readonly string[];
  /** Those of its tag and of a short caption, without remarks: `NAME (Last, First)` is no box for a last name. */
  readonly essential: readonly string[];
}

/** Matches the column headings of a data file to a form's inputs, by the inputs' printed captions. */
export class Captions {
  readonly #inputs: readonly Entry[];

  constructor(inputs: readonly Input[]) {
    this.#inputs = inputs.filter(({ printed }) => printed).map(entryOf);
  }

  /** The one input that has this caption, or the first of a block that the form repeats. Otherwise undefined. */
  match(heading: string, { exactly = false } = {}): Input | undefined {
    const found = this.#matching(heading, exactly);
    return found.length === 1 || (!exactly && areRepeats(found)) ? found[0] : undefined;
  }

  /** The inputs that a heading without a match may mean, best first. */
  likely(heading: string): Input[] {
    const same = this.#matching(heading);
    return (same.length > 0 ? same : this.#near(heading)).slice(0, MOST_SUGGESTED);
  }

  /** A hint that names the `likely` inputs. Undefined if there are none. */
  advice(heading: string): string | undefined {
    const same = this.#matching(heading);
    const listed = this.likely(heading).map(({ name, caption = '' }) => `${quote(caption)} (${name})`);
    if (listed.length === 0) return undefined;
    const more = same.length > MOST_SUGGESTED ? ` and ${same.length - MOST_SUGGESTED} more` : '';
    return `${same.length > 0 ? 'several inputs have that caption' : 'the nearest captions'}: ${listed.join(', ')}${more}`;
  }

  /** A looser rule is tried only where the stricter ones find nothing, so it never makes a heading ambiguous. */
  #matching(heading: string, exactly = false): Input[] {
    const [spelling, keys] = [wordsOf(heading).join(' '), exactly ? [] : looseKeysOf(heading)];
    const terms = exactly ? [] : termsOf(heading);
    const rules: ((entry: Entry) => boolean)[] = [
      ({ spellings }) => spellings.has(spelling),
      ({ input }) => isRowThenColumn(spelling, input),
      ({ looseKeys }) => keys.some((key) => looseKeys.has(key)),
      // One caption may stand over several boxes, whose tags tell them apart: `Agency city`.
      ({ input, printed, essential }) =>
        input.type === 'field' &&
        terms.length > 1 &&
        terms.some((term) => printed.includes(term)) &&
        terms.every((term) => essential.includes(term)),
    ];
    for (const rule of rules) {
      const found = this.#inputs.filter(rule);
      if (found.length > 0) return found.map(({ input }) => input);
    }
    return [];
  }

  /** The inputs that share terms with the heading, best first. A rare term counts more, and a misspelt or shortened one half. */
  #near(heading: string): Input[] {
    const scores = this.#inputs.map(() => 0);
    for (const term of termsOf(heading)) {
      const hits = this.#inputs.map(({ printed, unprinted }) =>
        printed.includes(term) ? 1 : unprinted.includes(term) ? 0.8 : isNear(term, printed) ? 0.5 : 0,
      );
      const rarity = Math.log(1 + hits.length / Math.max(1, hits.filter(Boolean).length));
      for (const [at, hit] of hits.entries()) scores[at] = (scores[at] ?? 0) + hit * rarity;
    }
    return this.#inputs
      .map(({ input }, at) => ({ input, score: scores[at] ?? 0 }))
      .filter(({ score }) => score > 0)
      .sort((a, b) => b.score - a.score)
      .map(({ input }) => input);
  }
}

/** Fewer words, as in `DATE_A` and `DATE_B`, do not show that two inputs ask for the same thing. */
const FEWEST_WORDS_OF_A_REPEATED_TAG = 3;

/** Whether their tags say the same but for a last letter or number, as those of a first and a second insured do. */
function areRepeats(inputs: readonly Input[]): boolean {
  const [stem, other] = new Set(inputs.map(({ ref }) => tagWordsOf(ref).replace(/[_-](\p{Lu}|\d+)$/u, '')));
  return stem !== undefined && other === undefined && wordsOf(stem).length >= FEWEST_WORDS_OF_A_REPEATED_TAG;
}

const tagWordsOf = (ref: string): string =>
  ref.slice(ref.indexOf('.') + 1).replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, ' ');

function isNear(term: string, terms: readonly string[]): boolean {
  return terms.some((each) => {
    const shorter = Math.min(each.length, term.length);
    const isCutShort = shorter > 2 && (each.startsWith(term) || term.startsWith(each));
    return isCutShort || (shorter > 4 && each[0] === term[0] && nearest(term, [each]) !== undefined);
  });
}

function entryOf(input: Input): Entry {
  const { caption = '', label, ref, cells, inTable } = input;
  const bare = caption.replace(NUMBERING, '');
  const unlettered = cells || inTable || /\p{Lu}{2}/u.test(bare) ? bare.replace(COLUMN_LETTER, '') : bare;
  const brief = unlettered.replace(/\([^()]*\)/g, ' ');
  const loose = [bare, unlettered, brief, label];
  return {
    input,
    spellings: spellingsOf(input),
    looseKeys: new Set(loose.flatMap(looseKeysOf)),
    essential: termsOf(`${brief.length <= LONGEST_NAME ? brief : ''} ${tagWordsOf(ref)}`),
    printed: termsOf(bare),
    unprinted: termsOf(`${label.length <= LONGEST_NAME ? label : ''} ${tagWordsOf(ref)}`),
  };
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
