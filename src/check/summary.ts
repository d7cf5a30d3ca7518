import { type Report, type Severity, type Span, shortList } from '../base/messages.js';
import type { Form, Item } from '../form/model.js';
import { referenceTo } from '../form/references.js';

/** One thing that `check` has found. Faults with the same `kind` are one message. */
export interface Fault {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly at: Span;
  /** One that searches the form is a function, so that only the faults that are listed pay for it. */
  readonly hint?: string | undefined | (() => string | undefined);
  /** What it is about, for the message that sums up those not listed. */
  readonly subject: string;
  readonly kind?: string;
}

/** For what section 1.6 of the UFDL specification calls an error. Real XFDL forms are in use with such faults. */
export const severityIn = ({ language }: Form): Severity => (language === 'ufdl' ? 'error' : 'warning');

/** A fault that other items may have in the same words, which follow the item's name. */
export function faultIn(item: Item, kind: string, rest: Omit<Fault, 'message' | 'subject' | 'kind'>): Fault {
  const subject = referenceTo(item);
  return { ...rest, message: `${subject}: ${kind}`, subject, kind };
}

const LISTED = 10;
export const NAMED = 6;

/** Reports each kind of fault once, and at most a few kinds for each code. */
export function reportFaults(faults: Iterable<Fault>, report: Report): void {
  const codes = new Map<string, Map<string, Fault[]>>();
  for (const fault of faults) {
    const key = `${fault.severity} ${fault.code}`;
    const kinds = codes.get(key) ?? new Map<string, Fault[]>();
    codes.set(key, kinds);
    const kind = fault.kind ?? fault.message;
    if (!kinds.get(kind)?.push(fault)) kinds.set(kind, [fault]);
  }
  for (const kinds of codes.values()) {
    const groups = [...kinds.values()];
    const listed = groups.length > LISTED + 1 ? LISTED : groups.length;
    for (const [first, ...others] of groups.slice(0, listed)) {
      if (!first) continue;
      const subjects = others.map(({ subject }) => subject);
      const also = others.length > 0 ? ` (also ${shortList(subjects, 2)})` : '';
      const hint = typeof first.hint === 'function' ? first.hint() : first.hint;
      report.add(first.severity, first.code, first.message + also, { at: first.at, hint });
    }
    const rest = groups.slice(listed).flat();
    const [first] = rest;
    if (!first) continue;
    const subjects = rest.map(({ subject }) => subject);
    const message = `${rest.length} more like this (${first.code}), in ${shortList(subjects, NAMED)}`;
    report.add(first.severity, first.code, message);
  }
}
