/** Lets one value choose among check boxes by their captions, as `Corporation` does among kinds of business. */
import { stateOfData } from '../fill/index.js';
import { looseKeysOf } from './spelling.js';

/** For each caption, whether the text chooses it. Undefined if the text, or a part of its list, names none. */
export function chosenTicks(captions: readonly string[], text: string): boolean[] | undefined {
  const state = stateOfData(text);
  if (state) {
    // Of a pair of boxes Yes and No, a No ticks the second. Any other box takes the word as its own state.
    const states = captions.map(stateOfData);
    const isPair = states.includes('on') && states.includes('off');
    return states.map((own) => (isPair && own ? own === state : state === 'on'));
  }
  const named = (part: string): boolean[] | undefined => {
    const keys = looseKeysOf(part);
    const hits = captions.map((caption) =>
      [caption, caption.replace(/\([^()]*\)/g, ' ')].flatMap(looseKeysOf).some((key) => keys.includes(key)),
    );
    return hits.includes(true) ? hits : undefined;
  };
  const parts = text.split(/[;,]/).map(named);
  const all = parts.includes(undefined) ? undefined : captions.map((_, at) => parts.some((hits) => hits?.[at]));
  return named(text) ?? all;
}
