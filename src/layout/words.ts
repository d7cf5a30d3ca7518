/** Translates the words that formpress adds to a form. templates/words.json holds the packaged translations. */

import { fatal, quote, type Report } from '../base/messages.js';
import { readNamedFile } from '../base/named-file.js';
import { didYouMean } from '../base/suggest.js';
import type { Words } from '../base/words.js';
import type { Form } from '../form/model.js';
import { optionText } from '../form/options.js';
import { type Host, readAssetText } from '../platform/host.js';
import { decodeText } from '../read/index.js';

/** Words by their language, as in `{ nl: { Page: 'Pagina' } }`. */
type Catalogue = Readonly<Record<string, Words>>;

export interface WordOptions {
  /** A BCP 47 tag, in place of the form's own. */
  lang?: string | undefined;
  /** More words for the catalogue, or the path of a JSON file that holds them. */
  words?: Catalogue | string | undefined;
}

/** A BCP 47 tag, if the form has one. */
export function statedLanguage(form: Form): string | undefined {
  const locale = (form.locale || optionText(form.global, 'locale')).trim().replaceAll('_', '-');
  return /^[a-z]{2,3}(-[a-z\d]{1,8})*$/i.test(locale) ? locale : undefined;
}

/** The user's words take precedence over the packaged ones, and those for `pt-BR` over those for `pt`. */
export function wordsFor(language: string, { words }: WordOptions, host: Host, report: Report): Words {
  const tag = language.toLowerCase() || 'en';
  if (words === undefined && /^en\b/.test(tag)) return {};
  const packaged: Catalogue = JSON.parse(readAssetText(host, './templates/words.json'));
  const matching = (catalogue: Catalogue) =>
    Object.entries(catalogue)
      .filter(([each]) => `${tag}-`.startsWith(`${each.toLowerCase()}-`))
      .sort(([a], [b]) => a.length - b.length)
      .map(([, own]) => own);
  const known = Object.values(packaged).flatMap(Object.keys);
  return Object.assign({}, ...matching(packaged), ...matching(usersCatalogue(words ?? {}, known, host, report)));
}

function usersCatalogue(given: Catalogue | string, known: readonly string[], host: Host, report: Report): Catalogue {
  const name = typeof given === 'string' ? given : 'the option words';
  const hint = 'write JSON, as in {"nl": {"Page": "Pagina"}}';
  let catalogue: unknown = given;
  if (typeof given === 'string') {
    const text = decodeText(Buffer.from(readNamedFile(host, given)), name, report);
    try {
      catalogue = JSON.parse(text);
    } catch {
      throw fatal('bad-option', `${name} is not valid JSON`, { hint });
    }
  }
  const entriesOf = (object: unknown): [string, unknown][] => {
    if (typeof object === 'object' && object !== null && !Array.isArray(object)) return Object.entries(object);
    throw fatal('bad-option', `${name} does not hold words by their language`, { hint });
  };
  for (const [english, word] of entriesOf(catalogue).flatMap(([, words]) => entriesOf(words))) {
    if (!known.includes(english)) {
      throw fatal('bad-option', `${name}: formpress adds no ${quote(english)}`, { hint: didYouMean(english, known) });
    }
    if (typeof word !== 'string' || word.trim() === '') {
      throw fatal('bad-option', `${name} has no text for ${quote(english)}`, { hint });
    }
  }
  return catalogue as Catalogue;
}
