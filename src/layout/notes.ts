import type { Details, Report } from '../base/messages.js';

/** A message about one item. It is part of the item's layout, so a record that reuses that layout reports it too. */
export interface Note extends Details {
  readonly severity: 'warning' | 'error';
  readonly code: string;
  readonly message: string;
}

/** What is wrong with a table's template is wrong in every row, and is said once. */
const TEMPLATE_FAULTS: ReadonlySet<string> = new Set(['bad-location', 'bad-setting', 'unsupported-option']);

export function reportNotes(notes: readonly Note[], report: Report): void {
  const seen = new Set<string>();
  for (const note of notes) {
    if (TEMPLATE_FAULTS.has(note.code)) {
      const inAnyRow = note.message.replace(/\/\d+\//g, '//');
      if (seen.has(inAnyRow)) continue;
      seen.add(inAnyRow);
    }
    report.add(note.severity, note.code, note.message, note);
  }
}
