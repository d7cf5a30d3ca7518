/**
 * Two formula languages besides the form's own: XFL, which extends the Lotus Notes formula language (xfl/), and
 * Campground Master's expressions (campground/). A formula is either called by a compute (computes.ts) or run over a
 * row of a batch's data (rows.ts). Each language implements `Language` (session.ts), and is loaded on first use.
 */
export { askFormula, formulaFunctions } from './computes.js';
export { FORMULA_LANGUAGES, type FormulaLanguage } from './languages.js';
export type { FormulaDocument, FormulaFunction, FormulaOptions, FormulaStep, FormulaValue } from './options.js';
export { type CellsByColumn, compileFormula, type Formula, type RowSettings, startRecord } from './rows.js';
export { checkFormula, type FormulaTextOptions, formatFormula } from './tools.js';
