import { failFormula } from '../../fault.js';
import type { FormulaSession } from '../../session.js';
import { asText, first, type Value } from '../values.js';
import type { Functions } from './define.js';
import { anyPair } from './text.js';

/** One step of a pattern: a test of a character, which may repeat any number of times. */
interface PatternStep {
  readonly fits: (character: string) => boolean;
  readonly repeats: boolean;
}

const ANY = (): boolean => true;

/** Tracks all possible positions at once, so the work is at most the pattern's length times the text's. */
function matches(text: string, places: readonly PatternStep[], session: FormulaSession): boolean {
  session.spend(Math.ceil(((text.length + 1) * (places.length + 1)) / 4));
  const skipRepeats = (reached: boolean[]): boolean[] => {
    for (const [at, { repeats }] of places.entries()) if (reached[at] && repeats) reached[at + 1] = true;
    return reached;
  };
  let reached = skipRepeats([true]);
  for (const character of text) {
    const next: boolean[] = [];
    for (const [at, { fits, repeats }] of places.entries()) {
      if (reached[at] && fits(character)) next[repeats ? at : at + 1] = true;
    }
    reached = skipRepeats(next);
  }
  return reached[places.length] === true;
}

function characterSetOf(written: string): PatternStep['fits'] {
  const negated = written.startsWith('!');
  const ranges = [...written.slice(negated ? 1 : 0).matchAll(/\\?(.)(?:-\\?(.))?/gsu)];
  if (ranges.length > 256) failFormula('a set in a pattern is too long');
  return (character) => ranges.some(([, low = '', high = low]) => character >= low && character <= high) !== negated;
}

/** `?`, `*`, `{a-f}`, `{!a-f}` and `+` before what repeats; whole patterns combine with `!`, `&` and `|`. */
function matchesPattern(text: string, pattern: string, session: FormulaSession): boolean {
  session.spend(pattern.length);
  const alternatives: { negated: boolean; places: PatternStep[] }[][] = [];
  let term = { negated: false, places: [] as PatternStep[] };
  alternatives.push([term]);
  for (const [token, plus, set, escaped, plain] of pattern.matchAll(/(\+?)(?:\{([^{}]*)\}|\\(.)|(.))/gsu)) {
    if (token === '|' || token === '&') {
      term = { negated: false, places: [] };
      if (token === '|') alternatives.push([]);
      alternatives.at(-1)?.push(term);
    } else if (token === '!' && term.places.length === 0) term.negated = !term.negated;
    else if (plain === '*' || plain === '?') term.places.push({ fits: ANY, repeats: plain === '*' || plus !== '' });
    else {
      const letter = (escaped ?? plain)?.toLowerCase();
      const fits = set === undefined ? (character: string) => character.toLowerCase() === letter : characterSetOf(set);
      term.places.push({ fits, repeats: plus !== '' });
    }
  }
  return alternatives.some((terms) => terms.every(({ negated, places }) => matches(text, places, session) !== negated));
}

/** SQL's `_` and `%`. */
function likeSteps(pattern: string, escapeMark: string): PatternStep[] {
  const places: PatternStep[] = [];
  let escaped = false;
  for (const mark of pattern) {
    const isWild: boolean = !escaped && (mark === '_' || mark === '%');
    escaped = !escaped && mark === escapeMark;
    if (!escaped) places.push({ fits: isWild ? ANY : (each) => each === mark, repeats: isWild && mark === '%' });
  }
  return places;
}

export const PATTERNS: Functions = {
  Matches: anyPair(matchesPattern),
  Like: [
    2,
    3,
    (session, texts, patterns, escapeMark: Value = ['']) => {
      const like = anyPair((text, pattern) => matches(text, likeSteps(pattern, asText(first(escapeMark))), session));
      return like[2](session, texts, patterns);
    },
  ],
};
