import { type LimitOptions, withLimits } from '../base/limits.js';
import * as formulas from '../evaluate/formulas/index.js';

/** Lays out XFL with a statement on each line, indented by depth. Throws a `FormError` when it does not parse. */
export function formatFormula(text: string, options: formulas.FormulaTextOptions & LimitOptions): string {
  return withLimits(options.limits, () => formulas.formatFormula(text, options));
}
