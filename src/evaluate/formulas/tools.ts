import { FormError, fatal, type Message } from '../../base/messages.js';
import { orFormError } from './fault.js';
import { type FormulaLanguage, languageNamed } from './languages.js';
import type { FormulaOptions } from './options.js';
import { compileFormula } from './rows.js';

export interface FormulaTextOptions {
  language: FormulaLanguage;
  formulas?: FormulaOptions | undefined;
}

/** Finds a fault of syntax or, in Campground Master, of types, without running anything. Empty when there is none. */
export function checkFormula(text: string, { language, formulas }: FormulaTextOptions): Message[] {
  try {
    compileFormula(language, { name: 'expression', text }, formulas);
    return [];
  } catch (error) {
    if (error instanceof FormError && error.code !== 'usage') return error.messages;
    throw error;
  }
}

/** Lays out XFL with a statement on each line, indented by depth. Throws a `FormError` when it does not parse. */
export function formatFormula(text: string, { language, formulas = {} }: FormulaTextOptions): string {
  const { format } = languageNamed(language);
  if (!format) throw fatal('usage', 'only XFL has a formatter');
  return orFormError(() => format({ name: 'expression', text }, formulas));
}
