/**
 * Authors spelt screen reader text phonetically for old speech synthesisers: `d ay form 20 62`, `f m 6 dash 22`. That
 * is unreadable on a screen or a braille display, so it is converted to the spelling printed on the page.
 */

/** A single letter or a group of digits. `ay` is the phonetic spelling of the letter A. */
const PIECE = String.raw`(?:ay|[a-z]|\d+)(?![\p{L}\p{N}'’])`;
const RUN = new RegExp(String.raw`(?<![\p{L}\p{N}'’])(?<!\d[.,])${PIECE}(?: {1,2}${PIECE})+`, 'giu');
const MAY_BE_SPELT = /\b(?:ay|dash)\b|\b(?:[a-z]|\d+) {1,2}(?:[a-z]|\d+)\b/i;
/** The most pieces that are joined into one abbreviation. */
const MOST_PIECES = 10;

/** Undoes phonetic spelling. `printed` maps each word of the page, in lower case, to its printed spelling. */
export function respelt(text: string, printed: () => ReadonlyMap<string, string>): string {
  if (!MAY_BE_SPELT.test(text)) return text;
  const words = printed();
  // In some languages `ay` is a real word.
  const plain = words.has('ay') ? text : text.replace(/(?<![\p{L}\p{N}'’])ay(?![\p{L}\p{N}'’])/gu, 'a');
  return plain.replace(RUN, (run) => joined(run.split(/ +/), words)).replace(/(?<=\d) +dash +(?=\d)/g, '-');
}

function joined(pieces: readonly string[], words: ReadonlyMap<string, string>): string {
  const result: string[] = [];
  for (let from = 0; from < pieces.length; ) {
    const rest = pieces.slice(from, from + MOST_PIECES);
    const wordOf = (count: number): string | undefined => words.get(rest.slice(0, count).join('').toLowerCase());
    const notLetter = rest.findIndex((piece) => !/^[a-z]$/i.test(piece));
    const letters = notLetter < 0 ? rest.length : notLetter;
    let count = rest.length;
    while (count > 1 && !isCode(wordOf(count))) count--;
    // Three single letters are an abbreviation even if the page does not print it. Two could be words.
    if (letters >= 3 && letters > count + 1) {
      result.push(rest.slice(0, letters).join('').toUpperCase());
      from += letters;
    } else {
      result.push(count > 1 ? (wordOf(count) as string) : (rest[0] as string));
      from += count;
    }
  }
  return result.join(' ');
}

/** Whether the word is an abbreviation or a number. Two digits do not count: `1 2` may well be two numbers. */
const isCode = (word: string | undefined): boolean => word !== undefined && !/^\d\d$|\p{Ll}{2}/u.test(word);
