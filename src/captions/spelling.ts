/** How a heading is compared with a caption. */

export const wordsOf = (text: string): string[] =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}#%]+/gu) ?? [];

/** The abbreviations that forms and spreadsheets commonly use. */
const ABBREVIATIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    number: '# no nr num nbr',
    quantity: 'qty',
    amount: 'amt',
    address: 'addr',
    description: 'desc descr',
    phone: 'tel telephone',
    effective: 'eff',
    expiration: 'exp expiry',
    account: 'acct',
    department: 'dept',
    organization: 'org organisation',
    percent: '% pct',
    postal: 'zip',
  }).flatMap(([word, short]) => short.split(' ').map((each) => [each, word] as const)),
);

/** The words that carry meaning, unabbreviated and in the singular. */
export function termsOf(text: string): string[] {
  return wordsOf(text.replace(/\(s\)|['’]s\b/gi, ''))
    .filter((word) => word !== 'of' && word !== 'the')
    .map((word) => ABBREVIATIONS.get(word) ?? word.replace(/(?<=\p{L}{2}[^sc])s$/u, ''));
}

/** Two texts say the same if they share a key: the order of the words, or the spaces between them, may differ. */
export function looseKeysOf(text: string): string[] {
  const terms = termsOf(text);
  return terms.length > 0 ? [terms.join(''), terms.toSorted().join(' ')] : [];
}
