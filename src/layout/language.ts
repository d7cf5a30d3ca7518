/** Finds the language of a form that states none, from its wording. */

import { BoundedCache } from '../base/cache.js';
import { builtInLabelOf } from '../form/labels.js';
import type { Form, Item, Option } from '../form/model.js';
import { requireFrom } from '../platform/lazy.js';
import type { Note } from './notes.js';
import { statedLanguage } from './words.js';

export interface FormLanguage {
  /** A BCP 47 tag; `und` is "undetermined". */
  readonly tag: string;
  /** Set where the wording did not settle it. */
  readonly doubt?: Note;
}

/** In characters: how much wording is looked at, and the least that can show a language. */
const [MOST_SAMPLED, LEAST_SAMPLED] = [1000, 30];
/** Words that are common on English forms, and rare on others. They spare most forms the loading of the detector. */
const ENGLISH = new RegExp(
  `^(${`the and with this that your you if from any each only must have how new other first last please yes address number
    city state phone zip country street amount price quantity year month day days hours birth pay paid cost tax title company
    employee customer applicant owner signed approved comments remarks policy page sheet field value check print save
    wh\\w+ \\w+(ity|ship|ness|ght)`
    .split(/\s+/)
    .join('|')})$`,
);
/** The share of such words that settles it for English, and the share of accented words that speaks against it. */
const [ENGLISH_SHARE, ACCENTED_SHARE] = [0.08, 0.1];
/** The detector's scores run from 0 to 1. Lists of English nouns can score a little higher in another language. */
const LEAST_SCORE = 0.65;
const LEAST_SCORE_IN_OTHER_SCRIPTS = 0.5;
const LEAD_OVER_ENGLISH = 0.15;
const LEAD_OVER_NEXT = 0.015;

/** With any prefix. */
const XFORMS_CONTROL = /:(input|textarea|secret|select1?|range|output|trigger|submit|group|switch|repeat)$/;

const found = new BoundedCache<string, FormLanguage>(64);

/** `form` is as it was read, so that no filled value counts. */
export function languageOf(form: Form, given: string | undefined): FormLanguage {
  const tag = given ?? statedLanguage(form);
  if (tag !== undefined) return { tag };
  const sample = sampleOf(form);
  return found.getOrCreate(sample, () => languageOfText(sample));
}

function sampleOf({ pages, xformsNamespaces }: Form): string {
  const texts = new Set<string>();
  let length = 0;
  for (const { items } of pages) {
    for (const item of items) {
      const text = wordingOf(item, xformsNamespaces !== undefined).slice(0, MOST_SAMPLED / 4);
      if (text === '' || texts.has(text)) continue;
      texts.add(text);
      length += text.length;
      if (length >= MOST_SAMPLED) return [...texts].join(' ');
    }
  }
  return [...texts].join(' ');
}

/** The item's fixed text. What a compute or a binding gives may be a value. */
function wordingOf(item: Item, usesXForms: boolean): string {
  const { type, options } = item;
  const controls = usesXForms ? [...options.values()].filter(({ name }) => XFORMS_CONTROL.test(name)) : [];
  const labels = controls.flatMap(labelsIn).join(' ');
  if (labels !== '') return labels;
  const isText = (type === 'label' || type === 'button') && controls.length === 0;
  const own = options.get(isText ? 'value' : 'label');
  return !own || own.compute ? '' : isText ? own.literal : builtInLabelOf(item);
}

const labelsIn = ({ name, literal, elements }: Option): string[] =>
  name.endsWith(':label') ? [literal] : (elements?.flatMap(labelsIn) ?? []);

function languageOfText(text: string): FormLanguage {
  const words: string[] = text.toLowerCase().match(/[\p{L}\p{M}]+/gu) ?? [];
  const shareOf = (pattern: RegExp): number => words.filter((word) => pattern.test(word)).length / (words.length || 1);
  const plain = words.join(' ');
  const isAscii = !/[^\0-\x7f]/.test(plain);
  const isLatin = isAscii || shareOf(/[^\P{L}\p{Script=Latin}]{2}/u) <= 0.5;
  if (plain.length < LEAST_SAMPLED) return { tag: isLatin ? 'en' : 'und' };
  const looksForeign = !isLatin || (!isAscii && shareOf(/(?![a-z])\p{Script=Latin}/u) >= ACCENTED_SHARE);
  if (!looksForeign && shareOf(ENGLISH) >= ENGLISH_SHARE) return { tag: 'en' };

  const { eld }: typeof import('./language-detector.js') = requireFrom(import.meta.url)('./language-detector.js');
  const result = eld.detect(plain);
  const scores: Record<string, number> = result.getScores();
  const [best = 0, next = 0] = Object.values(scores).sort((a, b) => b - a);
  if (isLatin && result.language === 'en') return { tag: 'en' };
  const fits = isLatin
    ? result.isReliable() && best >= LEAST_SCORE && best - (scores.en ?? 0) >= LEAD_OVER_ENGLISH
    : best >= LEAST_SCORE_IN_OTHER_SCRIPTS;
  if (fits) return best - next >= LEAD_OVER_NEXT ? { tag: result.language } : unsure(result.language);
  return looksForeign ? unsure('und') : { tag: 'en' };
}

function unsure(tag: string): FormLanguage {
  const declared = tag === 'und' ? 'undetermined' : `"${tag}"`;
  const message = `the form states no language and its wording leaves doubt, so it is declared ${declared}`;
  return {
    tag,
    doubt: { severity: 'warning', code: 'language-unsure', message, hint: 'name it with --lang, as in --lang pt-BR' },
  };
}
