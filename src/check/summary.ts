import { type Report, type Severity, type Span, shortList } from '../base/messages.js';
import type { Form, Item } from '../form/model.js';
import { referenceTo } from '../form/references.js';

/** One thing that `check` has found. Faults with the same `kind` are one message. */
export interface Fault {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly at: Span;
  /** A hint that is slow to compute is a function, which is called only if the fault is listed. */
  readonly hint?: string | undefined | (() => string | undefined);
  /** The item or name at fault, for the message that sums up the faults that are not listed. */
  readonly subject: string;
  readonly kind?: string;
}

/** The severity of what section 1.6 of the UFDL specification calls an error. Working XFDL forms have such faults. */
export const severityIn = ({ language }: Form): Severity => (language === 'ufdl' ? 'error' : 'warning');

/** A fault with the message `ITEM: kind`. Faults of the same `kind` are reported together. */
export function faultIn(item: Item, kind: string, rest: Omit<Fault, 'message' | 'subject' | 'kind'>): Fault {
  const subject = referenceTo(item);
  return { ...rest, message: `${subject}: ${kind}`, subject, kind };
}

/** How many kinds of fault are listed for one code. */
const LISTED = 10;
/** How many names a summary shows. */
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
