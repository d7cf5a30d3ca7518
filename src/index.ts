/// <reference types="node" preserve="true" />

export type { Verdict } from './account/index.js';
export { type Limits, setLimits } from './base/limits.js';
export { FormError, type Location, type Message, type Severity, type Span } from './base/messages.js';
export type { VerifyFolderOptions, VerifyFolderResult } from './batch/fixity/index.js';
export type { BatchOptions, BatchResult, ColumnMap } from './batch/index.js';
export type {
  AssertGoldenOptions,
  CaseResult,
  Change,
  DiffOptions,
  DiffResult,
  Region,
  SheetResult,
  TestOptions,
  TestResult,
} from './compare/index.js';
export type * from './document.js';
export type {
  FormulaDocument,
  FormulaFunction,
  FormulaLanguage,
  FormulaOptions,
  FormulaStep,
  FormulaTextOptions,
  FormulaValue,
} from './evaluate/formulas/index.js';
export type { CallContext, FormFunction, FunctionPackage } from './evaluate/index.js';
export type { Extracted, ExtractOptions, ExtractResult } from './extract/index.js';
export type { Choice, DataRecord, DataValue, Fillable } from './fill/index.js';
export type { PassedOver } from './find/index.js';
export type { Color } from './form/colors.js';
export { assertGolden } from './operations/assert-golden.js';
export { batch } from './operations/batch.js';
export { type CheckResult, check } from './operations/check.js';
export { checkFormula } from './operations/check-formula.js';
export { createPool, type Pool, type PoolOptions, type PoolRenderOptions } from './operations/create-pool.js';
export { diff } from './operations/diff.js';
export { type ExpressionOptions, type ExpressionResult, evaluateExpression } from './operations/evaluate-expression.js';
export { extract } from './operations/extract.js';
export { type FillResult, fill } from './operations/fill.js';
export { formatFormula } from './operations/format-formula.js';
export { type InspectedItem, type InspectResult, inspect } from './operations/inspect.js';
export { type OpenForm, open } from './operations/open.js';
export { type RenderResult, render } from './operations/render.js';
export { type RenewOptions, type RenewResult, renew } from './operations/renew.js';
export { type SignOptions, type SignResult, sign } from './operations/sign.js';
export { type SubmitOptions, type SubmitResult, submit } from './operations/submit.js';
export { testForms } from './operations/test-forms.js';
export { type VerifyOptions, type VerifyResult, verify } from './operations/verify.js';
export { verifyFolder } from './operations/verify-folder.js';
export { type ViewerResult, viewer } from './operations/viewer.js';
export type { Format, FormOptions, LayoutOptions, Paper, PrintOptions, RenderOptions } from './options.js';
export { type Host, nodeHost } from './platform/host.js';
export type { FormInput } from './read/index.js';
export { loadKey, type SignatureResult, type SignatureStatus, type SigningKey } from './sign/index.js';
