/** What passes between a formula and your code. A `Date` is an instant; formulas see it in the form's time zone. */
export type FormulaValue = string | number | boolean | Date | null | undefined | object | readonly FormulaValue[];

// biome-ignore lint/suspicious/noExplicitAny: a function states the types that it expects of its formulas
export type FormulaFunction = (...args: any[]) => FormulaValue;

/** Another document: its fields by name. `@SetDocField` writes into it. */
export type FormulaDocument = Record<string, FormulaValue>;

/** What the debug hook receives after each function and operator. */
export interface FormulaStep {
  code: string;
  /** Where the expression stands in `code`. */
  start: number;
  end: number;
  value: FormulaValue;
  /** Variables and objects, under their names in capitals. */
  locals: ReadonlyMap<string, FormulaValue>;
  globals: ReadonlyMap<string, FormulaValue>;
}

/** All that XFL and Campground Master formulas can reach besides their fields. Names match in any case. */
export interface FormulaOptions {
  /** Your own functions, and those of Notes or Campground Master, such as `Prompt` and `MessageBox`. */
  functions?: Readonly<Record<string, FormulaFunction>>;
  /** What `@CreateObject` can make. */
  classes?: Readonly<Record<string, (...args: Parameters<FormulaFunction>) => object>>;
  /** The global variables and objects that each record starts with. */
  globals?: Readonly<Record<string, FormulaValue>>;
  /** XFL that runs first, for `DEFINE` and `ALIAS`. */
  init?: string;
  /** Expressions that Campground Master's `Macro` and `CallScript` run by name. */
  macros?: Readonly<Record<string, string>>;
  /** Finds a document by its ID. */
  document?: (id: string) => FormulaDocument | undefined;
  /** The next document in which `field?` searches. By default it is the one that `$Ref` names. */
  parent?: (document: FormulaDocument, field: string) => FormulaDocument | undefined;
  /** Called with each line of `@Print`. */
  print?: (line: string) => void;
  /** Called with each step after `@Debug(1)`. */
  debug?: (step: FormulaStep) => void;
  /** A cancelled `@Prompt` or `@PickList` gives -1 instead of ending the formula. */
  continueOnCancel?: boolean;
  /** How `3/4/2025` is read and written. Month first by default. */
  dateOrder?: 'mdy' | 'dmy';
}
