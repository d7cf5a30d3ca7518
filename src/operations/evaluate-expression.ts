import { type Message, Report } from '../base/messages.js';
import { askFormula, type FormulaLanguage } from '../evaluate/formulas/index.js';
import { compile } from '../evaluate/index.js';
import { fill, readData, readRecord } from '../fill/index.js';
import { textOf } from '../form/options.js';
import type { FormOptions } from '../options.js';
import { nodeHost } from '../platform/host.js';
import { type FormInput, parseWholeExpression, read } from '../read/index.js';
import { call } from './call.js';
import type { AreListed } from './option-names.js';

export interface ExpressionOptions extends FormOptions {
  /** The form whose items the expression refers to. */
  form?: FormInput | undefined;
  /** UFDL by default. In the other languages every fault is fatal. */
  language?: FormulaLanguage | undefined;
}
true satisfies AreListed<ExpressionOptions>;

export interface ExpressionResult {
  /** Empty when the expression has no result; `messages` then says why. */
  value: string;
  /** In XFL and Campground Master: the result's elements. `value` has one on each line. */
  elements?: string[];
  messages: Message[];
}

const BLANK_FORM = new TextEncoder().encode('version = "4.0.1"; PAGE1 = new page {}');

/** Evaluates one expression, alone or within a settled form. Write-only values read as asterisks. */
export function evaluateExpression(text: string, options: ExpressionOptions = {}): Promise<ExpressionResult> {
  return call(options, async (report) => {
    const { form, compiled, entries } = await prepare(options, report);
    const { language = 'ufdl' } = options;
    if (language !== 'ufdl') {
      const formula = askFormula(language, { name: 'expression', text }, options.formulas);
      const elements = compiled.ask(formula, entries(), report);
      return { value: elements.join('\n'), elements };
    }
    const declared = form.sources[0]?.text.matchAll(/\bxmlns:([\w.-]+)/g) ?? [];
    const prefixes = new Set([...declared].map(([, prefix]) => prefix));
    const expression = parseWholeExpression('expression', text, { prefixes });
    return { value: compiled.ask((run) => textOf(run.evaluate()), entries(), report, expression) };
  });
}

async function prepare(options: ExpressionOptions, report: Report) {
  if (options.form !== undefined) {
    const pipeline = new (await import('../pipeline.js')).Pipeline(options.form, options, report);
    return { form: pipeline.form, compiled: pipeline.compile(new Report()), entries: () => pipeline.fill(report) };
  }
  // An expression alone needs neither layout nor signatures, which the pipeline would load.
  const { host = nodeHost } = options;
  const data = readData(options, host, report);
  const form = read(BLANK_FORM, [], host, report);
  const compiled = compile(form, report, { ...options, filling: data.length > 0 });
  return {
    form,
    compiled,
    entries: () => fill(compiled.form, readRecord(compiled.form, data, options, report), report),
  };
}
