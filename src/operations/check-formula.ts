import { type LimitOptions, withLimits } from '../base/limits.js';
import type { Message } from '../base/messages.js';
import * as formulas from '../evaluate/formulas/index.js';
import { unknownOptions } from './option-names.js';

/** A formula's syntax errors. */
export function checkFormula(text: string, options: formulas.FormulaTextOptions & LimitOptions): Message[] {
  return [...unknownOptions(options), ...withLimits(options.limits, () => formulas.checkFormula(text, options))];
}
