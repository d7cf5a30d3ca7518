const DIGIT = /[0-9]/;
const LETTER = /[\p{L}\p{M}]/u;

const WILDCARDS: ReadonlyMap<string, { readonly accepts: RegExp; readonly repeats: boolean }> = new Map([
  ['?', { accepts: /./su, repeats: false }],
  ['*', { accepts: /./su, repeats: true }],
  ['#', { accepts: DIGIT, repeats: false }],
  ['%', { accepts: DIGIT, repeats: true }],
  ['@', { accepts: LETTER, repeats: false }],
  ['!', { accepts: LETTER, repeats: true }],
]);

/**
 * Whether all of `text` matches a template (UFDL draft, section 5.15). It tracks all possible positions at once, so the
 * work is at most the product of the two lengths.
 */
export function matchesTemplate(template: string, text: string): boolean {
  const marks = [...template];
  const wildcards = marks.map((mark) => WILDCARDS.get(mark));
  /** Adds a position, and those that follow from it when a repeat matches nothing. Positions stay in order. */
  const reach = (positions: number[], from: number): void => {
    if (from <= (positions.at(-1) ?? -1)) return;
    let at = from;
    do positions.push(at);
    while (wildcards[at++]?.repeats);
  };

  let positions: number[] = [];
  reach(positions, 0);
  for (const character of text) {
    const next: number[] = [];
    for (const at of positions) {
      const wildcard = wildcards[at];
      if (wildcard ? wildcard.accepts.test(character) : marks[at] === character) {
        reach(next, wildcard?.repeats ? at : at + 1);
      }
    }
    if (next.length === 0) return false;
    positions = next;
  }
  return positions.at(-1) === marks.length;
}

const WILDCARD_WORDS: Readonly<Record<string, readonly [one: string, several: string]>> = {
  '?': ['character', 'characters'],
  '#': ['digit', 'digits'],
  '@': ['letter', 'letters'],
};
const REPEAT_WORDS: Readonly<Record<string, string>> = { '*': 'any text', '%': 'any digits', '!': 'any letters' };

/** What a template asks for, as in `3 digits, "-" and 4 digits`. */
export function templateInWords(template: string): string {
  const parts = (template.match(/([?#@*%!])\1*|[^?#@*%!]+/g) ?? []).map((run) => {
    const mark = run[0] as string;
    const [one, several] = WILDCARD_WORDS[mark] ?? [];
    if (one) return run.length === 1 ? `one ${one}` : `${run.length} ${several}`;
    return REPEAT_WORDS[mark] ?? JSON.stringify(run);
  });
  const last = parts.pop() ?? 'empty';
  return parts.length > 0 ? `${parts.join(', ')} and ${last}` : last;
}
