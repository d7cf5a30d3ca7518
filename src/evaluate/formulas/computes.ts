import { BoundedCache } from '../../base/cache.js';
import { LIMITS } from '../../base/limits.js';
import { FormError, locate, quote, type Source } from '../../base/messages.js';
import { traitsOf } from '../../form/item-types.js';
import { isSwitch } from '../../form/options.js';
import { referenceTo } from '../../form/references.js';
import { limitError } from '../fixed-point.js';
import { native } from '../form-functions/arguments.js';
import { write } from '../form-functions/changes.js';
import type { NativeFunction, Run } from '../run.js';
import { scalar } from '../values.js';
import { FormulaFault, failFormula, limitFault, orFormError } from './fault.js';
import { ItemFields, UNSETTLED } from './items.js';
import { type FormulaLanguage, languageNamed } from './languages.js';
import type { FormulaOptions } from './options.js';
import { FormulaSession, type Language } from './session.js';
import { LIST_SEPARATOR } from './values.js';

type RunnableFormula = ReturnType<Language['compile']>;

const MAX_CACHED_FORMULAS = 10_000;

/** `xfl_formula.eval` and `campground_expr.eval` for one form. A language is loaded by its first call. */
export function formulaFunctions(options: FormulaOptions = {}): [string, NativeFunction][] {
  return [
    ['xfl_formula.eval', evalFunction('xfl', options)],
    ['campground_expr.eval', evalFunction('campground', options)],
  ];
}

function evalFunction(language: FormulaLanguage, options: FormulaOptions): NativeFunction {
  const compiled = new BoundedCache<string, RunnableFormula>(MAX_CACHED_FORMULAS);
  return native(1, 1, (run, [text = '']) => {
    if (run.blockers.length > 0) return '';
    try {
      // Parsing costs steps even when the formula is cached, so that the limit does not depend on earlier records.
      run.spend(text.length >> 2);
      const formula = compiled.getOrCreate(text, () =>
        languageNamed(language).compile({ name: 'the formula', text }, options),
      );
      const result = runInForm(formula, run, options).join(LIST_SEPARATOR);
      run.spendOnText(result);
      return result;
    } catch (error) {
      if (error === UNSETTLED) return '';
      if (!(error instanceof FormulaFault)) throw error;
      return complain(run, error);
    }
  });
}

function complain(run: Run, { code, message, at, hint }: FormulaFault): string {
  const place = at && locate(at);
  const where = place ? `at ${place.line}:${place.column} of ${place.file}, ` : '';
  if (code === 'formula-limit') throw limitError(run.compute, where + message, hint);
  run.complain(
    code === 'syntax' ? 'formula-syntax' : code,
    where + message + (hint && !run.hasReadSecret ? ` (${hint})` : ''),
  );
  return '';
}

/** Evaluates a formula that is not part of the form. Its faults are thrown, with their place in `source`. */
export function askFormula(
  language: FormulaLanguage,
  source: Source,
  options: FormulaOptions = {},
): (run: Run) => string[] {
  const formula = orFormError(() => languageNamed(language).compile(source, options));
  return (run) => orFormError(() => runInForm(formula, run, options));
}

/** Each call has its own globals, because computes run in no fixed order. */
function runInForm(formula: RunnableFormula, run: Run, options: FormulaOptions): string[] {
  const fields = new ItemFields(run);
  const { now, random, utcOffset } = run.context;
  const spend = (steps: number): void => {
    try {
      run.spend(steps);
    } catch (error) {
      if (!(error instanceof FormError) || error.code !== 'limit') throw error;
      throw limitFault('steps', `the computes take more than the limit of ${LIMITS.steps} steps`);
    }
  };
  const session = new FormulaSession({ fields, options, now, random, utcOffset, spend });
  const result = formula(session);
  for (const { name, values = [] } of session.written.values()) {
    const item = fields.find(name);
    // Skip the compute's own item, which takes the result, and fields that are not items, which act as variables.
    if (!item || run.graph.node(item, 'value') === run.home) continue;
    const text = values.map((value) => value.text).join(LIST_SEPARATOR);
    if (traitsOf(item.type).input === 'cell') failFormula(`a formula cannot choose a cell of ${quote(name)}`);
    const value = scalar(isSwitch(item) ? (values[0]?.truth ? 'on' : 'off') : text);
    if (!write(run, `${referenceTo(item)}.value`, value)) failFormula(`the field ${quote(name)} cannot be changed`);
  }
  return result;
}
