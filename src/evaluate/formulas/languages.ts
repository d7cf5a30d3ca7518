import { fatal, quote } from '../../base/messages.js';
import { requireFrom } from '../../platform/lazy.js';
import type { Language } from './session.js';

export const FORMULA_LANGUAGES = ['ufdl', 'xfl', 'campground'] as const;
export type FormulaLanguage = (typeof FORMULA_LANGUAGES)[number];

type LanguageModule = { language: Language };

const LOADERS: Record<FormulaLanguage, () => LanguageModule> = {
  ufdl: () => requireFrom(import.meta.url)('./ufdl.js'),
  xfl: () => requireFrom(import.meta.url)('./xfl/index.js'),
  campground: () => requireFrom(import.meta.url)('./campground/index.js'),
};
const loaded = new Map<string, Language>();

/** Loads a language when it is first used. A compute cannot wait for `import()`, so this takes `require`. */
export function languageNamed(name: FormulaLanguage): Language {
  if (!FORMULA_LANGUAGES.includes(name)) {
    throw fatal('usage', `${quote(String(name))} is not a formula language`, { hint: 'use ufdl, xfl or campground' });
  }
  const language: Language = loaded.get(name) ?? LOADERS[name]().language;
  loaded.set(name, language);
  return language;
}
