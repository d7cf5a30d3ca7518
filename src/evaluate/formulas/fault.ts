import { isStackOverflow, type LimitName, limitHint } from '../../base/limits.js';
import { fatal, locate, type Source, type Span, syntaxError } from '../../base/messages.js';

export type FaultCode =
  'syntax' | 'formula-type' | 'formula-failed' | 'formula-raised' | 'formula-unavailable' | 'formula-limit';

/** Why a formula has no result. A fault that is raised without a place gets that of the expression being evaluated. */
export class FormulaFault extends Error {
  /** Set once a limit error has been located at the innermost loop, so that outer loops do not move it. */
  isAtLoop = false;

  /**
   * Put values into `message` only through `quote`. Quoted text is masked if the compute has read a write-only value.
   */
  constructor(
    readonly code: FaultCode,
    message: string,
    public at?: Span,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function limitFault(name: LimitName, message: string, at?: Span): FormulaFault {
  return new FormulaFault('formula-limit', message, at, limitHint(name));
}

export function badSyntax(message: string, at: Span, hint: string): FormulaFault {
  return new FormulaFault('syntax', message, at, hint);
}

export function failFormula(message: string, hint?: string): never {
  throw new FormulaFault('formula-failed', message, undefined, hint);
}

export function wrongType(message: string, hint?: string): never {
  throw new FormulaFault('formula-type', message, undefined, hint);
}

export function missing(message: string, hint: string): never {
  throw new FormulaFault('formula-unavailable', message, undefined, hint);
}

export function unavailable(message: string, option: string): never {
  return missing(message, `a program can supply it in the option formulas.${option}`);
}

/** Runs `work`, and converts a `FormulaFault` to a `FormError`. */
export function orFormError<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FormulaFault)) throw error;
    const { code, message, at, hint } = error;
    throw code === 'syntax' && at ? syntaxError(message, at, hint ?? '') : fatal(code, message, { at, hint });
  }
}

/** Gives a fault this place if it has none, and turns a stack overflow into a fault. Other errors pass unchanged. */
export function faultAt(error: unknown, at: Span): unknown {
  if (error instanceof FormulaFault) error.at ??= at;
  // A formula within its own limits can still overflow the stack if it is called deep inside a form's loops.
  if (isStackOverflow(error)) {
    return new FormulaFault('formula-limit', 'the formula nests too deeply', at);
  }
  return error;
}

/** Runs a formula that was made at run time. Its faults are reported at the call, since its text is in no file. */
export function withFaultsAtCall<T>(source: Source, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FormulaFault) || error.at?.source !== source) throw error;
    const { line, column } = locate(error.at);
    const place = error.message.endsWith(INNER_TEXT) ? '' : `, at ${line}:${column} of ${INNER_TEXT}`;
    throw new FormulaFault(error.code, error.message + place, undefined, error.hint);
  }
}

const INNER_TEXT = 'the text that it evaluates';

export function describeArity(least: number, most: number): string {
  const count =
    least === most ? least : most === Number.POSITIVE_INFINITY ? `at least ${least}` : `${least} to ${most}`;
  return `${count} parameter${String(count).endsWith(' 1') || count === 1 ? '' : 's'}`;
}

export function withFaultsAt<T>(at: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw faultAt(error, at);
  }
}
