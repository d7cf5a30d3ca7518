import type { Message } from '../base/messages.js';

export const REPORT_FILE = 'index.html';

export type ChangeKind = 'moved' | 'resized' | 'text' | 'style' | 'appeared' | 'removed';

/** One cause of a difference. */
export interface Change {
  /** `PAGE.ITEM`, or a page's tag for a change to a whole sheet. */
  item: string;
  kinds: ChangeKind[];
  /** Such as "PAGE1.notes grew by 16 px; 12 items below it moved". */
  description: string;
  /** The items that moved or stretched only because of this one. */
  followers: string[];
}

/** PNG files. A sheet that only one side has comes with one image. */
export interface SheetImages {
  before?: Uint8Array;
  after?: Uint8Array;
  difference?: Uint8Array;
}

export interface SheetResult {
  /** Counted from 1. */
  sheet: number;
  status: 'same' | 'different' | 'resized' | 'added' | 'removed';
  /** How many pixels differ, outside what is ignored. */
  pixels: number;
  /** What happened, in a few words. */
  description: string;
  /** Only for a sheet that is not the same. */
  images?: SheetImages;
}

export interface Comparison {
  same: boolean;
  sheets: SheetResult[];
  /** Why they differ, the cause with the most followers first. Empty unless the layout of both sides is known. */
  changes: Change[];
}

export interface DiffResult extends Comparison {
  messages: Message[];
}

export interface CaseResult extends Omit<Comparison, 'same'> {
  /** The form's path within the folder, then what the data file's name adds to it. */
  name: string;
  /** `missing` has no golden yet, `left-over` has nothing but goldens, and `error` did not render. */
  status: 'passed' | 'failed' | 'missing' | 'left-over' | 'error' | 'updated' | 'deleted';
  form?: string;
  data?: string;
  /** For a case that failed against goldens of another release: which one made them. */
  madeBy?: string;
  /** Differences from the golden that no pixel shows, if there are any: new errors, and what a signature covers. */
  otherChanges?: string[];
  messages: Message[];
}

export interface TestResult {
  passed: boolean;
  cases: CaseResult[];
  /** Those about the run as a whole. Each case has its own. */
  messages: Message[];
}

export function hasFailed({ status }: CaseResult): boolean {
  return status !== 'passed' && status !== 'updated' && status !== 'deleted';
}

export function counted(number: number, noun: string): string {
  return `${number.toLocaleString('en-US')} ${noun}${number === 1 ? '' : 's'}`;
}

const EXPLANATIONS: Partial<Record<CaseResult['status'], string>> = {
  missing: 'it has no golden yet',
  'left-over': 'these goldens belong to no form or data file',
};

/** Lines for a person: which sheets differ, then why, with at most `most` causes. */
export function explain({ sheets, changes }: Omit<Comparison, 'same'>, most = Number.POSITIVE_INFINITY): string[] {
  const differing = sheets.filter(({ status }) => status !== 'same');
  const lines = differing.map(({ sheet, description }) => `sheet ${sheet}: ${description}`);
  for (const { description } of changes.slice(0, most)) lines.push(description);
  if (changes.length > most) lines.push(`and ${counted(changes.length - most, 'more change')}`);
  return lines;
}

export function explainCase(result: CaseResult, most?: number): string[] {
  if (result.status === 'error') {
    const fatal = result.messages.filter(({ severity }) => severity === 'fatal');
    return fatal.map(({ message, location: at }) => (at ? `${at.file}:${at.line}:${at.column}: ${message}` : message));
  }
  const explanation = EXPLANATIONS[result.status];
  if (explanation) return [explanation];
  const origin = `another release made these goldens (${result.madeBy}), so they may differ though the form has not changed`;
  return [...(result.madeBy ? [origin] : []), ...(result.otherChanges ?? []), ...explain(result, most)];
}

/** Such as "2 failed, 1 missing, 14 passed". */
export function tally(cases: readonly CaseResult[]): string {
  const order = ['failed', 'error', 'missing', 'left-over', 'updated', 'deleted', 'passed'] as const;
  return order
    .map((status) => [cases.filter((each) => each.status === status).length, status] as const)
    .filter(([number]) => number > 0)
    .map(([number, status]) => (status === 'error' ? counted(number, status) : `${number} ${status}`))
    .join(', ');
}

export function summarise({ sheets }: Pick<DiffResult, 'sheets'>): string {
  const differing = sheets.filter(({ status }) => status !== 'same').length;
  const all = counted(sheets.length, 'sheet');
  return differing === 0 ? `no difference in ${all}` : `${differing} of ${all} differ${differing === 1 ? 's' : ''}`;
}
